//! Damage or edit? The bytes say what a file is, and its date is evidence of whether that was meant.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ffi::OsStr;
use std::path::Path;

use staged_file::{TEMPORARY_PREFIX, has_suffix};

use super::KEPT_SUFFIX;
use super::dates::{Dating, Witnesses};
use crate::Change;
use crate::disk::Nature;
use crate::format::{Digest, Kind};
use crate::survey::{Form, Likeness, Name, Survey};

/// On an entry that is not at home.
#[derive(Clone, Copy, Debug)]
pub struct Verdict {
    pub change: Change,
    pub may_be_rot: bool,
    /// Whether the user has given up the old contents beyond doubt.
    pub is_plain_edit: bool,
}

/// On a file that is a form of something protected, under any name.
#[derive(Clone, Copy, Debug)]
pub struct Ailment {
    pub entry: usize,
    pub form: Form,
    pub dating: Dating,
    /// Whether it counts as damage, and if not, whether it may be.
    pub is_damage: bool,
    pub may_be_rot: bool,
}

pub struct Verdicts {
    /// By their places in the list.
    pub entries: BTreeMap<usize, Verdict>,
    /// By their places in the walk.
    pub files: BTreeMap<usize, Ailment>,
}

/// Whether a repair left this file, so that nothing but its bytes is of interest.
pub fn is_leftover(path: &Path) -> bool {
    let is_temporary =
        |name: &OsStr| name.as_encoded_bytes().starts_with(TEMPORARY_PREFIX.as_bytes());
    path.iter().any(|name| is_temporary(name) || has_suffix(name.as_ref(), KEPT_SUFFIX))
}

struct Judge<'a> {
    survey: &'a Survey<'a>,
    witnesses: Witnesses,
    /// The entries for each digest that some file is a form of.
    twins: HashMap<Digest, Vec<usize>>,
}

impl Judge<'_> {
    fn dating(&self, entry: usize, file: usize) -> Dating {
        self.witnesses
            .dating(self.survey.entries[entry].modified, self.survey.disk.found[file].modified)
    }

    fn ailment(&self, file: usize, Likeness { entry, form }: Likeness) -> Option<Ailment> {
        let survey = self.survey;
        let twins = self.twins[&survey.entries[entry].digest].iter().copied();
        let has_its_name = twins.clone().any(|twin| survey.names[twin].holder() == Some(file));
        if !has_its_name && (is_leftover(&survey.disk.found[file].path) || form == Form::Unclear) {
            return None;
        }
        // Beside an original that is at home, only a copy with the very same date is not the user's own.
        let is_away = |twin: usize| !survey.is_at_home(twin);
        let dated = twins.map(|twin| (self.dating(twin, file), !is_away(twin), twin));
        let (dating, _, entry) = dated
            .filter(|&(dating, is_at_home, _)| {
                !is_at_home || dating == Dating::Recorded && form == Form::Rotted
            })
            .min()?;
        let is_damage = match dating {
            Dating::Recorded => form != Form::Unclear,
            Dating::Carried => form == Form::Rotted,
            Dating::Own => false,
        };
        let may_be_rot =
            !is_damage && (dating != Dating::Own || matches!(form, Form::Rotted | Form::Unclear));
        Some(Ailment { entry, form, dating, is_damage, may_be_rot })
    }

    /// A file that is mended is a witness to the next repair, so it is one to this repair already.
    fn ailments(&mut self) -> BTreeMap<usize, Ailment> {
        let survey = self.survey;
        let mut due = BTreeMap::new();
        loop {
            let open = survey.likenesses.iter().filter(|(file, _)| !due.contains_key(*file));
            let (mut newly_due, mut others): (BTreeMap<_, _>, BTreeMap<_, _>) = open
                .filter_map(|(&file, &likeness)| Some((file, self.ailment(file, likeness)?)))
                .partition(|(_, ailment)| {
                    ailment.is_damage
                        && ailment.dating == Dating::Carried
                        && survey.is_restorable(ailment.entry)
                });
            if newly_due.is_empty() {
                due.append(&mut others);
                return due;
            }
            let mended = newly_due.iter().map(|(&file, ailment)| (ailment.entry, file));
            self.witnesses.add(survey, mended);
            due.append(&mut newly_due);
        }
    }

    /// For an entry whose name a file with other bytes has.
    fn of_changed(
        &self,
        entry: usize,
        holder: usize,
        files: &BTreeMap<usize, Ailment>,
        has_moved: bool,
    ) -> Verdict {
        let survey = self.survey;
        let dating = self.dating(entry, holder);
        let ailment = files.get(&holder);
        let own_ailment = ailment.filter(|ailment| survey.are_twins(ailment.entry, entry));
        let is_another =
            survey.copy_of[holder].is_some() || ailment.is_some() && own_ailment.is_none();
        if dating == Dating::Recorded || own_ailment.is_some_and(|ailment| ailment.is_damage) {
            return Verdict { change: Change::Damaged, may_be_rot: false, is_plain_edit: false };
        }
        let may_be_rot = own_ailment.is_some_and(|ailment| ailment.may_be_rot)
            || dating == Dating::Carried && !is_another;
        // With no intact file to compare it to, a date of its own may be that of a copy.
        let has_witness = self.witnesses.intact > 0 || survey.is_of_one_file();
        Verdict {
            change: Change::Edited,
            may_be_rot,
            is_plain_edit: has_witness && !may_be_rot && !is_another && !has_moved,
        }
    }

    /// A link that leads nowhere may be all that is left of a file, after a copy that went wrong. It
    /// passes for an edit only while the rest of the folder is there, and can bring the file back.
    fn of_displaced(&self, entry: usize, other: usize) -> Verdict {
        let is_dangling = self.survey.disk.found[other].nature == Nature::Dangling;
        let is_gone =
            is_dangling && (self.witnesses.intact == 0 || !self.survey.is_restorable(entry));
        let may_be_rot = is_dangling && !is_gone && self.survey.entries[entry].kind == Kind::File;
        Verdict {
            change: if is_gone { Change::Missing } else { Change::Edited },
            may_be_rot,
            is_plain_edit: false,
        }
    }
}

