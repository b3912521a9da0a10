//! The last step, and the only one that writes.
//!
//! All that is read from a file is written down before that file changes. A file that loses its name
//! is kept until whatever it held is whole on the disk. So a stop at any point loses nothing.

mod copy;
mod destination;
mod overwrite;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use staged_file::{Finished, Origin, folder_of};

use crate::Error;
use crate::data::Data;
use crate::disk::{few_at_a_time, joined};
use crate::error::Attempt;
use crate::format::{Entry, digest};
use crate::plan::{KEPT_SUFFIX, Method, Plan, Write, contents_after};
use crate::survey::Survey;
use crate::writing::Writer;
pub use copy::copy_folder;
use destination::{Destination, Folder};

/// Where the old file is kept, if it is.
pub type Outcome = Result<Option<PathBuf>, Error>;

/// What came of each path that was written or moved.
pub type Outcomes = BTreeMap<PathBuf, Outcome>;

enum Step {
    Waiting,
    Staged(Finished),
    Done(Outcome),
}

/// The recovery file as it was, from the files as they were, under a temporary name.
fn stage_recovery(survey: &Survey<'_>) -> Result<Finished, Error> {
    let (work, recovery) = (survey.work(), &survey.parity.recovery);
    let writer = Writer::create(work, Origin::Companion(&recovery.source.file))?;
    let check = |data: &dyn Data, (place, entry): (usize, &Entry)| {
        let is_right = digest(work.hash(data, survey.range(place))?) == entry.digest;
        is_right.then_some(()).ok_or_else(|| Error::Changed(joined(&survey.disk.root, &entry.path)))
    };
    writer.write_parity(&survey.view(), |data| {
        survey.entries.par_iter().enumerate().try_for_each(|entry| check(data, entry))
    })?;
    if !survey.is_of_one_file() {
        writer.write_list(&recovery.list_bytes()?)?;
    }
    writer.finish(recovery.header)
}

struct Repair<'a> {
    survey: &'a Survey<'a>,
    plan: &'a Plan<'a>,
    destination: Destination<'a>,
}

impl Repair<'_> {
    fn stage(&self, write: &Write<'_>, linked: Option<&Path>) -> Step {
        let link = linked.and_then(|source| self.destination.stage_link(source, write.path));
        link.map_or_else(|| self.destination.stage_original(write), Ok)
            .map_or_else(|error| Step::Done(Err(error)), Step::Staged)
    }

    fn begin(&self, write: &Write<'_>) -> Step {
        let disk = &self.survey.disk;
        match (&write.obstacle, write.method) {
            (Some(obstacle), _) => {
                Step::Done(Err(obstacle.to("write", &joined(&disk.root, write.path))))
            }
            (None, Method::Stage | Method::Beside) => self.stage(write, None),
            (None, Method::Move(file)) => match disk.ensure_same_contents(file) {
                Ok(()) => self.stage(write, Some(&disk.path_of(file))),
                Err(error) => Step::Done(Err(error)),
            },
            (None, Method::StageAlone) => Step::Done(
                self.destination
                    .stage_original(write)
                    .and_then(|finished| self.commit(write, finished)),
            ),
            (None, Method::Overwrite | Method::Link(_)) => Step::Waiting,
        }
    }

    fn overwrite(&self, write: &Write<'_>) -> Outcome {
        let Some((file, disposal)) = &write.old else { return Ok(None) };
        let keep_copy = || {
            let copy = self.destination.stage_as_found(*file, true)?;
            copy.create_beside(KEPT_SUFFIX).to("keep a copy of", &self.survey.disk.path_of(*file))
        };
        let kept = (!disposal.is_immediate()).then(keep_copy).transpose()?;
        overwrite::overwrite(self.survey, write, *file).map(|()| kept)
    }

    /// Goes on with the writes that had to wait until all others were staged.
    fn resume(&self, steps: &mut [Step]) {
        for (place, write) in self.plan.writes.iter().enumerate() {
            steps[place] = match (&steps[place], write.method) {
                (Step::Waiting, Method::Link(first)) => match &steps[first] {
                    Step::Staged(file) => self.stage(write, Some(file.temporary_path())),
                    // Mended where it lies, under its other name.
                    Step::Done(Ok(_)) if write.model == write.old_file() => Step::Done(Ok(None)),
                    _ => self.stage(write, None),
                },
                (Step::Waiting, _) => Step::Done(self.overwrite(write)),
                _ => continue,
            };
        }
    }

    fn commit(&self, write: &Write<'_>, finished: Finished) -> Outcome {
        let path = self.destination.place(write.path)?;
        if write.method == Method::Beside {
            return finished.create_beside(KEPT_SUFFIX).map(Some).to("write", &path);
        }
        let Some((file, disposal)) = &write.old else {
            return finished.create_new().map(|()| None).to("write", &path);
        };
        self.survey.disk.close(*file);
        self.survey.disk.ensure_same_contents(*file)?;
        match disposal.is_immediate() {
            true => finished.replace().map(|()| None).to("write", &path),
            false => finished.replace_and_keep(KEPT_SUFFIX).map(Some).to("write", &path),
        }
    }

    fn commit_all(&self, steps: &mut [Step], is_due: impl Fn(&Write<'_>) -> bool) {
        for (write, step) in self.plan.writes.iter().zip(steps).filter(|(write, _)| is_due(write)) {
            *step = match std::mem::replace(step, Step::Waiting) {
                Step::Staged(finished) => Step::Done(self.commit(write, finished)),
                other => other,
            };
        }
    }

    /// Moves away what is in the way, and makes the missing folders.
    fn clear_the_way(&self) -> Outcomes {
        let (disk, mut outcomes) = (&self.survey.disk, Outcomes::new());
        for &place in &self.plan.asides {
            let path = disk.path_of(place);
            let kept = staged_file::set_aside(&path, KEPT_SUFFIX).to("move", &path);
            outcomes.insert(disk.found[place].path.clone(), kept.map(Some));
        }
        let makes_anything = !self.plan.writes.is_empty() || !self.plan.folders.is_empty();
        if disk.found.is_empty() && makes_anything {
            // If this fails, so does the next step, which then names the cause.
            let _ = fs::create_dir_all(folder_of(&disk.root));
        }
        for folder in
            self.plan.folders.iter().map(|&entry| Folder::recorded(&self.survey.entries[entry]))
        {
            record(&mut outcomes, folder.path, self.destination.make(&folder).map(|()| None));
        }
        outcomes
    }

    /// Removes the files that were kept only until their contents had other names.
    fn remove_spares(&self, steps: &mut [Step]) {
        let done = (0..steps.len()).filter(|&place| matches!(steps[place], Step::Done(Ok(_))));
        let on_disk = contents_after(self.survey, &self.plan.writes, done);
        for (write, step) in self.plan.writes.iter().zip(steps) {
            if let (Some((_, disposal)), Step::Done(Ok(kept))) = (&write.old, step)
                && disposal.allows_removal(&on_disk)
            {
                kept.take_if(|kept| fs::remove_file(kept).is_ok());
            }
        }
    }
}

