//! A file that is read by position, and may be short, missing or partly unreadable.

use std::fs::{self, File, Metadata};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use staged_file::Origin;

use crate::data::Data;
use crate::error::Attempt;
use crate::positioned::read_at;
use crate::{Error, date};

pub struct Source {
    pub path: PathBuf,
    /// The file, and its state when it was opened.
    opened: Option<(File, Metadata)>,
}

/// Differs after any write to a file, even one that put the modification time back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp {
    len: u64,
    modified: Option<SystemTime>,
    #[cfg(unix)]
    status: (u64, i64, i64),
}

impl Stamp {
    pub fn of(metadata: &Metadata) -> Self {
        #[cfg(unix)]
        use std::os::unix::fs::MetadataExt;
        Self {
            len: metadata.len(),
            modified: metadata.modified().ok(),
            #[cfg(unix)]
            status: (metadata.ino(), metadata.ctime(), metadata.ctime_nsec()),
        }
    }
}

impl Source {
    pub fn open(path: &Path) -> Result<Self, Error> {
        // Opening a pipe would block, so the type is checked first.
        if !fs::metadata(path).to("read", path)?.is_file() {
            return Err(Error::NotAFile(path.to_owned()));
        }
        let file = File::open(path).to("read", path)?;
        let metadata = file.metadata().to("read", path)?;
        Ok(Self { path: path.to_owned(), opened: Some((file, metadata)) })
    }

    pub fn absent(path: &Path) -> Self {
        Self { path: path.to_owned(), opened: None }
    }

    pub fn open_if_present(path: &Path) -> Result<Self, Error> {
        match Self::open(path) {
            Err(Error::Io { source, .. }) if source.kind() == ErrorKind::NotFound => {
                Ok(Self::absent(path))
            }
            outcome => outcome,
        }
    }

    pub fn metadata(&self) -> Option<&Metadata> {
        self.opened.as_ref().map(|(_, metadata)| metadata)
    }

    /// This file as the bound on who may read one that is made from it.
    pub fn as_origin(&self) -> Origin<'_> {
        self.opened.as_ref().map_or(Origin::None, |(file, _)| Origin::Companion(file))
    }

    /// Whether the file exists with another date than `recorded`.
    pub fn is_redated(&self, recorded: i128) -> bool {
        self.modified().is_some_and(|found| !date::is_same(recorded, date::unix_time(found)))
    }

    pub fn modified(&self) -> Option<SystemTime> {
        self.metadata()?.modified().ok()
    }

    pub fn ensure_unchanged(&self) -> Result<(), Error> {
        let now: Option<Metadata> = fs::metadata(&self.path).ok();
        match now.as_ref().map(Stamp::of) == self.metadata().map(Stamp::of) {
            true => Ok(()),
            false => Err(Error::Changed(self.path.clone())),
        }
    }
}

impl Data for Source {
    fn len(&self) -> u64 {
        self.metadata().map_or(0, Metadata::len)
    }

    fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<(), Error> {
        let outcome = match &self.opened {
            _ if bytes.is_empty() => Ok(()),
            Some((file, _)) if offset < self.len() => read_at(file, offset, bytes),
            _ => Err(ErrorKind::UnexpectedEof.into()),
        };
        outcome.to("read", &self.path)
    }
}
