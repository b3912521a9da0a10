//! Streams of pages and sectors, which are read one at a time.

use std::fmt;
use std::io::{BufRead, BufReader, Read, Write};

use anyhow::Result;
use block_code::{changes, prelude::*};
use burst::standards::CdromMode2;

use super::{Decode, Run};
use crate::codes::Frames;

/// An input that ends inside a frame.
#[derive(Debug)]
pub struct CutShort {
    found: usize,
    wanted: usize,
}

impl fmt::Display for CutShort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { found, wanted } = self;
        write!(
            f,
            "the input is cut short or has another layout: it ends with {found} bytes, but this code has only whole blocks of {wanted}"
        )
    }
}

impl std::error::Error for CutShort {}

pub struct FrameReader<'a>(BufReader<&'a mut dyn Read>);

impl<'a> FrameReader<'a> {
    pub fn new(input: &'a mut dyn Read) -> Self {
        Self(BufReader::with_capacity(64 << 10, input))
    }

    /// Reads on until `frame` has `len` bytes. Returns `false` if the input ended before the frame began.
    pub fn fill(&mut self, frame: &mut Vec<u8>, len: usize, run: &mut Run) -> Result<bool> {
        while frame.len() < len {
            if self.0.buffer().is_empty() {
                run.flush()?;
            }
            let ready: &[u8] = self.0.fill_buf()?;
            match (ready.len().min(len - frame.len()), frame.len()) {
                (0, 0) => return Ok(false),
                (0, found) => return Err(CutShort { found, wanted: len }.into()),
                (taken, _) => {
                    frame.extend_from_slice(&ready[..taken]);
                    self.0.consume(taken);
                }
            }
        }
        Ok(true)
    }
}

pub fn encode(frames: &Frames, input: &mut dyn Read, run: &mut Run) -> Result<()> {
    let shortest: usize = match frames {
        Frames::Pages { layout, .. } => layout.page_bytes(),
        Frames::Sectors(code) => code.k(),
    };
    let mut reader = FrameReader::new(input);
    let mut frame: Vec<u8> = Vec::new();
    while reader.fill(&mut frame, shortest, run)? {
        match frames {
            Frames::Pages { layout, .. } => {
                let data = std::mem::replace(&mut frame, vec![0xff; layout.raw_bytes()]);
                layout.encode_page(&data, &mut frame)?;
            }
            Frames::Sectors(code) => {
                let len: usize = code.message_len(&frame).unwrap_or(shortest);
                reader.fill(&mut frame, len, run)?;
                frame.resize(code.n(), 0);
                code.encode(&mut frame)?;
            }
        }
        run.output.write_all(&frame)?;
        frame.clear();
    }
    Ok(())
}

pub fn decode_sectors(
    code: &CdromMode2,
    options: &Decode,
    input: &mut dyn Read,
    run: &mut Run,
) -> Result<()> {
    let mut reader = FrameReader::new(input);
    let mut received: Vec<u8> = Vec::new();
    let mut position: u64 = 0;
    while reader.fill(&mut received, code.n(), run)? {
        let erasures: Vec<usize> = options.erasures.within(position, code.n()).collect();
        let mut sector: Vec<u8> = received.clone();
        let is_right: bool =
            code.correct_with_erasures_capped(&mut sector, &erasures, options.max_errors()).is_ok();
        let positions: Vec<usize> =
            changes(&received, &sector).map(|change| change.position).collect();
        let message_len: usize = code.message_len(&sector).unwrap_or(code.k());
        let form: u8 = if message_len == code.k() { 1 } else { 2 };
        run.record(is_right.then_some(&positions), |line| line["form"] = form.into())?;
        run.output.write_all(&sector[..if options.codeword { code.n() } else { message_len }])?;
        position += code.n() as u64;
        received.clear();
    }
    Ok(options.erasures.check_within(position)?)
}
