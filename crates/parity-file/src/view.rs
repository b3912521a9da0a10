//! The protected bytes, end to end, put together from wherever they now lie.

use std::ops::Range;
use std::sync::Arc;

use crate::Error;
use crate::data::{Data, from_start};
use crate::disk::Disk;
use crate::stripes::Restored;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    Nobody,
    /// A place in the walk.
    File(usize),
    /// The outcome of an earlier trial.
    Trial,
}

/// Where some bytes lie: in a holder, `shift` further on than in the view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    pub holder: Holder,
    pub shift: i64,
}

impl Location {
    pub const NOWHERE: Self = Self { holder: Holder::Nobody, shift: 0 };

    /// The view's byte `start` is the holder's byte `offset`.
    pub fn new(holder: Holder, start: u64, offset: u64) -> Self {
        Self { holder, shift: offset.wrapping_sub(start) as i64 }
    }
}

/// It ends where the next one starts.
struct Piece {
    start: u64,
    location: Location,
    /// A place among the doubts. Without one, a hash has shown that the bytes are right.
    doubt: Option<u32>,
}

/// The bytes of a protected file that was not found intact.
pub struct Doubt {
    pub range: Range<u64>,
    /// Where they may also lie: counted from the start of their likeliest file, or from its end.
    pub others: [Location; 2],
}

pub struct View {
    disk: Arc<Disk>,
    trial: Option<Arc<Restored>>,
    pieces: Vec<Piece>,
    doubts: Vec<Doubt>,
    len: u64,
}

impl View {
    pub fn new(disk: Arc<Disk>, trial: Option<Arc<Restored>>) -> Self {
        Self { disk, trial, pieces: Vec::new(), doubts: Vec::new(), len: 0 }
    }

    pub fn has_trial(&self) -> bool {
        self.trial.is_some()
    }

    /// Appends `len` right bytes, which start at `offset` in their holder.
    pub fn push_certain(&mut self, len: u64, holder: Holder, offset: u64) {
        if len > 0 {
            let location = Location::new(holder, self.len, offset);
            self.pieces.push(Piece { start: self.len, location, doubt: None });
            self.len += len;
        }
    }

    /// Appends the bytes of `doubt`, in pieces that each come with their start.
    pub fn push_doubtful(&mut self, doubt: Doubt, pieces: &[(u64, Location)]) {
        let number = Some(self.doubts.len() as u32);
        let piece = |&(start, location): &(u64, Location)| Piece { start, location, doubt: number };
        self.pieces.extend(pieces.iter().map(piece));
        self.len = doubt.range.end;
        self.doubts.push(doubt);
    }

    /// Cuts a read where one piece meets the next. Each part comes with the place of its piece.
    fn parts(&self, offset: u64, len: usize) -> impl Iterator<Item = (Range<usize>, usize)> {
        let mut place = self.pieces.partition_point(|piece| piece.start <= offset);
        let mut done = 0;
        std::iter::from_fn(move || {
            let next = self.pieces.get(place).map_or(u64::MAX, |next| next.start);
            let part = (done < len).then(|| done..(next - offset).min(len as u64) as usize)?;
            done = part.end;
            place += 1;
            Some((part, place - 2))
        })
    }

    /// The parts of a range that no hash has confirmed, counted from its start.
    pub fn doubtful_parts(&self, range: Range<u64>) -> impl Iterator<Item = Range<usize>> {
        let parts = self.parts(range.start, (range.end - range.start) as usize);
        parts.filter(|&(_, place)| self.pieces[place].doubt.is_some()).map(|(part, _)| part)
    }

    /// Lets `read` at the holder of the byte `at`, with that byte's offset there.
    fn with_holder<T>(
        &self,
        location: Location,
        at: u64,
        read: impl FnOnce(&dyn Data, u64) -> T,
    ) -> Result<Option<T>, Error> {
        let Some(offset) = at.checked_add_signed(location.shift) else { return Ok(None) };
        Ok(match location.holder {
            Holder::Nobody => None,
            Holder::Trial => self.trial.as_deref().map(|trial| read(trial, offset)),
            Holder::File(place) => {
                let file =
                    self.disk.open(place).inspect_err(|error| self.disk.failure.note(error))?;
                Some(read(&file, offset))
            }
        })
    }

    fn read_from(&self, location: Location, at: u64, bytes: &mut [u8]) -> Result<(), Error> {
        self.with_holder(location, at, |holder, offset| holder.read(offset, bytes))?
            .unwrap_or_else(|| Err(Error::Changed(self.disk.root.clone())))
    }

    /// Looks for a block in the other places where it is likely to be: with the pieces before and
    /// after it, and as far from the start or the end of its file as it was.
    pub fn find_nearby(
        &self,
        range: Range<u64>,
        block: &[u8],
        is_right: impl Fn(&[u8]) -> bool,
    ) -> Option<Vec<u8>> {
        self.parts(range.start, (range.end - range.start) as usize).find_map(|(_, place)| {
            let piece = &self.pieces[place];
            let doubt = &self.doubts[piece.doubt? as usize];
            let start = doubt.range.start.max(range.start);
            let part = (start - range.start) as usize
                ..(doubt.range.end.min(range.end) - range.start) as usize;
            let neighbours = [place + 1, place.wrapping_sub(1)].map(|place| self.pieces.get(place));
            let of_same_file =
                neighbours.into_iter().flatten().filter(|other| other.doubt == piece.doubt);
            let others = of_same_file.map(|other| other.location).chain(doubt.others);
            others
                .filter(|&other| other != piece.location && other.holder != Holder::Nobody)
                .find_map(|other| {
                    let mut candidate = block.to_vec();
                    self.read_from(other, start, &mut candidate[part.clone()]).ok()?;
                    is_right(&candidate).then_some(candidate)
                })
        })
    }
}

impl Data for View {
    fn len(&self) -> u64 {
        self.len
    }

    fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<(), Error> {
        for (part, place) in self.parts(offset, bytes.len()) {
            let at = offset + part.start as u64;
            self.read_from(self.pieces[place].location, at, &mut bytes[part])?;
        }
        Ok(())
    }

    fn read_around_losses(&self, offset: u64, bytes: &mut [u8]) -> Vec<Range<usize>> {
        let mut lost = Vec::new();
        for (part, place) in self.parts(offset, bytes.len()) {
            let read = |holder: &dyn Data, at: u64| {
                holder.read_around_losses(at, &mut bytes[part.clone()])
            };
            match self.with_holder(self.pieces[place].location, offset + part.start as u64, read) {
                Ok(Some(ranges)) => lost.extend(from_start(ranges, part.start)),
                _ => {
                    bytes[part.clone()].fill(0);
                    lost.push(part);
                }
            }
        }
        lost
    }
}
