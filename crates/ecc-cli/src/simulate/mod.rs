//! `ecc simulate`.

mod curve;
mod plot;
mod tables;

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use block_code::prelude::*;
use error_rates::{Accuracy, Received, Simulation};
use gf_core::{Backend, Element};
use indicatif::ProgressBar;
use soft_decision::Threshold;

use crate::channel::{Kind, USUAL_BURST_BITS, checked, probability};
use crate::codes::{self, AnyCodec, Codec, Part, with_codec};
use crate::display::progress_bar;
use crate::soft::{Choice, Method, Soft, SoftOptions};
use crate::{Status, io::Output, io::print};
use curve::{Curve, Point, Theory, union_bound};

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
    #[arg(long, required_unless_present = "ebn0", value_name = "LIST", value_delimiter = ',', value_parser = probability)]
    p: Vec<f64>,
    /// For Gaussian noise, the energies per data bit to try, in dB over the noise's density: 2,4,6
    #[arg(long, conflicts_with = "p", value_name = "LIST", value_delimiter = ',', value_parser = decibels, allow_hyphen_values = true)]
    ebn0: Vec<f64>,
    /// With Gaussian noise, add a curve for soft decisions with the threshold off, and one more for any --threshold
    #[arg(long)]
    soft: bool,
    /// Add a curve for decoding the words of an interleaved Reed-Solomon block together
    #[arg(long)]
    joint: bool,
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
    #[arg(long, value_name = "BITS", default_value_t = USUAL_BURST_BITS, value_parser = clap::value_parser!(u32).range(1..=1 << 24))]
    burst_length: u32,
    /// Write the results as CSV
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Plot the word error rates as SVG
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    soft_options: SoftOptions,
}

fn decibels(text: &str) -> Result<f64, &'static str> {
    text.trim()
        .parse()
        .ok()
        .filter(|level| (-30.0..=30.0).contains(level))
        .ok_or("Eb/N0 is a number from -30 to 30")
}

/// A code with one of its decoders.
struct Entrant<'a> {
    name: &'a str,
    decoder: &'static str,
    codec: AnyCodec,
    soft: Option<Soft>,
}

impl Simulate {
    fn levels(&self) -> &[f64] {
        if self.channel == Kind::Awgn { &self.ebn0 } else { &self.p }
    }

