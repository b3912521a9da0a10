//! A damaged file seen through the patch that is known to restore it.

use std::io::{self, Write};
use std::path::PathBuf;

use crate::error::Attempt;
use crate::format::Layout;
use crate::patch::Patch;
use crate::source::Source;
use crate::survey::{BlockSet, Damage, Survey, beyond_repair};
use crate::{Error, Report};

pub struct Restored<'a> {
    pub survey: &'a Survey<'a>,
    pub blocks: BlockSet,
    pub report: Report,
    patch: Patch,
}

impl<'a> Restored<'a> {
    /// Mends every stripe, with any overflow in the folder `scratch`, and checks the hash of the
    /// result. This is two passes over the file.
    pub fn new(survey: &'a Survey<'a>, scratch: PathBuf) -> Result<Self, Error> {
        let patch = Patch::new(scratch);
        let Damage { report, blocks, .. } = survey.mend(Some(&patch))?;
        let Some(blocks) = blocks else { return Err(Error::BeyondRepair(Box::new(report))) };
        let restored = Self { survey, patch, blocks, report };
        if !restored.stream(&mut io::sink())? {
            survey.data.ensure_unchanged()?;
            return Err(Error::BeyondRepair(Box::new(beyond_repair(restored.report))));
        }
        Ok(restored)
    }

    /// Reads the original bytes from `offset` on. No damaged block of the file is touched.
    pub fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<(), Error> {
        let layout: &Layout = &self.survey.work.layout;
        let data: &Source = &self.survey.data;
        let read_intact = |start: usize, bytes: &mut [u8]| {
            data.read(offset + start as u64, bytes).to("read", &data.path)
        };
        let mut done: usize = 0;
        for part in layout.block_parts(offset, bytes.len()) {
            if self.blocks.contains(part.row, part.stripe) {
                read_intact(done, &mut bytes[done..part.within.start])?;
                done = part.within.end;
                let before: usize =
                    self.blocks.rank(part.row, part.stripe) * layout.block_len(part.stripe);
                let into_block: u64 = offset + part.within.start as u64 - part.block_start;
                self.patch.read(
                    part.stripe,
                    before as u64 + into_block,
                    &mut bytes[part.within],
                )?;
            }
        }
        read_intact(done, &mut bytes[done..])
    }

    /// Writes all the original bytes, and says whether they had the right hash.
    pub fn stream(&self, output: &mut dyn Write) -> Result<bool, Error> {
        let hash: [u8; 32] = self.survey.work.hash(|offset, bytes| {
            self.read(offset, bytes)?;
            output.write_all(bytes).map_err(Error::Output)
        })?;
        Ok(hash == self.survey.header().hash)
    }
}
