//! Arrays: those that run over several lines, and those that hold several words.

use super::lines::MAX_LINE_BYTES;
use super::{Grammar, Malformed, Passage, Token};

const OPENERS: [char; 3] = ['[', '{', '('];
const CLOSERS: [char; 3] = [']', '}', ')'];

/// NumPy wraps a row near column 75, so a shorter line without commas is a row of MATLAB's.
const WRAPPED_LEN: usize = 60;

fn depth_after(depth: usize, text: &str) -> usize {
    text.chars().fold(depth, |depth, mark| {
        (depth + usize::from(OPENERS.contains(&mark)))
            .saturating_sub(CLOSERS.contains(&mark).into())
    })
}

/// The rows of a matrix, unless they make up one word or are whole words anyway.
fn rows(array: Passage, depth: usize, is_continued: bool, grammar: &dyn Grammar) -> Vec<Passage> {
    let text: &str = &array.text;
    if depth == 0 && !text.contains(OPENERS) {
        return vec![array];
    }
    let breaks_at_lines: bool =
        !is_continued && !text.contains(',') && text.lines().all(|line| line.len() < WRAPPED_LEN);
    let mut depth: usize = depth;
    let mut starts: Vec<usize> = vec![0];
    let mut tokens: usize = 0;
    for token in array.tokens() {
        depth = depth_after(depth, token.gap);
        let is_next_list: bool =
            depth > 1 && token.gap.contains(CLOSERS) && token.gap.contains(OPENERS);
        let is_next_row: bool =
            depth > 0 && (token.gap.contains(';') || breaks_at_lines && token.gap.contains('\n'));
        let is_next_string: bool = depth > 0 && token.is_in_quotes() && token.text.len() > 4;
        if tokens > 0 && (is_next_list || is_next_row || is_next_string) {
            starts.push(token.offset);
        }
        tokens += 1;
    }
    let is_column: bool =
        starts.len() == tokens && !array.tokens().all(|token| token.is_in_quotes());
    if starts.len() == 1 || is_column || grammar.count(&array) == Some(grammar.word_len()) {
        return vec![array];
    }
    let rows: Vec<Passage> = array.split(&starts);
    if rows.iter().all(|row| grammar.is_whole(row)) { vec![array] } else { rows }
}

/// Joins the lines of an array.
#[derive(Default)]
pub struct Arrays {
    /// The brackets that are open.
    depth: usize,
    is_source: bool,
    /// An unfinished row, and the brackets that were open before it.
    pending: Option<(Passage, usize)>,
    /// The line that it ends on.
    last_line: usize,
    /// Whether dots have joined any of its lines.
    is_continued: bool,
}

fn ends_row(line: &Passage) -> bool {
    let mut tokens = line.tokens();
    let first: Option<Token<'_>> = tokens.next();
    let last: Option<Token<'_>> = tokens.last();
    let after: &str = &line.text[last.or(first).map_or(0, |token| token.end())..];
    // One number in brackets is more likely part of a column.
    let is_alone: bool = first.is_some_and(|token| token.gap.contains(OPENERS)) && last.is_none();
    after.contains(['"', '\''])
        || after.contains(CLOSERS) && !is_alone
        || after.contains(';') && last.is_some()
}

impl Arrays {
    pub fn is_open(&self) -> bool {
        self.depth > 0
    }

    /// Takes a line, and returns the rows that it completes.
    pub fn push(
        &mut self,
        mut line: Passage,
        continues: bool,
        grammar: &dyn Grammar,
    ) -> Result<Vec<Passage>, Malformed> {
        let depth_before: usize = self.depth;
        self.depth = depth_after(depth_before, &line.text);
        line.is_source |= self.is_source;
        self.is_source = line.is_source && self.is_open();
        if self.pending.is_none() && line.tokens().next().is_none() {
            return Ok(Vec::new());
        }
        let is_complete: bool = !continues
            && (!self.is_open()
                || ends_row(&line)
                || self.pending.is_none() && grammar.is_whole(&line));
        self.is_continued |= continues;
        let skipped_lines: usize = line.line - std::mem::replace(&mut self.last_line, line.line);
        let (array, depth) = match self.pending.take() {
            Some((mut array, depth)) => {
                array.text += &"\n".repeat(skipped_lines.min(MAX_LINE_BYTES));
                array.text += &line.text;
                (array, depth)
            }
            None => (line, depth_before),
        };
        if array.text.len() > MAX_LINE_BYTES {
            self.depth = 0;
            return Err(array.fault(0, "this array is longer than the limit of 2 MiB"));
        }
        if is_complete {
            return Ok(rows(array, depth, std::mem::take(&mut self.is_continued), grammar));
        }
        self.pending = Some((array, depth));
        Ok(Vec::new())
    }

    /// Checks that no array was cut off.
    pub fn finish(&mut self) -> Result<(), Malformed> {
        self.pending
            .take()
            .map_or(Ok(()), |(array, _)| Err(array.fault(0, "this array is never closed")))
    }
}
