//! Telling a decoded word from a lucky fit to noise.
//!
//! A hard decoder corrects V error patterns, and so accepts V words of noise for each codeword.
//! Rank all patterns by the confidence that they contradict. A soft decoder that takes only the
//! first V accepts noise no more often, whatever the scale or the spread of the confidences.

use block_code::Code;

use crate::Error;

/// When a decoder refuses its best codeword.
///
/// Unless it is [`OFF`](Self::OFF), a codeword must be a given margin ahead of the runner-up. It must
/// also be one that a hard decoder would find, or else its errors must be among the likeliest
/// patterns: as many of them as a hard decoder corrects. So noise passes about as seldom as there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Threshold(Option<f32>);

impl Threshold {
    /// Takes the best codeword, however doubtful. Use it where a checksum follows.
    pub const OFF: Self = Self(None);

    /// A margin of a tenth of the mean confidence.
    pub const DEFAULT: Self = Self::margin(0.1);

    /// Asks for a [`margin`](crate::Decision::margin) of at least this much. NaN refuses every word.
    pub const fn margin(least: f32) -> Self {
        Self(Some(least))
    }
}

impl Default for Threshold {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// The best codeword, in units of the mean confidence.
pub struct Fit {
    /// The confidence that it contradicts.
    pub cost: f32,
    pub margin: f32,
    /// Whether a hard decoder finds it too.
    pub is_within_radius: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Judge {
    pub threshold: Threshold,
    /// The logarithm of the number of patterns that a hard decoder corrects.
    log_patterns: f32,
}

/// Estimates the logarithm of how many sets of bits have at most `cost` in all, or stops as soon as
/// that is surely within `limit`.
///
/// For any s > 0 the count is at most exp(s cost) times the product of 1 + exp(-s |c|). Newton's
/// method finds the best s, and the saddle-point term then takes out most of the slack.
fn log_rank(confidences: &[f32], cost: f32, limit: f32) -> f32 {
    const MAX_STEPS: usize = 12;
    let mut slope: f32 = 3.0;
    let mut estimate: f32 = f32::INFINITY;
    for _ in 0..MAX_STEPS {
        let mut log_product: f32 = 0.0;
        let mut product: f32 = 1.0;
        let mut mean: f32 = 0.0;
        let mut variance: f32 = 0.0;
        for size in confidences.iter().map(|confidence| confidence.abs()) {
            let odds: f32 = libm::expf(-slope * size);
            let chance: f32 = odds / (1.0 + odds);
            mean += size * chance;
            variance += size * size * chance * (1.0 - chance);
            product *= 1.0 + odds;
            if product > 1e30 {
                log_product += libm::logf(core::mem::replace(&mut product, 1.0));
            }
        }
        let bound: f32 = slope * cost + log_product + libm::logf(product);
        estimate = bound - libm::log1pf(slope * libm::sqrtf(core::f32::consts::TAU * variance));
        let is_at_saddle: bool = (mean - cost) * (mean - cost) <= 0.01 * variance;
        if bound <= limit || is_at_saddle {
            break;
        }
        slope = (slope + (mean - cost) / variance).clamp(slope / 4.0, slope * 4.0);
    }
    estimate
}

impl Judge {
    pub fn new(code: &(impl Code + ?Sized)) -> Self {
        let wrong_values: f64 = f64::from(code.q()) - 1.0;
        let mut log_term: f64 = 0.0;
        // The sum of the terms so far, over the last of them.
        let mut relative_sum: f64 = 1.0;
        for weight in 1..=code.t().min(code.n() / 2) {
            let growth: f64 = wrong_values * (code.n() + 1 - weight) as f64 / weight as f64;
            log_term += libm::log(growth);
            relative_sum = 1.0 + relative_sum / growth;
        }
        let log_patterns: f32 = (log_term + libm::log(relative_sum)) as f32;
        Self { threshold: Threshold::DEFAULT, log_patterns }
    }

    /// The confidences have a mean size of one.
    pub fn check(&self, confidences: &[f32], fit: &Fit) -> Result<(), Error> {
        let Threshold(Some(least)) = self.threshold else { return Ok(()) };
        let is_likely = || log_rank(confidences, fit.cost, self.log_patterns) <= self.log_patterns;
        match fit.margin >= least && (fit.is_within_radius || is_likely()) {
            true => Ok(()),
            false => Err(Error::Doubtful { margin: fit.margin }),
        }
    }
}
