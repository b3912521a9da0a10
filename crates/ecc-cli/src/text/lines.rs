//! Lines of bounded length, from text in any common encoding and with any line ends.

use std::io::{BufRead, BufReader, Read};

use anyhow::{Result, ensure};
use encoding_rs_io::DecodeReaderBytesBuilder;

const MAX_LINE_BYTES: usize = 2 << 20;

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
                let text = line.split(|&byte| byte == b'#').next().unwrap_or_default();
                return Ok(Some((number, String::from_utf8_lossy(text).into_owned())));
            }
        }
    }
}
