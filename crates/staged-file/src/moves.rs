//! Renames that replace nothing, on any file system.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// The folder that holds a path.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}

/// Fails with [`ErrorKind::AlreadyExists`] if `to` is taken. With a hard link the file appears
/// whole. exFAT has none, and no rename that refuses to replace, so there the name is claimed first.
pub fn rename_to_free_name(from: &Path, to: &Path) -> io::Result<()> {
    if fs::hard_link(from, to).is_ok() {
        return fs::remove_file(from);
    }
    drop(File::create_new(to)?);
    fs::rename(from, to).inspect_err(|_| drop(fs::remove_file(to)))
}

/// Renames to the first free one of `name`, `name.2`, `name.3` and so on.
pub fn rename_to_numbered_name(from: &Path, name: &Path) -> io::Result<PathBuf> {
    let mut candidate: PathBuf = name.to_owned();
    let mut number: u64 = 1;
    loop {
        match rename_to_free_name(from, &candidate) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            outcome => return outcome.map(|()| candidate),
        }
        let mut numbered: OsString = name.into();
        numbered.push(format!(".{number}"));
        candidate = numbered.into();
    }
}
