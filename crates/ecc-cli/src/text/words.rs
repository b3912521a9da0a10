//! The words of a text, each as soon as it is whole.

use std::collections::VecDeque;
use std::io::Read;

use anyhow::Result;
use gf_core::Element;

use super::syntax::Digits;
use super::wrapping::Wrapping;
use super::{
    Malformed, Passage, Record, Records, Side, Syntax, TextFormat, TextOptions, resolve_numbers,
};

/// The bytes of a dump that are turned into symbols in one go.
const BYTES_AT_ONCE: usize = 4096;

pub struct Word<S> {
    /// `None` is erased.
    pub symbols: Vec<Option<S>>,
    /// Whether it is the last on its line.
    pub ends_line: bool,
}

pub struct Words<'a, S: Element> {
    records: Records<'a>,
    syntax: &'a Syntax<'a, S>,
    options: TextOptions,
    ready: VecDeque<Word<S>>,
    /// What has come of a word that runs over several lines.
    bytes: VecDeque<Option<u8>>,
    digits: Digits,
    symbols: Vec<Option<S>>,
    wrapping: Option<Wrapping>,
    line: usize,
}

impl<'a, S: Element> Words<'a, S> {
    pub fn new(
        source: impl Read + 'a,
        options: TextOptions,
        syntax: &'a Syntax<'a, S>,
    ) -> Result<Self> {
        Ok(Self {
            records: Records::new(source, options, syntax)?,
            syntax,
            options,
            ready: VecDeque::new(),
            bytes: VecDeque::new(),
            digits: Vec::new(),
            symbols: Vec::new(),
            wrapping: (!options.is_plain()).then(Wrapping::default),
            line: 1,
        })
    }

    fn fault(&self, cause: impl Into<String>) -> Malformed {
        Malformed::at(self.line, "", 0, cause)
    }

    /// The symbols in the word that starts so.
    fn word_len(&self, start: &[Option<S>]) -> usize {
        match self.syntax.side {
            Side::Message => self.syntax.codec.message_len(start.iter().flatten().copied()),
            Side::Word => self.syntax.len,
        }
    }

    /// Moves the whole words out of `symbols`.
    fn take_whole_words(&mut self, ends_line: bool) {
        let mut done: usize = 0;
        while let Some(word) = self.symbols[done..].get(..self.word_len(&self.symbols[done..])) {
            done += word.len();
            self.ready.push_back(Word { symbols: word.to_vec(), ends_line });
        }
        self.symbols.drain(..done);
    }

    /// Ends a run of words, of which the last may be short.
    fn end_run(&mut self) -> Result<(), Malformed> {
        let digits: usize = std::mem::take(&mut self.digits).len();
        let symbols: Vec<Option<S>> = std::mem::take(&mut self.symbols);
        if digits > 0 {
            return Err(self.fault(format!("{digits} digits are left over at the end")));
        }
        if !symbols.is_empty() {
            self.check_short(&symbols)
                .map_err(|cause| self.fault(format!("at the end {cause}")))?;
            self.ready.push_back(Word { symbols, ends_line: true });
        }
        Ok(())
    }

    fn check_short(&self, symbols: &[Option<S>]) -> Result<(), String> {
        match self.word_len(symbols) {
            len if len == self.syntax.len => self.syntax.check_count(symbols.len()),
            len => Err(format!("there are {} symbols, but this message has {len}", symbols.len())),
        }
    }

    fn join_digits(&mut self, syntax: &Syntax<'_, S>, digits: Digits) -> Result<(), Malformed> {
        self.digits.extend(digits);
        let usable: usize = self.digits.len() - self.digits.len() % syntax.digits_per_unit();
        let usable: Digits = self.digits.drain(..usable).collect();
        if syntax.side == Side::Message && usable.contains(&None) {
            return Err(self.fault("a message has no erasures"));
        }
        let symbols = syntax.symbols_of_digits(&usable).map_err(|cause| self.fault(cause))?;
        self.symbols.extend(symbols);
        self.take_whole_words(true);
        Ok(())
    }

