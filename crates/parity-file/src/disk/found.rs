//! One thing that is on the disk now.

use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};

use crate::date::unix_time;
use crate::format::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nature {
    Plain(Kind),
    /// A link that leads nowhere.
    Dangling,
    /// Any other link, a pipe or a device.
    Other,
}

/// The device and the inode, which hard links share.
pub type Identity = (u64, u64);

pub struct Found {
    /// From the protected folder. That folder's own is empty, and so is that of a single file.
    pub path: PathBuf,
    pub nature: Nature,
    /// Zero for all but a file.
    pub len: u64,
    pub modified: i128,
    pub identity: Identity,
    pub has_other_names: bool,
    /// Differs after any write, even one that put the date back.
    status_changed: i64,
}

#[cfg(unix)]
fn status_of(metadata: &Metadata) -> (Identity, bool, i64) {
    use std::os::unix::fs::MetadataExt;
    let changed = metadata.ctime().wrapping_mul(1_000_000_000).wrapping_add(metadata.ctime_nsec());
    ((metadata.dev(), metadata.ino()), metadata.is_file() && metadata.nlink() > 1, changed)
}

#[cfg(not(unix))]
fn status_of(_: &Metadata) -> (Identity, bool, i64) {
    ((0, 0), false, 0)
}

impl Found {
    pub fn new(path: PathBuf, metadata: &Metadata) -> Self {
        let (identity, has_other_names, status_changed) = status_of(metadata);
        Self {
            path,
            nature: match metadata.file_type() {
                kind if kind.is_file() => Nature::Plain(Kind::File),
                kind if kind.is_dir() => Nature::Plain(Kind::Folder),
                _ => Nature::Other,
            },
            len: if metadata.is_file() { metadata.len() } else { 0 },
            modified: metadata.modified().map_or(0, unix_time),
            identity,
            has_other_names,
            status_changed,
        }
    }

    /// A name of which the system tells nothing more.
    pub fn unknown(path: PathBuf) -> Self {
        Self {
            path,
            nature: Nature::Other,
            len: 0,
            modified: 0,
            identity: (0, 0),
            has_other_names: false,
            status_changed: 0,
        }
    }

    pub fn is_file(&self) -> bool {
        self.nature == Nature::Plain(Kind::File)
    }

    pub fn is_folder(&self) -> bool {
        self.nature == Nature::Plain(Kind::Folder)
    }

    /// This file as it is now, if `place` still holds it with its length and date.
    fn again(&self, place: &Path) -> Option<Self> {
        let marks = |file: &Self| (file.nature, file.len, file.modified, file.identity);
        let now = Self::new(PathBuf::new(), &fs::symlink_metadata(place).ok()?);
        (marks(&now) == marks(self)).then_some(now)
    }

    /// Goes by length and date, since adding or replacing a hard link changes the file's status.
    pub fn has_same_contents_at(&self, place: &Path) -> bool {
        self.again(place).is_some()
    }

    pub fn is_untouched_at(&self, place: &Path) -> bool {
        self.again(place).is_some_and(|now| now.status_changed == self.status_changed)
    }
}
