//! What decoding a stream found.

use alloc::vec::Vec;

/// What became of one block.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BlockReport {
    /// Its number, from 0.
    pub block: u64,
    /// The symbols of the stream before it.
    pub start: u64,
    /// Whether it had too much damage, and passed as it was received.
    pub failed: bool,
    /// The symbols that were mended, rising, from 0 at the start of the block.
    pub positions: Vec<usize>,
}

/// The counts of a stream so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// All blocks.
    pub blocks: u64,
    /// The blocks in which something was mended.
    pub corrected: u64,
    /// The blocks with too much damage.
    pub failed: u64,
    /// The number of the first of those.
    pub first_failed: Option<u64>,
    /// The symbols that were mended.
    pub changes: u64,
}

impl Tally {
    /// Counts one more block, with the symbols that changed in it, or `None` if it failed.
    #[inline]
    pub fn record(&mut self, changed: Option<usize>) {
        match changed {
            Some(changed) => {
                self.corrected += u64::from(changed > 0);
                self.changes += changed as u64;
            }
            None => {
                self.failed += 1;
                self.first_failed.get_or_insert(self.blocks);
            }
        }
        self.blocks += 1;
    }
}
