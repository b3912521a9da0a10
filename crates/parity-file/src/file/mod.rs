//! One file and its recovery file.

mod protect;
mod repair;
mod report;

use std::fmt;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use staged_file::{Lock, Use, folder_of};

use crate::recovery::Recovery;
use crate::survey::Purpose;
use crate::{Backend, Error};
pub use report::{Condition, MAX_RANGES, Protection, Report, Salvage};

/// A file, its recovery file, and the settings for work on them. Making one opens nothing.
///
/// A call waits while another, in any process, writes to the same file or to a folder that holds it.
///
/// ```no_run
/// let photos = parity_file::ProtectedFile::new("photos.tar").with_recovery("backup/photos.ecc");
/// println!("{} bytes were wrong", photos.repair()?.damaged_bytes);
/// # Ok::<(), parity_file::Error>(())
/// ```
#[derive(Clone)]
pub struct ProtectedFile {
    pub(crate) path: PathBuf,
    pub(crate) recovery: PathBuf,
    pub(crate) force: bool,
    pub(crate) is_dry_run: bool,
    pub(crate) backend: Backend,
    pub(crate) progress: Arc<dyn Fn(u64, u64) + Send + Sync>,
}

impl fmt::Debug for ProtectedFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("ProtectedFile");
        fields.field("path", &self.path).field("recovery", &self.recovery).finish_non_exhaustive()
    }
}

impl ProtectedFile {
    /// A file whose recovery file has its name followed by `.ecc`.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        let path: PathBuf = path.into();
        let mut recovery = path.clone();
        recovery.as_mut_os_string().push(".ecc");
        Self {
            path,
            recovery,
            force: false,
            is_dry_run: false,
            backend: Backend::best(),
            progress: Arc::new(|_, _| ()),
        }
    }

    /// Names another recovery file.
    #[must_use]
    pub fn with_recovery(self, recovery: impl Into<PathBuf>) -> Self {
        Self { recovery: recovery.into(), ..self }
    }

    /// Lets `protect` replace a recovery file, and `repair` undo what may be a deliberate edit.
    #[must_use]
    pub fn with_force(self, force: bool) -> Self {
        Self { force, ..self }
    }

    /// Makes the repairs write nothing, and report what they would do.
    #[must_use]
    pub fn with_dry_run(self, is_dry_run: bool) -> Self {
        Self { is_dry_run, ..self }
    }

    /// Forces a back end.
    #[must_use]
    pub fn with_backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// Reports the work done and the work planned so far, in bytes, from any worker thread.
    #[must_use]
    pub fn with_progress(self, progress: impl Fn(u64, u64) + Send + Sync + 'static) -> Self {
        Self { progress: Arc::new(progress), ..self }
    }

    /// The file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The recovery file.
    pub fn recovery_path(&self) -> &Path {
        &self.recovery
    }

    /// The percentage with which the recovery file was made, if it is there and can be read.
    pub fn redundancy(&self) -> Option<u32> {
        Recovery::open(&self.recovery, None).ok().map(|recovery| recovery.header.layout.percent())
    }

    pub(crate) fn lock(&self, purpose: Use) -> Lock {
        Lock::wait_for(&[&self.path, &self.recovery], purpose)
    }

    pub(crate) fn lock_for_repair(&self) -> Lock {
        self.lock(if self.is_dry_run { Use::Read } else { Use::Write })
    }

    /// Mended blocks wait on the disk that they are for, if it takes them.
    pub(crate) fn purpose_in_place(&self) -> Purpose {
        let near = if self.path.is_dir() { &self.path } else { folder_of(&self.path) };
        match staged_file::may_add_to(near) {
            _ if self.is_dry_run => Purpose::Check,
            Ok(()) => Purpose::Mend(near.to_owned()),
            Err(_) => Purpose::Mend(std::env::temp_dir()),
        }
    }

    /// Writes a recovery file of about `percent` of the file's size. It appears whole or not at all.
    ///
    /// With force it replaces a recovery file, but keeps the old one beside it unless the file is
    /// the same or was plainly edited: see [`Protection::kept_recovery`].
    ///
    /// # Errors
    /// A percentage outside 1 to 100, a recovery file that exists, [`Error::OtherData`], a file
    /// that changes meanwhile or is too large, or an I/O error.
    pub fn protect(&self, percent: u32) -> Result<Protection, Error> {
        let _lock = self.lock(Use::Write);
        protect::protect(self, percent)
    }

    /// Finds out the condition of both files, and changes neither. A missing file counts as empty.
    /// Damage is repairable only if a trial repair has the right hash; beyond 4 MiB its mended
    /// blocks wait in the system's temporary folder.
    ///
    /// # Errors
    /// A recovery file that is missing, unrecognisable or made for another file, or an I/O error.
    pub fn verify(&self) -> Result<Report, Error> {
        let _lock = self.lock(Use::Read);
        repair::verify(self)
    }

    /// Mends the file in place, restores its modification time, and renews a damaged recovery
    /// file. The report is of what was found. Mended blocks wait, beyond 4 MiB in a temporary file
    /// in the same folder, until the hash of the whole matches. Where bytes were inserted or
    /// removed, a new file takes the place of the old one.
    ///
    /// # Errors
    /// As [`verify`](Self::verify); [`Error::BeyondRepair`] and [`Error::Modified`], which leave
    /// the file as it was; and [`Error::NotRenewed`].
    pub fn repair(&self) -> Result<Report, Error> {
        let _lock = self.lock_for_repair();
        repair::in_place(self)
    }

    /// Writes the original bytes to `output`, and changes neither file. Mended blocks wait in the
    /// system's temporary folder, and writing starts only once the hash of the whole matches.
    ///
    /// # Errors
    /// As [`verify`](Self::verify), [`Error::BeyondRepair`] and [`Error::Output`].
    pub fn repair_to(&self, mut output: impl Write) -> Result<Report, Error> {
        let _lock = self.lock(Use::Read);
        repair::copy(self, &mut output)
    }

    /// As [`repair_to`](Self::repair_to), but with too much damage it still writes a file of the
    /// original length, with all that can be mended, and says what is left.
    ///
    /// # Errors
    /// As [`verify`](Self::verify) and [`Error::Output`]; [`Error::BeyondRepair`] only if most of
    /// both files is gone.
    pub fn salvage_to(&self, mut output: impl Write) -> Result<Salvage, Error> {
        let _lock = self.lock(Use::Read);
        repair::salvage(self, &mut output)
    }
}