    fn entrants<'a>(&self, name: &'a str, backend: Backend) -> Result<Vec<Entrant<'a>>> {
        let entrant = |decoder: &'static str,
                       part: Part,
                       threshold: Option<Threshold>|
         -> Result<Entrant<'a>> {
            let codec: AnyCodec = codes::build_part(name, backend, part)?;
            let soft: Option<Soft> = with_codec!(&codec, |codec| {
                let q = codec.code.q();
                ensure!(
                    q.is_power_of_two(),
                    "the channels carry bits, but symbols of GF({q}) are not bits"
                );
                let soft = |threshold: Threshold| {
                    Soft::new(
                        Choice { name, backend, method: self.soft_options.method, threshold },
                        codec,
                        codec.code.n(),
                    )
                };
                threshold.map(soft).transpose()?
            });
            Ok(Entrant { name: name.trim(), decoder, codec, soft })
        };
        let mut entrants: Vec<Entrant<'a>> = vec![entrant("hard", Part::Block, None)?];
        if self.joint {
            entrants.push(entrant("joint", Part::JointBlock, None)?);
        }
        if self.soft {
            entrants.push(entrant("soft", Part::Block, Some(Threshold::OFF))?);
        }
        if let Some(threshold) =
            self.soft_options.threshold.filter(|&threshold| threshold != Threshold::OFF)
        {
            entrants.push(entrant("soft with threshold", Part::Block, Some(threshold))?);
        }
        Ok(entrants)
    }

    fn curve<S: Element>(
        &self,
        entrant: &Entrant<'_>,
        codec: &Codec<S>,
        bar: &ProgressBar,
    ) -> Result<Curve> {
        let (kind, burst_len) = (self.channel, self.burst_length);
        let decode = |word: &mut [S], received: &Received| match &entrant.soft {
            Some(soft) => soft.decode(codec, &received.confidences, word).is_ok(),
            None => codec.code.correct_with_erasures(word, &received.erasures).is_ok(),
        };
        let point = |&level: &f64| -> Result<Point> {
            let channel = kind.at(level, burst_len);
            let start = bar.position();
            bar.set_message(format!("{} at {level}", entrant.name));
            let advance = |share: f64| bar.set_position(start + (share * TICKS as f64) as u64);
            let simulation =
                Simulation::new(channel).seed(self.seed).max_errors(self.errors).progress(&advance);
            let counts = self
                .words
                .into_iter()
                .fold(simulation, Simulation::max_words)
                .run_with(&*codec.code, decode)?;
            Ok(Point { level, p: channel.p(codec.code.rate()), counts })
        };
        let theory: Theory = match &entrant.soft {
            None => {
                let (model, rate) = (codes::rates::model(codec), codec.code.rate());
                Box::new(move |level| {
                    // Filler bits count for the rate, and so for the strength of Gaussian noise.
                    let channel = match kind.at(level, burst_len) {
                        noise if kind == Kind::Awgn => Kind::Bsc.at(noise.p(rate), 0),
                        other => other,
                    };
                    let figure = model.word_error_rate(channel).ok()?;
                    (figure.accuracy == Accuracy::Exact).then_some(figure.value)
                })
            }
            Some(soft) if soft.method == Method::Ml && entrant.decoder == "soft" => {
                union_bound(entrant.name, codec.depth)
            }
            Some(_) => Box::new(|_| None),
        };
        let points = self.levels().iter().map(point).collect::<Result<_>>()?;
        Ok(Curve { code: entrant.name.to_owned(), decoder: entrant.decoder, points, theory })
    }

    fn check_options(&self) -> Result<()> {
        ensure!(
            !self.levels().is_empty(),
            "--channel awgn takes --ebn0, and the other channels take --p"
        );
        self.levels()
            .iter()
            .try_for_each(|&level| checked(self.channel.at(level, self.burst_length)).map(drop))?;
        ensure!(!self.soft || self.channel == Kind::Awgn, "--soft needs --channel awgn");
        let SoftOptions { method, threshold } = self.soft_options;
        ensure!(
            self.soft || method.is_none() && threshold.is_none(),
            "--method and --threshold need --soft"
        );
        Ok(())
    }

    pub fn run(&self, backend: Backend) -> Result<Status> {
        // Everything that can be refused is, before the long part.
        self.check_options()?;
        let mut entrants: Vec<Entrant<'_>> = Vec::new();
        for name in &self.codes {
            entrants.extend(self.entrants(name, backend)?);
        }
        let create = |path: &Path| -> Result<Output> {
            let mut output = Output::create(Some(path), None)?;
            output.outlive_reader();
            Ok(output)
        };
        let csv: Option<Output> = self.csv.as_deref().map(create).transpose()?;
        let plot: Option<Output> = self.plot.as_deref().map(create).transpose()?;
        let clash: bool =
            csv.as_ref().zip(plot.as_ref()).is_some_and(|(csv, plot)| csv.has_target_of(plot));
        ensure!(!clash, "the CSV and the plot are the same file");
        let has_table: bool =
            csv.iter().chain(&plot).all(|file| !file.has_target_of(&Output::standard()));

        let bar: ProgressBar = progress_bar(TICKS * (entrants.len() * self.levels().len()) as u64);
        let measure = |entrant: &Entrant<'_>| {
            with_codec!(&entrant.codec, |codec| self.curve(entrant, codec, &bar))
        };
        let curves: Vec<Curve> = entrants.iter().map(measure).collect::<Result<_>>()?;
        bar.finish_and_clear();

        if let Some(mut file) = csv {
            file.write_all(&tables::csv(&curves, self.channel)?)?;
            file.finish()?;
        }
        if let Some(mut file) = plot {
            file.write_all(plot::draw(&curves, self.channel)?.as_bytes())?;
            file.finish()?;
        }
        if has_table {
            print(tables::text(&curves, self.channel))?;
        }
        Ok(Status::Fine)
    }
}
