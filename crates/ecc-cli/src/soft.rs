//! Choosing a soft decoder for a code, and running it on each word of a block.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, ensure};
use block_code::{Padding, Shortened, prelude::*};
use catalogue::Shortenable;
use gf_core::{Backend, Element};
use soft_decision::{Chase, ErasureTrials, Error, MaximumLikelihood, SoftDecode, Threshold};

use crate::codes::{self, AnyCodec, Codec, Part};

/// The bits that Chase tries both ways.
const TEST_BITS: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Method {
    /// Maximum likelihood, for short binary codes
    Ml,
    /// Chase's trials of the six least sure bits
    Chase,
    /// Trials with the least sure symbols erased
    Gmd,
}

#[derive(Clone, Copy, clap::Args)]
#[command(next_help_heading = "Soft decisions")]
pub struct SoftOptions {
    /// The soft decoder [default: ml where it is quick, and else chase]
    #[arg(long, value_enum, ignore_case = true)]
    pub method: Option<Method>,
    /// Refuse a word that is less far ahead of the runner-up, in mean confidences; or `default` (0.1), or `off`
    #[arg(long, value_name = "MARGIN", value_parser = threshold)]
    pub threshold: Option<Threshold>,
}

fn threshold(text: &str) -> Result<Threshold, &'static str> {
    match (text.to_lowercase().as_str(), text.parse::<f32>()) {
        ("off", _) => Ok(Threshold::OFF),
        ("default", _) => Ok(Threshold::DEFAULT),
        (_, Ok(margin)) if margin >= 0.0 => Ok(Threshold::margin(margin)),
        _ => Err("expected `off`, `default` or a number from 0 up"),
    }
}

/// Decodes one word into wide symbols, and returns its margin.
type WordDecoder = Box<dyn Fn(&[f32], &mut [u16]) -> Result<f32, Error> + Send + Sync>;

fn widened<S: Element>(
    decoder: impl SoftDecode<Symbol = S> + Send + Sync + 'static,
) -> WordDecoder {
    Box::new(move |confidences, wide| {
        let mut word: Vec<S> = vec![S::ZERO; wide.len()];
        let decision = decoder.decode_soft(confidences, &mut word)?;
        wide.iter_mut()
            .zip(word)
            .for_each(|(slot, symbol)| *slot = Into::<u32>::into(symbol) as u16);
        Ok(decision.margin)
    })
}

/// The code for words of `n` symbols.
fn of_length<S: Element>(word: Codec<S>, n: usize) -> Result<Shortenable<S>> {
    let k = n - word.code.parity_len();
    Ok(if k == word.code.k() { word.code } else { Box::new(Shortened::new(word.code, k)?) })
}

fn by_trials<S: Element>(
    code: Shortenable<S>,
    method: Method,
    threshold: Threshold,
) -> Result<WordDecoder> {
    ensure!(method != Method::Ml, "maximum likelihood needs a short binary code");
    Ok(match method {
        Method::Gmd => widened(ErasureTrials::new(code)?.with_threshold(threshold)),
        _ => widened(Chase::new(code, TEST_BITS)?.with_threshold(threshold)),
    })
}

/// Everything that decides the soft decoder, but the length of a block.
#[derive(Clone, Copy)]
pub struct Choice<'a> {
    pub name: &'a str,
    pub backend: Backend,
    pub method: Option<Method>,
    pub threshold: Threshold,
}

pub struct Soft {
    pub method: Method,
    /// By the length of the word. Those of a short block have up to two.
    decoders: BTreeMap<usize, WordDecoder>,
    /// The positions of each word in the block.
    columns: Vec<Vec<usize>>,
    symbol_bits: usize,
}

impl Soft {
    /// For blocks of `len` symbols. `block` is the code that is named.
    pub fn new<S: Element>(choice: Choice<'_>, block: &Codec<S>, len: usize) -> Result<Self> {
        let Choice { name, backend, method, threshold } = choice;
        let q = block.code.q();
        let symbol_bits =
            block.symbol_bits().with_context(|| format!("symbols of GF({q}) are not bits"))?;
        let [n, k] = [block.code.n(), block.code.k()].map(|len| len / block.depth);
        let is_short = q == 2 && n <= 128 && (k <= 16 || n - k <= 8);
        let method = method.unwrap_or(if is_short { Method::Ml } else { Method::Chase });

        let missing = block.code.n() - len;
        let filled_at =
            if block.padding == Padding::ZerosAfterData { block.code.k() - missing } else { 0 };
        let mut columns = vec![Vec::new(); block.depth];
        for at in 0..len {
            columns[(at + if at < filled_at { 0 } else { missing }) % block.depth].push(at);
        }
        columns.retain(|column| column.len() > n - k);
        let decoder = |n: usize| match codes::build_part(name, backend, Part::Word)? {
            AnyCodec::Narrow(word) if method == Method::Ml && q == 2 => {
                Ok(widened(MaximumLikelihood::new(&of_length(word, n)?)?.with_threshold(threshold)))
            }
            AnyCodec::Narrow(word) => by_trials(of_length(word, n)?, method, threshold),
            AnyCodec::Wide(word) => by_trials(of_length(word, n)?, method, threshold),
        };
        let lengths: BTreeSet<usize> = columns.iter().map(Vec::len).collect();
        let decoders = lengths.into_iter().map(|n| Ok((n, decoder(n)?))).collect::<Result<_>>()?;
        Ok(Self { method, decoders, columns, symbol_bits })
    }

    /// What the signs alone say.
    pub fn harden<S: Element>(confidences: &[f32], block: &mut [S]) {
        let symbol_bits: usize = confidences.len() / block.len();
        for (symbol, bits) in block.iter_mut().zip(confidences.chunks(symbol_bits)) {
            *symbol =
                S::truncate(bits.iter().fold(0, |value, &bit| value << 1 | u32::from(bit < 0.0)));
        }
    }

    /// Decodes every word of a block that holds what the signs say, and returns the least margin. After
    /// an error the block is as it was.
    pub fn decode<S: Element>(
        &self,
        codec: &Codec<S>,
        confidences: &[f32],
        block: &mut [S],
    ) -> Result<f32, Error> {
        let added = |at: usize| {
            at.checked_rem(codec.randomizer.len()).map_or(0, |at| codec.randomizer[at].into())
        };
        let mut decoded = block.to_vec();
        let (mut of_word, mut word) = (Vec::new(), Vec::new());
        let mut margin = f32::INFINITY;
        for column in &self.columns {
            of_word.clear();
            for &at in column {
                let bits = confidences[at * self.symbol_bits..][..self.symbol_bits]
                    .iter()
                    .zip((0..self.symbol_bits).rev());
                of_word.extend(
                    bits.map(
                        |(&given, bit)| if added(at) >> bit & 1 == 1 { -given } else { given },
                    ),
                );
            }
            word.resize(column.len(), 0);
            margin = margin.min(self.decoders[&column.len()](&of_word, &mut word)?);
            column.iter().zip(&word).for_each(|(&at, &symbol)| {
                decoded[at] = S::truncate(u32::from(symbol) ^ added(at))
            });
        }
        if self.columns.len() < codec.depth {
            // The words that have no data are known.
            codec.strip(&mut decoded)?;
            codec.encode(&mut decoded)?;
        }
        block.copy_from_slice(&decoded);
        Ok(margin)
    }
}
