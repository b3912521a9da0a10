//! A folder beside its recovery file: what has changed.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use rayon::prelude::*;

use super::stream::{Member, Stream};
use super::walk::{Found, walk};
use crate::data::Data;
use crate::format::{Digest, Entry, FOLDER_VERSION, Kind, digest, name_digest};
use crate::recovery::Recovery;
use crate::stripes::Parity;
use crate::{Change, Error, ProtectedFile, date};

/// What became of an entry.
#[derive(Clone, Copy)]
pub struct Fate {
    /// `None` if it is intact.
    pub change: Option<Change>,
    /// What has its name and kind, as a place in the walk.
    pub namesake: Option<usize>,
    /// Whether something of another kind has its name, or that of a folder above it.
    pub is_displaced: bool,
    /// The best file to read its bytes from: its namesake, or any other that has its contents.
    source: Option<usize>,
}

pub struct Survey<'a> {
    pub parity: Parity<'a>,
    pub entries: Vec<Entry>,
    /// One for each entry.
    pub fates: Vec<Fate>,
    pub found: Vec<Found>,
    /// The places in the walk of the files and folders that have no entry's name.
    pub new: Vec<usize>,
    pub recovery_damaged: bool,
}

/// Matches entries and what was found by name alone. Also returns what has no entry.
fn match_names(entries: &[Entry], found: &[Found]) -> (Vec<Fate>, Vec<usize>) {
    let mut unclaimed: HashMap<&Path, usize> =
        found.iter().enumerate().map(|(place, found)| (found.path.as_path(), place)).collect();
    let mut displaced_folder: Option<&Path> = None;
    let mut fates: Vec<Fate> = Vec::with_capacity(entries.len());
    for entry in entries {
        let holder: Option<usize> = unclaimed.remove(entry.path.as_path());
        let namesake: Option<usize> = holder.filter(|&place| found[place].kind == Some(entry.kind));
        if holder != namesake {
            displaced_folder = Some(&entry.path);
        }
        let is_displaced: bool =
            displaced_folder.is_some_and(|above| entry.path.starts_with(above));
        let change: Option<Change> = match namesake {
            _ if is_displaced => Some(Change::Edited),
            None => Some(Change::Missing),
            Some(_) => None,
        };
        fates.push(Fate { change, namesake, is_displaced, source: namesake });
    }
    let mut new: Vec<usize> =
        unclaimed.into_values().filter(|&place| found[place].kind.is_some()).collect();
    new.sort_unstable();
    (fates, new)
}

impl<'a> Survey<'a> {
    pub fn open(folder: &'a ProtectedFile) -> Result<Self, Error> {
        let recovery = Recovery::open(&folder.recovery, FOLDER_VERSION)?;
        let (entries, is_list_intact) = recovery.entries()?;
        let is_absent: bool = matches!(folder.path.try_exists(), Ok(false));
        let found: Vec<Found> = if is_absent { Vec::new() } else { walk(folder)? };
        let (fates, new) = match_names(&entries, &found);
        let parity = Parity::new(folder, recovery)?;
        let mut survey =
            Self { parity, entries, fates, found, new, recovery_damaged: !is_list_intact };
        survey.compare_contents()?;
        survey.find_twins();
        survey.ensure_related()?;
        survey.recovery_damaged |=
            survey.lacks_checksums() || survey.parity.check_recovery()?.recovery_damaged;
        Ok(survey)
    }

