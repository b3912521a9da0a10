//! What the names on the command line stand for.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use gf_core::Backend;
use parity_file::{Error, FOLDER_VERSION, ProtectedFile, ProtectedFolder, format_version};
use staged_file::shown;

use super::{folder, single};
use crate::display::progress_bar;
use crate::note;

#[derive(Clone)]
pub enum Target {
    File(ProtectedFile),
    Folder(ProtectedFolder),
}

impl Target {
    pub fn new(path: &Path, recovery: Option<&Path>, backend: Backend, force: bool) -> Self {
        let bar = progress_bar(1).with_message(shown(path));
        let progress = move |done: u64, planned: u64| {
            bar.set_length(planned);
            bar.set_position(done);
        };
        let folder = ProtectedFolder::new(path);
        let folder_recovery: PathBuf = recovery.unwrap_or(folder.recovery_path()).to_owned();
        // Of something that is gone, only its recovery file can say what it was.
        let is_lost_folder =
            || !path.exists() && format_version(&folder_recovery) >= Some(FOLDER_VERSION);
        if path.is_dir() || is_lost_folder() {
            let folder = folder.with_recovery(folder_recovery).with_backend(backend);
            return Self::Folder(folder.with_force(force).with_progress(progress));
        }
        let file = ProtectedFile::new(path).with_backend(backend).with_force(force);
        let recovery: PathBuf = recovery.unwrap_or(file.recovery_path()).to_owned();
        Self::File(file.with_recovery(recovery).with_progress(progress))
    }

    pub fn recovery_path(&self) -> &Path {
        match self {
            Self::File(file) => file.recovery_path(),
            Self::Folder(folder) => folder.recovery_path(),
        }
    }

    /// What to do about an error, to follow its message.
    pub fn advice(&self, error: &Error) -> &'static str {
        match self {
            Self::File(file) => single::advice(error, file),
            Self::Folder(folder) => folder::advice(error, folder),
        }
    }
}

/// What a name such as `a.ecc`, `a.ecc.old` or `a.ecc.old.2` would be the recovery file of.
fn guarded_by(path: &Path) -> Option<PathBuf> {
    let mut name: PathBuf = path.to_owned();
    if name.extension()?.as_encoded_bytes().iter().all(u8::is_ascii_digit) {
        name.set_extension("");
        name.extension().filter(|extension| *extension == "old")?;
    }
    if name.extension()? == "old" {
        name.set_extension("");
    }
    (name.extension()? == "ecc").then(|| name.with_extension(""))
}

/// Leaves out the recovery files that a pattern such as `*` brings along. Those that were meant
/// stay: when there is nothing else, or when they have recovery files of their own.
pub fn without_recovery_files(paths: &[PathBuf]) -> Vec<&Path> {
    let given: HashSet<&Path> = paths.iter().map(PathBuf::as_path).collect();
    let is_brought_along = |path: &&Path| {
        let Some(guarded) = guarded_by(path) else { return false };
        path.is_file()
            && !ProtectedFile::new(path).recovery_path().exists()
            && (given.contains(guarded.as_path()) || format_version(path).is_some())
    };
    let (skipped, kept): (Vec<&Path>, Vec<&Path>) =
        paths.iter().map(PathBuf::as_path).partition(is_brought_along);
    if kept.is_empty() {
        return skipped;
    }
    for path in skipped {
        if let Some(gone) = guarded_by(path).filter(|guarded| !guarded.exists()) {
            note!("ecc: {} is skipped, and {} is missing", shown(path), shown(&gone));
        }
    }
    kept
}
