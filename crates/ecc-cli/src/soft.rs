//! Choosing a soft decoder for a code, and running it on each word of a block.

use anyhow::{Context, Result, ensure};
use block_code::prelude::*;
use gf_core::{Backend, Element};
use reed_solomon::standards::CCSDS_RANDOMIZER;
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

fn by_trials<S: Element>(
    codec: Codec<S>,
    method: Method,
    threshold: Threshold,
) -> Result<WordDecoder> {
    ensure!(method != Method::Ml, "maximum likelihood needs a short binary code");
    Ok(match method {
        Method::Gmd => widened(ErasureTrials::new(codec.code)?.with_threshold(threshold)),
        _ => widened(Chase::new(codec.code, TEST_BITS)?.with_threshold(threshold)),
    })
}

pub struct Soft {
    pub method: Method,
    decode_word: WordDecoder,
    symbol_bits: usize,
    depth: usize,
    is_randomized: bool,
}

impl Soft {
    /// `block` is the code that `name` stands for.
    pub fn new<S: Element>(
        name: &str,
        block: &Codec<S>,
        backend: Backend,
        method: Option<Method>,
        threshold: Threshold,
    ) -> Result<Self> {
        let q: u32 = block.code.q();
        let symbol_bits: usize =
            block.symbol_bits().with_context(|| format!("symbols of GF({q}) are not bits"))?;
        let [n, k] = [block.code.n(), block.code.k()].map(|len| len / block.depth);
        let is_short: bool = q == 2 && n <= 128 && (k <= 16 || n - k <= 8);
        let method: Method = method.unwrap_or(if is_short { Method::Ml } else { Method::Chase });
        let decode_word: WordDecoder = match codes::build_part(name, backend, Part::Word)? {
            AnyCodec::Narrow(word) if method == Method::Ml && q == 2 => {
                widened(MaximumLikelihood::new(&word.code)?.with_threshold(threshold))
            }
            AnyCodec::Narrow(word) => by_trials(word, method, threshold)?,
            AnyCodec::Wide(word) => by_trials(word, method, threshold)?,
        };
        Ok(Self {
            method,
            decode_word,
            symbol_bits,
            depth: block.depth,
            is_randomized: block.is_randomized,
        })
    }

    /// What the signs alone say.
    pub fn harden<S: Element>(confidences: &[f32], block: &mut [S]) {
        let symbol_bits: usize = confidences.len() / block.len();
        for (symbol, bits) in block.iter_mut().zip(confidences.chunks(symbol_bits)) {
            *symbol =
                S::truncate(bits.iter().fold(0, |value, &bit| value << 1 | u32::from(bit < 0.0)));
        }
    }

    /// Decodes every word of a block, and returns the least margin. After an error the block is as it was.
    pub fn decode<S: Element>(&self, confidences: &[f32], block: &mut [S]) -> Result<f32, Error> {
        let added =
            |at: usize| if self.is_randomized { u16::from(CCSDS_RANDOMIZER[at % 255]) } else { 0 };
        let n: usize = block.len() / self.depth;
        let mut words: Vec<u16> = vec![0; block.len()];
        let mut of_word: Vec<f32> = Vec::with_capacity(n * self.symbol_bits);
        let mut margin: f32 = f32::INFINITY;
        for (column, word) in words.chunks_mut(n).enumerate() {
            of_word.clear();
            for at in (column..block.len()).step_by(self.depth) {
                let bits = confidences[at * self.symbol_bits..][..self.symbol_bits]
                    .iter()
                    .zip((0..self.symbol_bits).rev());
                of_word.extend(
                    bits.map(
                        |(&given, bit)| if added(at) >> bit & 1 == 1 { -given } else { given },
                    ),
                );
            }
            margin = margin.min((self.decode_word)(&of_word, word)?);
        }
        for (at, symbol) in block.iter_mut().enumerate() {
            *symbol =
                S::truncate((words[at % self.depth * n + at / self.depth] ^ added(at)).into());
        }
        Ok(margin)
    }
}
