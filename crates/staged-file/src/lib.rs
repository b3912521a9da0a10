#![doc = include_str!("../README.md")]
#![allow(clippy::missing_errors_doc, reason = "every error is the operating system's")]

#[cfg_attr(not(unix), path = "system/other.rs")]
#[cfg_attr(unix, path = "system/unix.rs")]
mod system;

mod access;
mod moves;
mod staged;
mod temporary;

use std::fs::File;
use std::io;
use std::path::Path;

pub use access::Access;
pub use moves::folder_of;
pub use staged::{Finished, Origin, StagedFile};
pub use system::{access_of, close, folder_access, page_len, set_folder_access};
pub use temporary::abandon_all;

/// Waits until a file's contents are on the disk, and closes it.
pub fn sync_and_close(file: File) -> io::Result<()> {
    system::sync(&file)?;
    close(file)
}

/// Makes a folder with an owner, group and mode, as far as the user may, and waits until its name
/// is on the disk.
pub fn create_folder(path: &Path, access: Access) -> io::Result<()> {
    system::create_private_folder(path)?;
    set_folder_access(path, access)?;
    system::sync_folder(folder_of(path))
}
