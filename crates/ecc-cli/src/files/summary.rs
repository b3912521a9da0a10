//! A damage report in words and in JSON.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;
use std::path::Path;

use indicatif::HumanBytes;
use parity_file::{Condition, MAX_RANGES, Report, Salvage};
use serde_json::{Value, json};
use staged_file::shown;

/// The damaged ranges that the text lists.
const SHOWN_RANGES: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Verify,
    Repair,
    /// A repair that is written elsewhere.
    Copy,
    /// A repair that writes nothing.
    DryRun,
}

/// A path as JSON text. A byte that is no text becomes U+FFFD and its two hex digits, and so do the
/// bytes of U+FFFD itself, so that names that differ stay different.
pub fn json_path(path: &Path) -> Value {
    let escaped =
        |bytes: &[u8]| bytes.iter().map(|byte| format!("\u{fffd}{byte:02x}")).collect::<String>();
    let mut text = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        text += &chunk.valid().replace('\u{fffd}', &escaped("\u{fffd}".as_bytes()));
        text += &escaped(chunk.invalid());
    }
    if text.is_empty() { ".".into() } else { text.into() }
}

/// The parity that is not yet used up, in the worst stripe.
pub struct Margin {
    pub spare: usize,
    pub blocks: usize,
}

impl Margin {
    pub fn share(&self) -> f64 {
        self.spare as f64 / self.blocks as f64
    }

    /// One wrong byte in an unknown place takes two blocks.
    pub fn warning(&self, condition: Condition) -> Option<String> {
        let is_little = self.share() < 0.25 || self.spare < 2;
        let remedy = match condition {
            Condition::BeyondRepair => return None,
            Condition::Repairable => "repair it soon",
            Condition::Intact => "edits have used it up, so protect again",
        };
        is_little.then(|| {
            format!("little margin is left, and more damage may be beyond repair: {remedy}")
        })
    }
}

impl fmt::Display for Margin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { spare, blocks } = self;
        write!(
            f,
            "margin: {spare} of {blocks} parity blocks to spare in the worst stripe ({:.0}%)",
            100.0 * self.share()
        )
    }
}

pub fn margin(report: &Report) -> Margin {
    Margin { spare: report.margin, blocks: report.parity_blocks }
}

pub fn obstacle(cause: &str) -> String {
    format!("a repair in place would fail: {cause}")
}

fn size(bytes: u64) -> String {
    HumanBytes(bytes).to_string()
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// How many files of a run came to each status.
#[derive(Default)]
pub struct Totals(BTreeMap<String, usize>);

impl Totals {
    pub fn add(&mut self, status: &Value) {
        let name: &str = status.as_str().filter(|name| *name != "error").unwrap_or("failed");
        *self.0.entry(name.to_owned()).or_default() += 1;
    }

    pub fn line(&self, given: usize) -> String {
        let done: usize = self.0.values().sum();
        let counts: Vec<String> =
            self.0.iter().map(|(name, count)| format!("{count} {name}")).collect();
        let skipped: String = match given - done {
            0 => String::new(),
            count => format!("; {} skipped", counted(count, "recovery file")),
        };
        format!("{done} in all: {}{skipped}", counts.join(", "))
    }
}

pub fn protected(recovery: &Path, recovery_len: u64, len: u64, what: &str) -> String {
    let share: String = match len {
        0 => String::new(),
        _ => format!(", {:.1}% of the {what}", 100.0 * recovery_len as f64 / len as f64),
    };
    format!("protected by {} ({}{share})", shown(recovery), size(recovery_len))
}

pub fn status(condition: Condition, action: Action) -> &'static str {
    match (condition, action) {
        (Condition::Intact, _) => "intact",
        (Condition::Repairable, Action::Verify | Action::DryRun) => "repairable",
        (Condition::Repairable, _) => "repaired",
        (Condition::BeyondRepair, _) => "unrepairable",
    }
}

fn ranges(all: &[Range<u64>]) -> String {
    let shown = all.iter().take(SHOWN_RANGES);
    let shown: Vec<String> =
        shown.map(|range| format!("{}-{}", range.start, range.end.saturating_sub(1))).collect();
    let more = match all.len() - shown.len() {
        0 => String::new(),
        _ if all.len() == MAX_RANGES => " and very many more".to_owned(),
        count => format!(" and {count} more (--json lists them)"),
    };
    format!("{}{more}", shown.join(", "))
}

pub fn json_ranges(ranges: &[Range<u64>]) -> Value {
    ranges.iter().map(|range| json!([range.start, range.end])).collect()
}

pub fn salvaged(salvage: &Salvage) -> String {
    format!(
        "beyond repair, and the copy has all that could be mended\n  up to {} of its {} bytes are \
         still wrong, in the byte ranges {}",
        salvage.lost_bytes,
        salvage.report.len,
        ranges(&salvage.lost_ranges)
    )
}

fn findings(report: &Report, action: Action) -> Vec<String> {
    let is_lost = report.condition == Condition::BeyondRepair;
    let mut lines = Vec::new();
    match report.found_len {
        None => lines.push("the file was missing".to_owned()),
        Some(len) if report.shifts > 0 => lines.push(format!(
            "bytes were inserted or removed in {}, and the length went from {} to {len}",
            counted(report.shifts, "place"),
            report.len
        )),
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
        lines.push(format!("damaged byte ranges: {}", ranges(&report.damaged_ranges)));
    }
    if is_lost && report.found_len > Some(0) && report.damaged_bytes > report.len / 10 * 9 {
        lines.push("hardly a block matches, so this may be the wrong recovery file".to_owned());
    } else if is_lost {
        lines.push(
            "`ecc repair --salvage -o OUT` writes a copy with all that can be mended".to_owned(),
        );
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
        let verb = if action == Action::DryRun { "would be" } else { "is" };
        lines.push(format!(
            "its changes may be an edit, so it {verb} kept as it was in {}",
            shown(copy)
        ));
    }
    if report.condition == Condition::Repairable || !is_lost && action == Action::Verify {
        lines.push(margin(report).to_string());
    }
    lines
}

pub fn text(report: &Report, action: Action) -> String {
    let verdict = match (report.condition, action) {
        (Condition::BeyondRepair, _) => "beyond repair, and left as it was",
        (Condition::Repairable, Action::Verify) if report.is_file_damaged() && report.modified => {
            "edited or damaged, and `ecc repair -o` can write the old contents"
        }
        (Condition::Repairable, Action::Verify) if report.obstacle.is_some() => {
            "damaged, and `ecc repair -o` can write a mended copy"
        }
        (Condition::Repairable, Action::DryRun) => "would be repaired",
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
    json!({
        "status": status(report.condition, action),
        "bytes": report.len,
        "found_bytes": report.found_len,
        "damaged_bytes": report.damaged_bytes,
        "damaged_ranges": json_ranges(&report.damaged_ranges),
        "shifts": report.shifts,
        "recovery_damaged": report.recovery_damaged,
        "modified": report.modified,
        "parity_blocks": report.parity_blocks,
        "margin": report.margin,
        "margin_share": margin(report).share(),
        "kept_copy": report.kept_copy.as_deref().map(json_path),
    })
}
