//! Verifying and repairing one file, as a list with one entry.

use std::io::Write;
use std::path::PathBuf;

use staged_file::Access;

use crate::act::carry_out;
use crate::data::Data;
use crate::date::{is_same, system_time};
use crate::disk::Disk;
use crate::format::{Digest, Entry, Kind, digest, name_digest};
use crate::plan::{Options, Plan};
use crate::recovery::{List, Recovery};
use crate::survey::{Purpose, Survey};
use crate::{Condition, Error, MAX_RANGES, ProtectedFile, Report, Salvage};

pub fn ensure_distinct(file: &ProtectedFile) -> Result<(), Error> {
    let are_files = file.path.is_file() && file.recovery.is_file();
    match are_files && same_file::is_same_file(&file.path, &file.recovery).unwrap_or(false) {
        true => Err(Error::SameFile(file.path.clone())),
        false => Ok(()),
    }
}

pub fn survey_with<'a>(
    file: &'a ProtectedFile,
    recovery: Recovery,
    disk: Disk,
    digests: Option<&[Digest]>,
    purpose: &Purpose,
) -> Result<Survey<'a>, Error> {
    let header = recovery.header;
    let entry = Entry {
        path: PathBuf::new(),
        kind: Kind::File,
        // Version 1 records none.
        access: Access { owner: 0, group: 0, mode: 0 },
        len: header.layout.len,
        modified: header.modified,
        digest: digest(header.hash),
    };
    let list = List { entries: vec![entry], exclusions: Default::default(), is_intact: true };
    Survey::take(file, (recovery, list), disk, digests, purpose)
}

/// Refuses the recovery file of a file with another name and other contents.
fn ensure_related(survey: &Survey<'_>) -> Result<(), Error> {
    let (tally, header) = (&survey.tally, survey.parity.header());
    let present =
        survey.disk.found.first().map_or(0, |found| found.len).min(header.layout.len.max(1));
    // One bit fails a block, so without a mend only a near-complete mismatch tells anything.
    let is_unrelated = tally.right_bytes * if tally.has_failed { 32 } else { 2 } < present;
    match is_unrelated
        && !survey.is_at_home(0)
        && header.name_digest != name_digest(&survey.work().file.path)
    {
        true => Err(Error::WrongRecovery(survey.parity.recovery.source.path.clone())),
        false => Ok(()),
    }
}

fn survey<'a>(file: &'a ProtectedFile, purpose: &Purpose) -> Result<Survey<'a>, Error> {
    let disk = Disk::of_file(&file.path)?;
    let recovery = match Recovery::open(&file.recovery, Some(Kind::File)) {
        // With both missing, the name that the user gave is the one to complain of.
        Err(error @ Error::Io { .. }) => return disk.ensure_present().and(Err(error)),
        outcome => outcome?,
    };
    ensure_distinct(file)?;
    let survey = survey_with(file, recovery, disk, None, purpose)?;
    ensure_related(&survey).map(|()| survey)
}

fn report(survey: &Survey<'_>) -> Report {
    let (header, tally, found) = (survey.parity.header(), &survey.tally, survey.disk.found.first());
    let (len, is_lost) = (header.layout.len, !survey.is_restorable(0));
    let mut report = Report {
        condition: match survey.is_at_home(0) && !tally.recovery_damaged {
            _ if is_lost => Condition::BeyondRepair,
            true => Condition::Intact,
            false => Condition::Repairable,
        },
        len,
        found_len: found.map(|found| found.len),
        damaged_bytes: tally.damaged_bytes,
        damaged_ranges: survey.trial.as_ref().map_or(Vec::new(), |trial| trial.damaged.ranges()),
        shifts: survey.placements.get(&0).map_or(0, |placement| placement.shifts(&(0..len))),
        recovery_damaged: tally.recovery_damaged,
        modified: found.is_some_and(|found| !is_same(header.modified, found.modified)),
        protected_date: system_time(header.modified),
        parity_blocks: header.layout.parity_rows,
        margin: if is_lost { 0 } else { header.layout.parity_rows - tally.spent },
        kept_copy: None,
        obstacle: None,
    };
    if is_lost && survey.trial.is_none() {
        let present = report.found_len.unwrap_or(0);
        report.damaged_bytes = len - present;
        report.damaged_ranges.push(present..len);
    } else if is_lost && report.damaged_ranges.is_empty() {
        report.damaged_ranges.push(0..len);
    }
    report
}

