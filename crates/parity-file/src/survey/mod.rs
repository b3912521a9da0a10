//! The first step: what content is where? It only reads, and passes no judgement.
//!
//! Files are matched to what was protected by hash, then by the checksums of blocks, under any
//! name. Parity is spent on what is left, in a trial that writes nothing.

mod contents;
mod guesses;
mod likeness;
mod names;
mod placement;
mod rights;
mod rolling;
mod search;
mod trial;

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use crate::data::{Data, Part};
use crate::disk::Disk;
use crate::format::{Digest, Entry, Kind};
use crate::recovery::{List, Recovery};
use crate::stripes::{Parity, Restored, Tally};
use crate::work::Work;
use crate::{Error, ProtectedFile};
pub use likeness::{Form, Likeness};
pub use names::Name;
pub use placement::Placement;
pub use rights::{Rights, nearest_folder};

/// Where the bytes of an entry are to be had. An entry is a place in the list, and a file a place
/// in the walk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// A folder, or an empty file.
    Empty,
    /// This file has its hash.
    Intact(usize),
    /// The trial gave this entry, itself or a twin, the right hash.
    Mended(usize),
    Unknown,
}

/// What the survey is for.
pub enum Purpose {
    /// A verdict. With no room for mended blocks, their checksums decide.
    Check,
    /// Writing the original bytes. Mended blocks wait in this folder.
    Mend(PathBuf),
    /// Also writing what can be had of the rest.
    Salvage,
}

pub struct Survey<'a> {
    pub parity: Parity<'a>,
    pub disk: Arc<Disk>,
    pub entries: Vec<Entry>,
    /// For each entry, what has its name.
    pub names: Vec<Name>,
    /// For each entry.
    pub contents: Vec<Content>,
    /// For each file that is an intact copy of something protected, an entry with those contents.
    pub copy_of: Vec<Option<u32>>,
    /// For each entry that has no intact copy, where its blocks lie.
    pub placements: BTreeMap<usize, Placement>,
    /// The other files that are a form of something protected.
    pub likenesses: BTreeMap<usize, Likeness>,
    /// What the user may do at each path that a repair might write to.
    pub rights: HashMap<PathBuf, Rights>,
    /// And at the recovery file, if that is damaged.
    pub recovery_rights: Option<Rights>,
    pub trial: Option<Arc<Restored>>,
    pub tally: Tally,
    /// Where each entry starts in the protected bytes, and where the last ends.
    starts: Vec<u64>,
}

impl<'a> Survey<'a> {
    /// `digests` has those of the files that are hashed already, by their places in the walk.
    pub fn take(
        target: &'a ProtectedFile,
        (recovery, list): (Recovery, List),
        mut disk: Disk,
        digests: Option<&[Digest]>,
        purpose: &Purpose,
    ) -> Result<Self, Error> {
        let parity = Parity::new(target, recovery)?;
        let entries = list.entries;
        let mut names = names::match_names(&entries, &disk);
        let (hashed, checked) = rayon::join(
            || contents::hash_candidates(&parity.work, &entries, &names, &disk, digests),
            || parity.check_recovery(),
        );
        let (digests, unreadable) = hashed?;
        disk.unreadable.extend(unreadable);
        names::mark_unreadable(&mut names, &disk);
        let (contents, copy_of) = contents::match_contents(&entries, &names, &digests);
        drop(digests);

        let lens = entries.iter().map(|entry| entry.len);
        let ends = lens.scan(0, |end, len| {
            *end += len;
            Some(*end)
        });
        let mut survey = Self {
            starts: [0].into_iter().chain(ends).collect(),
            parity,
            disk: Arc::new(disk),
            entries,
            names,
            contents,
            copy_of,
            placements: BTreeMap::new(),
            likenesses: BTreeMap::new(),
            rights: HashMap::new(),
            recovery_rights: None,
            trial: None,
            tally: checked?,
        };
        survey.tally.recovery_damaged |= !list.is_intact;
        let has_bytes = survey.try_repair(purpose)?;
        survey.likenesses = likeness::find_all(&survey, has_bytes)?;
        survey.rights = rights::find_all(&survey);
        survey.recovery_rights = survey
            .tally
            .recovery_damaged
            .then(|| Rights::at(&staged_file::resolved(&target.recovery)));
        survey.disk.failure.check()?;
        survey.parity.recovery.source.failure.check()?;
        Ok(survey)
    }

    pub fn work(&self) -> &Work<'a> {
        &self.parity.work
    }

    pub fn is_of_one_file(&self) -> bool {
        self.entries[0].kind == Kind::File
    }

    /// An entry's place in the protected bytes.
    pub fn range(&self, entry: usize) -> Range<u64> {
        self.starts[entry]..self.starts[entry + 1]
    }

    pub fn is_restorable(&self, entry: usize) -> bool {
        self.contents[entry] != Content::Unknown
    }

    /// Whether every original byte is known, as a new recovery file needs.
    pub fn is_whole(&self) -> bool {
        !self.contents.contains(&Content::Unknown)
    }

    /// Whether an entry is as it was, under its own name.
    pub fn is_at_home(&self, entry: usize) -> bool {
        match (self.names[entry], self.contents[entry]) {
            (Name::Held(holder), Content::Empty) => self.disk.found[holder].len == 0,
            (Name::Held(holder), Content::Intact(copy)) => holder == copy,
            _ => false,
        }
    }

    /// The intact file that stands for this entry and no other, under any name.
    pub fn own_copy(&self, entry: usize) -> Option<usize> {
        let Content::Intact(file) = self.contents[entry] else { return None };
        (self.copy_of[file] == Some(entry as u32)).then_some(file)
    }

    /// Whether an entry is elsewhere, and an empty file has its name. That has no hash to be known
    /// by, but it too can exchange names with another.
    pub fn has_made_way_for_empty(&self, entry: usize) -> bool {
        let is_empty = |holder: usize| self.disk.found[holder].len == 0;
        self.own_copy(entry).is_some() && self.names[entry].holder().is_some_and(is_empty)
    }

    /// Whether a file can be read, and is no intact copy of anything protected.
    pub fn is_stranger(&self, file: usize) -> bool {
        self.disk.found[file].is_file()
            && self.copy_of[file].is_none()
            && !self.disk.unreadable.contains_key(&file)
    }

    pub fn strangers(&self) -> impl Iterator<Item = usize> {
        (0..self.disk.found.len()).filter(|&file| self.is_stranger(file))
    }

    /// Whether two entries have the same contents.
    pub fn are_twins(&self, one: usize, other: usize) -> bool {
        self.entries[one].digest == self.entries[other].digest
    }

    /// The entry from whose place in the trial this one is read.
    pub fn read_as(&self, entry: usize) -> usize {
        if let Content::Mended(twin) = self.contents[entry] { twin } else { entry }
    }

    /// Lets `read` at an entry's original bytes, or at the best that the trial made of them.
    pub fn with_original<T>(
        &self,
        entry: usize,
        read: impl FnOnce(&dyn Data) -> Result<T, Error>,
    ) -> Result<T, Error> {
        match (self.contents[entry], &self.trial) {
            (Content::Intact(file), _) => read(&self.disk.open(file)?),
            (Content::Empty, _) | (_, None) => {
                read(&Part { data: &self.parity.recovery.source, range: 0..0 })
            }
            (_, Some(trial)) => {
                read(&Part { data: &**trial, range: self.range(self.read_as(entry)) })
            }
        }
    }
}
