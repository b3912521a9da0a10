//! What `decode` says of each word, and of them all.

use block_code::stream::Tally;
use serde_json::{Value, json};

/// `positions` is `None` for a word that failed.
pub fn line(word: u64, positions: Option<&[usize]>) -> Value {
    let status: &str = match positions {
        None => "failed",
        Some([]) => "clean",
        Some(_) => "corrected",
    };
    json!({"word": word, "status": status, "positions": positions.unwrap_or(&[])})
}

pub fn summary(tally: &Tally, unchecked: u64) -> String {
    let Tally { blocks, corrected, failed, changes, .. } = *tally;
    let clean: u64 = blocks - corrected - failed - unchecked;
    let plural: &str = if blocks == 1 { "" } else { "s" };
    let mut text: String =
        format!("{blocks} word{plural}: {clean} clean, {corrected} corrected, {failed} failed");
    if unchecked > 0 {
        text += &format!(", {unchecked} not checked");
    }
    if changes > 0 {
        text += &format!("; symbols changed: {changes}");
    }
    if let Some(first) = tally.first_failed {
        text += &format!("; failed words pass as received, the first is word {first}");
    }
    if failed > 0 && failed == blocks {
        text += "\nEvery word failed, so this may be the wrong code: `ecc identify` finds it from intact words.";
    }
    text
}
