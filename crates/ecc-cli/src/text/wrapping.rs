//! Noticing that short lines are really one word, cut by the program that printed it.

use super::Malformed;
use crate::note;

/// The symbols on a line of `od -An`, `xxd -p`, `xxd -i` and other programs that wrap hex.
const USUAL_WIDTHS: [usize; 7] = [12, 16, 30, 32, 38, 40, 64];

/// Watches the lines from the first on, while they are equally long and short of a word.
#[derive(Default)]
pub struct Wrapping {
    width: usize,
    lines: usize,
    total: usize,
    is_ruled_out: bool,
}

impl Wrapping {
    /// `len` and `word_len` count bytes, or the symbols that stand for them.
    pub fn add_line(&mut self, len: usize, word_len: usize) {
        if self.lines == 0 {
            self.width = len;
        }
        let follows_shorter: bool = self.total != self.lines * self.width;
        self.is_ruled_out |= len >= word_len || len > self.width || follows_shorter;
        self.lines += 1;
        self.total += len;
    }

    /// Refuses lines that end as a wrapped word would, and warns of others that may be one.
    pub fn finish(&self, word_len: usize, line: usize) -> Result<(), Malformed> {
        let is_usual: bool = USUAL_WIDTHS.contains(&self.width);
        if self.is_ruled_out || self.lines < 2 || !is_usual && self.width > 1 {
            return Ok(());
        }
        let doubt: String =
            format!("{} lines may be as many shortened words, or wrapped", self.lines);
        if self.total.is_multiple_of(word_len) && !self.total.is_multiple_of(self.width) {
            let cause: String = format!("the {doubt}; --read-as plain or --join-lines picks one");
            return Err(Malformed::at(line, "", 0, cause));
        }
        note!("ecc: the {doubt}; if their breaks mean nothing, use --join-lines");
        Ok(())
    }
}