impl Verdicts {
    pub fn of(survey: &Survey<'_>) -> Self {
        let digest = |entry: usize| survey.entries[entry].digest;
        let mut twins: HashMap<Digest, Vec<usize>> = survey
            .likenesses
            .values()
            .map(|likeness| (digest(likeness.entry), Vec::new()))
            .collect();
        for entry in 0..survey.entries.len() {
            twins.entry(digest(entry)).and_modify(|twins| twins.push(entry));
        }
        let mut judge = Judge { survey, witnesses: Witnesses::of(survey), twins };
        let files = judge.ailments();

        let is_elsewhere = |(&file, ailment): (&usize, &Ailment)| {
            (survey.names[ailment.entry].holder() != Some(file)).then_some(ailment.entry)
        };
        let moved: HashSet<usize> = files.iter().filter_map(is_elsewhere).collect();
        let plain = |change: Change| Verdict { change, may_be_rot: false, is_plain_edit: false };
        let verdict = |entry: usize| match survey.names[entry] {
            Name::Free => plain(Change::Missing),
            Name::Unreadable(_) => plain(Change::Unreadable),
            Name::Displaced(other) => judge.of_displaced(entry, other),
            Name::Held(holder) => judge.of_changed(entry, holder, &files, moved.contains(&entry)),
        };
        let away = (0..survey.entries.len()).filter(|&entry| !survey.is_at_home(entry));
        Self { entries: away.map(|entry| (entry, verdict(entry))).collect(), files }
    }

    /// The entry that a file is a copy or a form of.
    pub fn identity(&self, survey: &Survey<'_>, file: usize) -> Option<usize> {
        let intact = survey.copy_of[file].map(|entry| entry as usize);
        intact.or_else(|| self.files.get(&file).map(|ailment| ailment.entry))
    }

    /// `None` if the file is a form of nothing protected.
    pub fn is_form_of(&self, survey: &Survey<'_>, file: usize, entry: usize) -> Option<bool> {
        self.identity(survey, file).map(|other| survey.are_twins(other, entry))
    }

    /// The files that stand for an entry under another name than its own, by their entries.
    pub fn moves(&self, survey: &Survey<'_>) -> BTreeMap<usize, usize> {
        let files = 0..survey.copy_of.len();
        let intact = files.filter_map(|file| Some((survey.copy_of[file]? as usize, file)));
        let changed = self.files.iter().map(|(&file, ailment)| (ailment.entry, file));
        let is_there = |entry: usize| {
            survey.names[entry]
                .holder()
                .is_some_and(|holder| self.is_form_of(survey, holder, entry) == Some(true))
        };
        changed.chain(intact).filter(|&(entry, _)| !is_there(entry)).collect()
    }
}
