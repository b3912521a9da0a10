//! The rule against loss: no bytes are replaced or removed unless they are proven to be a damaged
//! form of what replaces them, or are kept under another name. The same holds for parity.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::dates::Dating;
use super::verdicts::Verdicts;
use crate::Change;
use crate::format::Digest;
use crate::survey::{Content, Form, Survey};

/// What becomes of a file whose name a repair takes. Only this module makes one.
#[derive(Clone, Debug)]
pub struct Disposal {
    /// Contents that must be whole on the disk before the file may go. With `None` it stays for good.
    awaited: Option<BTreeSet<Digest>>,
}

impl Disposal {
    /// Whether the file may be written over, with no copy.
    pub fn is_immediate(&self) -> bool {
        self.awaited.as_ref().is_some_and(BTreeSet::is_empty)
    }

    /// Whether the file is kept whatever else happens.
    pub fn is_kept(&self) -> bool {
        self.awaited.is_none()
    }

    /// Whether a file that was kept may go, given which contents are now whole under other names.
    pub fn allows_removal(&self, on_disk: &HashSet<Digest>) -> bool {
        self.awaited
            .as_ref()
            .is_some_and(|awaited| awaited.iter().all(|digest| on_disk.contains(digest)))
    }
}

pub struct Rule<'a> {
    survey: &'a Survey<'a>,
    verdicts: &'a Verdicts,
    /// For each file, the entries that take blocks from it.
    borrowers: HashMap<usize, BTreeSet<usize>>,
}

impl<'a> Rule<'a> {
    pub fn new(survey: &'a Survey<'a>, verdicts: &'a Verdicts) -> Self {
        let mut borrowers: HashMap<usize, BTreeSet<usize>> = HashMap::new();
        for (&entry, placement) in &survey.placements {
            placement.files().for_each(|file| _ = borrowers.entry(file).or_default().insert(entry));
        }
        Self { survey, verdicts, borrowers }
    }

    pub fn borrowers(&self, file: usize) -> impl Iterator<Item = usize> {
        self.borrowers.get(&file).into_iter().flatten().copied()
    }

    /// Whether the bytes and the date of a file both show that it is no more than a damaged entry.
    fn is_proven_damage(&self, file: usize) -> bool {
        self.verdicts.files.get(&file).is_some_and(|ailment| {
            ailment.dating == Dating::Recorded
                && matches!(ailment.form, Form::Rotted | Form::CutShort)
                && self.survey.is_restorable(ailment.entry)
                // Otherwise it may be the user's own variant of that file.
                && !self.survey.is_at_home(ailment.entry)
        })
    }

    /// For a file whose name goes to the contents of `entry`.
    pub fn disposal(&self, file: usize, entry: usize) -> Disposal {
        let survey = self.survey;
        let has_nothing_of_its_own = survey.disk.found[file].len == 0
            || survey.copy_of[file].is_some()
            || self.is_proven_damage(file);
        let held = self.verdicts.identity(survey, file).into_iter().chain(self.borrowers(file));
        let others = held.filter(|&other| !survey.are_twins(other, entry));
        Disposal {
            awaited: has_nothing_of_its_own
                .then(|| others.map(|other| survey.entries[other].digest).collect()),
        }
    }
}

/// The files that new parity must not take in, since that would make their damage permanent.
pub fn rotten_files(survey: &Survey<'_>, verdicts: &Verdicts) -> BTreeSet<usize> {
    let damaged = verdicts.entries.iter().filter(|(_, verdict)| verdict.change == Change::Damaged);
    let unexplained = damaged.filter(|&(&entry, _)| !survey.has_made_way_for_empty(entry));
    let by_name = unexplained.filter_map(|(&entry, _)| survey.names[entry].holder());
    let by_content =
        verdicts.files.iter().filter(|(_, ailment)| ailment.is_damage).map(|(&file, _)| file);
    by_name.chain(by_content).filter(|&file| survey.copy_of[file].is_none()).collect()
}

/// Whether the recovery file guards anything that is no longer on the disk, and was not plainly edited.
pub fn is_old_parity_needed(survey: &Survey<'_>, verdicts: &Verdicts) -> bool {
    verdicts.entries.iter().any(|(&entry, verdict)| {
        let is_on_disk = matches!(survey.contents[entry], Content::Empty | Content::Intact(_));
        verdict.may_be_rot || !is_on_disk && !verdict.is_plain_edit
    })
}
