//! Windows, and other systems without owners and modes.

use std::fs::File;
use std::io;
use std::path::Path;

use crate::Origin;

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
