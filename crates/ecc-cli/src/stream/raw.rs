//! Streams of bytes. Whatever has arrived is answered before the next read, so pipes stay live.

use std::io::{BufRead, BufReader, ErrorKind, Read, Write};

use anyhow::{Result, ensure};
use block_code::stream::{Reader, Writer};
use block_code::{Error, Padded, Padding, Shorten};
use gf_core::Element;

use super::{Decode, Run, report};
use crate::codes::Codec;

const CHUNK: usize = 64 << 10;

fn stream_code<S: Element>(codec: &Codec<S>) -> Result<Box<dyn Shorten<Symbol = S> + '_>> {
    let q: u32 = codec.code.q();
    ensure!(q.is_power_of_two(), "symbols of GF({q}) do not pack into bytes; use --format dec");
    Ok(match codec.has_whole_blocks {
        true => Box::new(Padded::new(&*codec.code, Padding::None)),
        false => Box::new(&*codec.code),
    })
}

pub fn encode<S: Element>(
    codec: &Codec<S>,
    input: &mut dyn Read,
    output: &mut dyn Write,
) -> Result<()> {
    let mut input = BufReader::with_capacity(CHUNK, input);
    let mut writer = Writer::new(stream_code(codec)?, output);
    loop {
        let len: usize = match input.fill_buf() {
            Ok([]) => break,
            Ok(bytes) => writer.write(bytes)?,
            Err(error) if error.kind() == ErrorKind::Interrupted => 0,
            Err(error) => return Err(error.into()),
        };
        input.consume(len);
        writer.flush()?;
    }
    writer.finish()?;
    Ok(())
}

fn is_failed_block(error: &std::io::Error) -> bool {
    error.get_ref().and_then(|cause| cause.downcast_ref()).is_some_and(Error::is_uncorrectable)
}

pub fn decode<S: Element>(
    codec: &Codec<S>,
    options: &Decode,
    input: &mut dyn Read,
    run: &mut Run,
) -> Result<()> {
    let mut reader = Reader::new(stream_code(codec)?, input)
        .with_erasures(options.erasures.clone())
        .with_max_errors(options.max_errors())
        .with_parity(options.codeword)
        .with_reports(run.has_report());
    loop {
        let len: Option<usize> = match reader.fill_buf() {
            Ok([]) => None,
            Ok(bytes) => Some(run.output.write_all(bytes).map(|()| bytes.len())?),
            Err(error) if is_failed_block(&error) || error.kind() == ErrorKind::Interrupted => {
                continue;
            }
            Err(error) => {
                run.tally = reader.tally();
                return Err(error.into());
            }
        };
        for block in reader.take_reports() {
            run.report(|| report::line(block.block, (!block.failed).then_some(&block.positions)))?;
        }
        run.flush()?;
        run.tally = reader.tally();
        match len {
            Some(len) => reader.consume(len),
            None => return Ok(()),
        }
    }
}
