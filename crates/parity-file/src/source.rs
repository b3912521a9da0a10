//! A recovery file's bytes, which may be cut short or partly unreadable.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use crate::Error;
use crate::data::Data;
use crate::error::{Attempt, FirstFailure};
use crate::positioned::read_at;

pub struct Source {
    pub path: PathBuf,
    pub file: File,
    pub failure: FirstFailure,
    len: u64,
}

impl Source {
    pub fn open(path: &Path) -> Result<Self, Error> {
        // Opening a pipe would block, so the type is checked first.
        if !fs::metadata(path).to("read", path)?.is_file() {
            return Err(Error::NotAFile(path.to_owned()));
        }
        let file = File::open(path).to("read", path)?;
        let len = file.metadata().to("read", path)?.len();
        Ok(Self { path: path.to_owned(), file, failure: FirstFailure::default(), len })
    }
}

impl Data for Source {
    fn len(&self) -> u64 {
        self.len
    }

    fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<(), Error> {
        read_at(&self.file, offset, bytes).map_err(|error| self.failure.of_read(error, &self.path))
    }
}
