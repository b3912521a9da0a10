//! Error rates by formula. Terms are only added, from their logarithms, so rates stay accurate down
//! to 10^-300.

use binary_codes::channel::word_error_bound as tail;
use block_code::check::in_range;
use block_code::{Encode, Error};

use crate::channel::{any_of, symbol_bits};
use crate::miscorrection::Spheres;
use crate::{Channel, Weights};

/// How a computed figure stands to the truth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Accuracy {
    /// It is the truth, but for rounding.
    Exact,
    /// The truth is no greater.
    UpperBound,
    /// It takes the weights of the code for those of a random one, or every wrong value of a symbol
    /// for as likely as any other.
    Estimate,
}

/// A computed rate.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figure {
    /// The rate.
    pub value: f64,
    /// How it stands to the truth.
    pub accuracy: Accuracy,
}

/// The rates that a [`Simulation`](crate::Simulation) would measure.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rates {
    /// The words that do not come back: they fail, or are miscorrected.
    pub word_error: Figure,
    /// The words that are accepted with a wrong message.
    pub miscorrection: Figure,
    /// The message bits that come out wrong, where a word that fails stays as it was received.
    pub bit_error: Figure,
}

/// What the formulas need to know of a code and its decoder.
#[derive(Clone, Debug)]
#[must_use]
pub struct Model {
    n: usize,
    k: usize,
    d: usize,
    q: u32,
    depth: usize,
    is_bounded: bool,
    shows_message: bool,
    weights: Option<Weights>,
}

impl Model {
    /// A linear code over `q` symbols with its message first, whose decoder corrects e errors and f
    /// erasures if 2e + f < d, and never more.
    ///
    /// # Errors
    /// A `k` or `d` outside 1 to n.
    pub fn new(n: usize, k: usize, d: usize, q: u32) -> Result<Self, Error> {
        let (k, d) = (in_range("k", k, 1, n)?, in_range("d", d, 1, n)?);
        Ok(Self { n, k, d, q, depth: 1, is_bounded: true, shows_message: true, weights: None })
    }

    /// Such a code, wherever its message is.
    pub fn bounded(code: &(impl Encode + ?Sized)) -> Self {
        let (n, k, d, q) = (code.n(), code.k(), code.d().max(1), code.q());
        Self {
            n,
            k,
            d,
            q,
            depth: 1,
            is_bounded: true,
            shows_message: code.starts_with_message(),
            weights: None,
        }
    }

    /// A code whose decoder may go further, as those of product codes do. Its rates are upper bounds.
    pub fn extended(code: &(impl Encode + ?Sized)) -> Self {
        Self { is_bounded: false, ..Self::bounded(code) }
    }

    /// A block of so many interleaved words, which fails if any does.
    pub fn interleaved(self, depth: usize) -> Self {
        Self { depth: self.depth.saturating_mul(depth.max(1)), ..self }
    }

    /// Gives the code's weights. With them the miscorrection rate of a binary code is exact.
    pub fn with_weights(self, weights: Weights) -> Self {
        Self { weights: Some(weights).filter(|weights| weights.n() == self.n), ..self }
    }

    fn t(&self) -> usize {
        (self.d - 1) / 2
    }

    /// The chance that the channel hits a symbol, and the most such symbols that a word survives.
    fn hits(&self, channel: Channel, width: usize) -> (f64, usize) {
        let p = channel.p(self.k as f64 / self.n as f64);
        let hit = if matches!(channel, Channel::SymbolErasure { .. }) {
            p
        } else {
            any_of(width as f64, p)
        };
        (hit, if channel.erases() { self.d - 1 } else { self.t() })
    }

    /// A bound for bursts: a word fails only if enough of them touch the block, and enough touch it.
    fn burst_bound(&self, p: f64, len: usize, width: usize) -> f64 {
        let rate = Channel::burst_rate(p, len);
        let symbols_of_word = ((len - 1).div_ceil(width) + 1).div_ceil(self.depth);
        let survived = self.t() / symbols_of_word;
        let ends_in_block = (self.n * width).saturating_mul(self.depth).saturating_add(len - 1);
        let ends_in_word = self.n.saturating_mul(width + len - 1).min(ends_in_block);
        tail(ends_in_block, survived, rate)
            .min(self.depth as f64 * tail(ends_in_word, survived, rate))
            .min(1.0)
    }

