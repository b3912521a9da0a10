//! The three commands on a folder.

use std::collections::HashSet;
use std::path::Path;

use anyhow::Result;
use parity_file::{
    Change, Condition, Error, Finding, FolderProtection, FolderReport, ProtectedFolder,
};
use serde_json::{Value, json};
use staged_file::shown;

use super::summary::{self, Action, Margin, json_path};
use super::{Outcome, status_of};
use crate::{Status, note};

const CHANGES: [(Change, &str); 5] = [
    (Change::Damaged, "damaged"),
    (Change::Missing, "missing"),
    (Change::Edited, "edited"),
    (Change::New, "new"),
    (Change::Unreadable, "unreadable"),
];

/// The skipped names that the text lists.
const SHOWN_SKIPPED: usize = 8;

pub fn advice(error: &Error, folder: &ProtectedFolder) -> &'static str {
    match error {
        Error::Exists(path) if path == folder.recovery_path() => {
            "; `ecc verify` checks the folder against it, and --force renews it unless a file has rotted"
        }
        Error::Exists(_) => ", and a copy needs a new or empty folder",
        Error::Rot(_) => {
            ". The recovery file is left as it was: run `ecc repair`, or `touch` a file whose change you meant"
        }
        _ => "",
    }
}

fn json_paths<'a>(paths: impl Iterator<Item = &'a Path>) -> Value {
    paths.map(json_path).collect()
}

fn protection_text(folder: &ProtectedFolder, made: &FolderProtection) -> String {
    let mut text = format!(
        "{} {}",
        summary::counted(made.files, "file"),
        summary::protected(folder.recovery_path(), made.recovery_len, made.len, "files")
    );
    if !made.exclusions.is_empty() {
        text += &format!("\n  left out: {:?}", made.exclusions);
    }
    for path in made.skipped.iter().take(SHOWN_SKIPPED) {
        text += &format!(
            "\n  not protected, being a link, pipe, device or mount point: {}",
            shown(path)
        );
    }
    if made.skipped.len() > SHOWN_SKIPPED {
        text += &format!("\n  and {} more (--json lists them)", made.skipped.len() - SHOWN_SKIPPED);
    }
    text.extend(made.unreadable.iter().map(|(_, error)| format!("\n  not protected: {error}")));
    text
}

pub fn protect(folder: &ProtectedFolder, percent: u32) -> Result<Outcome> {
    let made = folder.protect(percent)?;
    if let Some(kept) = &made.kept_recovery {
        let (path, kept) = (shown(folder.path()), shown(kept));
        note!(
            "ecc: WARNING: the old recovery file may guard contents that {path} no longer has, so it \
             is kept as {kept}.\n  `ecc verify` with `--recovery {kept}` names them."
        );
    }
    let unreadable = made.unreadable.iter().map(|(path, _)| &**path);
    let fields = json!({
        "status": "protected",
        "files": made.files,
        "bytes": made.len,
        "recovery_bytes": made.recovery_len,
        "skipped": json_paths(made.skipped.iter().map(|path| &**path)),
        "unreadable": json_paths(unreadable.clone()),
        "exclusions": made.exclusions,
        "kept_recovery": made.kept_recovery.as_deref().map(json_path),
    });
    // Every disk has such a folder, which only root may read and which holds nothing of the user's.
    let missed = unreadable.filter(|path| !path.ends_with("lost+found")).count();
    let error = (missed > 0).then(|| {
        format!(
            "{missed} of the names in {} could not be read; --exclude leaves them out",
            shown(folder.path())
        )
    });
    Ok(Outcome::new(Status::Fine, protection_text(folder, &made), fields).with_error(error))
}

