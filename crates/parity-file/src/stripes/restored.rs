//! Damaged data, seen through the patch that mends it.

use super::findings::{BlockSet, Tally};
use super::patch::Patch;
use crate::Error;
use crate::data::Data;
use crate::format::Layout;
use crate::shifts::Shifted;

pub struct Restored<'a> {
    pub(super) layout: Layout,
    pub(super) view: Shifted<'a>,
    pub(super) patch: Option<Patch>,
    /// The blocks that are read from the patch.
    pub(super) patched: BlockSet,
    /// The blocks that were wrong or unreadable.
    pub damaged: BlockSet,
    /// Those of them that still are.
    pub lost: BlockSet,
    pub tally: Tally,
}

impl<'a> Restored<'a> {
    /// The places where bytes were inserted or removed.
    pub fn shifts(&self) -> usize {
        self.view.count()
    }

    pub(super) fn into_view(self) -> Shifted<'a> {
        self.view
    }
}

impl Data for Restored<'_> {
    fn len(&self) -> u64 {
        self.layout.len
    }

    /// Gives the original bytes, but in lost blocks, which have zeros for what cannot be read.
    fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<(), Error> {
        let mut done: usize = 0;
        for part in self.layout.block_parts(offset, bytes.len()) {
            if !self.damaged.contains(part.row, part.stripe) {
                continue;
            }
            self.view.read(offset + done as u64, &mut bytes[done..part.within.start])?;
            done = part.within.end;
            let start: u64 = offset + part.within.start as u64;
            match self.patch.as_ref().filter(|_| self.patched.contains(part.row, part.stripe)) {
                Some(patch) => {
                    let rank: usize = self.patched.rank(part.row, part.stripe);
                    let before: u64 = (rank * self.layout.block_len(part.stripe)) as u64;
                    let into_block: u64 = start - part.block.start;
                    patch.read(part.stripe, before + into_block, &mut bytes[part.within])?;
                }
                None => drop(self.view.read_around_losses(start, &mut bytes[part.within])),
            }
        }
        self.view.read(offset + done as u64, &mut bytes[done..])
    }
}
