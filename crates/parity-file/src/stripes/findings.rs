//! What the stripes showed, summed up.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::MAX_RANGES;
use crate::format::Layout;

/// One bit for each data block, in the order of the file. An empty set takes no memory.
pub struct BlockSet {
    layout: Layout,
    words: OnceLock<Vec<AtomicU64>>,
}

impl BlockSet {
    pub fn new(layout: Layout) -> Self {
        Self { layout, words: OnceLock::new() }
    }

    fn locate(&self, row: usize, stripe: u64) -> (usize, u64) {
        let index: u64 = self.layout.block_index(row, stripe);
        ((index / 64) as usize, 1 << (index % 64))
    }

    pub fn insert(&self, row: usize, stripe: u64) {
        let blocks: u64 = self.layout.block_index(self.layout.data_rows, 0);
        let no_blocks = || (0..blocks.div_ceil(64)).map(|_| AtomicU64::new(0)).collect();
        let (word, bit) = self.locate(row, stripe);
        self.words.get_or_init(no_blocks)[word].fetch_or(bit, Relaxed);
    }

    pub fn contains(&self, row: usize, stripe: u64) -> bool {
        let (word, bit) = self.locate(row, stripe);
        self.words.get().is_some_and(|words| words[word].load(Relaxed) & bit != 0)
    }

    /// How many blocks of a stripe, above `row`, are in the set.
    pub fn rank(&self, row: usize, stripe: u64) -> usize {
        (0..row).filter(|&above| self.contains(above, stripe)).count()
    }

    /// The bytes of `range` that lie in blocks of the set, block by block.
    pub fn within(&self, range: Range<u64>) -> impl Iterator<Item = Range<u64>> {
        let blocks = self.layout.blocks(range.clone());
        blocks
            .filter(|block| self.contains(block.row, block.stripe))
            .map(move |block| block.bytes.start.max(range.start)..block.bytes.end.min(range.end))
    }

    pub fn ranges(&self) -> Vec<Range<u64>> {
        let mut ranges: Vec<Range<u64>> = Vec::new();
        for block in self.within(0..self.layout.len) {
            if let Some(last) = ranges.last_mut().filter(|last| last.end == block.start) {
                last.end = block.end;
            } else if ranges.len() < MAX_RANGES {
                ranges.push(block);
            } else {
                break;
            }
        }
        ranges
    }
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub damaged_bytes: u64,
    /// Those of blocks that were not mended.
    pub lost_bytes: u64,
    /// Bytes of the file that were read and are known to be right.
    pub right_bytes: u64,
    /// The most parity blocks that a stripe used up.
    pub spent: usize,
    pub recovery_damaged: bool,
    pub has_failed: bool,
    /// Whether a stripe has lost both copies of its checksums.
    pub is_unconfirmed: bool,
}

impl Tally {
    pub fn merge(self, other: Self) -> Self {
        Self {
            damaged_bytes: self.damaged_bytes + other.damaged_bytes,
            lost_bytes: self.lost_bytes + other.lost_bytes,
            right_bytes: self.right_bytes + other.right_bytes,
            spent: self.spent.max(other.spent),
            recovery_damaged: self.recovery_damaged || other.recovery_damaged,
            has_failed: self.has_failed || other.has_failed,
            is_unconfirmed: self.is_unconfirmed || other.is_unconfirmed,
        }
    }
}