fn line(finding: &Finding, change: &str, action: Action) -> String {
    let fate = match (finding.condition, action) {
        _ if finding.error.is_some() => "",
        (Condition::BeyondRepair, _) => ", and beyond repair",
        (Condition::Repairable, Action::Repair | Action::Copy) => ", and restored",
        (Condition::Repairable, Action::DryRun) => ", and would be restored",
        (Condition::Intact, Action::Repair | Action::DryRun) => ", and left alone",
        _ => "",
    };
    let mut line = match &finding.moved_to {
        Some(to) => format!("\n  moved{fate}: {} -> {}", shown(&finding.path), shown(to)),
        None => format!("\n  {change}{fate}: {}", shown(&finding.path)),
    };
    if finding.may_be_rot && finding.condition == Condition::Intact {
        line += " (may be rot)";
    }
    if let Some(copy) = &finding.kept_copy {
        line += &format!(" (kept as it was in {})", shown(copy));
    }
    if let Some(error) = &finding.error {
        line += &format!(" ({error})");
    }
    line
}

fn with_change(report: &FolderReport, change: Change) -> impl Iterator<Item = &Finding> {
    report.findings.iter().filter(move |finding| finding.change == change)
}

fn doubtful(report: &FolderReport) -> impl Iterator<Item = &Finding> {
    report.findings.iter().filter(|finding| finding.may_be_rot)
}

fn verdict(report: &FolderReport, action: Action, is_complete: bool) -> &'static str {
    let is_left = |finding: &Finding| finding.change == Change::Damaged;
    match (report.condition, action) {
        _ if !is_complete => "not done in full",
        (Condition::Intact, _) if report.findings.is_empty() => "intact",
        (Condition::Intact, _) if report.findings.iter().any(is_left) => {
            "nothing to mend among what was chosen"
        }
        (Condition::Intact, _) if doubtful(report).next().is_some() => "edited, or perhaps damaged",
        (Condition::Intact, _) => "changed, with no sign of damage",
        (Condition::Repairable, _) if report.obstacle.is_some() => {
            "damaged, and `ecc repair -o` can write a mended copy"
        }
        (Condition::Repairable, Action::Verify) => "damaged, and `ecc repair` can mend it",
        (Condition::Repairable, Action::DryRun) => "would be repaired",
        (Condition::Repairable, _) => "repaired, and the hashes match",
        (Condition::BeyondRepair, _) => "partly beyond repair",
    }
}

/// A line for each finding. A moved file has one, not one for each of its names.
fn listing(report: &FolderReport, action: Action) -> (String, String) {
    let arrivals: HashSet<&Path> =
        report.findings.iter().filter_map(|finding| finding.moved_to.as_deref()).collect();
    let is_arrival = |finding: &Finding| {
        finding.change == Change::New && !finding.may_be_rot && arrivals.contains(&*finding.path)
    };
    let (mut counts, mut lines) = (String::new(), String::new());
    for (change, name) in CHANGES {
        let listed = || with_change(report, change).filter(|finding| !is_arrival(finding));
        match listed().filter(|finding| finding.moved_to.is_none()).count() {
            0 => {}
            count => counts += &format!(", {count} {name}"),
        }
        lines.extend(listed().map(|finding| line(finding, name, action)));
    }
    match report.findings.iter().filter(|finding| finding.moved_to.is_some()).count() {
        0 => (counts, lines),
        moved => (format!("{counts}, {moved} moved"), lines),
    }
}

