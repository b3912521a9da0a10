//! `ecc encode` and `ecc decode`.

mod erasures;
mod lines;
mod raw;
mod report;

use std::path::PathBuf;

use anyhow::Result;
use block_code::stream::{Erasures, Tally};
use gf_core::{Backend, Element};

use crate::codes::{self, Codec, with_codec};
use crate::io::{Input, Output};
use crate::text::TextFormat;
use crate::{Status, note};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A stream of bytes
    Raw,
    /// A word per line, in hex
    Hex,
    /// A word per line, as decimal symbols
    Dec,
    /// A word per line, as 0s and 1s
    Bits,
}

#[derive(clap::Args)]
pub struct Encode {
    /// The code, such as dvb-rs or rs:n=255,k=223; `ecc list` shows all
    code: String,
    /// The file to read [default: standard input]
    input: Option<PathBuf>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The format, both in and out
    #[arg(long, value_enum, ignore_case = true, default_value = "raw")]
    format: Format,
}

#[derive(clap::Args)]
pub struct Decode {
    #[command(flatten)]
    stream: Encode,
    /// Symbols known to be bad, counted from 0 at the start of the stream: 3,40,100-120
    #[arg(long, value_name = "LIST", value_parser = erasures::parse, default_value = "", hide_default_value = true)]
    erasures: Erasures,
    /// Fail a word rather than correct more errors than this
    #[arg(long, value_name = "N")]
    max_errors: Option<usize>,
    /// Print whole words, not messages
    #[arg(long)]
    codeword: bool,
    /// Write a JSON line per word to this file
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
}

impl Encode {
    fn text_format(&self) -> Option<TextFormat> {
        match self.format {
            Format::Raw => None,
            Format::Hex => Some(TextFormat::Hex),
            Format::Dec => Some(TextFormat::Dec),
            Format::Bits => Some(TextFormat::Bits),
        }
    }

    fn open(&self) -> Result<(Input, Output)> {
        let input = Input::open(self.input.as_deref())?;
        let output = Output::create(self.output.as_deref(), Some(&input))?;
        Ok((input, output))
    }

    pub fn run(&self, backend: Backend) -> Result<Status> {
        let codec = codes::build(&self.code, backend)?;
        let (mut input, mut output) = self.open()?;
        with_codec!(&codec, |codec| match self.text_format() {
            Some(format) => lines::encode(codec, format, &mut input, &mut output)?,
            None => raw::encode(codec, &mut input, &mut output)?,
        });
        output.finish()?;
        Ok(Status::Fine)
    }
}

impl Decode {
    pub fn run(&self, backend: Backend) -> Result<Status> {
        with_codec!(&codes::build(&self.stream.code, backend)?, |codec| self.run_with(codec))
    }

    fn max_errors(&self) -> usize {
        self.max_errors.unwrap_or(usize::MAX)
    }

    fn run_with<S: Element>(&self, codec: &Codec<S>) -> Result<Status> {
        let (mut input, mut output) = self.stream.open()?;
        let report = self.report.as_deref().map(|path| Output::create(Some(path), Some(&input)));
        let mut report = report.transpose()?;
        let is_apart = report.as_ref().is_none_or(|report| !report.has_target_of(&output));
        anyhow::ensure!(is_apart, "the report and the output are the same file");
        let tally: Tally = match self.stream.text_format() {
            Some(format) => {
                lines::decode(codec, self, format, &mut input, &mut output, report.as_mut())?
            }
            None => raw::decode(codec, self, &mut input, &mut output, report.as_mut())?,
        };
        output.finish()?;
        report.map(Output::finish).transpose()?;
        note!("{}", report::summary(&tally));
        Ok(if tally.failed == 0 { Status::Fine } else { Status::Uncorrected })
    }
}
