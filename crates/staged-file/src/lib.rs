#![doc = include_str!("../README.md")]
#![allow(clippy::missing_errors_doc, reason = "every error is the operating system's")]

#[cfg_attr(not(unix), path = "system/other.rs")]
#[cfg_attr(unix, path = "system/unix/mod.rs")]
mod system;

mod access;
mod folder;
mod lock;
mod moves;
mod names;
mod staged;
mod temporary;

use std::fs::File;
use std::io;
use std::path::Path;

pub use access::Access;
pub use folder::StagedFolder;
pub use lock::{Lock, Use, resolved};
pub use moves::{has_suffix, set_aside};
pub use names::{TEMPORARY_PREFIX, folder_of, shown, with_suffix};
pub use staged::{Finished, Origin, StagedFile};
pub use system::{
    access_of, close, folder_access, has_holes, is_out_of_files, is_own, is_trusted, may_add_to,
    may_replace, may_write, open_file_limit, page_len, set_folder_access,
};
pub use temporary::{abandon_all, uninterrupted};

/// Syncs what is written so far beside other work, if a thread can be had for that.
pub fn sync_during<T>(file: &File, work: impl FnOnce() -> T) -> io::Result<T> {
    std::thread::scope(|scope| {
        let syncer = std::thread::Builder::new().spawn_scoped(scope, || system::sync(file));
        let outcome = work();
        // The system tells of a failed write only once.
        syncer.ok().and_then(|syncer| syncer.join().ok()).transpose().map(|_| outcome)
    })
}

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
