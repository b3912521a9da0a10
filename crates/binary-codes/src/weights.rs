//! Weight distributions, by listing the code or its dual, whichever is smaller.

use alloc::{vec, vec::Vec};

use bitvec::vec::BitVec;
use block_code::check::in_range;
use block_code::internal::macwilliams;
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

impl LinearCode {
    /// The counts for weight 0, 1, ..., computed only as far as they are read.
    fn weights(&self) -> Result<impl Iterator<Item = BigInt>, BuildError> {
        let through_dual = self.n() - self.k() < self.k();
        let counts = count_weights(if through_dual {
            self.check_matrix()
        } else {
            self.generator_matrix()
        })?;
        let mut of_dual = through_dual.then(|| macwilliams(2, &counts));
        Ok(counts
            .into_iter()
            .map(move |count| of_dual.as_mut().and_then(Iterator::next).unwrap_or(count.into())))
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
