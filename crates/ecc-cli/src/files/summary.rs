//! A damage report in words and in JSON.

use std::path::Path;

use indicatif::HumanBytes;
use parity_file::{Condition, MAX_RANGES, Report};
use serde_json::{Value, json};

/// The damaged ranges that the text lists.
const SHOWN_RANGES: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Verify,
    Repair,
    /// A repair that is written elsewhere.
    Copy,
}

pub fn size(bytes: u64) -> String {
    HumanBytes(bytes).to_string()
}

fn status(report: &Report, action: Action) -> &'static str {
    match (report.condition, action) {
        (Condition::Intact, _) => "intact",
        (Condition::Repairable, Action::Verify) => "repairable",
        (Condition::Repairable, _) => "repaired",
        (Condition::BeyondRepair, _) => "unrepairable",
    }
}

fn ranges(report: &Report) -> String {
    let all = &report.damaged_ranges;
    let shown = all.iter().take(SHOWN_RANGES);
    let shown: Vec<String> =
        shown.map(|range| format!("{}-{}", range.start, range.end.saturating_sub(1))).collect();
    let more = match all.len() - shown.len() {
        0 => String::new(),
        _ if all.len() == MAX_RANGES => " and very many more".to_owned(),
        count => format!(" and {count} more (--json lists them)"),
    };
    format!("damaged byte ranges: {}{more}", shown.join(", "))
}

fn findings(report: &Report, action: Action) -> Vec<String> {
    let is_lost = report.condition == Condition::BeyondRepair;
    let mut lines = Vec::new();
    match report.found_len {
        None => lines.push("the file was missing".to_owned()),
        Some(len) if len < report.len => {
            lines.push(format!("{} cut off the end", size(report.len - len)))
        }
        Some(len) if len > report.len => {
            lines.push(format!("{} added at the end", size(len - report.len)))
        }
        Some(_) => {}
    }
    if report.damaged_bytes > 0 {
        let share = 100.0 * report.damaged_bytes as f64 / report.len as f64;
        let share = if share < 0.01 { "under 0.01".to_owned() } else { format!("{share:.2}") };
        let bound = if is_lost { "up to " } else { "" };
        lines.push(format!(
            "{bound}{} of {} bytes damaged ({share}%)",
            report.damaged_bytes, report.len
        ));
    }
    if !report.damaged_ranges.is_empty() {
        lines.push(ranges(report));
    }
    if is_lost && report.found_len > Some(0) && report.damaged_bytes > report.len / 10 * 9 {
        lines.push("hardly a block matches: bytes were inserted or removed, or this is the wrong recovery file".to_owned());
    }
    if report.recovery_damaged {
        let is_renewed = action == Action::Repair && !is_lost;
        lines.push(format!(
            "the recovery file {}",
            if is_renewed { "was damaged, and is renewed" } else { "is damaged" }
        ));
    }
    if report.modified && report.is_file_damaged() && action == Action::Verify {
        let remedy = if is_lost { "" } else { "; repair in place needs --force" };
        lines.push(format!("its modification time is newer or older than when it was protected, so this may be an edit{remedy}"));
    }
    if let Some(copy) = &report.kept_copy {
        lines.push(format!(
            "its length had changed, which may be an edit, so it is kept as it was in {}",
            copy.display()
        ));
    }
    if report.condition == Condition::Repairable {
        let (margin, parity) = (report.margin, report.parity_blocks);
        lines.push(format!(
            "margin: {margin} of {parity} parity blocks to spare in the worst stripe"
        ));
    }
    lines
}

pub fn text(report: &Report, action: Action) -> String {
    let verdict = match (report.condition, action) {
        (Condition::BeyondRepair, _) => "beyond repair, and left as it was",
        (Condition::Repairable, Action::Verify) if report.is_file_damaged() && report.modified => {
            "edited or damaged, and `ecc repair -o` can write the old contents"
        }
        (Condition::Repairable, Action::Verify) if report.is_file_damaged() => {
            "damaged, and `ecc repair` can mend it"
        }
        (Condition::Repairable, Action::Verify) => {
            "whole, but `ecc repair` should renew its recovery file"
        }
        _ if report.is_file_damaged() => "repaired, and its hash matches",
        _ => "intact",
    };
    findings(report, action).iter().fold(verdict.to_owned(), |text, line| text + "\n  " + line)
}

pub fn json(report: &Report, action: Action) -> Value {
    let ranges: Vec<[u64; 2]> =
        report.damaged_ranges.iter().map(|range| [range.start, range.end]).collect();
    json!({
        "status": status(report, action),
        "bytes": report.len,
        "found_bytes": report.found_len,
        "damaged_bytes": report.damaged_bytes,
        "damaged_ranges": ranges,
        "recovery_damaged": report.recovery_damaged,
        "modified": report.modified,
        "parity_blocks": report.parity_blocks,
        "margin": report.margin,
        "kept_copy": report.kept_copy.as_deref().map(Path::to_string_lossy),
    })
}
