#![doc = include_str!("../README.md")]
#![allow(clippy::missing_errors_doc, reason = "every error is the operating system's")]

#[cfg_attr(not(unix), path = "system/other.rs")]
#[cfg_attr(unix, path = "system/unix.rs")]
mod system;

mod moves;
mod staged;
mod temporary;

use std::fs::File;
use std::io;

pub use moves::folder_of;
pub use staged::{Finished, Origin, StagedFile};
pub use system::{close, page_len};
pub use temporary::abandon_all;

/// Waits until a file's contents are on the disk, and closes it.
pub fn sync_and_close(file: File) -> io::Result<()> {
    system::sync(&file)?;
    close(file)
}
