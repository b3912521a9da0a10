//! `ecc explain`.

use anyhow::{Context, Result, ensure};
use block_code::{changes, prelude::*};
use cyclic::algebraic::Solver;
use gf_core::{Backend, Element, Field, Notation};

use crate::codes::{self, Codec, with_codec};
use crate::display::integers;
use crate::text::{Side, Syntax, TextFormat, TextOptions, Words};
use crate::{Status, io::print};

/// The solvers' tables grow with the square of this.
const MAX_DISTANCE: usize = 257;

#[derive(Clone, Copy, clap::ValueEnum)]
enum SolverName {
    /// Peterson-Gorenstein-Zierler
    Pgz,
    /// Euclid's algorithm
    Euclid,
    /// Berlekamp-Massey
    Bm,
}

#[derive(clap::Args)]
pub struct Explain {
    /// The code, such as rs:n=7,k=3,q=8,first=1,order=low-first
    code: String,
    /// The received word; a^5 is a power of the field's generator, and ? an erasure
    #[arg(required = true)]
    word: Vec<String>,
    /// How Reed-Solomon and BCH codes find the locator
    #[arg(long, value_enum, ignore_case = true, default_value = "bm")]
    solver: SolverName,
    /// The notation of the word
    #[arg(long, value_enum, ignore_case = true, default_value = "dec")]
    format: TextFormat,
    /// List every codeword at the least distance, however far that is
    #[arg(long)]
    nearest: bool,
    /// With --nearest, print one JSON object
    #[arg(long, requires = "nearest")]
    json: bool,
}

impl Explain {
    pub fn run(&self, backend: Backend) -> Result<Status> {
        with_codec!(&codes::build(&self.code, backend)?, |codec| self.run_with(codec))
    }

    /// A word in the notation, and with the separator, of the one given.
    fn echo<S: Element>(&self, codec: &Codec<S>, word: &[Option<S>]) -> Result<String> {
        let given = self.word.join(" ").trim().to_lowercase();
        let mut text = vec![];
        Syntax::new(codec, self.format, Side::Word)?.write(word, false, &mut text)?;
        if self.format != TextFormat::Dec {
            return Ok(String::from_utf8(text)?);
        }
        let separator = [", ", ",", " "].into_iter().find(|separator| given.contains(separator));
        let separator = separator.unwrap_or(if codec.code.q() == 2 { "" } else { "," });
        let has_powers = given.contains(['^', 'α', '𝛼'])
            || given.split([' ', ',']).any(|symbol| matches!(symbol, "a" | "alpha"));
        let Some(field) = codec.field.as_ref().filter(|_| has_powers) else {
            return Ok(String::from_utf8(text)?.replace(',', separator));
        };
        let power = |symbol: &Option<S>| {
            symbol
                .map_or("?".to_owned(), |symbol| field.display(symbol, Notation::Power).to_string())
        };
        Ok(word.iter().map(power).collect::<Vec<_>>().join(separator))
    }

    fn nearest<S: Element>(&self, codec: &Codec<S>, word: &[S], head: &str) -> Result<String> {
        let mut decoded = word.to_vec();
        // Within the radius there is only one, whatever the size of the code.
        let nearest = match codec.correct(&mut decoded, &[], usize::MAX) {
            Ok(changed) if changed <= codec.code.t() => vec![decoded],
            _ => codes::algebra::linear(codec)?
                .nearest(word)
                .context("cannot find the nearest codewords")?,
        };
        let distance = changes(word, &nearest[0]).count();
        if self.json {
            let words: Vec<Vec<u32>> = nearest.iter().map(|word| integers(word)).collect();
            return Ok(format!(
                "{}\n",
                serde_json::json!({"distance": distance, "nearest": words})
            ));
        }
        let line = |word: Vec<S>| {
            Ok(self.echo(codec, &word.into_iter().map(Some).collect::<Vec<_>>())? + "\n")
        };
        let lines: String = nearest.into_iter().map(line).collect::<Result<_>>()?;
        Ok(format!("{head}\nNearest codewords, at distance {distance}\n{lines}"))
    }

    fn run_with<S: Element>(&self, codec: &Codec<S>) -> Result<Status> {
        let n: usize = codec.code.n();
        let k: usize = codec.code.k();
        let d: usize = codec.code.d();
        ensure!(
            d <= MAX_DISTANCE,
            "the code has distance {d}, but explain's limit is {MAX_DISTANCE}"
        );
        let syntax = Syntax::new(codec, self.format, Side::Word)?;
        let given: String = self.word.join(" ");
        let mut words = Words::new(given.as_bytes(), TextOptions::default(), &syntax)?;
        let mut received: Vec<Option<S>> = Vec::new();
        while let Some(word) = words.next(&mut || Ok(()))? {
            received.extend(word.symbols);
        }
        ensure!(
            (1..=n).contains(&received.len()),
            "the word has {} symbols, but the code has {n}",
            received.len()
        );
        let erasures: Vec<usize> =
            (0..received.len()).filter(|&at| received[at].is_none()).collect();
        let before: Vec<S> = received.iter().map(|symbol| symbol.unwrap_or(S::ZERO)).collect();

        let mut text = format!("Code      {}: n = {n}, k = {k}, d = {d}\n", self.code);
        let fact = |wanted: &str| codec.facts.iter().find(|(key, _)| *key == wanted);
        if let Some((_, catalogue::Fact::Text(field))) = fact("root_field").or(fact("field")) {
            text += &format!("Field     {field}\n");
        }
        text += &format!("Received  {}\n", self.echo(codec, &received)?);
        if self.nearest {
            ensure!(erasures.is_empty(), "--nearest takes no erasures");
            return print(self.nearest(codec, &before, &text)?).map(|()| Status::Fine);
        }
        if erasures.len() < d {
            let solver = match self.solver {
                SolverName::Pgz => Solver::Peterson,
                SolverName::Euclid => Solver::Euclid,
                SolverName::Bm => Solver::BerlekampMassey,
            };
            text += &codes::steps::explain(codec, &before, &erasures, solver)?;
        }
        let mut word = before.clone();
        if let Err(error) = codec.correct(&mut word, &erasures, usize::MAX) {
            print(format!("{text}\nThe word cannot be corrected: {error}.\n"))?;
            return Ok(Status::Uncorrected);
        }
        let positions: Vec<usize> = changes(&before, &word).map(|change| change.position).collect();
        let corrected = self.echo(codec, &word.into_iter().map(Some).collect::<Vec<_>>())?;
        print(format!(
            "{text}\nChanged positions, from 0: {positions:?}\nCorrected word\n{corrected}\n"
        ))?;
        Ok(Status::Fine)
    }
}