    pub fn root(&self) -> &'a Path {
        &self.parity.work.file.path
    }

    /// `None` if the file cannot be read to its end.
    fn digest_of(&self, found: &Found) -> Result<Option<Digest>, Error> {
        let file = Member::open(self.root(), found)?;
        Ok(self.parity.work.hash(&file, 0..found.len).ok().map(digest))
    }

    fn change_of(&self, entry: &Entry, fate: &Fate) -> Result<Option<Change>, Error> {
        let Some(found) =
            fate.namesake.map(|place| &self.found[place]).filter(|found| found.is_file())
        else {
            return Ok(fate.change);
        };
        if found.len != entry.len {
            // Opening it shows whether it may be read at all.
            found.open(self.root())?;
        } else if self.digest_of(found)? == Some(entry.digest) {
            return Ok(None);
        }
        let has_old_date: bool = date::is_same(entry.modified, found.modified);
        Ok(Some(if has_old_date { Change::Damaged } else { Change::Edited }))
    }

    fn compare_contents(&mut self) -> Result<(), Error> {
        self.parity.work.plan(1);
        let pairs = self.entries.par_iter().zip(&self.fates);
        let changes: Vec<Option<Change>> =
            pairs.map(|(entry, fate)| self.change_of(entry, fate)).collect::<Result<_, _>>()?;
        self.fates.iter_mut().zip(changes).for_each(|(fate, change)| fate.change = change);
        Ok(())
    }

    /// A file that was moved or has a copy costs no parity.
    fn find_twins(&mut self) {
        let pairs = || self.entries.iter().zip(&self.fates).filter(|(entry, _)| entry.len > 0);
        let changed = || pairs().filter(|(_, fate)| fate.change.is_some());
        let wanted_lens: HashSet<u64> = changed().map(|(entry, _)| entry.len).collect();
        let mut twins: HashMap<Digest, usize> = pairs()
            .filter(|(entry, fate)| fate.change.is_none() && wanted_lens.contains(&entry.len))
            .filter_map(|(entry, fate)| Some((entry.digest, fate.namesake?)))
            .collect();
        let candidates =
            self.new.par_iter().filter(|&&place| wanted_lens.contains(&self.found[place].len));
        // A new file that cannot be read is no concern of ours.
        let hashed = |&place: &usize| Some((self.digest_of(&self.found[place]).ok()??, place));
        twins.par_extend(candidates.filter_map(hashed));
        for (entry, fate) in self.entries.iter().zip(&mut self.fates) {
            if fate.change.is_some() {
                fate.source = twins.get(&entry.digest).copied().or(fate.source);
            }
        }
    }

    pub fn intact_files(&self) -> usize {
        let pairs = self.entries.iter().zip(&self.fates);
        pairs.filter(|(entry, fate)| entry.kind == Kind::File && fate.change.is_none()).count()
    }

    /// Refuses the recovery file of a folder with another name and other files.
    fn ensure_related(&self) -> Result<(), Error> {
        let is_known = |fate: &Fate| {
            fate.source.is_some_and(|place| self.found[place].is_file())
                && (fate.change != Some(Change::Edited) || fate.source != fate.namesake)
        };
        let is_unrelated: bool =
            self.found.iter().any(Found::is_file) && !self.fates.iter().any(is_known);
        match is_unrelated && self.parity.header().name_digest != name_digest(self.root()) {
            true => Err(Error::WrongRecovery(self.parity.recovery.source.path.clone())),
            false => Ok(()),
        }
    }

    /// Whether the recovery file is too short to hold even its checksums.
    fn lacks_checksums(&self) -> bool {
        self.parity.recovery.source.len() < self.parity.header().layout.list_offsets(0)[0]
    }

    /// Whether over half of the bytes are neither here nor made up for by parity. Past this check,
    /// time is in proportion to the real files.
    pub fn is_hopeless(&self) -> bool {
        let parity_len: u64 = self.parity.recovery.source.len();
        let present: u64 =
            self.found.iter().fold(parity_len, |sum, found| sum.saturating_add(found.len));
        present < self.parity.header().layout.len / 2
    }

    /// The bytes that are there now, in the places of the files that were protected.
    pub fn stream(&self) -> Stream<'_> {
        let place = |(entry, fate): (&Entry, &Fate)| {
            (entry.len, fate.source.map(|place| &self.found[place]))
        };
        let len: u64 = self.parity.header().layout.len;
        Stream::new(self.root(), len, self.entries.iter().zip(&self.fates).map(place))
    }
}
