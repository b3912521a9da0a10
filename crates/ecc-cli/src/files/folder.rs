//! The three commands on a folder.

use std::path::{Path, PathBuf};

use anyhow::Result;
use parity_file::{Change, Condition, Error, Finding, FolderReport, ProtectedFolder};
use serde_json::{Value, json};

use super::summary::{self, Action};
use super::{Outcome, status_of};
use crate::{Status, note};

const CHANGES: [(Change, &str); 4] = [
    (Change::Damaged, "damaged"),
    (Change::Missing, "missing"),
    (Change::Edited, "edited"),
    (Change::New, "new"),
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

/// A name on one line, which can neither move the cursor nor pass for another finding.
fn shown(path: &Path) -> String {
    let escaped = |letter: char| match letter.is_control() {
        true => letter.escape_default().to_string(),
        false => letter.to_string(),
    };
    match path.to_string_lossy().as_ref() {
        "" => ".".to_owned(),
        name => name.chars().map(escaped).collect(),
    }
}

fn json_paths<'a>(paths: impl Iterator<Item = &'a PathBuf>) -> Value {
    paths
        .map(|path| if *path == Path::new("") { ".".into() } else { path.to_string_lossy() })
        .collect()
}

pub fn protect(folder: &ProtectedFolder, percent: u32) -> Result<Outcome> {
    let made = folder.protect(percent)?;
    if let Some(kept) = &made.kept_recovery {
        let path = folder.path().display();
        let kept = kept.display();
        note!(
            "ecc: WARNING: the old recovery file may guard files that {path} no longer has, so it is \
             kept as {kept}.\n  `ecc verify` with `--recovery {kept}` names them."
        );
    }
    let mut text: String = format!(
        "{} {}",
        summary::counted(made.files, "file"),
        summary::protected(folder.recovery_path(), made.recovery_len, made.len, "files")
    );
    for path in made.skipped.iter().take(SHOWN_SKIPPED) {
        text += &format!("\n  not protected, being a link, pipe or device: {}", shown(path));
    }
    if made.skipped.len() > SHOWN_SKIPPED {
        text += &format!("\n  and {} more (--json lists them)", made.skipped.len() - SHOWN_SKIPPED);
    }
    let fields: Value = json!({
        "status": "protected",
        "files": made.files,
        "bytes": made.len,
        "recovery_bytes": made.recovery_len,
        "skipped": json_paths(made.skipped.iter()),
        "kept_recovery": made.kept_recovery.as_deref().map(Path::to_string_lossy),
    });
    Ok(Outcome { status: Status::Fine, text, fields })
}

fn line(finding: &Finding, change: &str, action: Action) -> String {
    let fate: &str = match (finding.condition, action) {
        (Condition::BeyondRepair, _) => ", and beyond repair",
        (Condition::Repairable, Action::Repair | Action::Copy) => ", and restored",
        (Condition::Intact, Action::Repair) => ", and left alone",
        _ => "",
    };
    let kept: String = match &finding.kept_copy {
        Some(copy) => format!(" (kept as it was in {})", shown(copy)),
        None => String::new(),
    };
    format!("\n  {change}{fate}: {}{kept}", shown(&finding.path))
}

fn with_change(report: &FolderReport, change: Change) -> impl Iterator<Item = &Finding> {
    report.findings.iter().filter(move |finding| finding.change == change)
}

fn text(report: &FolderReport, action: Action) -> String {
    let mut text: String = match (report.condition, action) {
        (Condition::Intact, _) if report.findings.is_empty() => "intact",
        (Condition::Intact, _) => "changed, with no sign of damage",
        (Condition::Repairable, Action::Verify) => "damaged, and `ecc repair` can mend it",
        (Condition::Repairable, _) => "repaired, and the hashes match",
        (Condition::BeyondRepair, _) => "partly beyond repair",
    }
    .to_owned();
    text += &format!(": {} intact", summary::counted(report.intact_files, "file"));
    for (change, name) in CHANGES {
        match with_change(report, change).count() {
            0 => {}
            count => text += &format!(", {count} {name}"),
        }
    }
    for (change, name) in CHANGES {
        text.extend(with_change(report, change).map(|finding| line(finding, name, action)));
    }
    if report.recovery_damaged {
        text += match (report.condition, action) {
            (Condition::BeyondRepair, _) => {
                "\n  the recovery file is damaged, and too much has changed to renew it as it was"
            }
            (_, Action::Repair) => "\n  the recovery file was damaged, and is renewed",
            _ => "\n  the recovery file is damaged",
        };
    }
    if report.condition == Condition::Intact && !report.findings.is_empty() {
        text += "\n  edits use up parity: if you meant these changes, `ecc protect --force` takes them in";
    }
    text
}

pub fn judge(report: &FolderReport, action: Action) -> Outcome {
    let lost = report.findings.iter().filter(|found| found.condition == Condition::BeyondRepair);
    let mut fields: Value = json!({
        "status": summary::status(report.condition, action),
        "intact_files": report.intact_files,
        "recovery_damaged": report.recovery_damaged,
        "unrepairable": json_paths(lost.map(|finding| &finding.path)),
        "kept_copies": json_paths(report.findings.iter().filter_map(|found| found.kept_copy.as_ref())),
    });
    for (change, name) in CHANGES {
        fields[name] = json_paths(with_change(report, change).map(|finding| &finding.path));
    }
    Outcome { status: status_of(report.condition, action), text: text(report, action), fields }
}
