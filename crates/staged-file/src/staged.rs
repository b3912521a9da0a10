//! A file's way from its temporary name to its own.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::moves::{first_free_name, rename_to_free_name};
use crate::temporary::Temporary;
use crate::{Access, folder_of, system};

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
    /// The new file stands for this one, and gets its rights and extended attributes.
    Same(&'a File),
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
        let staged = Self::private(folder_of(&target), &target)?;
        staged.grant(origin)?;
        Ok(staged)
    }

    /// Starts a file that only its owner may open. It waits in `folder`, since the way to `target`
    /// may not be there yet. A link at `target` is not followed.
    pub fn private(folder: &Path, target: &Path) -> io::Result<Self> {
        let (file, temporary) = Temporary::create(folder, system::create_private_file)?;
        Ok(Self { file, finished: Finished { temporary, target: target.to_owned() } })
    }

    /// Gives a private file its rights. A later write may clear the bits above the nine.
    pub fn grant(&self, origin: Origin<'_>) -> io::Result<()> {
        let folder = folder_of(self.finished.temporary.path());
        system::grant_access(&self.file, folder, self.target(), origin)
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
    /// Another name for the file `source`, which waits in `folder`.
    pub fn link(source: &Path, folder: &Path, target: &Path) -> io::Result<Self> {
        let ((), temporary) = Temporary::create(folder, |path| fs::hard_link(source, path))?;
        Ok(Self { temporary, target: target.to_owned() })
    }

    /// Where the file is now.
    pub fn temporary_path(&self) -> &Path {
        self.temporary.path()
    }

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

    /// Takes the target's name with `suffix`, and a number if that is taken. Returns the name.
    pub fn create_beside(self, suffix: &str) -> io::Result<PathBuf> {
        self.settle(|path| {
            first_free_name(&self.target, suffix, |name| rename_to_free_name(path, name))
        })
    }

    /// Takes the place of a file, which gets `suffix` after its name, and a number if that is
    /// taken. Returns the old file's new name.
    pub fn replace_and_keep(self, suffix: &str) -> io::Result<PathBuf> {
        let target = &self.target;
        self.settle(|path| {
            // With a link, there is no moment at which nothing has the name.
            if let Ok(kept) = first_free_name(target, suffix, |name| fs::hard_link(target, name)) {
                let renamed =
                    system::sync_folder(folder_of(target)).and_then(|()| fs::rename(path, target));
                return renamed.inspect_err(|_| drop(fs::remove_file(&kept))).map(|()| kept);
            }
            let kept = first_free_name(target, suffix, |name| rename_to_free_name(target, name))?;
            fs::rename(path, target).inspect_err(|_| drop(fs::rename(&kept, target)))?;
            Ok(kept)
        })
    }
}
