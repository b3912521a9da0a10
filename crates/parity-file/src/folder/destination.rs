//! Writing files and folders into a tree, and never outside it.

use std::fs::{self, File};
use std::ops::Range;
use std::path::{Path, PathBuf};

use staged_file::{Access, Finished, Origin, StagedFile};

use super::survey::Survey;
use super::trial::Trial;
use super::walk::Found;
use crate::Error;
use crate::data::{Data, Lenient};
use crate::date::{set_date, system_time};
use crate::error::Attempt;
use crate::format::{Digest, Entry, Kind, digest};
use crate::work::Work;

/// A file or folder to write.
pub struct Item<'a> {
    /// From the protected folder.
    path: &'a Path,
    pub access: Access,
    modified: i128,
}

/// The folder that is written to.
pub struct Destination<'a> {
    pub root: &'a Path,
    pub work: &'a Work<'a>,
}

impl Destination<'_> {
    /// The whole path, if each step to it is a real folder. The walk saw no link there, but it went
    /// by exact names, and some file systems ignore case.
    fn place(&self, path: &Path) -> Result<PathBuf, Error> {
        let above = path.ancestors().skip(1).filter(|above| *above != Path::new(""));
        for folder in above.map(|above| self.root.join(above)) {
            if !fs::symlink_metadata(&folder).to("write in", &folder)?.is_dir() {
                return Err(Error::NotAFolder(folder));
            }
        }
        let place: PathBuf = self.root.join(path);
        match place.is_symlink() && path != Path::new("") {
            true => Err(Error::NotAFile(place)),
            false => Ok(place.components().collect()),
        }
    }

    /// Writes a file under a temporary name, and returns the digest of its bytes too.
    pub fn stage(
        &self,
        item: &Item<'_>,
        data: &dyn Data,
        range: Range<u64>,
    ) -> Result<(Finished, Digest), Error> {
        let path: PathBuf = self.place(item.path)?;
        let staged = StagedFile::create(&path, Origin::Former(item.access)).to("write", &path)?;
        self.work.plan_bytes(range.end - range.start);
        let hash = self
            .work
            .copy(data, range, staged.as_file())
            .map_err(|error| error.in_writing(&path))?;
        set_date(staged.as_file(), system_time(item.modified));
        Ok((staged.finish().to("write", &path)?, digest(hash)))
    }

    /// Makes `folders`, lets `fill` write the files, and then gives the folders their modes and dates.
    pub fn with_folders<T>(
        &self,
        folders: &[Item<'_>],
        fill: impl FnOnce() -> T,
    ) -> (T, Result<(), Error>) {
        let create = |folder: &Item<'_>| -> Result<PathBuf, Error> {
            let path: PathBuf = self.place(folder.path)?;
            staged_file::create_folder(&path, folder.access.open_to_owner()).to("make", &path)?;
            Ok(path)
        };
        let created: Vec<Result<PathBuf, Error>> = folders.iter().map(create).collect();
        let filled: T = fill();
        let mut outcome: Result<(), Error> = Ok(());
        for (folder, path) in folders.iter().zip(created).rev() {
            let finished = path.and_then(|path| {
                if let Ok(handle) = File::open(&path) {
                    set_date(&handle, system_time(folder.modified));
                }
                staged_file::set_folder_access(&path, folder.access).to("set the mode of", &path)
            });
            // The outermost failure is the cause of the others.
            outcome = finished.and(outcome);
        }
        (filled, outcome)
    }
}

impl<'a> Item<'a> {
    pub fn as_found(root: &Path, found: &'a Found) -> Result<Self, Error> {
        Ok(Self { path: &found.path, access: found.access(root)?, modified: found.modified })
    }

    /// A file that is still there keeps the rights that it has now.
    fn as_recorded(survey: &'a Survey<'_>, place: usize) -> Result<Self, Error> {
        let entry: &Entry = &survey.entries[place];
        let access: Access = match survey.fates[place].namesake {
            Some(found) => survey.found[found].access(survey.root())?,
            None => entry.access,
        };
        Ok(Self { path: &entry.path, access, modified: entry.modified })
    }
}

/// The places of the entries of one kind that a repair brings back.
pub fn to_restore(survey: &Survey<'_>, trial: &Trial<'_>, kind: Kind) -> Vec<usize> {
    let is_chosen = |&place: &usize| {
        survey.entries[place].kind == kind
            && survey.is_wanted(&survey.fates[place])
            && trial.restorable[place]
    };
    (0..survey.entries.len()).filter(is_chosen).collect()
}

pub fn missing_folders<'a>(
    survey: &'a Survey<'_>,
    trial: &Trial<'_>,
) -> Result<Vec<Item<'a>>, Error> {
    let places = to_restore(survey, trial, Kind::Folder).into_iter();
    places.map(|place| Item::as_recorded(survey, place)).collect()
}

pub fn stage_original(
    destination: &Destination<'_>,
    survey: &Survey<'_>,
    trial: &Trial<'_>,
    place: usize,
) -> Result<Finished, Error> {
    let item = Item::as_recorded(survey, place)?;
    let data = Lenient(trial.data());
    let (finished, digest) = destination.stage(&item, &data, trial.stream.range(place))?;
    match digest == survey.entries[place].digest || !trial.restorable[place] {
        true => Ok(finished),
        false => Err(Error::Changed(survey.root().join(item.path))),
    }
}
