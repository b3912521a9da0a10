//! Recognising the notation of each line.

use std::collections::VecDeque;
use std::io::Read;

use anyhow::Result;

use super::dump::{self, Dump, Likeness};
use super::lines::{Line, Lines};
use super::literal::{self, Comments, Wrapper};
use super::rows::Arrays;
use super::strings::take_strings;
use super::{Malformed, Passage, Reading, TextFormat, TextOptions, Token, heading};
use crate::note;

/// More lines of words than this before any data are no title.
const MAX_HEADINGS: usize = 12;

/// What the reader of the numbers expects, which settles some doubts about a notation.
pub trait Grammar {
    /// `None` for numbers that no dump could hold.
    fn format(&self) -> Option<TextFormat>;

    /// Whether a token is written as a number, whatever its size.
    fn accepts(&self, token: &Token<'_>) -> bool;

    /// The symbols in a passage, if it can be read.
    fn count(&self, passage: &Passage) -> Option<usize>;

    fn word_len(&self) -> usize;

    fn expects_hex(&self) -> bool {
        self.format() == Some(TextFormat::Hex)
    }

    fn is_whole(&self, passage: &Passage) -> bool {
        self.count(passage).is_some_and(|count| count > 0 && count.is_multiple_of(self.word_len()))
    }
}

pub enum Record {
    /// A line, or a row of an array.
    Numbers(Passage),
    /// Part of a dump or of a string. `None` is an erasure.
    Bytes {
        bytes: Vec<Option<u8>>,
        line: usize,
        /// Whether they were written as numbers of several bytes.
        were_words: bool,
    },
    EndOfBytes {
        line: usize,
    },
}

pub struct Records<'a> {
    lines: Lines<'a>,
    options: TextOptions,
    grammar: &'a dyn Grammar,
    ready: VecDeque<Result<Record, Malformed>>,
    comments: Comments,
    arrays: Arrays,
    dump: Option<Dump>,
    /// A line that only the next one can show to be part of a dump.
    undecided: Option<Line>,
    /// Whether the next string of bytes goes on with the last.
    is_string_open: bool,
    is_in_statement: bool,
    /// The titles so far. `None` once there has been data.
    headings: Option<Vec<Passage>>,
    last_line: usize,
    has_ended: bool,
}

impl<'a> Records<'a> {
    pub fn new(
        source: impl Read + 'a,
        options: TextOptions,
        grammar: &'a dyn Grammar,
    ) -> Result<Self> {
        Ok(Self {
            lines: Lines::new(source)?,
            options,
            grammar,
            ready: VecDeque::new(),
            comments: Comments::default(),
            arrays: Arrays::default(),
            dump: None,
            undecided: None,
            is_string_open: false,
            is_in_statement: false,
            headings: Some(Vec::new()),
            last_line: 0,
            has_ended: false,
        })
    }

    /// After an error that is [`Malformed`], reading can go on.
    pub fn next(
        &mut self,
        before_waiting: &mut dyn FnMut() -> Result<()>,
    ) -> Result<Option<Record>> {
        while self.ready.is_empty() && !self.has_ended {
            match self.lines.next_line(before_waiting)? {
                Some(line) if line.number <= self.options.skip_lines => {}
                Some(line) => {
                    self.last_line = line.number;
                    self.settle_undecided(Some(&line));
                    self.attempt(|records| records.read(line));
                }
                None => self.finish(),
            }
        }
        Ok(self.ready.pop_front().transpose()?)
    }

    fn attempt(&mut self, step: impl FnOnce(&mut Self) -> Result<(), Malformed>) {
        if let Err(fault) = step(self) {
            self.ready.push_back(Err(fault));
        }
    }

    fn finish(&mut self) {
        self.has_ended = true;
        self.settle_undecided(None);
        self.attempt(Self::end_bytes);
        self.attempt(|records| records.arrays.finish());
        // With no data after them, the words were no title.
        if let Some(first) = self.headings.take().and_then(|headings| headings.into_iter().next()) {
            self.ready.push_back(Ok(Record::Numbers(first)));
        }
    }

    fn start_data(&mut self) -> Option<Passage> {
        let mut headings: Vec<Passage> = self.headings.take()?;
        for heading in &headings {
            note!("ecc: line {} is taken as a heading, and skipped", heading.line);
        }
        headings.pop()
    }

    fn end_bytes(&mut self) -> Result<(), Malformed> {
        let dump: Option<Dump> = self.dump.take();
        if std::mem::take(&mut self.is_string_open) || dump.is_some() {
            dump.map_or(Ok(()), |dump| dump.finish(self.last_line))?;
            self.ready.push_back(Ok(Record::EndOfBytes { line: self.last_line }));
        }
        Ok(())
    }

    fn read_dump(&mut self, line: &Line) -> Result<(), Malformed> {
        self.start_data();
        let expects_decimal: bool = self.grammar.format() == Some(TextFormat::Dec);
        let dump: &mut Dump = self.dump.get_or_insert_with(|| Dump::new(expects_decimal));
        let bytes: Vec<Option<u8>> = dump.read(line)?;
        self.ready.push_back(Ok(Record::Bytes {
            bytes,
            line: line.number,
            were_words: dump.has_words,
        }));
        if dump.has_ended { self.end_bytes() } else { Ok(()) }
    }

