//! Damaged data, seen through the patch that mends it.

use super::findings::{BlockSet, Tally};
use super::patch::Patch;
use crate::Error;
use crate::data::Data;
use crate::format::Layout;
use crate::view::View;

pub struct Restored {
    pub(super) layout: Layout,
    pub(super) view: View,
    pub(super) patch: Option<Patch>,
    /// The blocks that are read from the patch.
    pub(super) patched: BlockSet,
    /// The blocks that were wrong or unreadable.
    pub damaged: BlockSet,
    /// Those of them that still are.
    pub lost: BlockSet,
    pub tally: Tally,
}

impl Restored {
    /// Whether all that it knows of comes straight from the disk, and not from an earlier trial.
    pub fn is_first(&self) -> bool {
        !self.view.has_trial()
    }
}

impl Data for Restored {
    fn len(&self) -> u64 {
        self.layout.len
    }

    /// Gives the original bytes, but in lost blocks, which have zeros for what cannot be read.
    fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<(), Error> {
        let mut done: usize = 0;
        for (block, part) in self.layout.block_parts(offset, bytes.len()) {
            if !self.damaged.contains(block.row, block.stripe) {
                continue;
            }
            self.view.read(offset + done as u64, &mut bytes[done..part.start])?;
            done = part.end;
            let start = offset + part.start as u64;
            match self.patch.as_ref().filter(|_| self.patched.contains(block.row, block.stripe)) {
                Some(patch) => {
                    let rank = self.patched.rank(block.row, block.stripe);
                    let before = (rank * self.layout.block_len(block.stripe)) as u64;
                    patch.read(
                        block.stripe,
                        before + start - block.bytes.start,
                        &mut bytes[part],
                    )?;
                }
                None => drop(self.view.read_around_losses(start, &mut bytes[part])),
            }
        }
        self.view.read(offset + done as u64, &mut bytes[done..])
    }
}
