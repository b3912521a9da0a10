//! Verifying and repairing a folder.

use std::fs;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

use staged_file::resolved;

use super::ProtectedFolder;
use super::findings::report;
use crate::act::{carry_out, copy_folder};
use crate::disk::{Bounds, Disk, Found};
use crate::format::{Kind, name_digest};
use crate::plan::{Options, Plan, Verdicts};
use crate::recovery::Recovery;
use crate::survey::{Form, Purpose, Survey};
use crate::{Change, Error, FolderReport};

fn survey<'a>(folder: &'a ProtectedFolder, purpose: &Purpose) -> Result<Survey<'a>, Error> {
    let target = &folder.target;
    let recovery = Recovery::open(&target.recovery, Some(Kind::Folder))?;
    let list = recovery.list()?;
    let is_entered = &|mount_point: &Path| list.reaches_into(mount_point);
    let disk = Disk::of_folder(
        &target.path,
        &Bounds { recovery: &target.recovery, exclusions: &list.exclusions, is_entered },
    )?;
    Survey::take(target, (recovery, list), disk, None, purpose)
}

/// Refuses the recovery file of a folder with another name and other files.
pub fn ensure_related(survey: &Survey<'_>, verdicts: &Verdicts) -> Result<(), Error> {
    let is_file_at_home =
        |entry: usize| survey.entries[entry].kind == Kind::File && survey.is_at_home(entry);
    let is_related = survey.parity.header().name_digest == name_digest(&survey.disk.root)
        || !survey.disk.found.iter().any(Found::is_file)
        || survey.copy_of.iter().any(Option::is_some)
        || (0..survey.entries.len()).any(is_file_at_home)
        || verdicts.files.values().any(|ailment| ailment.form != Form::Unclear)
        || verdicts
            .entries
            .values()
            .any(|verdict| matches!(verdict.change, Change::Damaged | Change::Unreadable));
    is_related
        .then_some(())
        .ok_or_else(|| Error::WrongRecovery(survey.parity.recovery.source.path.clone()))
}

/// A path as the list has it. It may be given from the folder, or as any way to the same place.
fn within(survey: &Survey<'_>, given: &Path) -> Result<PathBuf, Error> {
    let from_folder: PathBuf =
        given.components().filter(|part| *part != Component::CurDir).collect();
    let from_outside =
        resolved(given).strip_prefix(resolved(&survey.disk.root)).map(Path::to_owned).ok();
    let is_known = |path: &PathBuf| {
        survey.entries.iter().any(|entry| entry.path == *path)
            || survey.disk.found.iter().any(|found| found.path == *path)
    };
    [from_folder]
        .into_iter()
        .chain(from_outside)
        .find(is_known)
        .ok_or_else(|| Error::NotInFolder(given.to_owned()))
}

fn plan<'a>(
    folder: &ProtectedFolder,
    survey: &'a Survey<'a>,
) -> Result<(Plan<'a>, Options), Error> {
    let only = folder.only.iter().map(|given| within(survey, given)).collect::<Result<_, _>>()?;
    let options =
        Options { undoes_edits: folder.target.force, damaged_only: folder.damaged_only, only };
    let plan = Plan::new(survey, &options);
    ensure_related(survey, &plan.verdicts).map(|()| (plan, options))
}

pub fn verify(folder: &ProtectedFolder) -> Result<FolderReport, Error> {
    let survey = survey(folder, &Purpose::Check)?;
    let (plan, options) = plan(folder, &survey)?;
    report(&survey, &plan, &options).with_obstacles(&survey, &plan).finish()
}

pub fn in_place(folder: &ProtectedFolder) -> Result<FolderReport, Error> {
    let survey = survey(folder, &folder.target.purpose_in_place())?;
    let (plan, options) = plan(folder, &survey)?;
    let findings = report(&survey, &plan, &options);
    if folder.target.is_dry_run {
        return findings.with_obstacles(&survey, &plan).with_kept_names(&survey, &plan).finish();
    }
    let (outcomes, renewal) = carry_out(&survey, &plan);
    drop(plan);
    drop(survey);
    let renewed = renewal.install(&folder.target.recovery);
    let report = findings.with_outcomes(outcomes, matches!(renewed, Ok(true))).finish()?;
    renewed.and(Ok(report))
}

/// With `salvages`, the damaged files that are beyond repair are written too.
pub fn copy(
    folder: &ProtectedFolder,
    output: &Path,
    salvages: bool,
) -> Result<FolderReport, Error> {
    match fs::read_dir(output).map(|mut contents| contents.next()) {
        Ok(None) => {}
        Err(error) if error.kind() == ErrorKind::NotFound && !output.is_symlink() => {}
        _ => return Err(Error::Exists(output.to_owned())),
    }
    let survey = survey(
        folder,
        &if salvages { Purpose::Salvage } else { Purpose::Mend(std::env::temp_dir()) },
    )?;
    let (plan, options) = plan(folder, &survey)?;
    if !folder.target.is_dry_run {
        copy_folder(&survey, &plan, &options, output, salvages)?;
    }
    report(&survey, &plan, &options).finish()
}
