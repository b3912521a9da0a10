//! A vector of bits times a constant matrix of bits: the syndromes of a binary remainder.
//!
//! **Formula.** The output is the sum of the rows i for which the input has bit i, counted from the
//! highest bit of its first word.
//!
//! **Layout.** Each digit of the input has a table of the sums of its rows, one for each of its
//! values. Digits are nibbles, or single bits where those tables would outgrow the cache.
//!
//! **Equals** the loop in the test below.

use crate::arch::{Backend, Immutable, Simd, with_simd};
use crate::memory::{Shared, Table, bytes_of, bytes_of_mut};

/// The most bytes in tables of nibbles.
const MAX_NIBBLE_TABLES: usize = 256 << 10;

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

/// A matrix whose rows are symbols of 16 bits, prepared for one back end.
#[derive(Clone)]
pub struct BitMatrix(Shared<dyn Kernel>);

impl BitMatrix {
    /// Prepares `inputs` rows of `outputs` symbols, which `fill_row` writes, for an input of whole
    /// words. `None` if the CPU lacks the back end.
    pub fn new(
        backend: Backend,
        inputs: usize,
        outputs: usize,
        fill_row: &dyn Fn(usize, &mut [u16]),
    ) -> Option<Self> {
        let row_len: usize = (2 * outputs).next_multiple_of(32);
        let bits: usize = inputs.next_multiple_of(64);
        let by_nibbles: bool = 4 * bits * row_len <= MAX_NIBBLE_TABLES;
        let mut table = Table::zeroed(if by_nibbles { 4 * bits } else { bits } * row_len);
        let mut row: alloc::vec::Vec<u16> = alloc::vec![0; outputs];
        for input in 0..inputs {
            fill_row(input, &mut row);
            let index: usize = if by_nibbles { input / 4 * 16 + (8 >> (input % 4)) } else { input };
            table[index * row_len..][..2 * outputs].copy_from_slice(bytes_of(&row));
        }
        if by_nibbles {
            table.chunks_exact_mut(16 * row_len).for_each(|sums| complete_sums(sums, row_len));
        }
        with_simd!(backend.without_gfni(), |_simd|
            gfni: None,
            nibbles: Some(Self(Shared::new(Prepared { simd: _simd, by_nibbles, row_len, table }))),
            portable: Some(Self(Shared::new(Prepared { simd: _simd, by_nibbles, row_len, table }))))?
    }

    /// Overwrites `output`, whose length is the outputs rounded up to 16.
    #[inline]
    pub fn product(&self, input: &[u64], output: &mut [u16]) {
        self.0.product(input, bytes_of_mut(output));
    }
}

trait Kernel: Immutable {
    fn product(&self, input: &[u64], output: &mut [u8]);
}

struct Prepared<S> {
    simd: S,
    by_nibbles: bool,
    row_len: usize,
    table: Table,
}

impl<S: Simd> Prepared<S> {
    #[inline(always)]
    fn add_row<const V: usize>(&self, sums: &mut [S::Vector; V], start: usize) {
        let row: &[u8] = &self.table[start..start + 32 * V];
        for (index, sum) in sums.iter_mut().enumerate() {
            *sum = self.simd.xor(*sum, self.simd.load(&row[32 * index..]));
        }
    }

    /// Computes `V` vectors of the output from the byte `first` on, and returns their length.
    #[inline(always)]
    fn band<const V: usize>(&self, input: &[u64], first: usize, output: &mut [u8]) -> usize {
        let mut sums: [S::Vector; V] = [self.simd.zero(); V];
        for (index, &word) in input.iter().enumerate() {
            if self.by_nibbles {
                for nibble in 0..16 {
                    let value: usize = (word >> (60 - 4 * nibble)) as usize % 16;
                    self.add_row(
                        &mut sums,
                        (256 * index + 16 * nibble + value) * self.row_len + first,
                    );
                }
            } else {
                let mut left: u64 = word;
                while left != 0 {
                    let bit: usize = 63 - left.trailing_zeros() as usize;
                    self.add_row(&mut sums, (64 * index + bit) * self.row_len + first);
                    left &= left - 1;
                }
            }
        }
        for (index, &sum) in sums.iter().enumerate() {
            self.simd.store(sum, &mut output[first + 32 * index..]);
        }
        32 * V
    }
}

impl<S: Simd> Kernel for Prepared<S> {
    fn product(&self, input: &[u64], output: &mut [u8]) {
        self.simd.enter(
            #[inline(always)]
            || {
                let mut done: usize = 0;
                while done < self.row_len {
                    done += match (self.row_len - done) / 32 {
                        1 => self.band::<1>(input, done, output),
                        2 => self.band::<2>(input, done, output),
                        3 => self.band::<3>(input, done, output),
                        _ => self.band::<4>(input, done, output),
                    };
                }
            },
        );
    }
}

#[cfg(test)]
#[test]
fn products_equal_the_plain_ones() {
    let mut random = crate::testing::Random::new(9);
    for (inputs, outputs) in [(1usize, 1usize), (104, 8), (130, 17), (560, 40), (1100, 81)] {
        let rows = random.symbols(inputs * outputs, 1 << 16);
        let input = random.words(inputs.div_ceil(64));
        let set = || (0..inputs).filter(|i| input[i / 64] << (i % 64) >> 63 == 1);
        let plain = |j: usize| set().fold(0, |sum, i| sum ^ rows[i * outputs + j]);
        let fill = |i: usize, row: &mut [u16]| row.copy_from_slice(&rows[i * outputs..][..outputs]);
        for backend in Backend::testable() {
            let mut output = std::vec![9; outputs.next_multiple_of(16)];
            BitMatrix::new(backend, inputs, outputs, &fill).unwrap().product(&input, &mut output);
            assert!((0..outputs).all(|j| output[j] == plain(j)), "{backend:?} {inputs}");
        }
    }
}
