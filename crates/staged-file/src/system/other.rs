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
pub fn grant_access(_: &File, _: &Path, _: Origin<'_>) -> io::Result<()> {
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
