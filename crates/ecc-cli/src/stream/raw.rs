//! Streams of bytes. Whatever has arrived is answered before the next read, so pipes stay live.

use std::io::{BufRead, BufReader, ErrorKind, Read, Write};

use anyhow::{Result, ensure};
use block_code::Error;
use block_code::stream::{Reader, Tally, Writer};
use gf_core::Element;

use super::{Decode, report};
use crate::codes::Codec;
use crate::io::Output;

const CHUNK: usize = 64 << 10;

fn ensure_packs<S: Element>(codec: &Codec<S>) -> Result<()> {
    let q: u32 = codec.code.q();
    ensure!(q.is_power_of_two(), "symbols of GF({q}) do not pack into bytes; use --format dec");
    Ok(())
}

pub fn encode<S: Element>(
    codec: &Codec<S>,
    input: &mut dyn Read,
    output: &mut dyn Write,
) -> Result<()> {
    ensure_packs(codec)?;
    let mut input = BufReader::with_capacity(CHUNK, input);
    let mut writer = Writer::new(&*codec.code, output);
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
    output: &mut dyn Write,
    mut report: Option<&mut Output>,
) -> Result<Tally> {
    ensure_packs(codec)?;
    let mut reader = Reader::new(&*codec.code, input)
        .with_erasures(options.erasures.clone())
        .with_max_errors(options.max_errors())
        .with_parity(options.codeword)
        .with_reports(report.is_some());
    loop {
        let len: Option<usize> = match reader.fill_buf() {
            Ok([]) => None,
            Ok(bytes) => Some(output.write_all(bytes).map(|()| bytes.len())?),
            Err(error) if is_failed_block(&error) || error.kind() == ErrorKind::Interrupted => {
                continue;
            }
            Err(error) => return Err(error.into()),
        };
        output.flush()?;
        if let Some(report) = &mut report {
            for block in reader.take_reports() {
                report::write_word(
                    report,
                    block.block,
                    (!block.failed).then_some(&block.positions),
                )?;
            }
            report.flush()?;
        }
        match len {
            Some(len) => reader.consume(len),
            None => return Ok(reader.tally()),
        }
    }
}
