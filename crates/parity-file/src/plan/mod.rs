//! The second step: from a survey and the options to a list of writes. Nothing here does I/O, and
//! verifying, a dry run and a repair all go by the same plan.

mod dates;
mod loss;
mod methods;
mod verdicts;

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use crate::disk::joined;
use crate::error::Refusal;
use crate::format::{Digest, Kind};
use crate::survey::{Name, Survey};
use crate::{Change, Error};
use dates::Dating;
use loss::Rule;
pub use loss::{Disposal, is_old_parity_needed, rotten_files};
pub use verdicts::Verdicts;

/// Follows the name of a file that is kept as it was found.
pub const KEPT_SUFFIX: &str = ".before-repair";

/// What the user asks a repair to do.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub undoes_edits: bool,
    pub damaged_only: bool,
    /// With none, everything.
    pub only: Vec<PathBuf>,
}

impl Options {
    pub fn selects(&self, path: &Path) -> bool {
        self.only.is_empty() || self.only.iter().any(|chosen| path.starts_with(chosen))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// A new file is written whole, and then takes the name.
    Stage,
    /// The same, and no other write reads the old file, so that it need not wait for them.
    StageAlone,
    /// The wrong pages of the old file are written over.
    Overwrite,
    /// This intact file, which is about to lose its name, gets the right one.
    Move(usize),
    /// The old file is a hard link to that of this earlier write, and stays one.
    Link(usize),
}

/// Puts the contents of an entry at a path.
pub struct Write<'a> {
    pub entry: usize,
    pub path: &'a Path,
    /// The file that has the name now.
    pub old: Option<(usize, Disposal)>,
    /// The file whose rights, attributes and holes it gets. With none, those of the entry.
    pub model: Option<usize>,
    pub date: i128,
    pub method: Method,
    /// Why the user may not do it in place.
    pub obstacle: Option<Refusal>,
}

impl Write<'_> {
    pub fn old_file(&self) -> Option<usize> {
        self.old.as_ref().map(|&(file, _)| file)
    }
}

pub struct Plan<'a> {
    pub verdicts: Verdicts,
    pub writes: Vec<Write<'a>>,
    /// Those that are wanted, and beyond repair.
    pub lost: Vec<Write<'a>>,
    /// The entries of the folders to make, each before its contents.
    pub folders: Vec<usize>,
    /// Things of another kind that are moved out of the way, by their places in the walk.
    pub asides: BTreeSet<usize>,
    /// Whether the recovery file is damaged, and is written again as it was.
    pub renews_recovery: bool,
}

struct Planner<'a> {
    survey: &'a Survey<'a>,
    options: &'a Options,
    verdicts: &'a Verdicts,
    rule: Rule<'a>,
    /// For entries that have moved, a file that each now is.
    moved: BTreeMap<usize, usize>,
}

impl Planner<'_> {
    /// Whether an entry is to get its own name back.
    fn is_wanted(&self, entry: usize, change: Change) -> bool {
        let survey = self.survey;
        let identity = |file: usize| self.verdicts.identity(survey, file);
        let is_there = survey.names[entry].holder().is_some_and(|holder| {
            identity(holder).is_none_or(|other| survey.are_twins(other, entry))
        });
        let is_due = matches!(change, Change::Damaged | Change::Missing)
            || change == Change::Edited && self.options.undoes_edits;
        is_due
            && (is_there || !self.options.damaged_only)
            && self.options.selects(&survey.entries[entry].path)
    }

    fn write<'p>(&self, entry: usize, path: &'p Path, old: Option<usize>) -> Write<'p> {
        let survey = self.survey;
        let is_this_entry = |&file: &usize| {
            self.verdicts.identity(survey, file).is_none_or(|other| survey.are_twins(other, entry))
        };
        let own = old.filter(is_this_entry);
        // A copy gave its date to the files around this one too.
        let is_carried = |file: &usize| {
            self.verdicts
                .files
                .get(file)
                .is_some_and(|ailment| ailment.is_damage && ailment.dating == Dating::Carried)
        };
        Write {
            entry,
            path,
            old: old.map(|file| (file, self.rule.disposal(file, entry))),
            model: own.or(old.and(self.moved.get(&entry).copied())),
            date: own
                .filter(is_carried)
                .map_or(survey.entries[entry].modified, |file| survey.disk.found[file].modified),
            method: Method::Stage,
            obstacle: None,
        }
    }
}

/// The files that stand for an entry under another name than its own, by their entries.
pub fn moves(survey: &Survey<'_>, verdicts: &Verdicts) -> BTreeMap<usize, usize> {
    let intact = survey
        .copy_of
        .iter()
        .enumerate()
        .filter_map(|(file, entry)| Some(((*entry)? as usize, file)));
    let changed = verdicts.files.iter().map(|(&file, ailment)| (ailment.entry, file));
    let has_moved = |&(entry, file): &(usize, usize)| {
        let is_there = survey.names[entry].holder().is_some_and(|holder| {
            holder == file
                || verdicts
                    .identity(survey, holder)
                    .is_some_and(|other| survey.are_twins(other, entry))
        });
        !is_there
    };
    changed.chain(intact).filter(has_moved).collect()
}

