//! What a folder holds now. No link is followed, and only what is found here is ever read.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use staged_file::{Access, folder_of};
use walkdir::{DirEntry, WalkDir};

use crate::date::unix_time;
use crate::error::Attempt;
use crate::format::{Kind, MAX_ENTRIES, MAX_PATH_LEN};
use crate::source::Stamp;
use crate::{Error, ProtectedFile};

pub struct Found {
    /// From the protected folder, whose own is empty.
    pub path: PathBuf,
    /// `None` for a link, pipe or device.
    pub kind: Option<Kind>,
    /// Zero for all but a file.
    pub len: u64,
    pub modified: i128,
    stamp: Stamp,
}

impl Found {
    fn new(path: PathBuf, metadata: &Metadata) -> Self {
        let kind: Option<Kind> = match metadata.file_type() {
            kind if kind.is_file() => Some(Kind::File),
            kind if kind.is_dir() => Some(Kind::Folder),
            _ => None,
        };
        Self {
            path,
            kind,
            len: if metadata.is_file() { metadata.len() } else { 0 },
            modified: metadata.modified().map_or(0, unix_time),
            stamp: Stamp::of(metadata),
        }
    }

    pub fn is_file(&self) -> bool {
        self.kind == Some(Kind::File)
    }

    pub fn open(&self, root: &Path) -> Result<File, Error> {
        let path: PathBuf = root.join(&self.path);
        File::open(&path).to("read", &path)
    }

    pub fn access(&self, root: &Path) -> Result<Access, Error> {
        let path: PathBuf = root.join(&self.path);
        match self.is_file() {
            true => staged_file::access_of(&self.open(root)?).to("read", &path),
            false => staged_file::folder_access(&path).to("read", &path),
        }
    }

    /// As [`ensure_unchanged`](Self::ensure_unchanged), by length and date alone: replacing one
    /// hard link to a file changes the status of the others.
    pub fn ensure_same_contents(&self, root: &Path) -> Result<(), Error> {
        let path: PathBuf = root.join(&self.path);
        match fs::symlink_metadata(&path).map(|now| Self::new(PathBuf::new(), &now)) {
            Ok(now)
                if (now.kind, now.len, now.modified) == (self.kind, self.len, self.modified) =>
            {
                Ok(())
            }
            _ => Err(Error::Changed(path)),
        }
    }

    pub fn ensure_unchanged(&self, root: &Path) -> Result<(), Error> {
        let path: PathBuf = root.join(&self.path);
        match fs::symlink_metadata(&path) {
            Ok(now) if Stamp::of(&now) == self.stamp => Ok(()),
            _ => Err(Error::Changed(path)),
        }
    }
}

/// The recovery file's path from the folder, if it lies within.
fn own_recovery(folder: &ProtectedFile) -> Option<PathBuf> {
    let resolved: PathBuf = match folder.recovery.canonicalize() {
        Ok(existing) => existing,
        Err(_) => {
            folder_of(&folder.recovery).canonicalize().ok()?.join(folder.recovery.file_name()?)
        }
    };
    Some(resolved.strip_prefix(folder.path.canonicalize().ok()?).ok()?.to_owned())
}

/// Whether `path` is the recovery file, or an old one that was kept beside it.
fn belongs_to(recovery: &Path, path: &Path) -> bool {
    let bytes: &[u8] = path.as_os_str().as_encoded_bytes();
    match bytes.strip_prefix(recovery.as_os_str().as_encoded_bytes()) {
        Some(b"" | b".old") => true,
        Some([b'.', b'o', b'l', b'd', b'.', number @ ..]) => number.iter().all(u8::is_ascii_digit),
        _ => false,
    }
}

fn walk_error(error: walkdir::Error, root: &Path) -> Error {
    let path: PathBuf = error.path().unwrap_or(root).to_owned();
    let source: io::Error = error.into_io_error().unwrap_or_else(|| ErrorKind::Other.into());
    Error::Io { action: "read", path, source }
}

/// The folder itself and all within it, each folder before its contents, in the order of names.
pub fn walk(folder: &ProtectedFile) -> Result<Vec<Found>, Error> {
    let root: &Path = &folder.path;
    let metadata: Metadata = fs::metadata(root).to("read", root)?;
    if !metadata.is_dir() {
        return Err(Error::NotAFolder(root.to_owned()));
    }
    let recovery: Option<PathBuf> = own_recovery(folder);
    let mut all: Vec<Found> = vec![Found::new(PathBuf::new(), &metadata)];
    for item in WalkDir::new(root).min_depth(1).sort_by_file_name() {
        let item: DirEntry = item.map_err(|error| walk_error(error, root))?;
        let path: &Path = item.path().strip_prefix(root).expect("the walk starts at the root");
        let metadata: Metadata = item.metadata().map_err(|error| walk_error(error, root))?;
        if path.as_os_str().len() > MAX_PATH_LEN {
            return Err(Error::PathTooLong(item.into_path()));
        }
        if all.len() > MAX_ENTRIES {
            return Err(Error::TooManyEntries(root.to_owned()));
        }
        let is_recovery = |recovery: &PathBuf| metadata.is_file() && belongs_to(recovery, path);
        if !recovery.as_ref().is_some_and(is_recovery) {
            all.push(Found::new(path.to_owned(), &metadata));
        }
    }
    Ok(all)
}
