//! A file that is read by position, and may be short, missing or partly unreadable.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use staged_file::Origin;

use crate::error::Attempt;
use crate::positioned::read_at;
use crate::{Error, date};

/// A disk loses whole sectors.
const SECTOR: u64 = 4096;

pub struct Source {
    pub path: PathBuf,
    /// The file, and its state when it was opened.
    opened: Option<(File, Metadata)>,
}

/// Differs after any write, even one that put the modification time back.
fn stamp(metadata: &Metadata) -> impl PartialEq + use<> {
    #[cfg(unix)]
    let status = {
        use std::os::unix::fs::MetadataExt;
        (metadata.ino(), metadata.ctime(), metadata.ctime_nsec())
    };
    #[cfg(not(unix))]
    let status = ();
    (metadata.len(), metadata.modified().ok(), status)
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

    pub fn open_if_present(path: &Path) -> Result<Self, Error> {
        match Self::open(path) {
            Err(Error::Io { source, .. }) if source.kind() == ErrorKind::NotFound => {
                Ok(Self { path: path.to_owned(), opened: None })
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

    pub fn len(&self) -> u64 {
        self.metadata().map_or(0, Metadata::len)
    }

    pub fn modified(&self) -> Option<SystemTime> {
        self.metadata()?.modified().ok()
    }

    pub fn read(&self, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
        match &self.opened {
            _ if bytes.is_empty() => Ok(()),
            Some((file, _)) if offset < self.len() => read_at(file, offset, bytes),
            _ => Err(ErrorKind::UnexpectedEof.into()),
        }
    }

    /// Reads what it can, leaves zeros for the rest, and returns how many bytes it read.
    pub fn salvage(&self, offset: u64, bytes: &mut [u8]) -> usize {
        let present = self.len().saturating_sub(offset).min(bytes.len() as u64) as usize;
        let read = self.read(offset, &mut bytes[..present]).map_or(0, |()| present);
        bytes[read..].fill(0);
        read
    }

    /// As [`salvage`](Self::salvage), a sector at a time. Lists the ranges of `bytes` that are lost.
    pub fn salvage_sectors(&self, offset: u64, bytes: &mut [u8]) -> Vec<Range<usize>> {
        let mut lost: Vec<Range<usize>> = Vec::new();
        let mut start: usize = 0;
        while start < bytes.len() {
            let at: u64 = offset + start as u64;
            let end: usize = bytes.len().min(start + (SECTOR - at % SECTOR) as usize);
            let read: usize = self.salvage(at, &mut bytes[start..end]);
            lost.extend(Some(start + read..end).filter(|range| !range.is_empty()));
            start = end;
        }
        lost
    }

    pub fn ensure_unchanged(&self) -> Result<(), Error> {
        let now = fs::metadata(&self.path).ok();
        match now.as_ref().map(stamp) == self.metadata().map(stamp) {
            true => Ok(()),
            false => Err(Error::Changed(self.path.clone())),
        }
    }
}
