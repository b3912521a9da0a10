//! The names of unfinished files, listed so that an interrupted process can remove them.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every unfinished file, and stops all threads that would make or move another. For a
/// process that is about to end.
pub fn abandon_all() {
    let paths: MutexGuard<'_, Vec<PathBuf>> = unfinished();
    for path in paths.iter() {
        let _ = fs::remove_file(path);
    }
    std::mem::forget(paths);
}

/// The name of a file that is removed unless it is moved.
#[derive(Debug)]
pub struct Temporary(PathBuf);

impl Temporary {
    /// Makes an empty file that only its owner may open.
    pub fn create(folder: &Path) -> io::Result<(File, Self)> {
        let mut paths: MutexGuard<'_, Vec<PathBuf>> = unfinished();
        let (file, path) = tempfile::Builder::new().prefix(".ecc-").tempfile_in(folder)?.keep()?;
        paths.push(path.clone());
        Ok((file, Self(path)))
    }

    /// Lets `moves` rename the file. An interruption waits for all of them.
    pub fn settle<T>(&self, moves: impl FnOnce(&Path) -> io::Result<T>) -> io::Result<T> {
        let mut paths: MutexGuard<'_, Vec<PathBuf>> = unfinished();
        let outcome: T = moves(&self.0)?;
        paths.retain(|path| *path != self.0);
        Ok(outcome)
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let mut paths: MutexGuard<'_, Vec<PathBuf>> = unfinished();
        if let Some(index) = paths.iter().position(|path| *path == self.0) {
            let _ = fs::remove_file(paths.swap_remove(index));
        }
    }
}
