//! Writing a repaired copy of a folder.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use rayon::prelude::*;
use staged_file::{Access, Finished};

use super::destination::{Destination, Item, missing_folders, stage_original, to_restore};
use super::stream::{Member, Stream};
use super::survey::Survey;
use super::trial::Trial;
use super::walk::Found;
use crate::error::Attempt;
use crate::format::Kind;
use crate::{Change, Error, FolderReport, ProtectedFile};

/// What a copy has of the damaged files that are beyond repair.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lost {
    LeaveOut,
    Salvage,
}

/// Whether the folder for a copy is there already, and so empty.
fn is_there_and_empty(output: &Path) -> Result<bool, Error> {
    match fs::read_dir(output).map(|mut contents| contents.next()) {
        Ok(None) => Ok(true),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(false),
        _ => Err(Error::Exists(output.to_owned())),
    }
}

pub fn copy(folder: &ProtectedFile, output: &Path, lost: Lost) -> Result<FolderReport, Error> {
    let is_root_there: bool = is_there_and_empty(output)?;
    let survey = Survey::open(folder)?;
    let root: &Path = survey.root();
    let stream: Stream<'_> = survey.stream();
    let trial: Trial<'_> = survey.try_repair(&stream, &std::env::temp_dir())?;
    let destination = Destination { root: output, work: &survey.parity.work };

    let mut from_parity: Vec<usize> = to_restore(&survey, &trial, Kind::File);
    let mut is_replaced: Vec<bool> = vec![false; survey.found.len()];
    for (place, fate) in survey.fates.iter().enumerate().filter(|(_, fate)| survey.is_wanted(fate))
    {
        let is_damaged: bool = fate.change == Some(Change::Damaged);
        if let Some(found) = fate.namesake {
            is_replaced[found] = is_damaged || trial.restorable[place];
        }
        if is_damaged && !trial.restorable[place] && lost == Lost::Salvage {
            from_parity.push(place);
        }
    }
    let of_kind = |kind: Kind| {
        let kept = survey.found.iter().zip(&is_replaced).filter(|(_, is_replaced)| !**is_replaced);
        kept.map(|(found, _)| found).filter(move |found| found.kind == Some(kind))
    };
    let as_they_are: Vec<&Found> = of_kind(Kind::File).collect();
    let mut folders: Vec<Item<'_>> =
        of_kind(Kind::Folder).map(|found| Item::as_found(root, found)).collect::<Result<_, _>>()?;
    folders.extend(missing_folders(&survey, &trial)?);
    if is_root_there {
        // It guards what is copied into it as the original does.
        let access: Access = folders.remove(0).access;
        staged_file::set_folder_access(output, access.open_to_owner())
            .to("set the mode of", output)?;
    }

    let restore = |&place: &usize| {
        let finished: Finished = stage_original(&destination, &survey, &trial, place)?;
        finished.create_new().to("write", &output.join(&survey.entries[place].path))
    };
    let copy = |found: &&Found| {
        let file = Member::open(root, found)?;
        let (finished, _) =
            destination.stage(&Item::as_found(root, found)?, &file, 0..found.len)?;
        found.ensure_same_contents(root)?;
        finished.create_new().to("write", &output.join(&found.path))
    };
    let (files_written, folders_made) = destination.with_folders(&folders, || {
        from_parity.par_iter().try_for_each(restore)?;
        as_they_are.par_iter().try_for_each(copy)
    });
    folders_made.and(files_written)?;
    Ok(survey.report(&trial))
}
