//! Measuring one code on one channel.

use block_code::internal::symbol;
use block_code::{CorrectErasures, Encode, Error};
use fastrand::Rng;
#[cfg(feature = "threads")]
use rayon::prelude::*;

use crate::Channel;
use crate::channel::{add_gaussian_noise, symbol_bits};

/// Words are sent in batches of about this many bits, each with its own seed.
const BATCH_BITS: usize = 1 << 14;
/// The most batches between two looks at the count of errors.
const MAX_ROUND: u64 = 1024;

/// What came of the words that were sent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// All of them.
    pub words: u64,
    /// Those that the decoder refused.
    pub failed: u64,
    /// Those that it accepted with a wrong message.
    pub miscorrected: u64,
    /// The bits of the messages.
    pub bits: u64,
    /// Those that came out wrong, in refused words too.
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

    /// The words that failed or were miscorrected.
    pub fn errors(self) -> u64 {
        self.failed + self.miscorrected
    }

    /// Their share.
    pub fn word_error_rate(self) -> f64 {
        self.errors() as f64 / self.words as f64
    }

    /// The share of wrong message bits.
    pub fn bit_error_rate(self) -> f64 {
        self.wrong_bits as f64 / self.bits as f64
    }

    /// Wilson's 95% interval for the word error rate.
    pub fn interval(self) -> (f64, f64) {
        let (words, rate, z) = (self.words as f64, self.word_error_rate(), 1.959_964);
        let centre = rate + z * z / (2.0 * words);
        let spread = z * (rate * (1.0 - rate) / words + (z / (2.0 * words)).powi(2)).sqrt();
        let end = |sign: f64| (centre + sign * spread) / (1.0 + z * z / words);
        (if rate > 0.0 { end(-1.0) } else { 0.0 }, if rate < 1.0 { end(1.0) } else { 1.0 })
    }
}

/// What a receiver knows beside the symbols of a word.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Received {
    /// The positions of the symbols that were lost.
    pub erasures: Vec<usize>,
    /// With Gaussian noise, a signed confidence for each bit, positive for 0.
    pub confidences: Vec<f32>,
}

/// Sends random messages through a channel. The seed alone decides the result, on any number of threads.
#[derive(Clone, Copy)]
#[must_use]
pub struct Simulation<'a> {
    channel: Channel,
    seed: u64,
    max_errors: u64,
    max_words: Option<u64>,
    progress: Option<&'a (dyn Fn(f64) + Sync)>,
}

impl std::fmt::Debug for Simulation<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Simulation")
            .field("channel", &self.channel)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}

impl<'a> Simulation<'a> {
    /// With the seed 1, until 1,000 word errors, a million words or 2^29 bits.
    pub fn new(channel: Channel) -> Self {
        Self { channel, seed: 1, max_errors: 1000, max_words: None, progress: None }
    }

    /// Sets the seed.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Stops soon after so many word errors.
    pub fn max_errors(self, max_errors: u64) -> Self {
        Self { max_errors, ..self }
    }

    /// Stops after so many words.
    pub fn max_words(self, words: u64) -> Self {
        Self { max_words: Some(words), ..self }
    }

    /// Tells `progress` now and then how far it has come, from 0 to 1.
    pub fn progress(self, progress: &'a (dyn Fn(f64) + Sync)) -> Self {
        Self { progress: Some(progress), ..self }
    }

    fn batch<C: Encode + ?Sized>(
        &self,
        code: &C,
        decode: &impl Fn(&mut [C::Symbol], &Received) -> bool,
        index: u64,
        words: u64,
    ) -> Result<Counts, Error> {
        // Nearby seeds and indices must not give overlapping sequences.
        let mix = |state: u64, part: u64| Rng::with_seed(state ^ part).u64(..);
        let mut rng = Rng::with_seed(
            [self.seed, self.channel.p(code.rate()).to_bits(), index].into_iter().fold(0, mix),
        );
        let width = symbol_bits(code.q())?;
        let mut counts =
            Counts { words, bits: words * (code.k() * width) as u64, ..Counts::default() };
        let mut sent = vec![C::Symbol::default(); code.k()];
        let mut delivered = sent.clone();
        let mut word = vec![C::Symbol::default(); code.n()];
        let mut received = Received::default();
        for _ in 0..words {
            sent.fill_with(|| symbol(rng.u32(..) >> (32 - width)));
            word[..sent.len()].copy_from_slice(&sent);
            code.encode(&mut word)?;
            match self.channel {
                Channel::Awgn { ebn0 } => add_gaussian_noise(
                    &mut rng,
                    (ebn0, code.rate()),
                    &mut word,
                    width,
                    &mut received.confidences,
                ),
                channel => channel.transmit(&mut rng, &mut word, width, &mut received.erasures),
            }
            let is_accepted = decode(&mut word, &received);
            code.extract_message(&word, &mut delivered)?;
            let wrong =
                |(&a, &b): (&C::Symbol, &C::Symbol)| u64::from((a.into() ^ b.into()).count_ones());
            let wrong_bits =
                if sent == delivered { 0 } else { sent.iter().zip(&delivered).map(wrong).sum() };
            counts.failed += u64::from(!is_accepted);
            counts.miscorrected += u64::from(is_accepted && wrong_bits > 0);
            counts.wrong_bits += wrong_bits;
        }
        Ok(counts)
    }

    /// Measures a code with its own decoder.
    ///
    /// # Errors
    /// As [`run_with`](Self::run_with).
    pub fn run<C: Encode + CorrectErasures + Sync + ?Sized>(
        &self,
        code: &C,
    ) -> Result<Counts, Error> {
        self.run_with(code, |word, received| {
            code.correct_with_erasures(word, &received.erasures).is_ok()
        })
    }

    /// Measures any decoder. It corrects a word in place, and returns whether it accepts it.
    ///
    /// # Errors
    /// A channel whose numbers are out of range, symbols that are not groups of bits, or an error
    /// of the encoder.
    pub fn run_with<C: Encode + Sync + ?Sized>(
        &self,
        code: &C,
        decode: impl Fn(&mut [C::Symbol], &Received) -> bool + Sync,
    ) -> Result<Counts, Error> {
        self.channel.check()?;
        let bits = (code.n() * symbol_bits(code.q())?).max(1);
        let words = self.max_words.unwrap_or(((1 << 29) / bits as u64).clamp(1, 1_000_000));
        let each = (BATCH_BITS / bits).max(1) as u64;
        let (mut counts, mut done) = (Counts::default(), 0);
        while counts.errors() < self.max_errors && counts.words < words {
            let round = done..(done + (done / 4).clamp(8, MAX_ROUND)).min(words.div_ceil(each));
            done = round.end;
            #[cfg(feature = "threads")]
            let round = round.into_par_iter();
            let batches =
                round.map(|index| self.batch(code, &decode, index, each.min(words - index * each)));
            counts = batches.collect::<Result<Vec<_>, _>>()?.into_iter().fold(counts, Counts::plus);
            if let Some(progress) = self.progress {
                let of_errors = counts.errors() as f64 / self.max_errors as f64;
                progress(of_errors.max(counts.words as f64 / words as f64).min(1.0));
            }
        }
        Ok(counts)
    }
}
