//! Finding out what is damaged in some data, and mending it in a patch.

mod columns;
mod findings;
mod mend;
mod passes;
mod patch;
mod restored;
mod rows;

use std::path::Path;

use crate::format::Header;
use crate::recovery::Recovery;
use crate::work::Work;
use crate::{Error, ProtectedFile};
pub use findings::Tally;
pub use restored::Restored;

/// How far mending goes.
#[derive(Clone, Copy)]
pub struct Goal<'a> {
    /// Where mended blocks wait, beyond the memory's share. With no such folder they are not kept.
    pub scratch: Option<&'a Path>,
    /// Whether every column is tried, in a stripe that cannot be mended whole.
    pub is_thorough: bool,
}

/// An open recovery file, ready to check data against.
pub struct Parity<'a> {
    pub work: Work<'a>,
    pub recovery: Recovery,
}

impl<'a> Parity<'a> {
    pub fn new(file: &'a ProtectedFile, recovery: Recovery) -> Result<Self, Error> {
        Ok(Self { work: Work::new(file, recovery.header.layout)?, recovery })
    }

    pub fn header(&self) -> &Header {
        &self.recovery.header
    }
}
