//! The codeword that correlates best with the confidences, and the runner-up.
//!
//! A word is a number with position i in bit i. Its correlation is the sum of the confidences, each
//! negated where it has a one. That is their total size less twice what the word contradicts.

mod golay;
mod transform;
mod trellis;

use alloc::boxed::Box;
use alloc::{vec, vec::Vec};

use block_code::Encode;
use block_code::check::{in_range, word_len};

use crate::scale::normalise;
use crate::threshold::{Fit, Judge};
use crate::{Decision, Error, SoftDecode, Threshold};

const MAX_BITS: usize = 128;

/// The two best correlations, and the word that has the first.
struct Leaders {
    word: u128,
    best: f32,
    runner_up: f32,
}

impl Leaders {
    const NONE: Self = Self { word: 0, best: f32::MIN, runner_up: f32::MIN };
}

/// The confidence as the correlation of a word counts it.
#[inline(always)]
fn signed(confidence: f32, word: u128, position: usize) -> f32 {
    f32::from_bits(confidence.to_bits() ^ ((word >> position) as u32) << 31)
}

/// The sum of the rows that `choice` has a bit for.
fn combination(rows: &[u128], choice: usize) -> u128 {
    let chosen = rows.iter().enumerate().filter(|(row, _)| choice >> row & 1 == 1);
    chosen.fold(0, |sum, (_, row)| sum ^ row)
}

/// Turns each value into the sum of all, negated where their indices share an odd number of bits.
#[inline(always)]
fn hadamard<T: Copy>(values: &mut [T], butterfly: impl Fn(T, T) -> (T, T)) {
    let mut half: usize = 1;
    while half < values.len() {
        for pair in values.chunks_exact_mut(2 * half) {
            let (low, high) = pair.split_at_mut(half);
            low.iter_mut().zip(high).for_each(|(a, b)| (*a, *b) = butterfly(*a, *b));
        }
        half *= 2;
    }
}

#[derive(Clone, Debug)]
enum Search {
    Golay(Box<golay::Trio>),
    Transform(transform::Transform),
    Trellis(trellis::Trellis),
}

/// The best decoder there is for a short binary code, on a channel with Gaussian noise. Its margin
/// is exact.
///
/// The Golay codes, in any wire form, take a few hundred operations. Other codes take about
/// 2^k · 8 or 2^(n - k) · n, whichever is less. The crate's page has an example.
#[derive(Clone, Debug)]
pub struct MaximumLikelihood {
    n: usize,
    d: usize,
    /// The codeword of the zero message.
    offset: u128,
    search: Search,
    judge: Judge,
}

impl MaximumLikelihood {
    /// Learns a code from its encoder, which must be linear but for a constant.
    ///
    /// # Errors
    /// A code that is not binary or is found not to be linear, has more than 128 bits, or has both
    /// more than 16 data bits and more than 12 checks.
    pub fn new(code: &(impl Encode<Symbol = u8> + ?Sized)) -> Result<Self, Error> {
        in_range("the alphabet size", code.q() as usize, 2, 2)?;
        let n: usize = in_range("the length", code.n(), 1, MAX_BITS)?;
        let k: usize = in_range("the number of data bits", code.k(), 1, n)?;
        let encode = |ones: core::ops::Range<usize>| -> Result<u128, Error> {
            let mut word: Vec<u8> = vec![0; n];
            word[ones].fill(1);
            code.encode(&mut word)?;
            Ok(word.iter().rev().fold(0, |number, &bit| number << 1 | u128::from(bit)))
        };
        let offset: u128 = encode(0..0)?;
        let mut rows: Vec<u128> = Vec::new();
        let mut sum: u128 = offset;
        for bit in 0..k {
            rows.push(encode(bit..bit + 1)? ^ offset);
            sum ^= rows[bit];
            if encode(0..bit + 1)? != sum {
                return Err(block_code::Error::Build("the code is not linear").into());
            }
        }
        let search: Search = if let Some(trio) = golay::Trio::new(&rows, n) {
            Search::Golay(Box::new(trio))
        } else if k <= transform::MAX_ROWS && k <= n - k + 4 {
            Search::Transform(transform::Transform::new(rows, n))
        } else {
            in_range(
                "with over 16 data bits, the number of checks",
                n - k,
                0,
                trellis::MAX_CHECKS,
            )?;
            Search::Trellis(trellis::Trellis::new(rows, n)?)
        };
        Ok(Self { n, d: code.d(), offset, search, judge: Judge::new(code) })
    }

    /// Sets when to refuse a word.
    #[must_use]
    pub fn with_threshold(mut self, threshold: Threshold) -> Self {
        self.judge.threshold = threshold;
        self
    }
}

impl SoftDecode for MaximumLikelihood {
    type Symbol = u8;

    fn decode_soft(&self, confidences: &[f32], word: &mut [u8]) -> Result<Decision, Error> {
        // With the offset taken out the code is linear. Past n, zeros say nothing.
        let mut scaled = [0.0; MAX_BITS];
        normalise(confidences, self.d, &mut scaled[..self.n])?;
        word_len(word.len(), self.n)?;
        let mut hard: u128 = 0;
        for (position, &confidence) in confidences.iter().enumerate().rev() {
            scaled[position] = signed(scaled[position], self.offset, position);
            hard = hard << 1 | u128::from(confidence < 0.0);
        }
        let leaders: Leaders = match &self.search {
            Search::Golay(trio) => trio.search(&scaled),
            Search::Transform(transform) => transform.search(&scaled),
            Search::Trellis(trellis) => trellis.search(&scaled),
        };
        let mut codeword: u128 = leaders.word ^ self.offset;
        let changed: usize = (codeword ^ hard).count_ones() as usize;
        let fit = Fit {
            cost: (self.n as f32 - leaders.best).max(0.0) / 2.0,
            margin: (leaders.best - leaders.runner_up) / 2.0,
            is_within_radius: 2 * changed < self.d,
        };
        self.judge.check(&scaled[..self.n], &fit)?;
        for bit in word {
            *bit = codeword as u8 & 1;
            codeword >>= 1;
        }
        Ok(Decision { changed, margin: fit.margin })
    }
}
