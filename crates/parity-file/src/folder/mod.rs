//! A folder and its recovery file. The files, end to end, are guarded as one file would be.

mod findings;
mod protect;
mod repair;
mod report;

use std::path::{Path, PathBuf};

use staged_file::Use;

use crate::{Backend, Error, ProtectedFile};
pub use report::{Change, Finding, FolderProtection, FolderReport};

/// A folder with all that it holds, its recovery file, and the settings for work on them.
///
/// Symbolic links in it are never followed. They, pipes, devices and other file systems that are
/// mounted in it are not protected. Calls wait for each other as those of [`ProtectedFile`] do.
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
pub struct ProtectedFolder {
    target: ProtectedFile,
    exclusions: Vec<String>,
    keeps_exclusions: bool,
    only: Vec<PathBuf>,
    damaged_only: bool,
}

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
        let target = ProtectedFile::new(named(&path.into()));
        Self {
            target,
            exclusions: Vec::new(),
            keeps_exclusions: true,
            only: Vec::new(),
            damaged_only: false,
        }
    }

    /// Names another recovery file. If it lies in the folder, it is not part of what it guards.
    #[must_use]
    pub fn with_recovery(self, recovery: impl Into<PathBuf>) -> Self {
        Self { target: self.target.with_recovery(recovery), ..self }
    }

    /// Lets `protect` replace a recovery file, and makes repairs undo edits too. In place, an edited
    /// file is then kept beside the restored one.
    #[must_use]
    pub fn with_force(self, force: bool) -> Self {
        Self { target: self.target.with_force(force), ..self }
    }

    /// Makes [`protect`](Self::protect) leave out what matches a pattern, besides what earlier calls
    /// and the recovery file that it replaces leave out.
    ///
    /// `*`, `?` and `[a-z]` match within a name, and `**` any number of folders. A pattern with no
    /// slash before its end is for a name at any depth; a slash at its end is for folders alone.
    #[must_use]
    pub fn with_exclusion(mut self, pattern: impl Into<String>) -> Self {
        self.exclusions.push(pattern.into());
        self
    }

    /// Whether `protect` keeps the exclusions of the recovery file that it replaces. By default it does.
    #[must_use]
    pub fn with_old_exclusions(self, keeps_exclusions: bool) -> Self {
        Self { keeps_exclusions, ..self }
    }

    /// Limits the repairs to this file or folder, and those of earlier calls. The path counts from the
    /// protected folder, or else from the working directory.
    #[must_use]
    pub fn with_only(mut self, path: impl Into<PathBuf>) -> Self {
        self.only.push(path.into());
        self
    }

    /// Makes the repairs mend what is there, wherever it has moved, and bring back no missing name.
    #[must_use]
    pub fn with_damaged_only(self, damaged_only: bool) -> Self {
        Self { damaged_only, ..self }
    }

    /// Makes the repairs write nothing, and report what they would do.
    #[must_use]
    pub fn with_dry_run(self, is_dry_run: bool) -> Self {
        Self { target: self.target.with_dry_run(is_dry_run), ..self }
    }

    /// Forces a back end.
    #[must_use]
    pub fn with_backend(self, backend: Backend) -> Self {
        Self { target: self.target.with_backend(backend), ..self }
    }

    /// Reports the work done and the work planned so far, in bytes, from any worker thread.
    #[must_use]
    pub fn with_progress(self, progress: impl Fn(u64, u64) + Send + Sync + 'static) -> Self {
        Self { target: self.target.with_progress(progress), ..self }
    }

    /// The folder.
    pub fn path(&self) -> &Path {
        self.target.path()
    }

    /// The recovery file.
    pub fn recovery_path(&self) -> &Path {
        self.target.recovery_path()
    }

    /// The percentage with which the recovery file was made, if it is there and can be read.
    pub fn redundancy(&self) -> Option<u32> {
        self.target.redundancy()
    }

    /// Writes a recovery file of about `percent` of the files' size, and some 150 bytes for each
    /// name. It appears whole or not at all.
    ///
    /// With force it replaces a recovery file, unless a file has rotted since. The old one is kept
    /// beside it if it can bring back a file that is gone: see [`FolderProtection::kept_recovery`].
    ///
    /// # Errors
    /// As [`ProtectedFile::protect`]; [`Error::Rot`]; [`Error::Pattern`];
    /// or too many files, or too long a path.
    pub fn protect(&self, percent: u32) -> Result<FolderProtection, Error> {
        let _lock = self.target.lock(Use::Write);
        protect::protect(self, percent)
    }

    /// Finds out what has changed, and changes nothing. A file counts as restorable only if a trial
    /// repair has its hash. A missing folder counts as empty.
    ///
    /// # Errors
    /// A recovery file that is missing, unrecognisable or made for something else;
    /// [`Error::Incomplete`], with the report, if a protected file cannot be opened; or another I/O error.
    pub fn verify(&self) -> Result<FolderReport, Error> {
        let _lock = self.target.lock(Use::Read);
        repair::verify(self)
    }

    /// Restores every damaged or missing file that can be, and renews a damaged recovery file.
    /// Edited and new files are left alone. Each file is written whole before it takes its name,
    /// unless that would cost it a hard link or its owner.
    ///
    /// The report is of what was found: see its [`condition`](FolderReport::condition) for whether
    /// any file was beyond repair.
    ///
    /// # Errors
    /// As [`verify`](Self::verify), and [`Error::NotRenewed`]. A file that cannot be written does
    /// not stop the others, and gives [`Error::Incomplete`].
    pub fn repair(&self) -> Result<FolderReport, Error> {
        let _lock = self.target.lock_for_repair();
        repair::in_place(self)
    }

    /// Writes the folder as [`repair`](Self::repair) would leave it to a new or empty folder, and
    /// changes nothing else. Files that are beyond repair are left out.
    ///
    /// # Errors
    /// As [`verify`](Self::verify), and [`Error::Exists`].
    pub fn repair_to(&self, output: impl AsRef<Path>) -> Result<FolderReport, Error> {
        let _lock = self.target.lock(Use::Read);
        repair::copy(self, output.as_ref(), false)
    }

    /// As [`repair_to`](Self::repair_to), and also writes the damaged files that are beyond repair,
    /// with all that can be mended.
    ///
    /// # Errors
    /// As there.
    pub fn salvage_to(&self, output: impl AsRef<Path>) -> Result<FolderReport, Error> {
        let _lock = self.target.lock(Use::Read);
        repair::copy(self, output.as_ref(), true)
    }
}
