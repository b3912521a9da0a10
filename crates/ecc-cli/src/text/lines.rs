//! Lines of bounded length, from text in any common encoding and with any line ends.

use std::io::{BufRead, BufReader, Read};

use anyhow::Result;
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::Malformed;

pub const MAX_LINE_BYTES: usize = 2 << 20;

pub struct Line {
    /// From 1.
    pub number: usize,
    pub text: String,
}

pub struct Lines<'a> {
    reader: BufReader<Box<dyn Read + 'a>>,
    number: usize,
    after_return: bool,
    /// Whether the rest of a line that was too long is still to come.
    is_overlong: bool,
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

impl<'a> Lines<'a> {
    pub fn new(source: impl Read + 'a) -> Result<Self> {
        let mut source = BufReader::new(source);
        // A byte-order mark overrides the guess. Looking for one waits for three bytes.
        let (unmarked, may_be_marked) = match source.fill_buf()? {
            [1..=127, 0, ..] => (Some(encoding_rs::UTF_16LE), true),
            [0, 1..=127, ..] => (Some(encoding_rs::UTF_16BE), true),
            start => (None, !start.first().is_some_and(u8::is_ascii)),
        };
        let decoded: Box<dyn Read + 'a> = match may_be_marked {
            true => Box::new(DecodeReaderBytesBuilder::new().encoding(unmarked).build(source)),
            false => Box::new(source),
        };
        Ok(Self {
            reader: BufReader::new(decoded),
            number: 0,
            after_return: false,
            is_overlong: false,
        })
    }

    /// Calls `before_waiting` ahead of every read, so that all that is known can be answered first.
    pub fn next_line(
        &mut self,
        before_waiting: &mut dyn FnMut() -> Result<()>,
    ) -> Result<Option<Line>> {
        let mut line: Vec<u8> = Vec::new();
        self.number += 1;
        loop {
            if self.reader.buffer().is_empty() {
                before_waiting()?;
            }
            let buffer: &[u8] = self.reader.fill_buf()?;
            if buffer.is_empty() && line.is_empty() {
                return Ok(None);
            }
            if std::mem::take(&mut self.after_return) && buffer.starts_with(b"\n") {
                self.reader.consume(1);
                continue;
            }
            let end: Option<usize> = buffer.iter().position(is_line_end);
            let len: usize = end.unwrap_or(buffer.len());
            let is_whole: bool = end.is_some() || buffer.is_empty();
            line.extend_from_slice(&buffer[..len]);
            self.after_return = buffer.get(len) == Some(&b'\r');
            self.reader.consume(len + usize::from(end.is_some()));
            if self.is_overlong {
                self.is_overlong = !is_whole;
                line.clear();
            } else if line.len() > MAX_LINE_BYTES {
                self.is_overlong = !is_whole;
                let cause: &str = "the line is longer than the limit of 2 MiB";
                return Err(Malformed::at(self.number, "", 0, cause).into());
            } else if is_whole {
                let text: String = String::from_utf8_lossy(&line).into_owned();
                return Ok(Some(Line { number: self.number, text }));
            }
        }
    }
}
