//! Data in which bytes were inserted or removed, seen with its blocks back in their places.

mod rolling;
mod search;

use std::ops::Range;

use crate::Error;
use crate::data::{Data, from_start};
use crate::recovery::Recovery;
use crate::work::Work;

/// From `start` on, bytes lie `shift` further than they did.
#[derive(Clone, Copy)]
struct Piece {
    start: u64,
    shift: i64,
}

const UNMOVED: Piece = Piece { start: 0, shift: 0 };

pub struct Shifted<'a> {
    data: &'a dyn Data,
    /// The length that the data had.
    len: u64,
    /// Rising, and each with another shift than the one before. The first is [`UNMOVED`].
    pieces: Vec<Piece>,
}

impl<'a> Shifted<'a> {
    pub fn unmoved(data: &'a dyn Data, len: u64) -> Self {
        Self { data, len, pieces: vec![UNMOVED] }
    }

    /// Reads the data about once.
    pub fn search(data: &'a dyn Data, recovery: &Recovery, work: &Work<'_>) -> Self {
        let mut shifted = Self::unmoved(data, work.layout.len);
        shifted.pieces.extend(search::find_pieces(data, recovery, work));
        shifted.pieces.dedup_by_key(|piece| piece.shift);
        shifted
    }

    /// The places where bytes were found to be inserted or removed.
    pub fn count(&self) -> usize {
        self.pieces.len() - 1
    }

    fn piece_at(&self, offset: u64) -> usize {
        self.pieces.partition_point(|piece| piece.start <= offset) - 1
    }

    /// Cuts a read where one piece meets the next. Each part comes with where it now is.
    fn parts(&self, offset: u64, len: usize) -> impl Iterator<Item = (Range<usize>, u64)> {
        let mut done: usize = 0;
        std::iter::from_fn(move || {
            let at: u64 = (done < len).then_some(offset + done as u64)?;
            let piece: usize = self.piece_at(at);
            let next: u64 = self.pieces.get(piece + 1).map_or(u64::MAX, |next| next.start);
            let part: Range<usize> = done..(next - offset).min(len as u64) as usize;
            done = part.end;
            // A piece starts with a block that was found, so none of it lies before the data.
            Some((part, at.wrapping_add_signed(self.pieces[piece].shift)))
        })
    }

    /// Looks for a block in the other places where it is likely to be: with the next piece, where
    /// it was, and as far from the end as it was. It is padded to `block_len`.
    pub fn find_nearby(
        &self,
        range: Range<u64>,
        block_len: usize,
        is_right: impl Fn(&[u8]) -> bool,
    ) -> Option<Vec<u8>> {
        let piece: usize = self.piece_at(range.start);
        let growth: i64 = self.data.len().wrapping_sub(self.len) as i64;
        let next: i64 = self.pieces.get(piece + 1).map_or(0, |next| next.shift);
        let shifts =
            [next, 0, growth].into_iter().filter(|&shift| shift != self.pieces[piece].shift);
        shifts.filter_map(|shift| range.start.checked_add_signed(shift)).find_map(|place| {
            let mut block: Vec<u8> = vec![0; block_len];
            self.data.read(place, &mut block[..(range.end - range.start) as usize]).ok()?;
            is_right(&block).then_some(block)
        })
    }
}

impl Data for Shifted<'_> {
    fn len(&self) -> u64 {
        self.len
    }

    fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<(), Error> {
        for (part, place) in self.parts(offset, bytes.len()) {
            self.data.read(place, &mut bytes[part])?;
        }
        Ok(())
    }

    fn read_around_losses(&self, offset: u64, bytes: &mut [u8]) -> Vec<Range<usize>> {
        let mut lost: Vec<Range<usize>> = Vec::new();
        for (part, place) in self.parts(offset, bytes.len()) {
            let start: usize = part.start;
            lost.extend(from_start(self.data.read_around_losses(place, &mut bytes[part]), start));
        }
        lost
    }
}
