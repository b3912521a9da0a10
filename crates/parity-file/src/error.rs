use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use staged_file::shown;

use crate::{
    Backend, FOLDER_VERSION, FolderReport, MAX_ENTRIES, MAX_FILE_LEN, MAX_PATH_LEN, Report, VERSION,
};

/// Why a file or folder was not protected, verified or repaired. It is never worse than before.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The operating system refused.
    #[error("cannot {action} {}", shown(path))]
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
    #[error("{} is not a regular file", shown(.0))]
    NotAFile(PathBuf),
    /// A file, pipe or device where a folder was expected.
    #[error("{} is not a folder", shown(.0))]
    NotAFolder(PathBuf),
    /// A redundancy outside 1 to 100.
    #[error("the redundancy is {0}%, but must be from 1 to 100")]
    Redundancy(u32),
    /// A file, or the files of a folder together, longer than [`MAX_FILE_LEN`].
    #[error("there are {0} bytes to protect, and the limit is {MAX_FILE_LEN}")]
    TooLarge(u64),
    /// A folder that holds more than [`MAX_ENTRIES`] files and folders.
    #[error("{} holds more than the limit of {MAX_ENTRIES} files and folders", shown(.0))]
    TooManyEntries(PathBuf),
    /// A path that is longer than [`MAX_PATH_LEN`] within its folder.
    #[error("the path {} is longer than the limit of {MAX_PATH_LEN} bytes", shown(.0))]
    PathTooLong(PathBuf),
    /// A back end that this CPU lacks.
    #[error("this CPU lacks the {0} back end")]
    Backend(Backend),
    /// The file and its recovery file are one.
    #[error("{} cannot be its own recovery file", shown(.0))]
    SameFile(PathBuf),
    /// The recovery file exists and force was not given, or the folder for a copy is not empty.
    #[error("{} exists already", shown(.0))]
    Exists(PathBuf),
    /// Something else wrote to the file during the work.
    #[error("{} changed while it was being read", shown(.0))]
    Changed(PathBuf),
    /// No copy of a valid header was found.
    #[error("{} is not a recovery file, or has lost every copy of its header", shown(.0))]
    NotRecovery(PathBuf),
    /// A recovery file from a later release, or one for a folder where a file's was expected, or
    /// the other way round.
    #[error(
        "the recovery file has format version {0}, and this release reads version {VERSION} for a \
         file and {FOLDER_VERSION} for a folder, or 3 if it has exclusions"
    )]
    Version(u16),
    /// The list of files in a folder's recovery file is beyond repair, or breaks the format.
    #[error("the list of files in {} is {cause}", shown(path))]
    #[non_exhaustive]
    BadList {
        /// The recovery file.
        path: PathBuf,
        /// What is wrong.
        cause: &'static str,
    },
    /// These files of a folder differ from its recovery file though their dates show no edit. New
    /// parity would make that permanent.
    #[error("{} has changed, and its date shows no edit, which looks like rot", name_some(.0))]
    Rot(Vec<PathBuf>),
    /// The recovery file was made for a file with another name and other contents.
    #[error("{} was made for another file", shown(.0))]
    WrongRecovery(PathBuf),
    /// A repair in place might undo an edit, and force was not given.
    #[error("{} has another date than when it was protected, so its changes may be deliberate", shown(.0))]
    Modified(PathBuf),
    /// There is too much damage.
    #[error("the damage is beyond repair")]
    BeyondRepair(Box<Report>),
    /// The file is now right, but its damaged recovery file is still the old one.
    #[error("the file is now intact, but its damaged recovery file was not renewed")]
    NotRenewed(#[source] Box<Error>),
    /// The name for the recovery file is that of other data, which not even force replaces.
    #[error("{} holds other data, so the recovery file cannot take its place", shown(.0))]
    OtherData(PathBuf),
    /// A pattern for exclusion that cannot be used.
    #[error("cannot exclude {pattern:?}: {cause}")]
    #[non_exhaustive]
    Pattern {
        /// As it was given.
        pattern: String,
        /// What is wrong.
        cause: &'static str,
    },
    /// A repair was limited to a path that is neither protected nor there.
    #[error("{} is not in the folder, and was not when it was protected", shown(.0))]
    NotInFolder(PathBuf),
    /// Some protected files of a folder could not be read or written. The rest was done.
    #[error("not every file could be dealt with")]
    #[non_exhaustive]
    Incomplete {
        /// What was found. [`Finding::error`](crate::Finding::error) marks those files.
        report: Box<FolderReport>,
        /// The first of the errors.
        source: Box<Error>,
    },
}

