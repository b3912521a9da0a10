//! Windows, and other systems without owners and modes.

use std::fs::File;
use std::io;
use std::path::Path;

use crate::access::EVERYONE;
use crate::{Access, Origin};

/// The unit in which the system reads and writes files.
pub fn page_len() -> usize {
    4096
}

/// Closes a file. Here a sync reports all that closing could.
pub fn close(file: File) -> io::Result<()> {
    drop(file);
    Ok(())
}

pub fn sync(file: &File) -> io::Result<()> {
    file.sync_all()
}

/// A folder cannot be opened here, and so not synced.
pub fn sync_folder(_: &Path) -> io::Result<()> {
    Ok(())
}

/// A new file inherits its folder's access list.
pub fn grant_access(_: &File, _: &Path, _: &Path, _: Origin<'_>) -> io::Result<()> {
    Ok(())
}

/// What an ordinary file has on Unix.
pub fn access_of(_: &File) -> io::Result<Access> {
    Ok(Access { owner: 0, group: 0, mode: 0o644 })
}

/// What an ordinary folder has on Unix.
pub fn folder_access(_: &Path) -> io::Result<Access> {
    Ok(Access { owner: 0, group: 0, mode: EVERYONE & !0o022 })
}

/// Makes a folder, which inherits its parent's access list.
pub fn create_private_folder(path: &Path) -> io::Result<()> {
    std::fs::create_dir(path)
}

/// Leaves a folder with the access list that it inherited.
pub fn set_folder_access(_: &Path, _: Access) -> io::Result<()> {
    Ok(())
}

/// Makes a file, which inherits its folder's access list.
pub fn create_private_file(path: &Path) -> io::Result<File> {
    File::create_new(path)
}

/// Whether the user may change a file.
pub fn may_write(path: &Path) -> io::Result<()> {
    match path.metadata()?.permissions().readonly() {
        true => Err(io::ErrorKind::PermissionDenied.into()),
        false => Ok(()),
    }
}

/// Whether the user may make files in a folder, which here only trying shows.
pub fn may_add_to(_: &Path) -> io::Result<()> {
    Ok(())
}

/// Whether the user may put another file in the place of this one.
pub fn may_replace(path: &Path) -> io::Result<()> {
    may_write(path)
}

/// Whether a new file can be given this one's owner.
pub fn is_own(_: &Path) -> bool {
    true
}

/// Whether a file takes less room than its length.
pub fn has_holes(_: &File) -> bool {
    false
}

/// How many files the process may hold open.
pub fn open_file_limit() -> u64 {
    u64::MAX
}

/// Whether the error may pass once another file is closed.
pub fn is_out_of_files(_: &io::Error) -> bool {
    false
}

/// Whether nobody but this user can have written a file, which is not known here.
pub fn is_trusted(_: &File) -> bool {
    false
}
