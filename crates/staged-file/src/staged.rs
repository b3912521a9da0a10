//! A file's way from its temporary name to its own.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::moves::{folder_of, rename_to_free_name, rename_to_numbered_name};
use crate::temporary::Temporary;
use crate::{Access, system};

/// The file whose contents a new one gives away, and which bounds who may read the new one.
#[derive(Clone, Copy, Debug)]
pub enum Origin<'a> {
    /// There is none, or it is a pipe.
    None,
    /// The new file belongs to whoever makes it.
    Input(&'a File),
    /// The two belong together, so the new file gets this one's owner where that is allowed.
    Companion(&'a File),
    /// Several files, which belong together with the new one. It gets the first one's owner, if
    /// that user may read them all.
    Companions(&'a [Access]),
    /// The new file stands for one that had exactly these rights.
    Former(Access),
}

/// A file that is being written under a temporary name. Dropping it removes it.
#[derive(Debug)]
pub struct StagedFile {
    file: File,
    finished: Finished,
}

impl StagedFile {
    /// Starts a file for `target`, or for the file that it links to. It gets the owner, group and
    /// mode of a file that is there, less any readers that the origin does not have.
    pub fn create(target: &Path, origin: Origin<'_>) -> io::Result<Self> {
        let target: PathBuf = fs::canonicalize(target).or_else(|_| std::path::absolute(target))?;
        let (file, temporary) = Temporary::create(folder_of(&target))?;
        system::grant_access(&file, &target, origin)?;
        Ok(Self { file, finished: Finished { temporary, target } })
    }

    /// The file to write to.
    pub fn as_file(&self) -> &File {
        &self.file
    }

    /// Where the file will be.
    pub fn target(&self) -> &Path {
        &self.finished.target
    }

    /// Syncs and closes the file.
    pub fn finish(self) -> io::Result<Finished> {
        crate::sync_and_close(self.file)?;
        Ok(self.finished)
    }
}

/// A file that is whole and on the disk, still under its temporary name. Dropping it removes it.
#[derive(Debug)]
pub struct Finished {
    temporary: Temporary,
    target: PathBuf,
}

impl Finished {
    fn settle<T>(&self, moves: impl FnOnce(&Path) -> io::Result<T>) -> io::Result<T> {
        let outcome: T = self.temporary.settle(moves)?;
        system::sync_folder(folder_of(&self.target))?;
        Ok(outcome)
    }

    /// Takes the place of whatever has the target's name.
    pub fn replace(self) -> io::Result<()> {
        self.settle(|path| fs::rename(path, &self.target))
    }

    /// Takes the target's name, or fails with [`io::ErrorKind::AlreadyExists`].
    pub fn create_new(self) -> io::Result<()> {
        self.settle(|path| rename_to_free_name(path, &self.target))
    }

    /// Takes the target's name, with a number after it if that is taken, and returns the name.
    pub fn create_numbered(self) -> io::Result<PathBuf> {
        self.settle(|path| rename_to_numbered_name(path, &self.target))
    }

    /// Takes the place of a file, which gets `suffix` after its name, and a number if that is
    /// taken. Returns the old file's new name.
    pub fn replace_and_keep(self, suffix: &str) -> io::Result<PathBuf> {
        let mut name: PathBuf = self.target.clone();
        name.as_mut_os_string().push(suffix);
        self.settle(|path| {
            let kept: PathBuf = rename_to_numbered_name(&self.target, &name)?;
            fs::rename(path, &self.target)
                .inspect_err(|_| drop(fs::rename(&kept, &self.target)))?;
            Ok(kept)
        })
    }
}
