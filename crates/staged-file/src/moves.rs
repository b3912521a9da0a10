//! Renames that replace nothing, on any file system.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// The folder that holds a path.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}

/// Fails with [`ErrorKind::AlreadyExists`] if `to` is taken. It claims the name and then renames
/// over the claim, since exFAT has neither hard links nor a rename that refuses to replace.
pub fn rename_to_free_name(from: &Path, to: &Path) -> io::Result<()> {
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