    fn join_bytes(&mut self) -> Result<(), Malformed> {
        let bytes = self.bytes.drain(..self.bytes.len().min(BYTES_AT_ONCE));
        let digits: Digits = bytes
            .flat_map(|byte| [byte.map(|byte| byte >> 4), byte.map(|byte| byte % 16)])
            .collect();
        self.join_digits(&Syntax { format: TextFormat::Hex, ..*self.syntax }, digits)
    }

    fn join_numbers(&mut self, passage: &Passage) -> Result<(), Malformed> {
        let syntax: &Syntax<'_, S> = self.syntax;
        if matches!(syntax.format, TextFormat::Dec | TextFormat::Vector) {
            self.symbols.extend(syntax.symbols(passage)?);
            self.take_whole_words(true);
            return Ok(());
        }
        // A line may break in the middle of a symbol.
        let is_unbroken: bool = passage.tokens().nth(1).is_none();
        let run = passage.tokens().next().filter(|token| {
            is_unbroken
                && !token.has_prefix("0x")
                && (token.text.len() > syntax.digits_per_unit() || !self.digits.is_empty())
        });
        let digits: Digits = match run.filter(|_| syntax.format == TextFormat::Hex) {
            Some(token) => token.digits(16)?,
            None => syntax.digits(passage)?,
        };
        self.join_digits(syntax, digits)
    }

    /// A line has whole words, or one short one.
    fn read_line(&mut self, passage: &Passage) -> Result<(), Malformed> {
        self.symbols = self.syntax.symbols(passage)?;
        let count: usize = self.symbols.len();
        self.take_whole_words(false);
        let rest: Vec<Option<S>> = std::mem::take(&mut self.symbols);
        if !rest.is_empty() {
            let is_alone: bool = self.ready.is_empty();
            self.ready.clear();
            let checked =
                if is_alone { self.check_short(&rest) } else { self.syntax.check_count(count) };
            let hint: &str = "; if line breaks mean nothing, use --join-lines";
            checked.map_err(|cause| passage.fault(0, cause + hint))?;
            if !self.options.is_plain() {
                passage.refuse_empty_cells()?;
            }
            self.ready.push_back(Word { symbols: rest, ends_line: true });
        }
        self.ready.iter_mut().rev().take(1).for_each(|last| last.ends_line = true);
        let unit: usize = self.symbols_per_byte();
        if let Some(wrapping) = &mut self.wrapping {
            wrapping.add_line(count / unit, self.syntax.len / unit);
        }
        Ok(())
    }

    fn symbols_per_byte(&self) -> usize {
        if self.syntax.codec.in_bytes { 8 } else { 1 }
    }

    fn read(&mut self, record: Record) -> Result<(), Malformed> {
        match record {
            Record::Numbers(mut passage) => {
                self.line = passage.line;
                resolve_numbers(
                    &mut passage,
                    self.syntax.format,
                    self.options.read_as,
                    self.syntax.codec.code.q(),
                )?;
                if self.options.join_lines {
                    self.join_numbers(&passage)
                } else {
                    self.read_line(&passage)
                }
            }
            Record::Bytes { bytes, line, were_words } => {
                self.line = line;
                if were_words && size_of::<S>() > 1 {
                    return Err(self.fault(
                        "these cells may be symbols, or bytes in reverse; dump it again with `xxd`",
                    ));
                }
                self.bytes.extend(bytes);
                Ok(())
            }
            Record::EndOfBytes { .. } if self.options.join_lines => Ok(()),
            Record::EndOfBytes { line } => {
                self.line = line;
                self.end_run()
            }
        }
    }

    /// After an error that is [`Malformed`], reading can go on.
    pub fn next(
        &mut self,
        before_waiting: &mut dyn FnMut() -> Result<()>,
    ) -> Result<Option<Word<S>>> {
        while self.ready.is_empty() {
            if !self.bytes.is_empty() {
                self.join_bytes()?;
            } else if let Some(record) = self.records.next(before_waiting)? {
                self.read(record)?;
            } else {
                self.end_run()?;
                if let Some(wrapping) = self.wrapping.take() {
                    wrapping.finish(self.syntax.len / self.symbols_per_byte(), self.line)?;
                }
                break;
            }
        }
        Ok(self.ready.pop_front())
    }
}