impl<'a> Plan<'a> {
    pub fn new(survey: &'a Survey<'a>, options: &Options) -> Self {
        let verdicts = Verdicts::of(survey);
        let planner = Planner {
            survey,
            options,
            verdicts: &verdicts,
            rule: Rule::new(survey, &verdicts),
            moved: moves(survey, &verdicts),
        };
        let wanted: BTreeSet<usize> = verdicts
            .entries
            .iter()
            .filter(|&(&entry, verdict)| planner.is_wanted(entry, verdict.change))
            .map(|(&entry, _)| entry)
            .collect();

        let wanted_files = wanted.iter().filter(|&&entry| survey.entries[entry].kind == Kind::File);
        let by_name = wanted_files.map(|&entry| {
            planner.write(entry, &survey.entries[entry].path, survey.names[entry].holder())
        });
        let (mut writes, mut lost): (Vec<Write<'a>>, Vec<Write<'a>>) =
            by_name.partition(|write| survey.is_restorable(write.entry));
        // What is damaged and keeps the name that it has now is mended there.
        let replaced: HashSet<usize> = writes.iter().filter_map(Write::old_file).collect();
        let given_up: HashSet<&Path> = lost.iter().map(|write| write.path).collect();
        for (&file, ailment) in &verdicts.files {
            let path = &*survey.disk.found[file].path;
            if ailment.is_damage && !replaced.contains(&file) && options.selects(path) {
                let write = planner.write(ailment.entry, path, Some(file));
                match survey.is_restorable(ailment.entry) {
                    true => writes.push(write),
                    false => lost.extend((!given_up.contains(path)).then_some(write)),
                }
            }
        }
        methods::choose(survey, &planner.rule, &verdicts, &mut writes);

        let is_folder = |entry: &usize| survey.entries[*entry].kind == Kind::Folder;
        let created = || writes.iter().filter(|write| write.old.is_none()).map(|write| write.entry);
        let leaves = created().chain(wanted.iter().copied().filter(is_folder));
        let on_the_way: HashSet<&Path> =
            leaves.flat_map(|entry| survey.entries[entry].path.ancestors()).collect();
        let folders: Vec<usize> = verdicts
            .entries
            .keys()
            .copied()
            .filter(is_folder)
            .filter(|&entry| on_the_way.contains(&*survey.entries[entry].path))
            .collect();
        let in_the_way = |entry: usize| {
            if let Name::Displaced(other) = survey.names[entry] { Some(other) } else { None }
        };
        let asides = created().chain(folders.iter().copied()).filter_map(in_the_way).collect();

        let renews_recovery =
            survey.tally.recovery_damaged && survey.is_whole() && options.only.is_empty();
        drop(planner);
        Self { verdicts, writes, lost, folders, asides, renews_recovery }
    }

    /// The paths that the user may not write, with the causes.
    pub fn obstacles(&self, survey: &'a Survey<'_>) -> impl Iterator<Item = (&Path, &Refusal)> {
        let of_files =
            self.writes.iter().filter_map(|write| Some((write.path, write.obstacle.as_ref()?)));
        let folders = self.folders.iter().map(|&entry| &*survey.entries[entry].path);
        of_files.chain(
            folders.filter_map(|path| Some((path, survey.rights[path].to_rename.as_ref().err()?))),
        )
    }

    /// The first error that a repair in place would meet.
    pub fn obstacle(&self, survey: &'a Survey<'_>) -> Option<Error> {
        let of_data = self
            .obstacles(survey)
            .next()
            .map(|(path, cause)| cause.to("write", &joined(&survey.disk.root, path)));
        let rights = survey.recovery_rights.as_ref().filter(|_| self.renews_recovery);
        of_data.or_else(|| {
            Some(rights?.to_rename.as_ref().err()?.to("write", &survey.parity.recovery.source.path))
        })
    }

    /// The contents that are whole on the disk, once the writes at these places are done.
    pub fn contents_after(
        &self,
        survey: &Survey<'_>,
        done: impl Iterator<Item = usize>,
    ) -> HashSet<Digest> {
        let replaced: HashSet<usize> = self.writes.iter().filter_map(Write::old_file).collect();
        let staying = (0..survey.copy_of.len()).filter(|file| !replaced.contains(file));
        let entries = staying.filter_map(|file| survey.copy_of[file]).map(|entry| entry as usize);
        entries
            .chain(done.map(|place| self.writes[place].entry))
            .map(|entry| survey.entries[entry].digest)
            .collect()
    }

    /// The paths at which a repair keeps what it finds, each with the name for that, less any number.
    pub fn kept_names(&self, survey: &'a Survey<'_>) -> impl Iterator<Item = (&Path, PathBuf)> {
        let on_disk = self.contents_after(survey, 0..self.writes.len());
        let is_kept = move |write: &&Write<'_>| {
            write.old.as_ref().is_some_and(|(_, disposal)| !disposal.allows_removal(&on_disk))
        };
        let asides = self.asides.iter().map(|&place| &*survey.disk.found[place].path);
        let paths = self.writes.iter().filter(is_kept).map(|write| write.path).chain(asides);
        paths.map(|path| {
            (path, staged_file::with_suffix(&joined(&survey.disk.root, path), KEPT_SUFFIX))
        })
    }
}
