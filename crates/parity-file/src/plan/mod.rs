//! The second step: from a survey and the options to a list of writes. Nothing here does I/O, and
//! verifying, a dry run and a repair all go by the same plan.

mod dates;
mod loss;
mod methods;
mod planner;
mod verdicts;

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use crate::Error;
use crate::disk::joined;
use crate::error::Refusal;
use crate::format::Digest;
use crate::survey::Survey;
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
    /// The file was a hard link to that of this earlier write, and stays one.
    Link(usize),
    /// A new file gets a name beside the path, as a kept copy does.
    Beside,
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

/// The contents that are whole on the disk, once the writes at the places `done` are.
pub fn contents_after(
    survey: &Survey<'_>,
    writes: &[Write<'_>],
    done: impl Iterator<Item = usize>,
) -> HashSet<Digest> {
    let replaced: HashSet<usize> = writes.iter().filter_map(Write::old_file).collect();
    let staying = (0..survey.copy_of.len()).filter(|file| !replaced.contains(file));
    let digest = |entry: usize| survey.entries[entry].digest;
    let copied =
        staying.filter_map(|file| survey.copy_of[file]).map(|entry| digest(entry as usize));
    // Only what has left its place is ever asked for, and the rest would take much memory.
    let away = (0..survey.entries.len()).filter(|&entry| !survey.is_at_home(entry));
    let of_replaced = replaced.iter().filter_map(|&file| Some(survey.copy_of[file]? as usize));
    let asked: HashSet<Digest> = away.chain(of_replaced).map(digest).collect();
    copied
        .filter(|digest| asked.contains(digest))
        .chain(done.map(|place| digest(writes[place].entry)))
        .collect()
}

impl<'a> Plan<'a> {
    pub fn new(survey: &'a Survey<'a>, options: &Options) -> Self {
        planner::plan(survey, options)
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

    /// The paths at which a repair keeps what it finds, each with the name for that, less any number.
    pub fn kept_names(&self, survey: &'a Survey<'_>) -> impl Iterator<Item = (&Path, PathBuf)> {
        let on_disk = contents_after(survey, &self.writes, 0..self.writes.len());
        let is_kept = move |write: &&Write<'_>| {
            write.method == Method::Beside
                || write
                    .old
                    .as_ref()
                    .is_some_and(|(_, disposal)| !disposal.allows_removal(&on_disk))
        };
        let asides = self.asides.iter().map(|&place| &*survey.disk.found[place].path);
        let paths = self.writes.iter().filter(is_kept).map(|write| write.path).chain(asides);
        paths.map(|path| {
            (path, staged_file::with_suffix(&joined(&survey.disk.root, path), KEPT_SUFFIX))
        })
    }
}
