//! The bytes that parity guards, wherever they lie.

use std::ops::Range;

use crate::Error;

/// A disk loses whole sectors.
const SECTOR: u64 = 4096;

/// Bytes that are read by position, from any thread. Some may be missing or unreadable.
pub trait Data: Sync {
    fn len(&self) -> u64;

    /// Fills all of `bytes`, or fails.
    fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<(), Error>;

    /// Reads what it can, and leaves zeros for the rest. Lists the ranges of `bytes` that are lost.
    fn read_around_losses(&self, offset: u64, bytes: &mut [u8]) -> Vec<Range<usize>> {
        if self.read(offset, bytes).is_ok() {
            return Vec::new();
        }
        let present: usize = self.len().saturating_sub(offset).min(bytes.len() as u64) as usize;
        let mut lost: Vec<Range<usize>> = Vec::new();
        let mut start: usize = 0;
        while start < present {
            let at: u64 = offset + start as u64;
            let end: usize = present.min(start + (SECTOR - at % SECTOR) as usize);
            if self.read(at, &mut bytes[start..end]).is_err() {
                lost.push(start..end);
            }
            start = end;
        }
        lost.extend(Some(present..bytes.len()).filter(|tail| !tail.is_empty()));
        lost.iter().for_each(|range| bytes[range.clone()].fill(0));
        lost
    }
}

/// Data with zeros in place of what cannot be read.
pub struct Lenient<'a>(pub &'a dyn Data);

impl Data for Lenient<'_> {
    fn len(&self) -> u64 {
        self.0.len()
    }

    fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<(), Error> {
        self.0.read_around_losses(offset, bytes);
        Ok(())
    }
}

/// Moves ranges that were counted within a part of some buffer to count from that buffer's start.
pub fn from_start(lost: Vec<Range<usize>>, part: usize) -> impl Iterator<Item = Range<usize>> {
    lost.into_iter().map(move |range| part + range.start..part + range.end)
}

/// A range of some data.
pub struct Part<'a> {
    pub data: &'a dyn Data,
    pub range: Range<u64>,
}

impl Data for Part<'_> {
    fn len(&self) -> u64 {
        self.range.end - self.range.start
    }

    fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<(), Error> {
        self.data.read(self.range.start + offset, bytes)
    }
}
