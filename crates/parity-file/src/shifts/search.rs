//! Finding blocks by their checksums, wherever they now are.
//!
//! The search follows a run of blocks while they match. Where it breaks, a window slides on until it
//! has the checksum of a block that is not yet found. Each byte is slid over at most once, and each
//! block is tried a bounded number of times, so the time grows with the size alone.

use std::collections::HashMap;

use super::Piece;
use super::rolling::Rolling;
use crate::data::Data;
use crate::recovery::Recovery;
use crate::work::Work;

/// Bounds the memory. A larger file is searched by the blocks of some of its stripes.
const MAX_ANCHORS: u64 = 1 << 18;

/// After so many false alarms, a block is no longer looked for.
const TRIES: u8 = 4;

/// The bytes that the window slides over between reads.
const SLIDE_LEN: usize = 64 << 10;

/// Filter bits for each anchor, so that few windows reach the map.
const FILTER_BITS: usize = 64;

/// A block of full length, as it was protected.
struct Anchor {
    offset: u64,
    checksum: u32,
    tries_left: u8,
    is_found: bool,
}

/// In the order of the file.
fn anchors(recovery: &Recovery, block_len: usize) -> Vec<Anchor> {
    let layout = &recovery.header.layout;
    let step: u64 = (layout.stripes() * layout.data_rows as u64).div_ceil(MAX_ANCHORS);
    let mut anchors: Vec<Anchor> = Vec::new();
    for stripe in (0..layout.stripes()).step_by(step as usize) {
        let (Some(checksums), _) = recovery.checksums(stripe) else { continue };
        for row in 0..layout.data_rows {
            let block = layout.data_range(row, stripe..stripe + 1);
            if block.end - block.start == block_len as u64 {
                let checksum: u32 = checksums.get(row);
                anchors.push(Anchor {
                    offset: block.start,
                    checksum,
                    tries_left: TRIES,
                    is_found: false,
                });
            }
        }
    }
    anchors.sort_unstable_by_key(|anchor| anchor.offset);
    anchors
}

/// The anchors by their checksums. Those that share one say nothing of where they are.
struct Index {
    filter: Vec<u64>,
    unique: HashMap<u32, Option<u32>>,
}

impl Index {
    fn new(anchors: &[Anchor]) -> Self {
        let words: usize = (anchors.len() * FILTER_BITS / 64).next_power_of_two();
        let mut index = Self { filter: vec![0; words], unique: HashMap::new() };
        for (place, anchor) in (0..).zip(anchors) {
            let (word, bit) = index.filter_bit(anchor.checksum);
            index.filter[word] |= bit;
            index
                .unique
                .entry(anchor.checksum)
                .and_modify(|seen| *seen = None)
                .or_insert(Some(place));
        }
        index
    }

    fn filter_bit(&self, checksum: u32) -> (usize, u64) {
        ((checksum / 64) as usize & (self.filter.len() - 1), 1 << (checksum % 64))
    }

    fn get(&self, checksum: u32) -> Option<usize> {
        let (word, bit) = self.filter_bit(checksum);
        if self.filter[word] & bit == 0 {
            return None;
        }
        Some((*self.unique.get(&checksum)?)? as usize)
    }
}

struct Search<'a> {
    data: &'a dyn Data,
    work: &'a Work<'a>,
    anchors: Vec<Anchor>,
    index: Index,
    rolling: Rolling,
    block: Vec<u8>,
    pieces: Vec<Piece>,
}

impl Search<'_> {
    /// Whether an anchor that is not yet found lies at this distance from its old place.
    fn lies_at(&mut self, place: usize, shift: i64) -> bool {
        let Some(anchor) = self.anchors.get(place).filter(|anchor| !anchor.is_found) else {
            return false;
        };
        let Some(offset) = anchor.offset.checked_add_signed(shift) else { return false };
        self.data.read(offset, &mut self.block).is_ok()
            && crc32fast::hash(&self.block) == anchor.checksum
    }

    /// Marks a run of anchors as found. Returns where it ends in the data, if it has any.
    fn follow(&mut self, first: usize, shift: i64) -> Option<u64> {
        let mut end: usize = first;
        while self.lies_at(end, shift) {
            self.anchors[end].is_found = true;
            self.work.advance(self.block.len() as u64);
            end += 1;
        }
        let last: &Anchor = self.anchors[first..end].last()?;
        self.pieces.push(Piece { start: self.anchors[first].offset, shift });
        Some(last.offset.wrapping_add_signed(shift) + self.block.len() as u64)
    }

    /// The shift of an anchor whose checksum the window at `offset` has, if the next anchor agrees.
    /// Alone, one window in some thousands would match by chance.
    fn confirmed_shift(&mut self, place: usize, offset: u64) -> Option<i64> {
        let anchor: &mut Anchor = &mut self.anchors[place];
        anchor.tries_left = anchor.tries_left.checked_sub(1).filter(|_| !anchor.is_found)?;
        let shift: i64 = offset.wrapping_sub(anchor.offset) as i64;
        self.lies_at(place + 1, shift).then_some(shift)
    }

    /// Slides the window over `bytes`, which start at `offset`, to the first run of anchors.
    /// Follows that run, and returns its end.
    fn slide_over(&mut self, offset: u64, bytes: &[u8]) -> Option<u64> {
        let block_len: usize = self.block.len();
        let mut checksum: u32 = crc32fast::hash(&bytes[..block_len]);
        for (start, (&old, &new)) in (offset..).zip(bytes.iter().zip(&bytes[block_len..])) {
            if let Some(place) = self.index.get(checksum)
                && let Some(shift) = self.confirmed_shift(place, start)
                && let Some(end) = self.follow(place, shift)
            {
                return Some(end);
            }
            checksum = self.rolling.slide(checksum, old, new);
        }
        None
    }
}

/// The runs of blocks that were found, in the order of the file as it was.
pub fn find_pieces(data: &dyn Data, recovery: &Recovery, work: &Work<'_>) -> Vec<Piece> {
    if work.layout.len == 0 {
        return Vec::new();
    }
    let block_len: usize = work.layout.block_len(0);
    let anchors: Vec<Anchor> = anchors(recovery, block_len);
    let mut search = Search {
        data,
        work,
        index: Index::new(&anchors),
        anchors,
        rolling: Rolling::new(block_len),
        block: vec![0; block_len],
        pieces: Vec::new(),
    };
    work.plan(1);
    let mut offset: u64 = search.follow(0, 0).unwrap_or(0);
    let is_done: bool = search.anchors.iter().all(|anchor| anchor.is_found);
    let mut buffer: Vec<u8> = vec![0; SLIDE_LEN + block_len];
    while !is_done && offset + block_len as u64 <= data.len() {
        let len: usize = (data.len() - offset).min(buffer.len() as u64) as usize;
        data.read_around_losses(offset, &mut buffer[..len]);
        offset = search.slide_over(offset, &buffer[..len]).unwrap_or_else(|| {
            work.advance(SLIDE_LEN as u64);
            offset + SLIDE_LEN as u64
        });
    }
    search.pieces.sort_unstable_by_key(|piece| piece.start);
    search.pieces
}
