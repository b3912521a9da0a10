//! A folder and its recovery file. The files, end to end, are guarded as one file would be.

mod copy;
mod destination;
mod protect;
mod repair;
mod report;
mod stream;
mod survey;
mod trial;
mod walk;

use std::path::{Path, PathBuf};

use crate::{Backend, Error, ProtectedFile};
pub use report::{Change, Finding, FolderProtection, FolderReport};

/// A folder with all that it holds, its recovery file, and the settings for work on them.
///
/// Symbolic links in it are never followed. They, pipes and devices are not protected.
///
/// ```
/// use parity_file::{Change, ProtectedFolder};
///
/// let place = tempfile::tempdir()?;
/// let photos = place.path().join("photos");
/// std::fs::create_dir(&photos)?;
/// for number in 0..20u8 {
///     std::fs::write(photos.join(format!("{number}.jpg")), [number; 5000])?;
/// }
/// let folder = ProtectedFolder::new(&photos);
/// folder.protect(10)?; // writes photos.ecc
///
/// std::fs::remove_file(photos.join("7.jpg"))?;
/// assert_eq!(folder.repair()?.findings[0].change, Change::Missing);
/// assert_eq!(std::fs::read(photos.join("7.jpg"))?, [7; 5000]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ProtectedFolder(ProtectedFile);

/// The path with the folder's own name at its end, which `photos/` and `.` lack.
fn named(path: &Path) -> PathBuf {
    match path.file_name() {
        Some(_) => path.components().collect(),
        None => path.canonicalize().unwrap_or_else(|_| path.to_owned()),
    }
}

impl ProtectedFolder {
    /// A folder whose recovery file lies beside it, with its name followed by `.ecc`.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self(ProtectedFile::new(named(&path.into())))
    }

    /// Names another recovery file. If it lies in the folder, it is not part of what it guards.
    #[must_use]
    pub fn with_recovery(self, recovery: impl Into<PathBuf>) -> Self {
        Self(self.0.with_recovery(recovery))
    }

    /// Lets `protect` replace a recovery file, and makes repairs undo edits too. In place, an edited
    /// file is then kept beside the restored one.
    #[must_use]
    pub fn with_force(self, force: bool) -> Self {
        Self(self.0.with_force(force))
    }

    /// Forces a back end.
    #[must_use]
    pub fn with_backend(self, backend: Backend) -> Self {
        Self(self.0.with_backend(backend))
    }

    /// Reports the work done and the work planned so far, in bytes, from any worker thread.
    #[must_use]
    pub fn with_progress(self, progress: impl Fn(u64, u64) + Send + Sync + 'static) -> Self {
        Self(self.0.with_progress(progress))
    }

    /// The folder.
    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// The recovery file.
    pub fn recovery_path(&self) -> &Path {
        self.0.recovery_path()
    }

    /// Writes a recovery file of about `percent` of the files' size, and some 150 bytes for each
    /// name. It appears whole or not at all.
    ///
    /// With force it replaces a recovery file, unless a file has rotted since. The old one is kept
    /// beside it if it can bring back a file that is gone: see [`FolderProtection::kept_recovery`].
    ///
    /// # Errors
    /// As [`ProtectedFile::protect`]; [`Error::Rot`]; or too many files, or too long a path.
    pub fn protect(&self, percent: u32) -> Result<FolderProtection, Error> {
        protect::protect(&self.0, percent)
    }

    /// Finds out what has changed, and changes nothing. A file counts as restorable only if a trial
    /// repair has its hash. A missing folder counts as empty.
    ///
    /// # Errors
    /// A recovery file that is missing, unrecognisable or made for something else; a file or folder
    /// that cannot be opened; or another I/O error.
    pub fn verify(&self) -> Result<FolderReport, Error> {
        trial::verify(&self.0)
    }

    /// Restores every damaged or missing file that can be, and renews a damaged recovery file.
    /// Edited and new files are left alone. Each file is written whole before it takes its name.
    ///
    /// The report is of what was found: see its [`condition`](FolderReport::condition) for whether
    /// any file was beyond repair.
    ///
    /// # Errors
    /// As [`verify`](Self::verify), and [`Error::NotRenewed`]. A file that cannot be written does
    /// not stop the others.
    pub fn repair(&self) -> Result<FolderReport, Error> {
        repair::in_place(&self.0)
    }

    /// Writes the folder as [`repair`](Self::repair) would leave it to a new or empty folder, and
    /// changes nothing else. Files that are beyond repair are left out.
    ///
    /// # Errors
    /// As [`verify`](Self::verify), and [`Error::Exists`].
    pub fn repair_to(&self, output: impl AsRef<Path>) -> Result<FolderReport, Error> {
        copy::copy(&self.0, output.as_ref(), copy::Lost::LeaveOut)
    }

    /// As [`repair_to`](Self::repair_to), and also writes the damaged files that are beyond repair,
    /// with all that can be mended.
    ///
    /// # Errors
    /// As there.
    pub fn salvage_to(&self, output: impl AsRef<Path>) -> Result<FolderReport, Error> {
        copy::copy(&self.0, output.as_ref(), copy::Lost::Salvage)
    }
}