/// A path may be cleared and then filled. Its first error stays, and so does the name of what was kept.
fn record(outcomes: &mut Outcomes, path: &Path, outcome: Outcome) {
    let merged = match outcomes.remove(path) {
        Some(earlier) => earlier.and_then(|earlier| outcome.map(|kept| kept.or(earlier))),
        None => outcome,
    };
    outcomes.insert(path.to_owned(), merged);
}

/// The new recovery file, if the plan has one. Windows does not rename over a file that is open, so
/// the caller installs it once the survey is gone.
pub struct Renewal(Option<Result<Finished, Error>>);

impl Renewal {
    /// Returns whether there was one.
    pub fn install(self, recovery: &Path) -> Result<bool, Error> {
        let install = |staged: Result<Finished, Error>| staged?.replace().to("write", recovery);
        self.0
            .map(install)
            .transpose()
            .map(|done| done.is_some())
            .map_err(|error| Error::NotRenewed(Box::new(error)))
    }
}

/// Repairs in place. A write that fails does not stop the others.
pub fn carry_out<'a>(survey: &'a Survey<'a>, plan: &'a Plan<'a>) -> (Outcomes, Renewal) {
    let renewal = Renewal(plan.renews_recovery.then(|| stage_recovery(survey)));
    let repair =
        Repair { survey, plan, destination: Destination { root: &survey.disk.root, survey } };
    let mut steps: Vec<Step> =
        few_at_a_time(plan.writes.par_iter()).map(|write| repair.begin(write)).collect();
    repair.resume(&mut steps);
    (0..survey.disk.found.len()).for_each(|file| survey.disk.close(file));

    repair.commit_all(&mut steps, |write| write.old.is_some());
    let mut outcomes = repair.clear_the_way();
    repair.commit_all(&mut steps, |write| write.old.is_none());
    repair.remove_spares(&mut steps);
    for (write, step) in plan.writes.iter().zip(steps) {
        if let Step::Done(outcome) = step {
            record(&mut outcomes, write.path, outcome);
        }
    }
    for folder in plan.folders.iter().rev().map(|&entry| Folder::recorded(&survey.entries[entry])) {
        if outcomes[folder.path].is_ok() {
            record(&mut outcomes, folder.path, repair.destination.finish(&folder).map(|()| None));
        }
    }
    (outcomes, renewal)
}
