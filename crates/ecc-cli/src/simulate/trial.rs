//! Measuring one code on one channel.

use anyhow::{Context, Result};
use block_code::prelude::*;
use fastrand::Rng;
use gf_core::Element;
use rayon::prelude::*;

use super::channel::{Channel, Kind};
use crate::codes::Codec;
use crate::soft::Soft;

/// Words are sent in batches of about this many bits, each with its own seed.
const BATCH_BITS: usize = 1 << 14;
/// The most batches between two looks at the count of errors.
const MAX_ROUND: u64 = 1024;

#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub words: u64,
    pub failed: u64,
    pub miscorrected: u64,
    pub bits: u64,
    pub wrong_bits: u64,
}

impl Counts {
    fn plus(self, other: Self) -> Self {
        Self {
            words: self.words + other.words,
            failed: self.failed + other.failed,
            miscorrected: self.miscorrected + other.miscorrected,
            bits: self.bits + other.bits,
            wrong_bits: self.wrong_bits + other.wrong_bits,
        }
    }

    pub fn errors(self) -> u64 {
        self.failed + self.miscorrected
    }

    pub fn word_error_rate(self) -> f64 {
        self.errors() as f64 / self.words as f64
    }

    pub fn bit_error_rate(self) -> f64 {
        self.wrong_bits as f64 / self.bits as f64
    }

    /// Wilson's 95% interval for the word error rate.
    pub fn interval(self) -> (f64, f64) {
        let (words, rate, z): (f64, f64, f64) =
            (self.words as f64, self.word_error_rate(), 1.959_964);
        let centre = rate + z * z / (2.0 * words);
        let spread = z * (rate * (1.0 - rate) / words + (z / (2.0 * words)).powi(2)).sqrt();
        let end = |sign: f64| (centre + sign * spread) / (1.0 + z * z / words);
        (if rate > 0.0 { end(-1.0) } else { 0.0 }, if rate < 1.0 { end(1.0) } else { 1.0 })
    }
}

pub fn symbol_bits<S: Element>(codec: &Codec<S>) -> Result<usize> {
    let q = codec.code.q();
    codec
        .symbol_bits()
        .with_context(|| format!("the channels carry bits, but symbols of GF({q}) are not bits"))
}

pub struct Trial<'a, S: Element> {
    pub codec: &'a Codec<S>,
    /// `None` for hard decisions.
    pub soft: Option<&'a Soft>,
    pub width: usize,
    pub channel: Channel,
    pub seed: u64,
}

impl<S: Element> Trial<'_, S> {
    /// Sends a word, leaves what the decoder makes of it, and says whether that accepted it.
    fn send(
        &self,
        rng: &mut Rng,
        word: &mut [S],
        erasures: &mut Vec<usize>,
        samples: &mut Vec<f32>,
    ) -> bool {
        if self.channel.kind == Kind::Awgn {
            self.channel.sample(rng, word, self.width, samples);
            Soft::harden(samples, word);
        } else {
            self.channel.transmit(rng, word, self.width, erasures);
        }
        match self.soft {
            Some(soft) => soft.decode(samples, word).is_ok(),
            None => self.codec.code.correct_with_erasures(word, erasures).is_ok(),
        }
    }

    fn batch(&self, index: u64, words: u64) -> Counts {
        // Nearby seeds and indices must not give overlapping sequences.
        let mix = |state: u64, part: u64| Rng::with_seed(state ^ part).u64(..);
        let mut rng =
            Rng::with_seed([self.seed, self.channel.p.to_bits(), index].into_iter().fold(0, mix));
        let code = &self.codec.code;
        let mut counts =
            Counts { words, bits: words * (code.k() * self.width) as u64, ..Counts::default() };
        let mut sent: Vec<S> = vec![S::ZERO; code.k()];
        let mut delivered: Vec<S> = sent.clone();
        let mut word: Vec<S> = vec![S::ZERO; code.n()];
        let mut erasures: Vec<usize> = Vec::new();
        let mut samples: Vec<f32> = Vec::new();
        for _ in 0..words {
            sent.fill_with(|| S::truncate(rng.u32(..) >> (32 - self.width)));
            word[..sent.len()].copy_from_slice(&sent);
            code.encode(&mut word).expect("the message is in the alphabet");
            let is_accepted: bool = self.send(&mut rng, &mut word, &mut erasures, &mut samples);
            code.extract_message(&word, &mut delivered).expect("the lengths are the code's");
            let wrong = |(&a, &b): (&S, &S)| {
                u64::from((Into::<u32>::into(a) ^ Into::<u32>::into(b)).count_ones())
            };
            let wrong_bits: u64 =
                if sent == delivered { 0 } else { sent.iter().zip(&delivered).map(wrong).sum() };
            counts.failed += u64::from(!is_accepted);
            counts.miscorrected += u64::from(is_accepted && wrong_bits > 0);
            counts.wrong_bits += wrong_bits;
        }
        counts
    }

    /// Sends words until there are `errors` errors or `words` words. The batches, and so the
    /// result, do not depend on the number of threads.
    pub fn run(&self, errors: u64, words: u64, progress: impl Fn(f64)) -> Counts {
        let each = (BATCH_BITS / (self.codec.code.n() * self.width)).max(1) as u64;
        let (mut counts, mut done): (Counts, u64) = (Counts::default(), 0);
        while counts.errors() < errors && counts.words < words {
            let end = (done + (done / 4).clamp(8, MAX_ROUND)).min(words.div_ceil(each));
            let batches = (done..end)
                .into_par_iter()
                .map(|index| self.batch(index, each.min(words - index * each)));
            (counts, done) = (counts.plus(batches.reduce(Counts::default, Counts::plus)), end);
            progress(
                (counts.errors() as f64 / errors as f64)
                    .max(counts.words as f64 / words as f64)
                    .min(1.0),
            );
        }
        counts
    }
}
