//! Repairing a folder in place.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use staged_file::{Finished, folder_of};

use super::destination::{Destination, missing_folders, stage_original, to_restore};
use super::stream::{Member, Stream};
use super::survey::Survey;
use super::trial::Trial;
use super::walk::Found;
use crate::data::Lenient;
use crate::error::Attempt;
use crate::file::KEPT_SUFFIX;
use crate::format::{Digest, Entry, Kind, write_list};
use crate::work::Work;
use crate::writing::Writer;
use crate::{Change, Condition, Error, FolderReport, ProtectedFile};

/// Whether a file has lost its tail and nothing else.
fn is_only_cut_short(
    survey: &Survey<'_>,
    trial: &Trial<'_>,
    place: usize,
    found: &Found,
) -> Result<bool, Error> {
    if found.len >= survey.entries[place].len {
        return Ok(false);
    }
    let work: &Work<'_> = &survey.parity.work;
    let start: u64 = trial.stream.range(place).start;
    let now = work.hash(&Lenient(&Member::open(survey.root(), found)?), 0..found.len)?;
    Ok(now == work.hash(trial.data(), start..start + found.len)?)
}

/// Returns where the file that was there is kept, if it may hold an edit.
fn restore_in_place(
    destination: &Destination<'_>,
    survey: &Survey<'_>,
    trial: &Trial<'_>,
    place: usize,
) -> Result<Option<PathBuf>, Error> {
    let entry: &Entry = &survey.entries[place];
    let path: PathBuf = survey.root().join(&entry.path);
    let finished: Finished = stage_original(destination, survey, trial, place)?;
    let Some(found) = survey.fates[place].namesake.map(|found| &survey.found[found]) else {
        return finished.create_new().map(|()| None).to("write", &path);
    };
    let looks_like_rot: bool = survey.fates[place].change == Some(Change::Damaged)
        && (found.len == entry.len || is_only_cut_short(survey, trial, place, found)?);
    found.ensure_same_contents(survey.root())?;
    match looks_like_rot {
        true => finished.replace().map(|()| None).to("write", &path),
        false => finished.replace_and_keep(KEPT_SUFFIX).map(Some).to("write", &path),
    }
}

fn scratch_folder(folder: &ProtectedFile) -> &Path {
    if folder.path.is_dir() { &folder.path } else { folder_of(&folder.path) }
}

/// Writes the recovery file again as it was, from the files as they were.
fn renew_recovery(folder: &ProtectedFile) -> Result<(), Error> {
    let survey = Survey::open(folder)?;
    let work: &Work<'_> = &survey.parity.work;
    let stream: Stream<'_> = survey.stream();
    let trial: Trial<'_> = survey.try_repair(&stream, scratch_folder(folder))?;
    let writer = Writer::create(work, survey.parity.recovery.source.as_origin())?;
    let digests: Vec<Digest> =
        writer.write_parity(trial.data(), |data| stream.digests(work, data))?;
    if let Some((entry, _)) =
        survey.entries.iter().zip(digests).find(|(entry, digest)| entry.digest != *digest)
    {
        return Err(Error::Changed(folder.path.join(&entry.path)));
    }
    let list: Vec<u8> = write_list(&survey.entries);
    if blake3::hash(&list) != survey.parity.header().hash {
        let cause: &str = "not one that this system can write again";
        return Err(Error::BadList { path: folder.recovery.clone(), cause });
    }
    writer.write_list(&list)?;
    let finished: Finished = writer.finish(*survey.parity.header())?;
    // Windows does not rename over a file that is open.
    drop(trial);
    drop(stream);
    drop(survey);
    finished.replace().to("write", &folder.recovery)
}

fn restore_all(folder: &ProtectedFile) -> Result<FolderReport, Error> {
    let survey = Survey::open(folder)?;
    let stream: Stream<'_> = survey.stream();
    let trial: Trial<'_> = survey.try_repair(&stream, scratch_folder(folder))?;
    let mut report: FolderReport = survey.report(&trial);
    let destination = Destination { root: survey.root(), work: &survey.parity.work };
    let files: Vec<usize> = to_restore(&survey, &trial, Kind::File);
    let restore = |&place: &usize| restore_in_place(&destination, &survey, &trial, place);
    let (kept_copies, folders_made) = destination
        .with_folders(&missing_folders(&survey, &trial)?, || {
            files.par_iter().map(restore).collect::<Vec<_>>()
        });
    folders_made?;
    for (&place, kept_copy) in files.iter().zip(kept_copies) {
        let path: &Path = &survey.entries[place].path;
        let finding = report.findings.binary_search_by(|finding| finding.path.as_path().cmp(path));
        report.findings[finding.expect("what is restored was found changed")].kept_copy =
            kept_copy?;
    }
    Ok(report)
}

pub fn in_place(folder: &ProtectedFile) -> Result<FolderReport, Error> {
    let report: FolderReport = restore_all(folder)?;
    if report.recovery_damaged && report.condition == Condition::Repairable {
        renew_recovery(folder).map_err(|error| Error::NotRenewed(Box::new(error)))?;
    }
    Ok(report)
}
