//! Syncing, closing and limits on Unix.

mod rights;

use std::fs::File;
use std::io::{self, ErrorKind};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use rustix::io::Errno;
use rustix::process::{Resource, getrlimit};

pub use rights::*;

/// The unit in which the system reads and writes files.
pub fn page_len() -> usize {
    rustix::param::page_size()
}

/// Closes a file, and reports the errors that network file systems and quotas hold back until then.
pub fn close(file: File) -> io::Result<()> {
    Ok(nix::unistd::close(file)?)
}

fn is_unsupported(error: Errno) -> bool {
    [Errno::INVAL, Errno::NOTSUP, Errno::NOTTY, Errno::NOSYS].contains(&error)
}

/// Does the strongest sync that the file has. macOS refuses a full one on network shares, and
/// pipes have none.
pub fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if Errno::from_io_error(&error).is_some_and(is_unsupported) => {
            match rustix::fs::fsync(file) {
                Err(error) if !is_unsupported(error) => Err(error.into()),
                _ => Ok(()),
            }
        }
        outcome => outcome,
    }
}

pub fn sync_folder(folder: &Path) -> io::Result<()> {
    match File::open(folder) {
        // A drop box takes files but cannot be opened.
        Err(error) if error.kind() == ErrorKind::PermissionDenied => Ok(()),
        opened => sync(&opened?),
    }
}

/// Whether a file takes less room than its length.
pub fn has_holes(file: &File) -> bool {
    file.metadata().is_ok_and(|found| found.blocks().saturating_mul(512) < found.len())
}

/// How many files the process may hold open.
pub fn open_file_limit() -> u64 {
    getrlimit(Resource::Nofile).current.unwrap_or(u64::MAX)
}

/// Whether the error may pass once another file is closed.
pub fn is_out_of_files(error: &io::Error) -> bool {
    matches!(Errno::from_io_error(error), Some(Errno::MFILE | Errno::NFILE))
}
