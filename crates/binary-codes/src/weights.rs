//! Weight distributions, by listing the code or its dual, whichever is smaller.
//!
//! By the MacWilliams identity, the count of weight w is the mean over the dual's words of the
//! Krawtchouk value K_w at their weight.

use alloc::{vec, vec::Vec};

use bitvec::vec::BitVec;
use block_code::check::in_range;
use num_bigint::BigInt;

use crate::error::{log_ceil, within};
use crate::{BitMatrix, BuildError, LinearCode, bits};

/// The sums of this many rows are tabulated, so that the inner loop has no dependent steps.
const TABLE_ROWS: usize = 8;

/// How many words of each weight the rows span.
fn count_weights(matrix: &BitMatrix) -> Result<Vec<u64>, BuildError> {
    let (rows, n) = matrix.shape();
    within("64-bit words of the code or its dual", rows + log_ceil(n.div_ceil(64)), 32)?;
    let (inner, outer) = matrix.rows.split_at(rows.min(TABLE_ROWS));
    let sums = (0..1 << inner.len())
        .map(|chosen| matrix.sum_of(bits::from_number(chosen, inner.len()).iter_ones()));
    let table: Vec<usize> = sums.flat_map(|sum| sum.into_vec()).collect();
    let mut counts: Vec<u64> = vec![0; n + 1];
    let mut base: BitVec = matrix.sum_of([]);
    for step in 1..=1u64 << outer.len() {
        match base.as_raw_slice() {
            &[base] => {
                table.iter().for_each(|word| counts[(word ^ base).count_ones() as usize] += 1)
            }
            base => {
                for words in table.chunks_exact(base.len()) {
                    let weight: u32 =
                        words.iter().zip(base).map(|(a, b)| (a ^ b).count_ones()).sum();
                    counts[weight as usize] += 1;
                }
            }
        }
        // Gray code: one row changes per step.
        if let Some(row) = outer.get(step.trailing_zeros() as usize) {
            bits::add(&mut base, row);
        }
    }
    Ok(counts)
}

/// The dual's words of one weight: their number times two successive Krawtchouk values.
struct Term {
    dual_weight: i64,
    before: BigInt,
    current: BigInt,
}

impl Term {
    fn new(dual_weight: usize, count: u64) -> Self {
        Self { dual_weight: dual_weight as i64, before: BigInt::ZERO, current: count.into() }
    }

    /// Steps from K_w to K_(w + 1), by their recurrence.
    fn advance(&mut self, n: i64, w: i64) {
        let next: BigInt = &self.current * (n - 2 * self.dual_weight) - &self.before * (n - w + 1);
        self.before = core::mem::replace(&mut self.current, next / (w + 1));
    }
}

impl LinearCode {
    /// The counts for weight 0, 1, ..., computed only as far as they are read.
    fn weights(&self) -> Result<impl Iterator<Item = BigInt>, BuildError> {
        let n: usize = self.n();
        let checks: usize = n - self.k();
        let through_dual: bool = checks < self.k();
        let listed: &BitMatrix =
            if through_dual { self.check_matrix() } else { self.generator_matrix() };
        let counts: Vec<u64> = count_weights(listed)?;
        let present = counts.iter().enumerate().filter(|&(_, &count)| count > 0);
        let mut terms: Vec<Term> =
            present.map(|(weight, &count)| Term::new(weight, count)).collect();
        Ok((0..=n).map(move |weight| {
            if !through_dual {
                return counts[weight].into();
            }
            let sum: BigInt = terms.iter().map(|term| &term.current).sum();
            terms.iter_mut().for_each(|term| term.advance(n as i64, weight as i64));
            sum >> checks
        }))
    }

    /// The number of codewords of each weight from 0 to n.
    ///
    /// # Errors
    /// A dimension above 128, or a code and dual that both have more than 2^32 words of 64 bits.
    pub fn weight_distribution(&self) -> Result<Vec<u128>, BuildError> {
        within("codewords", self.k(), 128)?;
        Ok(self.weights()?.map(|count| count.try_into().unwrap_or(u128::MAX)).collect())
    }

    /// The least weight of a non-zero codeword.
    ///
    /// # Errors
    /// A code with no such word, or a code and dual that both have more than 2^32 words of 64 bits.
    pub fn minimum_distance(&self) -> Result<usize, BuildError> {
        in_range("the dimension", self.k(), 1, self.n())?;
        Ok(1 + self.weights()?.skip(1).take_while(|count| *count == BigInt::ZERO).count())
    }
}
