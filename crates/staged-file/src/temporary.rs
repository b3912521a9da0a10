//! The names of unfinished files, listed so that an interrupted process can remove them.

use std::collections::BTreeSet;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::names::TEMPORARY_PREFIX;

static UNFINISHED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

fn unfinished() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn remove(path: &Path) {
    let _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
}

/// Removes every unfinished file, and stops all threads that would make or move another. For a
/// process that is about to end.
pub fn abandon_all() {
    let paths = unfinished();
    paths.iter().for_each(|path| remove(path));
    std::mem::forget(paths);
}

/// Makes [`abandon_all`] wait for steps that belong together. They may stage no file.
pub fn uninterrupted<T>(steps: impl FnOnce() -> T) -> T {
    let _paths = unfinished();
    steps()
}

/// The name of a file or folder that is removed unless it is moved.
#[derive(Debug)]
pub struct Temporary(PathBuf);

impl Temporary {
    /// Lets `make` create something under a fresh name in `folder`.
    pub fn create<T>(
        folder: &Path,
        make: impl FnMut(&Path) -> io::Result<T>,
    ) -> io::Result<(T, Self)> {
        let mut paths = unfinished();
        let mut builder = tempfile::Builder::new();
        builder.prefix(TEMPORARY_PREFIX).disable_cleanup(true);
        let (made, path) = builder.make_in(folder, make)?.into_parts();
        paths.insert(path.to_path_buf());
        Ok((made, Self(path.to_path_buf())))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Lets `moves` rename the file. An interruption waits for all of them.
    pub fn settle<T>(&self, moves: impl FnOnce(&Path) -> io::Result<T>) -> io::Result<T> {
        let mut paths = unfinished();
        let outcome = moves(&self.0)?;
        paths.remove(&self.0);
        Ok(outcome)
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let mut paths = unfinished();
        if paths.remove(&self.0) {
            remove(&self.0);
        }
    }
}