fn restorable(survey: &Survey<'_>) -> Result<Report, Error> {
    let report = report(survey);
    if survey.is_restorable(0) {
        return Ok(report);
    }
    survey.disk.found.first().map_or(Ok(()), |_| survey.disk.ensure_untouched(0))?;
    Err(Error::BeyondRepair(Box::new(report)))
}

pub fn verify(file: &ProtectedFile) -> Result<Report, Error> {
    let survey = survey(file, &Purpose::Check)?;
    let plan = Plan::new(&survey, &Options { undoes_edits: true, ..Options::default() });
    Ok(Report { obstacle: plan.obstacle(&survey).map(|error| error.in_full()), ..report(&survey) })
}

pub fn in_place(file: &ProtectedFile) -> Result<Report, Error> {
    let survey = survey(file, &file.purpose_in_place())?;
    let mut report = restorable(&survey)?;
    let plan = Plan::new(&survey, &Options { undoes_edits: file.force, ..Options::default() });
    if plan.writes.is_empty() && report.is_file_damaged() {
        return Err(Error::Modified(file.path.clone()));
    }
    if file.is_dry_run {
        report.kept_copy = plan.kept_names(&survey).next().map(|(_, kept)| kept);
        return plan.obstacle(&survey).map_or(Ok(report), Err);
    }
    let (mut outcomes, renewal) = carry_out(&survey, &plan);
    report.kept_copy = outcomes
        .pop_first()
        .map_or(Ok(None), |(_, outcome)| outcome)?
        .map(|kept| std::path::absolute(&kept).unwrap_or(kept));
    drop(plan);
    drop(survey);
    renewal.install(&file.recovery).and(Ok(report))
}

/// Writes the best bytes that there are, and returns whether they are the original ones.
fn write_out(survey: &Survey<'_>, output: &mut dyn Write) -> Result<bool, Error> {
    survey.work().plan(1);
    let hash = survey
        .with_original(0, |original| survey.work().copy(original, 0..original.len(), output))?;
    survey.disk.failure.check()?;
    Ok(hash == survey.parity.header().hash)
}

pub fn copy(file: &ProtectedFile, output: &mut dyn Write) -> Result<Report, Error> {
    let survey = survey(file, &Purpose::Mend(std::env::temp_dir()))?;
    let report = restorable(&survey)?;
    match file.is_dry_run || write_out(&survey, output)? {
        true => Ok(report),
        false => Err(Error::Changed(file.path.clone())),
    }
}

pub fn salvage(file: &ProtectedFile, output: &mut dyn Write) -> Result<Salvage, Error> {
    let survey = survey(file, &Purpose::Salvage)?;
    let report = match restorable(&survey) {
        Err(Error::BeyondRepair(report)) if survey.trial.is_some() => *report,
        outcome => outcome?,
    };
    if !file.is_dry_run && write_out(&survey, output)? != survey.is_restorable(0) {
        return Err(Error::Changed(file.path.clone()));
    }
    let Some(trial) = survey.trial.as_ref().filter(|_| !survey.is_restorable(0)) else {
        return Ok(Salvage { report, lost_ranges: Vec::new(), lost_bytes: 0 });
    };
    let whole = 0..trial.len();
    // Without its checksums any stripe may be wrong, and so may one that fooled them.
    if trial.tally.is_unconfirmed || !trial.tally.has_failed {
        return Ok(Salvage { report, lost_bytes: whole.end, lost_ranges: vec![whole] });
    }
    let mut lost_ranges = trial.lost.ranges();
    if let Some(last) = lost_ranges.get_mut(MAX_RANGES - 1) {
        last.end = whole.end;
    }
    Ok(Salvage { report, lost_ranges, lost_bytes: trial.tally.lost_bytes })
}