fn name_some(paths: &[PathBuf]) -> String {
    const SHOWN: usize = 3;
    let names: Vec<String> = paths.iter().take(SHOWN).map(|path| shown(path)).collect();
    match paths.len() {
        0 | 1 => names.concat(),
        2..=SHOWN => format!("each of {}", names.join(", ")),
        count => format!("each of {} and {} more", names.join(", "), count - SHOWN),
    }
}

impl Error {
    /// The message, followed by those of its causes.
    pub(crate) fn in_full(&self) -> String {
        let causes =
            std::iter::successors(Some(self as &dyn std::error::Error), |error| error.source());
        causes.map(ToString::to_string).collect::<Vec<_>>().join(": ")
    }

    /// Names a file of a copy by where it would have ended up.
    pub(crate) fn moved(mut self, from: &Path, to: &Path) -> Self {
        if let Self::Io { path, .. } = &mut self
            && let Ok(within) = path.strip_prefix(from)
        {
            *path = to.join(within);
        }
        self
    }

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

/// An error of the system that is kept, to be told more than once.
#[derive(Clone, Debug)]
pub struct Refusal(Arc<io::Error>);

impl From<io::Error> for Refusal {
    fn from(error: io::Error) -> Self {
        Self(Arc::new(error))
    }
}

fn copy_of(error: &io::Error) -> io::Error {
    let described = || io::Error::new(error.kind(), error.to_string());
    error.raw_os_error().map_or_else(described, io::Error::from_raw_os_error)
}

impl Refusal {
    pub fn to(&self, action: &'static str, path: &Path) -> Error {
        Error::Io { action, path: path.to_owned(), source: copy_of(&self.0) }
    }
}

/// Whether a read failed for a cause that says nothing of the bytes. A bad sector has no such kind.
fn is_not_damage(error: &io::Error) -> bool {
    use ErrorKind::*;
    matches!(
        error.kind(),
        PermissionDenied
            | OutOfMemory
            | WouldBlock
            | TimedOut
            | ResourceBusy
            | StaleNetworkFileHandle
            | NotConnected
            | ConnectionReset
            | ConnectionAborted
            | HostUnreachable
            | NetworkUnreachable
            | NetworkDown
    )
}

/// The first read that failed through no fault of the data. Decoding takes any failed read for a
/// loss, so no verdict stands until this is checked.
#[derive(Default)]
pub struct FirstFailure(OnceLock<(PathBuf, Refusal)>);

impl FirstFailure {
    pub fn note(&self, error: &Error) {
        if let Error::Io { path, source, .. } = error {
            self.0.get_or_init(|| (path.clone(), copy_of(source).into()));
        }
    }

    /// Names a failed read, and notes it unless it is a sign of damage.
    pub fn of_read(&self, source: io::Error, path: &Path) -> Error {
        let is_noted = is_not_damage(&source);
        let error = Error::Io { action: "read", path: path.to_owned(), source };
        if is_noted {
            self.note(&error);
        }
        error
    }

    pub fn check(&self) -> Result<(), Error> {
        self.0.get().map_or(Ok(()), |(path, cause)| Err(cause.to("read", path)))
    }
}
