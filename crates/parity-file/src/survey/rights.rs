//! What the user may write, so that a plan promises only what can be done.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::{Name, Survey};
use crate::disk::joined;
use crate::error::Refusal;

pub struct Rights {
    /// Why the file that is there cannot be changed in place.
    pub to_overwrite: Result<(), Refusal>,
    /// Why no new file can get this name.
    pub to_rename: Result<(), Refusal>,
    /// Whether a new file would have the owner of the one that is there.
    pub keeps_owner: bool,
}

/// The innermost folder above a path that is there.
pub fn nearest_folder(path: &Path) -> &Path {
    path.ancestors().skip(1).find(|folder| folder.is_dir()).unwrap_or(Path::new("."))
}

impl Rights {
    pub fn at(path: &Path) -> Self {
        let to_rename = match path.symlink_metadata() {
            Ok(_) => staged_file::may_replace(path),
            Err(_) => staged_file::may_add_to(nearest_folder(path)),
        };
        Self {
            to_overwrite: staged_file::may_write(path).map_err(Refusal::from),
            to_rename: to_rename.map_err(Refusal::from),
            keeps_owner: staged_file::is_own(path),
        }
    }
}

pub fn find_all(survey: &Survey<'_>) -> HashMap<PathBuf, Rights> {
    let disk = &survey.disk;
    let of_entry = |entry: usize| {
        let path = &survey.entries[entry].path;
        let decisive = if let Name::Displaced(other) = survey.names[entry] {
            &disk.found[other].path
        } else {
            path
        };
        (path.clone(), Rights::at(&joined(&disk.root, decisive)))
    };
    let of_file = |&file: &usize| (disk.found[file].path.clone(), Rights::at(&disk.path_of(file)));
    let changed = (0..survey.entries.len()).filter(|&entry| !survey.is_at_home(entry));
    survey.likenesses.keys().map(of_file).chain(changed.map(of_entry)).collect()
}
