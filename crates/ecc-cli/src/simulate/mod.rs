//! `ecc simulate`.

mod channel;
mod plot;
mod trial;

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use block_code::prelude::*;
use gf_core::{Backend, Element};
use indicatif::ProgressBar;

use crate::codes::{self, Codec, with_codec};
use crate::display::{progress_bar, table};
use crate::{Status, io::Output, io::print};
use channel::{Channel, Kind};
use trial::{Counts, Trial, symbol_bits};

/// The length of one point on the progress bar.
const TICKS: u64 = 1000;

#[derive(clap::Args)]
pub struct Simulate {
    /// The codes to compare
    #[arg(required = true, value_name = "CODE")]
    codes: Vec<String>,
    /// What damages the words
    #[arg(long, value_enum, ignore_case = true, default_value = "bsc")]
    channel: Kind,
    /// The probabilities to try: 0.001,0.01,0.1
    #[arg(long, required = true, value_name = "LIST", value_delimiter = ',', value_parser = probability)]
    p: Vec<f64>,
    /// The same seed gives the same result on any number of threads
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Stop a point once it has this many word errors
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u64).range(1..))]
    errors: u64,
    /// Stop a point after this many words [default: a million, or 2^29 bits if that is less]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1 << 40))]
    words: Option<u64>,
    /// The bits in a burst of the burst channel
    #[arg(long, value_name = "BITS", default_value_t = 32, value_parser = clap::value_parser!(u32).range(1..=1 << 24))]
    burst_length: u32,
    /// Write the results as CSV
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Plot the word error rates as SVG
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

fn probability(text: &str) -> Result<f64, &'static str> {
    text.trim()
        .parse()
        .ok()
        .filter(|p| (0.0..=1.0).contains(p))
        .ok_or("a probability is a number from 0 to 1")
}

/// The word error rate at any p, where a formula gives it.
type Theory = Box<dyn Fn(f64) -> Option<f64>>;

struct Curve {
    code: String,
    points: Vec<(f64, Counts)>,
    theory: Theory,
}

const COLUMNS: [&str; 11] = [
    "code",
    "p",
    "words",
    "word_error_rate",
    "bit_error_rate",
    "failed",
    "miscorrected",
    "word_error_low",
    "word_error_high",
    "theory",
    "channel",
];

impl Simulate {
    fn curve<S: Element>(&self, name: &str, codec: &Codec<S>, bar: &ProgressBar) -> Result<Curve> {
        let (kind, burst_len, width) =
            (self.channel, self.burst_length as usize, symbol_bits(codec)?);
        let channel = move |p: f64| Channel { kind, p, burst_len };
        let words =
            self.words.unwrap_or(((1 << 29) / (codec.code.n() * width) as u64).min(1_000_000));
        let point = |&p: &f64| {
            let (trial, start) =
                (Trial { codec, width, channel: channel(p), seed: self.seed }, bar.position());
            bar.set_message(format!("{name} at p = {p}"));
            (
                p,
                trial.run(self.errors, words, |share| {
                    bar.set_position(start + (share * TICKS as f64) as u64)
                }),
            )
        };
        let (bounded_len, d, depth) = (codec.bounded_len, codec.code.d(), codec.depth);
        Ok(Curve {
            code: name.trim().to_owned(),
            points: self.p.iter().map(point).collect(),
            theory: Box::new(move |p| channel(p).word_error_rate(bounded_len?, d, depth, width)),
        })
    }

    fn rows(&self, curves: &[Curve], rate: impl Fn(f64) -> String) -> Vec<[String; COLUMNS.len()]> {
        let mut rows = vec![COLUMNS.map(String::from)];
        for curve in curves {
            rows.extend(curve.points.iter().map(|&(p, counts)| {
                [
                    curve.code.clone(),
                    p.to_string(),
                    counts.words.to_string(),
                    rate(counts.word_error_rate()),
                    rate(counts.bit_error_rate()),
                    counts.failed.to_string(),
                    counts.miscorrected.to_string(),
                    rate(counts.interval().0),
                    rate(counts.interval().1),
                    (curve.theory)(p).map(&rate).unwrap_or_default(),
                    self.channel.name().to_owned(),
                ]
            }));
        }
        rows
    }

    pub fn run(&self, backend: Backend) -> Result<Status> {
        // Everything that can be refused is, before the long part.
        let mut codecs = vec![];
        for name in &self.codes {
            codecs.push(codes::build(name, backend)?);
            with_codec!(&codecs[codecs.len() - 1], |codec| symbol_bits(codec)?);
        }
        let [csv, plot] = [&self.csv, &self.plot]
            .map(|path| path.as_deref().map(|path| Output::create(Some(path), None)));
        let (csv, plot) = (csv.transpose()?, plot.transpose()?);
        let clash =
            csv.as_ref().zip(plot.as_ref()).is_some_and(|(csv, plot)| csv.has_target_of(plot));
        anyhow::ensure!(!clash, "the CSV and the plot are the same file");
        let has_table = [&csv, &plot]
            .into_iter()
            .flatten()
            .all(|file| !file.has_target_of(&Output::standard()));

        let bar = progress_bar(TICKS * (codecs.len() * self.p.len()) as u64);
        let measure = |(name, codec): (&String, &codes::AnyCodec)| {
            with_codec!(codec, |codec| self.curve(name, codec, &bar))
        };
        let curves: Vec<Curve> =
            self.codes.iter().zip(&codecs).map(measure).collect::<Result<_>>()?;
        bar.finish_and_clear();

        if let Some(mut file) = csv {
            let mut writer = csv::Writer::from_writer(vec![]);
            self.rows(&curves, |rate| format!("{rate:e}"))
                .iter()
                .try_for_each(|row| writer.write_record(row))?;
            file.write_all(&writer.into_inner()?)?;
            file.finish()?;
        }
        if let Some(mut file) = plot {
            file.write_all(plot::draw(&curves, self.channel)?.as_bytes())?;
            file.finish()?;
        }
        if has_table {
            let mut rows = self.rows(&curves, |rate| format!("{rate:.3e}"));
            [rows[0][3], rows[0][4], rows[0][7], rows[0][8]] =
                ["word errors", "bit errors", "95% from", "to"].map(String::from);
            print(table(&rows))?;
        }
        Ok(Status::Fine)
    }
}