fn text(report: &FolderReport, action: Action, is_complete: bool) -> String {
    let (counts, lines) = listing(report, action);
    let intact = summary::counted(report.intact_files, "file");
    let mut text =
        format!("{}: {intact} intact{counts}{lines}", verdict(report, action, is_complete));
    let is_any = |is_so: fn(&Finding) -> bool| report.findings.iter().any(is_so);
    if is_any(|finding| finding.change == Change::Unreadable)
        && report.condition == Condition::BeyondRepair
    {
        text += "\n  what cannot be read uses up parity, so more may be mended once it can";
    }
    if report.recovery_damaged {
        text += match (report.condition, action) {
            (Condition::BeyondRepair, _) => {
                "\n  the recovery file is damaged, and too much has changed to renew it as it was"
            }
            (_, Action::Repair) if report.recovery_renewed => {
                "\n  the recovery file was damaged, and is renewed"
            }
            _ => "\n  the recovery file is damaged",
        };
    }
    if action == Action::Verify {
        text += &format!("\n  {}", margin(report));
    }
    if action != Action::Copy
        && is_any(|finding| {
            finding.moved_to.is_some() && finding.condition == Condition::Repairable
        })
    {
        text += "\n  `ecc repair` brings the old names back; if you meant the moves, use \
                 `ecc repair --damaged-only`, and then `ecc protect --force`";
    }
    if report.condition == Condition::Intact
        && !report.findings.is_empty()
        && doubtful(report).next().is_none()
        && is_complete
        && !is_any(|finding| finding.change == Change::Damaged)
    {
        text += "\n  edits use up parity: if you meant these changes, `ecc protect --force` takes them in";
    }
    text
}

fn margin(report: &FolderReport) -> Margin {
    Margin { spare: report.margin, blocks: report.parity_blocks }
}

fn warnings(report: &FolderReport, action: Action) -> Vec<String> {
    let left = doubtful(report).filter(|finding| finding.condition == Condition::Intact).count();
    let of_rot = (left > 0).then(|| {
        format!(
            "{} changed in a way that may be rot. To compare with the old contents, use \
             `ecc repair --force -o OUT`; to undo the change, `ecc repair --force --only NAME`",
            summary::counted(left, "file")
        )
    });
    let of_margin = margin(report).warning(report.condition).filter(|_| action == Action::Verify);
    of_rot.into_iter().chain(of_margin).collect()
}

fn fields(report: &FolderReport, action: Action) -> Value {
    let paths = |is_listed: &dyn Fn(&Finding) -> bool| {
        json_paths(
            report
                .findings
                .iter()
                .filter(|finding| is_listed(finding))
                .map(|finding| &*finding.path),
        )
    };
    let moved = |finding: &Finding| {
        Some(json!({"from": json_path(&finding.path), "to": json_path(finding.moved_to.as_ref()?)}))
    };
    let mut fields = json!({
        "status": summary::status(report.condition, action),
        "intact_files": report.intact_files,
        "recovery_damaged": report.recovery_damaged,
        "unrepairable": paths(&|finding| finding.condition == Condition::BeyondRepair),
        "kept_copies": json_paths(report.findings.iter().filter_map(|found| found.kept_copy.as_deref())),
    });
    for (change, name) in CHANGES {
        fields[name] = paths(&|finding| finding.change == change);
    }
    fields["repairable"] = paths(&|finding| finding.condition == Condition::Repairable);
    fields["moved"] = report.findings.iter().filter_map(moved).collect();
    fields["may_be_rot"] = paths(&|finding| finding.may_be_rot);
    fields["margin"] = json!(margin(report).share());
    fields["margin_share"] = fields["margin"].clone();
    fields
}

/// With `is_strict`, what may be rot gives the status of damage.
pub fn judge(
    outcome: Result<FolderReport, Error>,
    action: Action,
    is_strict: bool,
) -> Result<Outcome> {
    let (report, failure) = match outcome {
        Err(Error::Incomplete { report, source, .. }) => {
            (*report, Some(format!("{:#}", anyhow::Error::from(*source))))
        }
        outcome => (outcome?, None),
    };
    let mut status = status_of(report.condition, action);
    if is_strict && doubtful(&report).next().is_some() {
        status = status.max(Status::Repairable);
    }
    let outcome =
        Outcome::new(status, text(&report, action, failure.is_none()), fields(&report, action));
    let error = failure.or(report.obstacle.as_deref().map(summary::obstacle));
    Ok(Outcome { warnings: warnings(&report, action), ..outcome }.with_error(error))
}
