use std::io;
use std::path::{Path, PathBuf};

use crate::{Backend, FOLDER_VERSION, MAX_ENTRIES, MAX_FILE_LEN, MAX_PATH_LEN, Report, VERSION};

/// Why a file or folder was not protected, verified or repaired. It is never worse than before.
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
    /// A file, pipe or device where a folder was expected.
    #[error("{} is not a folder", .0.display())]
    NotAFolder(PathBuf),
    /// A redundancy outside 1 to 100.
    #[error("the redundancy is {0}%, but must be from 1 to 100")]
    Redundancy(u32),
    /// A file, or the files of a folder together, longer than [`MAX_FILE_LEN`].
    #[error("there are {0} bytes to protect, and the limit is {MAX_FILE_LEN}")]
    TooLarge(u64),
    /// A folder that holds more than [`MAX_ENTRIES`] files and folders.
    #[error("{} holds more than the limit of {MAX_ENTRIES} files and folders", .0.display())]
    TooManyEntries(PathBuf),
    /// A path that is longer than [`MAX_PATH_LEN`] within its folder.
    #[error("the path {} is longer than the limit of {MAX_PATH_LEN} bytes", .0.display())]
    PathTooLong(PathBuf),
    /// A back end that this CPU lacks.
    #[error("this CPU lacks the {0} back end")]
    Backend(Backend),
    /// The file and its recovery file are one.
    #[error("{} cannot be its own recovery file", .0.display())]
    SameFile(PathBuf),
    /// The recovery file exists and force was not given, or the folder for a copy is not empty.
    #[error("{} exists already", .0.display())]
    Exists(PathBuf),
    /// Something else wrote to the file during the work.
    #[error("{} changed while it was being read", .0.display())]
    Changed(PathBuf),
    /// No copy of a valid header was found.
    #[error("{} is not a recovery file, or has lost every copy of its header", .0.display())]
    NotRecovery(PathBuf),
    /// A recovery file from a later release, or one for a folder where a file's was expected, or
    /// the other way round.
    #[error(
        "the recovery file has format version {0}, and this release reads version {VERSION} for a \
         file and {FOLDER_VERSION} for a folder"
    )]
    Version(u16),
    /// The list of files in a folder's recovery file is beyond repair, or breaks the format.
    #[error("the list of files in {} is {cause}", path.display())]
    #[non_exhaustive]
    BadList {
        /// The recovery file.
        path: PathBuf,
        /// What is wrong.
        cause: &'static str,
    },
    /// These files of a folder differ from its recovery file though their dates do not. New parity
    /// would make that permanent.
    #[error("{} has changed but kept its date, which looks like rot", name_some(.0))]
    Rot(Vec<PathBuf>),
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

fn name_some(paths: &[PathBuf]) -> String {
    const SHOWN: usize = 3;
    let names: Vec<String> =
        paths.iter().take(SHOWN).map(|path| path.display().to_string()).collect();
    match paths.len() {
        0 | 1 => names.concat(),
        2..=SHOWN => format!("each of {}", names.join(", ")),
        count => format!("each of {} and {} more", names.join(", "), count - SHOWN),
    }
}

impl Error {
    /// Names the file behind a writer that refused its bytes.
    pub(crate) fn in_writing(self, path: &Path) -> Self {
        match self {
            Self::Output(source) => Self::Io { action: "write", path: path.to_owned(), source },
            other => other,
        }
    }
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
