//! Mended blocks, held in a sparse and nameless file until the hash has approved them.

use std::fs::File;
use std::io;
use std::path::PathBuf;
use std::sync::OnceLock;

use crate::Error;
use crate::error::Attempt;
use crate::positioned::{read_at, write_at};

pub struct Patch {
    folder: PathBuf,
    /// Made on first use, so that an intact file needs no writable folder.
    file: OnceLock<io::Result<File>>,
}

impl Patch {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, file: OnceLock::new() }
    }

    fn file(&self) -> io::Result<&File> {
        let file = self.file.get_or_init(|| tempfile::tempfile_in(&self.folder));
        file.as_ref().map_err(|error| io::Error::new(error.kind(), error.to_string()))
    }

    pub fn write(&self, offset: u64, bytes: &[u8]) -> Result<(), Error> {
        let written = self.file().and_then(|file| write_at(file, offset, bytes));
        written.to("write a temporary file in", &self.folder)
    }

    pub fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<(), Error> {
        let read = self.file().and_then(|file| read_at(file, offset, bytes));
        read.to("read a temporary file in", &self.folder)
    }
}
