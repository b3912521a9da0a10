//! `ecc encode` and `ecc decode`.

mod confidences;
mod erasures;
mod frames;
mod lines;
mod pages;
mod raw;
mod report;
mod run;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use block_code::stream::Erasures;
use gf_core::{Backend, Element};

use crate::codes::{self, Codec, Frames, Part, with_codec};
use crate::io::{Input, Output};
use crate::soft::{Choice, Soft, SoftOptions};
use crate::text::{TextFormat, TextOptions};
use crate::{Status, note};
use run::Run;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// A stream of bytes
    Raw,
    /// A word per line, in hex
    Hex,
    /// A word per line, as decimal symbols
    Dec,
    /// A word per line, as 0s and 1s
    Bits,
    /// A word per line, each symbol as its coordinates with the constant first
    Vector,
    /// For decode: a word per line, as a signed confidence per bit, positive for 0. The output is hex
    Llr,
}

impl Format {
    /// `None` unless it is text that holds symbols.
    pub fn text(self) -> Option<TextFormat> {
        match self {
            Self::Hex => Some(TextFormat::Hex),
            Self::Dec => Some(TextFormat::Dec),
            Self::Bits => Some(TextFormat::Bits),
            Self::Vector => Some(TextFormat::Vector),
            Self::Raw | Self::Llr => None,
        }
    }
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
    /// Report a malformed line or a cut-off end, go on, and end with status 2
    #[arg(long)]
    keep_going: bool,
    #[command(flatten)]
    text: TextOptions,
}

#[derive(clap::Args)]
pub struct Decode {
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
    /// Decode the words of an interleaved Reed-Solomon block together, which mends longer bursts
    #[arg(long)]
    joint: bool,
    #[command(flatten)]
    stream: Encode,
    #[command(flatten)]
    soft: SoftOptions,
}

impl Encode {
    fn open(&self) -> Result<(Input, Run)> {
        let TextOptions { join_lines, read_as, skip_lines, skip_columns } = self.text;
        let has_text_options: bool =
            join_lines || read_as.is_some() || skip_lines > 0 || skip_columns > 0;
        ensure!(
            self.format != Format::Raw || !has_text_options,
            "raw input has no lines; add --format hex, dec or bits"
        );
        let input = Input::open(self.input.as_deref())?;
        let output = Output::create(self.output.as_deref(), Some(&input))?;
        Ok((input, Run::new(output, self.keep_going)))
    }

    fn run_with<S: Element>(&self, codec: &Codec<S>) -> Result<Status> {
        ensure!(self.format != Format::Llr, "--format llr is for decode");
        let (mut input, mut run) = self.open()?;
        let outcome: Result<()> = match (self.format.text(), &codec.frames) {
            (Some(format), _) => lines::encode(codec, format, self.text, &mut input, &mut run),
            (None, Some(frames)) => frames::encode(frames, &mut input, &mut run),
            (None, None) => raw::encode(codec, &mut input, &mut run.output),
        };
        run.tolerate(outcome)?;
        run.finish()
    }

    pub fn run(&self, backend: Backend) -> Result<Status> {
        with_codec!(&codes::build(&self.code, backend)?, |codec| self.run_with(codec))
    }
}

impl Decode {
    pub fn run(&self, backend: Backend) -> Result<Status> {
        let part: Part = if self.joint { Part::JointBlock } else { Part::Block };
        with_codec!(&codes::build_part(&self.stream.code, backend, part)?, |codec| self
            .run_with(codec, backend))
    }

    fn max_errors(&self) -> usize {
        self.max_errors.unwrap_or(usize::MAX)
    }

    fn has_erasures(&self) -> bool {
        self.erasures != Erasures::default()
    }

    fn soft_decoder<S: Element>(
        &self,
        codec: &Codec<S>,
        backend: Backend,
    ) -> Result<Option<(Choice<'_>, Soft)>> {
        let SoftOptions { method, threshold } = self.soft;
        if self.stream.format != Format::Llr {
            ensure!(
                method.is_none() && threshold.is_none(),
                "--method and --threshold need --format llr"
            );
            return Ok(None);
        }
        ensure!(
            !self.joint && self.max_errors.is_none(),
            "--joint and --max-errors are for hard decisions"
        );
        let choice = Choice {
            name: &self.stream.code,
            backend,
            method,
            threshold: threshold.unwrap_or_default(),
        };
        Ok(Some((choice, Soft::new(choice, codec, codec.code.n())?)))
    }

    fn run_with<S: Element>(&self, codec: &Codec<S>, backend: Backend) -> Result<Status> {
        let soft = self.soft_decoder(codec, backend)?;
        let (mut input, mut run) = self.stream.open()?;
        if let Some(path) = &self.report {
            run.report_to(Output::create(Some(path), Some(&input))?)?;
        }
        let outcome: Result<()> = match (soft, self.stream.format.text(), &codec.frames) {
            (Some(soft), ..) => confidences::decode(codec, soft, self, &mut input, &mut run),
            (_, Some(format), _) => lines::decode(codec, self, format, &mut input, &mut run),
            (.., Some(Frames::Pages { layout, per_block })) if !self.has_erasures() => {
                pages::decode(layout, *per_block, self, &mut input, &mut run)
            }
            (.., Some(Frames::Sectors(code))) => {
                frames::decode_sectors(code, self, &mut input, &mut run)
            }
            _ => raw::decode(codec, self, &mut input, &mut run),
        };
        run.tolerate(outcome)?;
        let summary: String =
            report::summary(&run.tally, run.unchecked) + &std::mem::take(&mut run.remarks);
        let status: Status = run.finish()?;
        note!("{summary}");
        Ok(status)
    }
}