    /// The word error rate alone, which is quick.
    ///
    /// # Errors
    /// A channel whose numbers are out of range, or symbols that are not groups of bits.
    pub fn word_error_rate(&self, channel: Channel) -> Result<Figure, Error> {
        channel.check()?;
        let width = symbol_bits(self.q)?;
        if let Channel::Burst { p, len } = channel {
            return Ok(Figure {
                value: self.burst_bound(p, len, width),
                accuracy: Accuracy::UpperBound,
            });
        }
        let (hit, reach) = self.hits(channel, width);
        let accuracy = if self.is_bounded { Accuracy::Exact } else { Accuracy::UpperBound };
        Ok(Figure { value: any_of(self.depth as f64, tail(self.n, reach, hit)), accuracy })
    }

    /// For one word of a block, whose symbols are wrong with probability `hit`.
    fn miscorrection(&self, hit: f64) -> Figure {
        let Some(spheres) = Spheres::new(self.n, self.t()) else {
            return Figure {
                value: tail(self.n, self.d - 1 - self.t(), hit),
                accuracy: Accuracy::UpperBound,
            };
        };
        let q = f64::from(self.q);
        let of_random_code = |weight: usize| match weight < self.d {
            true => f64::NEG_INFINITY,
            false => {
                spheres.ln_choices(self.n, weight) + weight as f64 * (q - 1.0).ln()
                    - (self.n - self.k) as f64 * q.ln()
            }
        };
        let value = match &self.weights {
            Some(weights) => spheres.chance(self.q, hit, |weight| weights.ln_count(weight)),
            None => spheres.chance(self.q, hit, of_random_code),
        };
        let is_exact = self.q == 2 && self.weights.is_some();
        Figure { value, accuracy: if is_exact { Accuracy::Exact } else { Accuracy::Estimate } }
    }

    /// All three rates.
    ///
    /// # Errors
    /// As [`word_error_rate`](Self::word_error_rate).
    pub fn rates(&self, channel: Channel) -> Result<Rates, Error> {
        let word_error = self.word_error_rate(channel)?;
        let at_most = Figure { accuracy: Accuracy::UpperBound, ..word_error };
        if word_error.accuracy != Accuracy::Exact {
            return Ok(Rates { word_error, miscorrection: at_most, bit_error: at_most });
        }
        let (hit, reach) = self.hits(channel, symbol_bits(self.q)?);
        let (lost, others) = (tail(self.n, reach, hit).min(1.0), (self.depth - 1) as f64);

        let none = Figure { value: 0.0, accuracy: Accuracy::Exact };
        let of_word = if channel.erases() { none } else { self.miscorrection(hit) };
        // No word of the block fails, and of those that pass, some are wrong.
        let wrong = of_word.value.min(lost);
        let passes = 1.0 - (lost - wrong);
        let value = if wrong > 0.0 && passes > 0.0 {
            passes.powf(others + 1.0) * any_of(others + 1.0, wrong / passes)
        } else {
            wrong
        };
        let miscorrection = Figure { value, ..of_word };

        // A bit that the channel spoils stays wrong if the rest of its word, or another word, has too much.
        let flips =
            channel.p(self.k as f64 / self.n as f64) * if channel.erases() { 0.5 } else { 1.0 };
        let own = reach.checked_sub(1).map_or(1.0, |rest| tail(self.n - 1, rest, hit));
        let left_wrong = flips * (own + (1.0 - own) * any_of(others, lost));
        // A miscorrection changes at most t symbols more.
        let value = left_wrong + wrong * (self.t() as f64 / self.k as f64).min(1.0);
        let bit_error = match of_word.accuracy {
            _ if !self.shows_message || value > word_error.value => at_most,
            Accuracy::Exact if !channel.erases() => Figure { value, ..at_most },
            accuracy => Figure { value, accuracy },
        };
        Ok(Rates { word_error, miscorrection, bit_error })
    }
}
