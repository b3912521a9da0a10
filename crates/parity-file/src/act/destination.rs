//! Writing files and folders into a tree, and never outside it.

use std::fs::{self, File};
use std::io::{self, Write as _};
use std::path::{Path, PathBuf};

use staged_file::{Access, Finished, Origin, StagedFile};

use crate::Error;
use crate::data::{Data, Lenient};
use crate::date::{set_date, system_time};
use crate::disk::{joined, patiently};
use crate::error::Attempt;
use crate::format::{Digest, Entry, digest};
use crate::plan::Write;
use crate::positioned::write_at;
use crate::survey::{Survey, nearest_folder};

/// The unit of a hole, on most file systems.
const HOLE_LEN: usize = 4096;

/// Fills a new file from its start.
struct Filler<'a> {
    file: &'a File,
    len: u64,
    leaves_holes: bool,
}

impl io::Write for Filler<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let is_hole = |page: &[u8]| self.leaves_holes && page == &[0; HOLE_LEN][..page.len()];
        let starts_with_hole = bytes.chunks(HOLE_LEN).next().is_some_and(is_hole);
        let alike = bytes.chunks(HOLE_LEN).take_while(|page| is_hole(page) == starts_with_hole);
        let len = alike.map(<[u8]>::len).sum();
        if !starts_with_hole {
            write_at(self.file, self.len, &bytes[..len])?;
        }
        self.len += len as u64;
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.leaves_holes { self.file.set_len(self.len) } else { Ok(()) }
    }
}

/// A folder to make.
pub struct Folder<'a> {
    pub path: &'a Path,
    pub access: Access,
    pub date: i128,
}

impl<'a> Folder<'a> {
    pub fn recorded(entry: &'a Entry) -> Self {
        Self { path: &entry.path, access: entry.access, date: entry.modified }
    }
}

/// The folder that is written to.
pub struct Destination<'a> {
    pub root: &'a Path,
    pub survey: &'a Survey<'a>,
}

impl Destination<'_> {
    /// The innermost folder on the way to a path that only real folders lead to. The walk saw no link
    /// there, but it went by exact names, and some file systems ignore case.
    pub fn last_folder_before(&self, path: &Path) -> PathBuf {
        let Some(parent) = path.parent().filter(|_| self.root.is_dir()) else {
            return nearest_folder(self.root).to_owned();
        };
        let mut folder = self.root.to_owned();
        for name in parent {
            if !fs::symlink_metadata(folder.join(name)).is_ok_and(|found| found.is_dir()) {
                break;
            }
            folder.push(name);
        }
        folder
    }

    /// The whole path, if each step to it is a real folder.
    pub fn place(&self, path: &Path) -> Result<PathBuf, Error> {
        match path.parent().map(|parent| joined(self.root, parent)) {
            Some(folder) if folder != self.last_folder_before(path) => {
                Err(Error::NotAFolder(folder))
            }
            _ => Ok(joined(self.root, path)),
        }
    }

    /// Writes a file under a temporary name, and returns the digest of its bytes too.
    fn stage(
        &self,
        path: &Path,
        data: &dyn Data,
        origin: Origin<'_>,
        date: i128,
    ) -> Result<(Finished, Digest), Error> {
        let (folder, target) = (self.last_folder_before(path), joined(self.root, path));
        let staged = patiently(|| StagedFile::private(&folder, &target)).to("write", &target)?;
        // Whether a file that is gone had holes is not recorded, and filling them might not fit.
        let leaves_holes =
            if let Origin::Same(model) = origin { staged_file::has_holes(model) } else { true };
        let mut filler = Filler { file: staged.as_file(), len: 0, leaves_holes };
        self.survey.work().plan_bytes(data.len());
        let hash = self
            .survey
            .work()
            .copy(data, 0..data.len(), filler.by_ref())
            .map_err(|error| error.in_writing(&target))?;
        set_date(staged.as_file(), system_time(date));
        patiently(|| staged.grant(origin)).to("write", &target)?;
        Ok((staged.finish().to("write", &target)?, digest(hash)))
    }

    /// A copy of a file as it is. With `is_lenient` it has zeros for what cannot be read.
    pub fn stage_as_found(&self, place: usize, is_lenient: bool) -> Result<Finished, Error> {
        let disk = &self.survey.disk;
        let (found, file) = (&disk.found[place], disk.open(place)?);
        let data: &dyn Data = if is_lenient { &Lenient(&file) } else { &file };
        let (finished, _) =
            self.stage(&found.path, data, Origin::Same(&file.file), found.modified)?;
        disk.failure.check()?;
        disk.ensure_same_contents(place).map(|()| finished)
    }

    /// The original contents, checked by their hash unless they are beyond repair.
    pub fn stage_original(&self, write: &Write<'_>) -> Result<Finished, Error> {
        let survey = self.survey;
        let (entry, recovery) = (&survey.entries[write.entry], &survey.parity.recovery.source.file);
        let model = write.model.map(|file| survey.disk.open(file)).transpose()?;
        let origin = match &model {
            Some(model) => Origin::Same(&model.file),
            // The recovery file is all that is left to say who may read the lost one.
            None if survey.is_of_one_file() => Origin::Companion(recovery),
            // Otherwise whoever can write a recovery file could have a program run as someone else.
            None if !staged_file::is_trusted(recovery) => {
                Origin::Former(entry.access.without_set_id())
            }
            None => Origin::Former(entry.access),
        };
        let stage =
            |original: &dyn Data| self.stage(write.path, &Lenient(original), origin, write.date);
        let (finished, digest) = survey.with_original(write.entry, stage)?;
        survey.disk.failure.check()?;
        match digest == entry.digest || !survey.is_restorable(write.entry) {
            true => Ok(finished),
            false => Err(Error::Changed(joined(&survey.disk.root, write.path))),
        }
    }

    /// Another name for `source`, if the file system has hard links.
    pub fn stage_link(&self, source: &Path, path: &Path) -> Option<Finished> {
        Finished::link(source, &self.last_folder_before(path), &joined(self.root, path)).ok()
    }

    /// Makes a folder that its owner can fill.
    pub fn make(&self, folder: &Folder<'_>) -> Result<(), Error> {
        let path = self.place(folder.path)?;
        staged_file::create_folder(&path, folder.access.open_to_owner()).to("make", &path)
    }

    /// Gives a folder that is full its mode and date.
    pub fn finish(&self, folder: &Folder<'_>) -> Result<(), Error> {
        let path = self.place(folder.path)?;
        if let Ok(handle) = File::open(&path) {
            set_date(&handle, system_time(folder.date));
        }
        staged_file::set_folder_access(&path, folder.access).to("set the mode of", &path)
    }
}
