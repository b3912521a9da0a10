//! The three commands on one file.

use std::io::Write;
use std::path::Path;

use anyhow::Result;
use parity_file::{Condition, Error, ProtectedFile, Report, Salvage};
use serde_json::json;
use staged_file::shown;

use super::summary::{self, Action, json_path};
use super::{Outcome, status_of};
use crate::inputs::ensure_is_no_input;
use crate::io::{Input, Output};
use crate::{Status, note};

/// Up to this size, a file is checked so that the advice about its recovery file can be exact.
const QUICKLY_CHECKED: u64 = 256 << 20;

/// New parity would make rot permanent, so it is advised only where there is none.
fn advice_on_existing(file: &ProtectedFile) -> &'static str {
    let is_small: bool = file.path().metadata().is_ok_and(|found| found.len() <= QUICKLY_CHECKED);
    match is_small.then(|| file.verify()) {
        Some(Ok(report)) if !report.is_file_damaged() => {
            ", and the file matches it; --force replaces it"
        }
        Some(Ok(report)) if !report.modified => {
            ", and the file differs from it but has the same date: that looks like rot, so run `ecc repair`"
        }
        Some(Ok(_)) => {
            ", and the file's contents and date both differ from it; if you edited the file, \
             --force replaces it, and if not, run `ecc verify`"
        }
        Some(Err(Error::NotRecovery(_))) => ", and is no recovery file, or one that is beyond use",
        _ => "; `ecc verify` checks the file against it",
    }
}

pub fn advice(error: &Error, file: &ProtectedFile) -> &'static str {
    match error {
        Error::Exists(_) => advice_on_existing(file),
        Error::Modified(_) => {
            "; -o writes the old contents elsewhere, to compare, and --force undoes the changes"
        }
        _ => "",
    }
}

pub fn judge(outcome: Result<Report, Error>, action: Action) -> Result<Outcome> {
    let report: Report = match outcome {
        Err(Error::BeyondRepair(report)) => *report,
        outcome => outcome?,
    };
    let status = status_of(report.condition, action);
    let outcome =
        Outcome::new(status, summary::text(&report, action), summary::json(&report, action));
    let warning =
        summary::margin(&report).warning(report.condition).filter(|_| action == Action::Verify);
    let error = report.obstacle.as_deref().map(summary::obstacle);
    Ok(Outcome { warnings: warning.into_iter().collect(), ..outcome }.with_error(error))
}

/// For a file that is missing, and is to stay so.
pub fn left_missing(file: &ProtectedFile) -> Result<Outcome> {
    let fields = summary::json(&file.verify()?, Action::Verify);
    Ok(Outcome::new(Status::Fine, "missing, and left alone".to_owned(), fields))
}

fn warn_of_rot(file: &ProtectedFile, kept: &Path) {
    let (path, kept) = (shown(file.path()), shown(kept));
    note!(
        "ecc: WARNING: {path} does not match its old recovery file, and was not plainly edited, so \
         it may have rotted.\n  The old recovery file is kept as {kept}.\n  To get the old \
         contents, run `ecc repair` on the file with `--recovery {kept} -o OUT`."
    );
}

pub fn protect(file: &ProtectedFile, percent: u32) -> Result<Outcome> {
    let made = file.protect(percent)?;
    if let Some(kept) = &made.kept_recovery {
        warn_of_rot(file, kept);
    }
    let hash: String = made.hash.iter().map(|byte| format!("{byte:02x}")).collect();
    let fields = json!({
        "status": "protected",
        "bytes": made.len,
        "recovery_bytes": made.recovery_len,
        "blake3": hash,
        "kept_recovery": made.kept_recovery.as_deref().map(json_path),
    });
    let text = summary::protected(file.recovery_path(), made.recovery_len, made.len, "file");
    Ok(Outcome::new(Status::Fine, text, fields))
}

/// Lets `write` fill an output, which is kept only if it succeeds. It gets the original's date.
fn write_elsewhere<T>(
    file: &ProtectedFile,
    (path, action): (&Path, Action),
    write: impl FnOnce(&mut dyn Write) -> Result<T, Error>,
    report_of: fn(&T) -> &Report,
) -> Result<Result<T, Error>> {
    let sources = [file.path(), file.recovery_path()].into_iter().filter(|source| source.is_file());
    let sources: Vec<Input> =
        sources.map(|source| Input::open(Some(source))).collect::<Result<_>>()?;
    if action == Action::DryRun {
        return ensure_is_no_input(Some(path)).map(|()| write(&mut std::io::sink()));
    }
    let mut output = Output::create(Some(path), sources.first())?;
    let outcome: Result<T, Error> = write(&mut output);
    if let Ok(done) = &outcome {
        output.finish_dated(report_of(done).protected_date)?;
    }
    Ok(outcome)
}

pub fn copy(file: &ProtectedFile, path: &Path, action: Action) -> Result<Outcome> {
    judge(
        write_elsewhere(file, (path, action), |output| file.repair_to(output), |report| report)?,
        action,
    )
}

pub fn salvage(file: &ProtectedFile, path: &Path, action: Action) -> Result<Outcome> {
    let written = write_elsewhere(
        file,
        (path, action),
        |output| file.salvage_to(output),
        |salvage| &salvage.report,
    );
    let salvage: Salvage = match written? {
        Ok(salvage) => salvage,
        Err(error) => return judge(Err(error), action),
    };
    let mut outcome: Outcome = judge(Ok(salvage.report.clone()), action)?;
    outcome.fields["lost_bytes"] = json!(salvage.lost_bytes);
    outcome.fields["lost_ranges"] = summary::json_ranges(&salvage.lost_ranges);
    if salvage.report.condition == Condition::BeyondRepair {
        outcome.text = summary::salvaged(&salvage);
    }
    Ok(outcome)
}
