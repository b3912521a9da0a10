//! The source code around numbers: comments, declarations, constructors and type suffixes.
//!
//! What is recognised is overwritten with spaces, so that columns keep their numbers. Whatever is not
//! stays, and is refused later as no number.

use std::ops::Range;

use regex_lite::Regex;

use super::lines::Line;
use super::{Malformed, pattern};

/// What spreadsheets put in a cell that failed. Read as comments, these would drop symbols.
const CELL_ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"];

pub fn blank(text: &mut String, range: Range<usize>) {
    let spaces: String = " ".repeat(text[range.clone()].chars().count());
    text.replace_range(range, &spaces);
}

/// Blanks the first group of every match, and says whether there was any.
fn blank_all(text: &mut String, pattern: &Regex) -> bool {
    let groups: Vec<Range<usize>> =
        pattern.captures_iter(text).filter_map(|found| Some(found.get(1)?.range())).collect();
    let mut blanked: String = String::with_capacity(text.len());
    let mut done: usize = 0;
    for group in &groups {
        blanked += &text[done..group.start];
        blanked.extend(text[group.clone()].chars().map(|_| ' '));
        done = group.end;
    }
    *text = blanked + &text[done..];
    !groups.is_empty()
}

/// Whether a line has nothing that any notation but the plainest could claim.
pub fn is_bare(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_hexdigit() || b" \t,;?xX.+".contains(&byte))
        && !text.contains("..")
}

/// Comments, which may run over several lines.
#[derive(Default)]
pub struct Comments {
    is_open: bool,
}

impl Comments {
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    pub fn blank(&mut self, text: &mut String) {
        // A mark within a string of bytes is data.
        let starts = pattern!(
            r#"\b[bB]'(\\.|[^'\\])*'|"(\\.|[^"\\])*\\x(\\.|[^"\\])*"|\b[bB]"(\\.|[^"\\])*"|#|/\*|\B//|\B%[ %]"#
        );
        let mut done: usize = 0;
        loop {
            if self.is_open {
                let end: Option<usize> = text[done..].find("*/").map(|at| done + at + 2);
                let kept: usize = text.len() - end.unwrap_or(text.len());
                self.is_open = end.is_none();
                blank(text, done..text.len() - kept);
                done = text.len() - kept;
            }
            let Some(found) = starts.find_at(text, done) else { return };
            let start: usize = found.start();
            let end: usize = found.end();
            match found.as_str() {
                "/*" => {
                    self.is_open = true;
                    blank(text, start..end);
                }
                "#" if CELL_ERRORS.iter().any(|error| text[start..].starts_with(error)) => {}
                "#" | "//" | "% " | "%%" => return text.truncate(start),
                _ => {}
            }
            done = end;
        }
    }
}

/// What stood around the numbers of a line.
#[derive(Clone, Copy, Default)]
pub struct Wrapper {
    pub is_source: bool,
    /// Whether it starts a statement of C, in which strings on several lines are one.
    pub opens_statement: bool,
    /// Whether MATLAB's dots join it to the next line.
    pub continues: bool,
}

/// Arrays whose elements are not all written out.
fn refuse_shorthand(line: &Line) -> Result<(), Malformed> {
    let repeated = pattern!(
        r"(?:(?:\b(?:let|const|static)\b[^=]*=\s*&?|vec!\s*)\[\s*\w+\s*;|\[\s*\w+[ui]\d+\s*;)\s*\w+\s*\]|=\s*\{\s*0\s*\}"
    );
    let elided = pattern!(r"(\.\.\.|…)\s*\S|^\s*(\.\.\.|…)");
    let found = [
        (repeated, "this array repeats one value; write its elements out"),
        (elided, "numbers are left out here; print the whole array"),
    ];
    match found
        .into_iter()
        .find_map(|(pattern, cause)| Some((pattern.find(&line.text)?.start(), cause)))
    {
        Some((offset, cause)) => Err(Malformed::at(line.number, &line.text, offset, cause)),
        None => Ok(()),
    }
}

/// Blanks the code of Python, NumPy, C, Java, Rust, MATLAB and LaTeX.
pub fn unwrap(line: &mut Line) -> Result<Wrapper, Malformed> {
    refuse_shorthand(line)?;
    let text: &mut String = &mut line.text;
    let opens_statement: bool = pattern!(r"\]\s*=|=\s*$").is_match(text);
    // The length that `xxd -i` adds, and what MATLAB prints over an array.
    blank_all(
        text,
        pattern!(
            r"^(\s*(?:unsigned int \w+_(?:len|LEN) = \d+;|\d+[×x]\d+ \w+ (?:row vector|matrix|array))\s*)$"
        ),
    );
    let keywords = pattern!(r"((?:,\s*)?\b(?:dtype|order|shape)\s*=\s*(?:\([^)]*\)|[^,)]*))");
    let declaration = pattern!(
        r"^(\s*(?:>>>?\s*)?(?:Out\[\d+\]:|[A-Za-z_][\w\s:;<>*&\[\].,']*=))",
        r#"\s*(?:$|[\[({&*"']|[A-Za-z_][\w.]*\s*[(!'"]|new\b)"#,
    );
    let constructor = pattern!(
        r"(\b(?:\w+\.)?(?:array|asarray|bytes|bytearray|fromhex|unhexlify|GF\d*|gf|double|logical|list|tuple|Uint8Array))",
        r#"\s*\(\s*(?:$|[\[('"]|[bB]['"])"#,
    );
    let small_parts = pattern!(
        r"(\b(?:\w+\.)?u?int\d+\b|\bvec!|\bnew\b(?:\s+(?:byte|int|short)\s*\[\s*\])?|\(\s*(?:byte|u?int\d+_t|(?:unsigned )?char)\s*\))",
    );
    let mut is_source: bool = blank_all(text, keywords);
    is_source |= blank_all(text, declaration);
    if blank_all(text, constructor) {
        is_source = true;
        // The type code of Python's `array`, and the field of MATLAB's `gf`.
        blank_all(text, pattern!(r#"\(\s*(['"][bBhHiIlL]['"]\s*,)"#));
    }
    is_source |= blank_all(text, small_parts);
    if is_source {
        blank_all(text, pattern!(r"\](\s*(?:,\s*\d+\s*)+)\)"));
    }
    blank_all(text, pattern!(r#"([&*])\s*(?:\[|b")"#));
    is_source |= blank_all(
        text,
        pattern!(r"\b(?:0[xX][0-9a-fA-F]+|0[bB][01]+|\d+)(_?[ui](?:8|16|32|64)|[uU][lL]*)\b"),
    );
    if text.contains("\\alpha") {
        blank_all(text, pattern!(r"([$&]|\\[\\,;])"));
    }
    let continues: bool = blank_all(text, pattern!(r"(\.\.\.)\s*$"));
    Ok(Wrapper { is_source, opens_statement, continues })
}

/// Turns the marks in `01:02:03` and `01-02-03` into spaces.
pub fn split_hex_pairs(text: &mut String) {
    let pairs = pattern!(
        r#"^[\s"']*(?:[0-9a-fA-F?]{1,2}(?::[0-9a-fA-F?]{1,2})+:?|[0-9a-fA-F?]{2}(?:-[0-9a-fA-F?]{2})+)[\s"',]*$"#
    );
    if pairs.is_match(text) {
        *text = text.replace([':', '-'], " ");
    }
}
