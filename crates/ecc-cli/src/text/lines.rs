//! Lines of bounded length, from text in any common encoding and with any line ends.

use std::io::{BufRead, BufReader, Read};

use anyhow::{Result, ensure};
use encoding_rs_io::DecodeReaderBytesBuilder;

const MAX_LINE_BYTES: usize = 2 << 20;

/// What spreadsheets put in a cell that failed. Read as comments, these would drop symbols.
const CELL_ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"];

fn without_comment(line: &str) -> &str {
    let is_comment = |&at: &usize| !CELL_ERRORS.iter().any(|error| line[at..].starts_with(error));
    &line[..line.find('#').filter(is_comment).unwrap_or(line.len())]
}

pub struct Lines<'a> {
    reader: BufReader<Box<dyn Read + 'a>>,
    number: usize,
    after_return: bool,
}

impl<'a> Lines<'a> {
    pub fn new(source: impl Read + 'a) -> Result<Self> {
        let mut source = BufReader::new(source);
        // A byte-order mark overrides this guess.
        let unmarked = match source.fill_buf()? {
            [1..=127, 0, ..] => Some(encoding_rs::UTF_16LE),
            [0, 1..=127, ..] => Some(encoding_rs::UTF_16BE),
            _ => None,
        };
        let decoded = DecodeReaderBytesBuilder::new().encoding(unmarked).build(source);
        Ok(Self { reader: BufReader::new(Box::new(decoded)), number: 0, after_return: false })
    }

    /// Whether the next line may have to be waited for.
    pub fn is_drained(&self) -> bool {
        matches!(self.reader.buffer(), [] | [b'\n'])
    }

    /// The number of the next line, from 1, and its text up to any comment.
    pub fn next_line(&mut self) -> Result<Option<(usize, String)>> {
        let mut line: Vec<u8> = vec![];
        self.number += 1;
        loop {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() && line.is_empty() {
                return Ok(None);
            }
            if std::mem::take(&mut self.after_return) && buffer.starts_with(b"\n") {
                self.reader.consume(1);
                continue;
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let (len, is_last) = (end.unwrap_or(buffer.len()), end.is_some() || buffer.is_empty());
            line.extend_from_slice(&buffer[..len]);
            self.after_return = buffer.get(len) == Some(&b'\r');
            self.reader.consume(len + usize::from(end.is_some()));
            let number = self.number;
            ensure!(
                line.len() <= MAX_LINE_BYTES,
                "line {number} is longer than the limit of 2 MiB"
            );
            if is_last {
                return Ok(Some((
                    number,
                    without_comment(&String::from_utf8_lossy(&line)).to_owned(),
                )));
            }
        }
    }
}
