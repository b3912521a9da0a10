//! Choosing what is written where.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use super::dates::Dating;
use super::loss::Rule;
use super::{Method, Options, Plan, Verdicts, Write, contents_after, methods};
use crate::Change;
use crate::format::Kind;
use crate::survey::{Name, Survey};

struct Planner<'a, 'v> {
    survey: &'a Survey<'a>,
    options: &'v Options,
    verdicts: &'v Verdicts,
    rule: Rule<'v>,
    /// For entries that have moved, a file that each now is.
    moves: BTreeMap<usize, usize>,
    writes: Vec<Write<'a>>,
    lost: Vec<Write<'a>>,
}

impl<'a> Planner<'a, '_> {
    fn is_another(&self, file: usize, entry: usize) -> bool {
        self.verdicts.is_form_of(self.survey, file, entry) == Some(false)
    }

    /// The entries of one kind that are to get their own names back.
    fn wanted(&self, kind: Kind) -> Vec<usize> {
        let (survey, options) = (self.survey, self.options);
        let is_wanted = |entry: usize, change: Change| {
            let is_due = matches!(change, Change::Damaged | Change::Missing)
                || change == Change::Edited && options.undoes_edits;
            let is_there =
                survey.names[entry].holder().is_some_and(|holder| !self.is_another(holder, entry));
            is_due
                && (is_there || !options.damaged_only)
                && options.selects(&survey.entries[entry].path)
        };
        let of_kind =
            self.verdicts.entries.iter().filter(|&(&entry, _)| survey.entries[entry].kind == kind);
        of_kind
            .filter(|&(&entry, verdict)| is_wanted(entry, verdict.change))
            .map(|(&entry, _)| entry)
            .collect()
    }

    fn write(&self, entry: usize, path: &'a Path, old: Option<usize>) -> Write<'a> {
        let own = old.filter(|&file| !self.is_another(file, entry));
        // A copy gave its date to the files around this one too.
        let is_carried = |file: &usize| {
            self.verdicts
                .files
                .get(file)
                .is_some_and(|ailment| ailment.is_damage && ailment.dating == Dating::Carried)
        };
        let carried_date = own.filter(is_carried).map(|file| self.survey.disk.found[file].modified);
        Write {
            entry,
            path,
            old: old.map(|file| (file, self.rule.disposal(file, entry))),
            model: own.or(old.and(self.moves.get(&entry).copied())),
            date: carried_date.unwrap_or(self.survey.entries[entry].modified),
            method: Method::Stage,
            obstacle: None,
        }
    }

    fn restore_names(&mut self) {
        let survey = self.survey;
        for entry in self.wanted(Kind::File) {
            let write =
                self.write(entry, &survey.entries[entry].path, survey.names[entry].holder());
            if survey.is_restorable(entry) { &mut self.writes } else { &mut self.lost }.push(write);
        }
    }

    /// What is damaged and keeps the name that it has now is mended there.
    fn mend_where_found(&mut self) {
        let survey = self.survey;
        let replaced: HashSet<usize> = self.writes.iter().filter_map(Write::old_file).collect();
        let given_up: HashSet<usize> = self.lost.iter().filter_map(Write::old_file).collect();
        for (&file, ailment) in &self.verdicts.files {
            let path = &*survey.disk.found[file].path;
            if !ailment.is_damage || replaced.contains(&file) || !self.options.selects(path) {
                continue;
            }
            let write = self.write(ailment.entry, path, Some(file));
            if survey.is_restorable(ailment.entry) {
                self.writes.push(write);
            } else if !given_up.contains(&file) {
                self.lost.push(write);
            }
        }
    }

    /// What is damaged, loses its name and gets no other is mended beside the name that it had.
    fn mend_the_homeless(&mut self) {
        let survey = self.survey;
        let mut on_disk = contents_after(survey, &self.writes, 0..self.writes.len());
        let replaced: Vec<usize> = self.writes.iter().filter_map(Write::old_file).collect();
        for file in replaced {
            if let Some(ailment) = self.verdicts.files.get(&file)
                && ailment.is_damage
                && survey.is_restorable(ailment.entry)
                && on_disk.insert(survey.entries[ailment.entry].digest)
            {
                let write = self.write(ailment.entry, &survey.disk.found[file].path, Some(file));
                self.writes.push(Write { old: None, method: Method::Beside, ..write });
            }
        }
    }

    /// The entries whose names are made anew.
    fn created(&self) -> impl Iterator<Item = usize> {
        let is_created = |write: &&Write<'_>| write.old.is_none() && write.method != Method::Beside;
        self.writes.iter().filter(is_created).map(|write| write.entry)
    }

    /// Those that are wanted, or lie on the way to something that is.
    fn folders(&self) -> Vec<usize> {
        let entries = &self.survey.entries;
        let leaves = self.created().chain(self.wanted(Kind::Folder));
        let on_the_way: HashSet<&Path> =
            leaves.flat_map(|entry| entries[entry].path.ancestors()).collect();
        let is_needed = |&entry: &usize| {
            entries[entry].kind == Kind::Folder && on_the_way.contains(&*entries[entry].path)
        };
        self.verdicts.entries.keys().copied().filter(is_needed).collect()
    }
}

pub fn plan<'a>(survey: &'a Survey<'a>, options: &Options) -> Plan<'a> {
    let verdicts = Verdicts::of(survey);
    let mut planner = Planner {
        survey,
        options,
        verdicts: &verdicts,
        rule: Rule::new(survey, &verdicts),
        moves: verdicts.moves(survey),
        writes: Vec::new(),
        lost: Vec::new(),
    };
    planner.restore_names();
    planner.mend_where_found();
    methods::choose(survey, &planner.rule, &verdicts, &mut planner.writes);
    planner.mend_the_homeless();

    let folders = planner.folders();
    let in_the_way = |entry: usize| match survey.names[entry] {
        Name::Displaced(other) => Some(other),
        _ => None,
    };
    let asides = planner.created().chain(folders.iter().copied()).filter_map(in_the_way).collect();
    let renews_recovery =
        survey.tally.recovery_damaged && survey.is_whole() && options.only.is_empty();
    let Planner { writes, lost, .. } = planner;
    Plan { verdicts, writes, lost, folders, asides, renews_recovery }
}
