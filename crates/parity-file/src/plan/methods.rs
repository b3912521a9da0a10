//! How each write is done, so that a file keeps what it had.

use std::collections::{HashMap, HashSet};

use super::loss::Rule;
use super::verdicts::is_leftover;
use super::{Method, Verdicts, Write};
use crate::disk::Identity;
use crate::format::Digest;
use crate::survey::{Content, Survey};

struct Chooser<'a> {
    survey: &'a Survey<'a>,
    rule: &'a Rule<'a>,
    verdicts: &'a Verdicts,
    /// The files that lose their names, and are not kept.
    leaving: HashSet<usize>,
    /// How many writes read each entry's place in the trial.
    readers: HashMap<usize, usize>,
    /// For each file with several names, the contents that those are to get, or that are read from them.
    claims: HashMap<Identity, HashSet<Digest>>,
    /// The files that must stay as they are for the sake of another of their names.
    pinned: HashSet<Identity>,
    /// The first write of some contents for a file with several names.
    first_writes: HashMap<(Identity, Digest), usize>,
}

/// Those that are right under one name, or are a kept copy, or are read from shifted places.
fn pinned_files(survey: &Survey<'_>, writes: &[Write<'_>]) -> HashSet<Identity> {
    let found = &survey.disk.found;
    let replaced: HashSet<usize> = writes.iter().filter_map(Write::old_file).collect();
    let at_home = (0..survey.entries.len()).filter(|&entry| survey.is_at_home(entry));
    let right = at_home.filter_map(|entry| survey.names[entry].holder());
    let kept = (0..found.len()).filter(|file| {
        found[*file].has_other_names && is_leftover(&found[*file].path) && !replaced.contains(file)
    });
    let shifted = survey.placements.iter().flat_map(|(&entry, placement)| {
        let files: HashSet<usize> = placement.files().collect();
        files.into_iter().filter(move |&file| survey.has_moved_within(file, entry))
    });
    let pinned = right.chain(kept).chain(shifted).map(|file| &found[file]);
    pinned.filter(|found| found.has_other_names).map(|found| found.identity).collect()
}

impl<'a> Chooser<'a> {
    fn new(
        survey: &'a Survey<'a>,
        rule: &'a Rule<'a>,
        verdicts: &'a Verdicts,
        writes: &[Write<'_>],
    ) -> Self {
        let (mut leaving, mut readers) = (HashSet::new(), HashMap::new());
        for write in writes {
            leaving.extend(
                write
                    .old
                    .as_ref()
                    .filter(|(_, disposal)| !disposal.is_kept())
                    .map(|&(file, _)| file),
            );
            *readers.entry(survey.read_as(write.entry)).or_default() += 1;
        }
        let replacing = writes.iter().filter_map(|write| Some((write.old_file()?, write.entry)));
        let reading = survey
            .placements
            .iter()
            .flat_map(|(&entry, placement)| placement.files().map(move |file| (file, entry)));
        let mut claims: HashMap<Identity, HashSet<Digest>> = HashMap::new();
        for (file, entry) in
            replacing.chain(reading).filter(|&(file, _)| survey.disk.found[file].has_other_names)
        {
            claims
                .entry(survey.disk.found[file].identity)
                .or_default()
                .insert(survey.entries[entry].digest);
        }
        let pinned = pinned_files(survey, writes);
        Self {
            survey,
            rule,
            verdicts,
            leaving,
            readers,
            claims,
            pinned,
            first_writes: HashMap::new(),
        }
    }

    /// Whether only right bytes would be written, none of which anything else still has to read.
    fn may_overwrite(&self, file: usize, entry: usize) -> bool {
        let (survey, identity) = (self.survey, &self.survey.disk.found[file].identity);
        let is_served =
            |other: usize| survey.are_twins(other, entry) && !survey.has_moved_within(file, other);
        self.verdicts.files.get(&file).is_some_and(|ailment| survey.are_twins(ailment.entry, entry))
            && self.rule.borrowers(file).all(is_served)
            && !self.pinned.contains(identity)
            && self.claims.get(identity).is_none_or(|claims| claims.len() == 1)
    }

    /// The earlier write whose file is a hard link to this one's.
    fn linked_write(&mut self, place: usize, write: &Write<'_>) -> Option<usize> {
        let model =
            Some(&self.survey.disk.found[write.model?]).filter(|model| model.has_other_names)?;
        let key = (model.identity, self.survey.entries[write.entry].digest);
        Some(*self.first_writes.entry(key).or_insert(place)).filter(|&first| first != place)
    }

    fn method(&mut self, place: usize, write: &Write<'_>) -> Method {
        let (survey, entry, rights) = (self.survey, write.entry, &self.survey.rights[write.path]);
        if let Some(first) = self.linked_write(place, write) {
            return Method::Link(first);
        }
        if let Content::Intact(copy) = survey.contents[entry]
            && self.leaving.remove(&copy)
        {
            return Method::Move(copy);
        }
        let Some(file) = write.old_file().filter(|&file| write.model == Some(file)) else {
            return Method::Stage;
        };
        let has_other_names = survey.disk.found[file].has_other_names;
        // A whole new file is safer against a kill, but has no other names, and not always the old owner.
        let wants_old_file = survey.is_of_one_file()
            || has_other_names
            || !rights.keeps_owner
            || rights.to_rename.is_err();
        if wants_old_file && rights.to_overwrite.is_ok() && self.may_overwrite(file, entry) {
            return Method::Overwrite;
        }
        let is_read_by_others = self.rule.borrowers(file).any(|other| other != entry)
            || self.readers[&survey.read_as(entry)] > 1
            || survey.copy_of[file].is_some();
        if has_other_names || is_read_by_others { Method::Stage } else { Method::StageAlone }
    }
}

pub fn choose(survey: &Survey<'_>, rule: &Rule<'_>, verdicts: &Verdicts, writes: &mut [Write<'_>]) {
    let mut chooser = Chooser::new(survey, rule, verdicts, writes);
    for place in 0..writes.len() {
        let write = &writes[place];
        let (method, rights) = (chooser.method(place, write), &survey.rights[write.path]);
        let makes_a_name = match method {
            Method::Overwrite => {
                write.old.as_ref().is_some_and(|(_, disposal)| !disposal.is_immediate())
            }
            Method::Link(first) => writes[first].method != Method::Overwrite,
            _ => true,
        };
        // Renaming would succeed even over a file that its owner has made read-only.
        let is_asked_for_alone = survey.is_of_one_file() && write.old.is_some();
        let read_only = rights.to_overwrite.clone().err().filter(|_| is_asked_for_alone);
        writes[place].obstacle =
            read_only.or(rights.to_rename.clone().err().filter(|_| makes_a_name));
        writes[place].method = method;
    }
}
