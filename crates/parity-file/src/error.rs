use std::io;
use std::path::{Path, PathBuf};

use crate::{Backend, MAX_FILE_LEN, Report, VERSION};

/// Why a file was not protected, verified or repaired. The file is never worse than before.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The operating system refused.
    #[error("cannot {action} {}", path.display())]
    #[non_exhaustive]
    Io {
        /// What was tried, such as "read".
        action: &'static str,
        /// The file or folder.
        path: PathBuf,
        /// The cause.
        source: io::Error,
    },
    /// The writer that was given the repaired bytes refused them.
    #[error("cannot write the repaired bytes")]
    Output(#[source] io::Error),
    /// A folder, pipe or device.
    #[error("{} is not a regular file", .0.display())]
    NotAFile(PathBuf),
    /// A redundancy outside 1 to 100.
    #[error("the redundancy is {0}%, but must be from 1 to 100")]
    Redundancy(u32),
    /// A file longer than [`MAX_FILE_LEN`].
    #[error("the file has {0} bytes, and the limit is {MAX_FILE_LEN}")]
    TooLarge(u64),
    /// A back end that this CPU lacks.
    #[error("this CPU lacks the {0} back end")]
    Backend(Backend),
    /// The file and its recovery file are one.
    #[error("{} cannot be its own recovery file", .0.display())]
    SameFile(PathBuf),
    /// The recovery file exists, and force was not given.
    #[error("{} exists already", .0.display())]
    Exists(PathBuf),
    /// Something else wrote to the file during the work.
    #[error("{} changed while it was being read", .0.display())]
    Changed(PathBuf),
    /// No copy of a valid header was found.
    #[error("{} is not a recovery file, or has lost every copy of its header", .0.display())]
    NotRecovery(PathBuf),
    /// A recovery file from a later release.
    #[error("the recovery file has format version {0}, and this release reads up to {VERSION}")]
    Version(u16),
    /// The recovery file was made for a file with another name and other contents.
    #[error("{} was made for another file", .0.display())]
    WrongRecovery(PathBuf),
    /// A repair in place might undo an edit, and force was not given.
    #[error("{} has another date than when it was protected, so its changes may be deliberate", .0.display())]
    Modified(PathBuf),
    /// There is too much damage.
    #[error("the damage is beyond repair")]
    BeyondRepair(Box<Report>),
    /// The file is now right, but its damaged recovery file is still the old one.
    #[error("the file is now intact, but its damaged recovery file was not renewed")]
    NotRenewed(#[source] Box<Error>),
}

pub trait Attempt<T> {
    /// Names what failed.
    fn to(self, action: &'static str, path: &Path) -> Result<T, Error>;
}

impl<T> Attempt<T> for io::Result<T> {
    fn to(self, action: &'static str, path: &Path) -> Result<T, Error> {
        self.map_err(|source| Error::Io { action, path: path.to_owned(), source })
    }
}
