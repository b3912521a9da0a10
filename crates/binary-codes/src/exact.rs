//! How often a table decoder is wrong on the binary symmetric channel, exactly.

use alloc::{vec, vec::Vec};

use crate::channel::pattern_probability;
use crate::error::{log_ceil, within};
use crate::{BuildError, LinearCode, SyndromeTable, bits::to_number};

/// Error patterns by weight from 0 to n, sorted by what the decoder makes of them.
/// [`channel::probability`](crate::channel::probability) turns each list into a number.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ErrorCounts {
    /// Patterns decoded to a wrong codeword.
    pub word_errors: Vec<u64>,
    /// For each message bit, the patterns after which it is delivered wrong.
    pub bit_errors: Vec<Vec<u64>>,
    /// Patterns that are detected and not corrected.
    pub detections: Vec<u64>,
}

/// The chances of the two bad outcomes for one word.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Probabilities {
    /// A wrong codeword is delivered.
    pub word_error: f64,
    /// The word is refused.
    pub detection: f64,
}

/// The chance of each sum of columns, split into `slots` by the pattern's weight; the last slot
/// takes all heavier ones. Only sums and products of positive numbers, so tiny values stay accurate.
fn spread(columns: impl Iterator<Item = usize>, sums: usize, slots: usize, p: f64) -> Vec<f64> {
    let mut chances: Vec<f64> = vec![0.0; sums * slots];
    let mut next: Vec<f64> = vec![0.0; sums * slots];
    chances[0] = 1.0;
    for column in columns {
        next.iter_mut().zip(&chances).for_each(|(next, chance)| *next = chance * (1.0 - p));
        for (sum, by_weight) in chances.chunks_exact(slots).enumerate() {
            for (slot, chance) in by_weight.iter().enumerate() {
                next[(sum ^ column) * slots + (slot + 1).min(slots - 1)] += chance * p;
            }
        }
        core::mem::swap(&mut chances, &mut next);
    }
    chances
}

impl SyndromeTable {
    fn accepts(&self, syndrome: usize, max_errors: usize) -> bool {
        usize::from(self.weights[syndrome]) <= max_errors
    }

    /// Counts all error patterns for [`decode`](Self::decode) with this cap.
    ///
    /// # Errors
    /// A length above 26.
    pub fn error_counts(&self, max_errors: usize) -> Result<ErrorCounts, BuildError> {
        let code: &LinearCode = self.code();
        let zeros: Vec<u64> = vec![0; self.code().n() + 1];
        within("error patterns", code.n(), 26)?;
        let mut counts = ErrorCounts {
            word_errors: zeros.clone(),
            bit_errors: vec![zeros.clone(); code.k()],
            detections: zeros,
        };
        let rows: Vec<usize> = code.generator_matrix().rows().map(to_number).collect();
        for syndrome in 0..self.weights.len() {
            let mut pattern: usize = to_number(&self.leader_by_number(syndrome));
            let accepted: bool = self.accepts(syndrome, max_errors);
            // In Gray's order, one row joins or leaves the codeword at each step.
            for step in 0..1usize << code.k() {
                pattern ^= rows.get(step.trailing_zeros() as usize).unwrap_or(&0);
                let weight: usize = pattern.count_ones() as usize;
                let message: usize = step ^ step >> 1;
                counts.detections[weight] += u64::from(!accepted);
                if accepted && message != 0 {
                    counts.word_errors[weight] += 1;
                    for (bit, by_weight) in counts.bit_errors.iter_mut().enumerate() {
                        by_weight[weight] += (message >> bit & 1) as u64;
                    }
                }
            }
        }
        Ok(counts)
    }

    /// The exact chances for [`decode`](Self::decode) with this cap, when bits flip with
    /// probability `p`. Lengths in the thousands are fine.
    ///
    /// # Errors
    /// More than 2^20 syndromes, or more than 2^30 steps (syndromes times length).
    pub fn probabilities(&self, max_errors: usize, p: f64) -> Result<Probabilities, BuildError> {
        within("syndromes", log_ceil(self.weights.len()), 20)?;
        let slots = self.covering_radius().min(max_errors) + 2;
        let chances = spread(self.columns.iter().copied(), self.weights.len(), slots, p);
        let mut total = Probabilities { word_error: 0.0, detection: 0.0 };
        for (syndrome, by_weight) in chances.chunks_exact(slots).enumerate() {
            if !self.accepts(syndrome, max_errors) {
                total.detection += by_weight.iter().sum::<f64>();
                continue;
            }
            // The leader's ties are counted as a whole number, since subtracting would cancel.
            let weight = usize::from(self.weights[syndrome]);
            let one = pattern_probability(self.code().n(), weight, p);
            let ties = if one > 0.0 { (by_weight[weight] / one - 0.5) as u64 } else { 0 };
            total.word_error += ties as f64 * one + by_weight[weight + 1..].iter().sum::<f64>();
        }
        Ok(total)
    }

    /// The exact chance that a message bit is delivered wrong, averaged over the bits.
    ///
    /// # Errors
    /// More than 2^33 steps (syndromes times length times dimension).
    pub fn bit_error_probability(&self, max_errors: usize, p: f64) -> Result<f64, BuildError> {
        let code: &LinearCode = self.code();
        let syndromes: usize = self.weights.len();
        within("steps", log_ceil(syndromes) + log_ceil(code.n()) + log_ceil(code.k()), 33)?;
        let accepted = (0..syndromes).filter(|&syndrome| self.accepts(syndrome, max_errors));
        let assumed: Vec<_> = accepted
            .map(|s| (s, code.inverse.sum_of(self.leader_by_number(s).iter_ones())))
            .collect();
        let wrong = |bit: usize| {
            // One more check bit follows what the pattern does to this bit of the message.
            let columns = self
                .columns
                .iter()
                .zip(code.inverse.rows())
                .map(|(column, row)| 2 * column + usize::from(row[bit]));
            let chances = spread(columns, 2 * syndromes, 1, p);
            assumed
                .iter()
                .map(|(syndrome, message)| chances[2 * syndrome + usize::from(!message[bit])])
                .sum::<f64>()
        };
        Ok((0..code.k()).map(wrong).sum::<f64>() / code.k().max(1) as f64)
    }
}
