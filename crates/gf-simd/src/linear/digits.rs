//! A vector of bits times a constant matrix of bits: eight syndromes of a binary remainder.
//!
//! **Formula.** The output is the sum of the rows i for which the input has bit i, counted from the
//! highest bit of its first word.
//!
//! **Layout.** Each nibble of the input has a table of the sums of its rows, one for each of its
//! values. A row is one vector on every CPU, so there is no back end to choose.
//!
//! **Equals** the loop in the test below.

use alloc::{vec, vec::Vec};

use crate::memory::bytes_of_mut;

/// The symbols in a row.
pub const OUTPUTS: usize = 8;

type Row = [u16; OUTPUTS];

/// Fills the table of one digit from the rows of its bits, lowest first, which are in place.
pub(crate) fn complete_sums(table: &mut [u8], row_len: usize) {
    let mut filled: usize = 2 * row_len;
    while filled < table.len() {
        let (lower, upper) = table.split_at_mut(filled);
        let (single, others) = upper[..filled].split_at_mut(row_len);
        for (sum, without_bit) in
            others.chunks_exact_mut(row_len).zip(lower[row_len..].chunks_exact(row_len))
        {
            for ((sum, a), b) in sum.iter_mut().zip(without_bit).zip(&*single) {
                *sum = a ^ b;
            }
        }
        filled *= 2;
    }
}

/// For each byte of the input, the tables of its high nibble and its low one.
pub struct BitMatrix(Vec<[[Row; 16]; 2]>);

impl BitMatrix {
    /// Prepares a matrix from its rows.
    pub fn new(rows: impl ExactSizeIterator<Item = Row>) -> Self {
        let mut bytes: Vec<[[Row; 16]; 2]> = vec![[[[0; OUTPUTS]; 16]; 2]; rows.len().div_ceil(8)];
        let nibbles: &mut [[Row; 16]] = bytes.as_flattened_mut();
        for (input, row) in rows.enumerate() {
            nibbles[input / 4][8 >> (input % 4)] = row;
        }
        for sums in nibbles {
            complete_sums(bytes_of_mut(sums.as_flattened_mut()), size_of::<Row>());
        }
        Self(bytes)
    }

    /// The sum of the rows that the input names. Bits past the last row count for nothing.
    #[inline(always)]
    pub fn product(&self, input: &[u64]) -> Row {
        let mut sum: Row = [0; OUTPUTS];
        for (&word, tables) in input.iter().zip(self.0.chunks(8)) {
            let mut left: u64 = word;
            for [high, low] in tables {
                left = left.rotate_left(8);
                let byte: usize = left as usize % 256;
                for (at, sum) in sum.iter_mut().enumerate() {
                    *sum ^= high[byte / 16][at] ^ low[byte % 16][at];
                }
            }
        }
        sum
    }
}

#[cfg(test)]
#[test]
fn products_equal_the_plain_ones() {
    let mut random = crate::testing::Random::new(9);
    for inputs in [1usize, 13, 64, 104, 130] {
        let rows = random.symbols(inputs * OUTPUTS, 1 << 16);
        let input = random.words(inputs.div_ceil(64));
        let set = || (0..inputs).filter(|i| input[i / 64] << (i % 64) >> 63 == 1);
        let plain = |j: usize| set().fold(0, |sum, i| sum ^ rows[i * OUTPUTS + j]);
        let matrix = BitMatrix::new(rows.as_chunks().0.iter().copied());
        assert_eq!(matrix.product(&input), core::array::from_fn(plain));
    }
}