    fn is_whole(&self, line: &Line) -> bool {
        self.grammar.is_whole(&Line { number: line.number, text: line.text.clone() }.into())
    }

    fn settle_undecided(&mut self, next: Option<&Line>) {
        let Some(line) = self.undecided.take() else { return };
        let is_doubtful: bool =
            dump::likeness(&line.text) == Likeness::Possible { starts_at_zero: true };
        self.attempt(|records| match next {
            Some(next) if dump::follows(&line, next) => records.read_dump(&line),
            _ if is_doubtful && !records.is_whole(&line) => {
                let cause: &str = "the zeros may be data or the offset of a dump; --read-as plain or --read-as dump picks one";
                Err(Malformed::at(line.number, "", 0, cause))
            }
            _ => records.read_code(line),
        });
    }

    fn read(&mut self, line: Line) -> Result<(), Malformed> {
        let is_markdown_fence: bool = line.text.starts_with("```");
        if line.text.trim().is_empty() || is_markdown_fence {
            return Ok(());
        }
        if let Some(dump) = &self.dump {
            if dump.claims(&line.text) {
                return self.read_dump(&line);
            }
            self.attempt(Self::end_bytes);
        }
        let may_be_dump: bool =
            self.grammar.format().is_some() && !self.options.is_plain() && !self.arrays.is_open();
        match if may_be_dump { dump::likeness(&line.text) } else { Likeness::None } {
            Likeness::Sure => self.read_dump(&line),
            _ if self.options.read_as == Some(Reading::Dump) && dump::is_row(&line.text) => {
                self.read_dump(&line)
            }
            // Only a first line is held back, so that a live stream is not.
            Likeness::Possible { starts_at_zero }
                if self.headings.is_some() && (starts_at_zero || !self.is_whole(&line)) =>
            {
                self.undecided = Some(line);
                Ok(())
            }
            _ => self.read_code(line),
        }
    }

    /// Reads a line that is no part of a dump.
    fn read_code(&mut self, mut line: Line) -> Result<(), Malformed> {
        if self.comments.is_open() || !literal::is_bare(&line.text) {
            self.comments.blank(&mut line.text);
        }
        let skipped: usize = heading::columns_len(&line.text, self.options.skip_columns);
        literal::blank(&mut line.text, 0..skipped);
        if literal::is_bare(&line.text) {
            return self.read_numbers(line.into(), Wrapper::default());
        }
        let strings = take_strings(&mut line, self.grammar.expects_hex())?;
        let wrapper: Wrapper = literal::unwrap(&mut line)?;
        self.is_in_statement = (self.is_in_statement || wrapper.opens_statement)
            && !line.text.trim_end().ends_with(';');
        if strings.is_empty() {
            if self.grammar.expects_hex() {
                literal::split_hex_pairs(&mut line.text);
            }
            return self.read_numbers(line.into(), wrapper);
        }

        let rest: Passage = line.into();
        if let Some(token) = rest.tokens().next() {
            return Err(token.fault(format!("{} stands beside a string of bytes", token.quoted())));
        }
        self.start_data();
        for string in strings {
            let bytes: Vec<Option<u8>> = string.bytes.into_iter().map(Some).collect();
            self.ready.push_back(Ok(Record::Bytes { bytes, line: rest.line, were_words: false }));
            self.is_string_open = true;
            if string.is_ended {
                self.end_bytes()?;
            }
        }
        self.arrays.push(rest, false, self.grammar)?;
        if self.arrays.is_open() || self.is_in_statement { Ok(()) } else { self.end_bytes() }
    }

    fn read_numbers(&mut self, mut passage: Passage, wrapper: Wrapper) -> Result<(), Malformed> {
        passage.is_source = wrapper.is_source;
        if let Some(headings) = self.headings.as_mut().filter(|_| passage.tokens().next().is_some())
        {
            if headings.len() < MAX_HEADINGS
                && !self.arrays.is_open()
                && heading::is_heading(&passage, self.grammar)
            {
                headings.push(passage);
                return Ok(());
            }
            let header: Option<Passage> = self.start_data();
            if !self.options.is_plain() && self.options.skip_columns == 0 {
                match header {
                    Some(header) => heading::check_columns(&header, &passage, self.grammar)?,
                    None if self.options.skip_lines == 0 => {
                        heading::refuse_numbered_names(&passage)?
                    }
                    None => {}
                }
            }
        }
        self.end_bytes()?;
        let rows: Vec<Passage> = match self.options.is_plain() || self.options.join_lines {
            true if passage.tokens().next().is_none() => Vec::new(),
            true => vec![passage],
            false => self.arrays.push(passage, wrapper.continues, self.grammar)?,
        };
        self.ready.extend(rows.into_iter().map(|row| Ok(Record::Numbers(row))));
        Ok(())
    }
}
