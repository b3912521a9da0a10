//! Renames that replace nothing, on any file system.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use crate::names::{folder_of, with_suffix};
use crate::system;

/// The same on every Unix.
const EIO: i32 = 5;

/// Fails with [`ErrorKind::AlreadyExists`] if `to` is taken. With a hard link the file appears
/// whole. exFAT has none, and no rename that refuses to replace, so there the name is claimed first.
pub fn rename_to_free_name(from: &Path, to: &Path) -> io::Result<()> {
    if fs::symlink_metadata(from)?.is_dir() {
        // A rename replaces no folder that holds anything.
        return match fs::symlink_metadata(to) {
            Ok(_) => Err(ErrorKind::AlreadyExists.into()),
            Err(_) => fs::rename(from, to),
        };
    }
    match fs::hard_link(from, to) {
        Ok(()) => return fs::remove_file(from),
        // A failing disk might let the name be claimed, and then neither filled nor freed.
        Err(error) if cfg!(unix) && error.raw_os_error() == Some(EIO) => return Err(error),
        Err(_) => {}
    }
    drop(File::create_new(to)?);
    fs::rename(from, to).inspect_err(|_| drop(fs::remove_file(to)))
}

/// Offers `claim` the name with `suffix`, then with `suffix.2` and so on, until one is free.
pub fn first_free_name(
    path: &Path,
    suffix: &str,
    claim: impl Fn(&Path) -> io::Result<()>,
) -> io::Result<PathBuf> {
    let mut candidate = with_suffix(path, suffix);
    let mut number = 1u64;
    loop {
        match claim(&candidate) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            outcome => return outcome.map(|()| candidate),
        }
        candidate = with_suffix(path, &format!("{suffix}.{number}"));
    }
}

/// Moves a file, link or folder out of the way, to its name with `suffix` and perhaps a number.
pub fn set_aside(path: &Path, suffix: &str) -> io::Result<PathBuf> {
    let kept = first_free_name(path, suffix, |name| rename_to_free_name(path, name))?;
    system::sync_folder(folder_of(path))?;
    Ok(kept)
}

/// Whether a path is one that [`set_aside`] gives with this suffix.
pub fn has_suffix(path: &Path, suffix: &str) -> bool {
    let name = path.as_os_str().to_string_lossy();
    let unnumbered =
        name.trim_end_matches(|letter: char| letter.is_ascii_digit()).strip_suffix('.');
    name.ends_with(suffix) || unnumbered.is_some_and(|name| name.ends_with(suffix))
}
