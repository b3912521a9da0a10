//! A folder that gets its contents all at once.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use crate::moves::rename_to_free_name;
use crate::temporary::Temporary;
use crate::{folder_of, system};

/// A folder that is being filled under a temporary name. Dropping it removes it.
#[derive(Debug)]
pub struct StagedFolder {
    temporary: Temporary,
    target: PathBuf,
    /// A target that is there already may be a mount point, so it is filled from within.
    is_inside: bool,
}

impl StagedFolder {
    /// Starts a private folder for `target`, which is absent or empty.
    pub fn create(target: &Path) -> io::Result<Self> {
        let is_inside = target.is_dir();
        let place = if is_inside { target } else { folder_of(target) };
        let ((), temporary) = Temporary::create(place, system::create_private_folder)?;
        Ok(Self { temporary, target: target.to_owned(), is_inside })
    }

    /// The folder to fill.
    pub fn path(&self) -> &Path {
        self.temporary.path()
    }

    /// Puts the contents in their place.
    pub fn finish(self) -> io::Result<()> {
        self.temporary.settle(|path| {
            if !self.is_inside {
                return rename_to_free_name(path, &self.target);
            }
            for entry in fs::read_dir(path)?.collect::<io::Result<Vec<_>>>()? {
                rename_to_free_name(&entry.path(), &self.target.join(entry.file_name()))?;
            }
            fs::remove_dir(path)
        })?;
        system::sync_folder(folder_of(self.path()))
    }
}
