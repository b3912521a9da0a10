//! Writing a repaired copy of a folder. It appears whole or not at all.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use rayon::prelude::*;
use staged_file::{Finished, StagedFolder};

use super::destination::{Destination, Folder};
use crate::Error;
use crate::disk::{Identity, few_at_a_time};
use crate::error::Attempt;
use crate::format::Digest;
use crate::plan::{KEPT_SUFFIX, Method, Options, Plan, Write, contents_after, rotten_files};
use crate::survey::Survey;

/// A file of the copy.
#[derive(Clone, Copy)]
enum Item<'a> {
    AsFound(usize),
    Restored(&'a Write<'a>),
}

impl<'a> Item<'a> {
    fn path(self, survey: &'a Survey<'_>) -> &'a Path {
        match self {
            Self::AsFound(file) => &survey.disk.found[file].path,
            Self::Restored(write) => write.path,
        }
    }

    /// What items have in common that are hard links to each other.
    fn link_key(self, survey: &Survey<'_>) -> Option<(Identity, Option<Digest>)> {
        let (file, digest) = match self {
            Self::AsFound(file) => (file, None),
            Self::Restored(write) => (write.model?, Some(survey.entries[write.entry].digest)),
        };
        let found = &survey.disk.found[file];
        found.has_other_names.then_some((found.identity, digest))
    }

    fn stage(self, destination: &Destination<'_>) -> Result<Finished, Error> {
        match self {
            Self::AsFound(file) => destination.stage_as_found(file, false),
            Self::Restored(write) => destination.stage_original(write),
        }
    }
}

fn write_files(destination: &Destination<'_>, items: Vec<Item<'_>>) -> Result<(), Error> {
    let survey = destination.survey;
    let mut first_names = HashMap::new();
    let mut first_name = |item: Item<'_>| {
        Some(
            first_names
                .entry(item.link_key(survey)?)
                .or_insert(item.path(survey).to_owned())
                .clone(),
        )
    };
    let with_first = items
        .into_iter()
        .map(|item| (item, first_name(item).filter(|first| first != item.path(survey))));
    let (links, files): (Vec<_>, Vec<_>) = with_first.partition(|(_, first)| first.is_some());
    [files, links].into_iter().try_for_each(|items| {
        few_at_a_time(items.into_par_iter()).try_for_each(|(item, first)| {
            let path = item.path(survey);
            let link =
                first.and_then(|first| destination.stage_link(&destination.root.join(first), path));
            let finished = link.map_or_else(|| item.stage(destination), Ok)?;
            let is_beside = matches!(item, Item::Restored(Write { method: Method::Beside, .. }));
            let named = if is_beside {
                finished.create_beside(KEPT_SUFFIX).map(drop)
            } else {
                finished.create_new()
            };
            named.to("write", &destination.place(path)?)
        })
    })
}

/// With `salvages`, the damaged files that are beyond repair are written too.
pub fn copy_folder(
    survey: &Survey<'_>,
    plan: &Plan<'_>,
    options: &Options,
    output: &Path,
    salvages: bool,
) -> Result<(), Error> {
    let disk = &survey.disk;
    let rotten = rotten_files(survey, &plan.verdicts);
    let damaged = plan
        .lost
        .iter()
        .filter(|write| write.old_file().is_some_and(|file| rotten.contains(&file)));
    let replaced: HashSet<usize> =
        plan.writes.iter().chain(damaged.clone()).filter_map(Write::old_file).collect();
    let is_aside =
        |path: &Path| plan.asides.iter().any(|&aside| path.starts_with(&disk.found[aside].path));
    let restored = plan.writes.iter().filter(|write| write.old.is_none() || !is_aside(write.path));
    let salvaged =
        damaged.filter(|write| salvages && survey.trial.is_some() && !is_aside(write.path));
    let staying = (0..disk.found.len()).filter(|place| {
        !replaced.contains(place)
            && !disk.unreadable.contains_key(place)
            && !is_aside(&disk.found[*place].path)
    });
    let files = staying
        .clone()
        .filter(|&file| disk.found[file].is_file() && options.selects(&disk.found[file].path));
    let items: Vec<Item<'_>> =
        restored.chain(salvaged).map(Item::Restored).chain(files.map(Item::AsFound)).collect();

    let staged = StagedFolder::create(output).to("write", output)?;
    let destination = Destination { root: staged.path(), survey };
    let is_on_the_way = |path: &Path| {
        options.selects(path) || options.only.iter().any(|chosen| chosen.starts_with(path))
    };
    let mut folders = Vec::new();
    for place in staying
        .filter(|&place| disk.found[place].is_folder() && is_on_the_way(&disk.found[place].path))
    {
        let (found, path) = (&disk.found[place], disk.path_of(place));
        let access = staged_file::folder_access(&path).to("read", &path)?;
        folders.push(Folder { path: &found.path, access, date: found.modified });
    }
    folders.extend(plan.folders.iter().map(|&entry| Folder::recorded(&survey.entries[entry])));
    let mut inner = folders.iter().filter(|folder| folder.path.parent().is_some());
    let filled = inner
        .try_for_each(|folder| destination.make(folder))
        .and_then(|()| write_files(&destination, items));
    filled
        .and_then(|()| keep_displaced(&destination, plan))
        .map_err(|error| error.moved(staged.path(), output))?;
    staged.finish().to("write", output)?;
    let destination = Destination { root: output, survey };
    folders.iter().rev().try_for_each(|folder| destination.finish(folder))
}

/// Copies the intact files whose names went to others, and whose contents the copy would lack.
fn keep_displaced(destination: &Destination<'_>, plan: &Plan<'_>) -> Result<(), Error> {
    let survey = destination.survey;
    let on_disk = contents_after(survey, &plan.writes, 0..plan.writes.len());
    for file in plan.writes.iter().filter_map(Write::old_file) {
        if survey.copy_of[file]
            .is_some_and(|entry| !on_disk.contains(&survey.entries[entry as usize].digest))
        {
            let copy = destination.stage_as_found(file, false)?;
            copy.create_beside(KEPT_SUFFIX).to("keep a copy of", &survey.disk.path_of(file))?;
        }
    }
    Ok(())
}
