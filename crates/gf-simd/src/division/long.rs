//! The shift register of a long binary divisor, whose tables must fit the second cache.
//!
//! **Formula.** That of `slicing.rs`, as two steps of four bytes with the same four tables. The
//! first step's rows change the second one's digits, and are then added four bytes further on.
//!
//! **Layout.** A row for each value of each of four bytes, with zeros after it.
//!
//! **Equals** the shift register, as `binary.rs` tests.

use super::slicing::{Image, MAX_REGISTER_BYTES, split_head};
use crate::linear::digits::complete_sums;
use crate::memory::Table;

/// The bytes that are added at once.
const CELL: usize = 16;

type Cell = [[u8; 8]; 2];

pub struct LongRegister {
    cells: usize,
    table: Table,
}

impl LongRegister {
    /// Prepares `len` bytes, in whole words, from the images of the last four bytes of a step.
    pub fn new(len: usize, image: Image<'_>) -> Self {
        let cells: usize = len.div_ceil(CELL);
        let row_len: usize = (cells + 1) * CELL;
        let mut table = Table::zeroed(4 * 256 * row_len);
        for (byte, sums) in table.chunks_exact_mut(256 * row_len).enumerate() {
            for bit in 0..8 {
                image(4 + byte, bit, &mut sums[row_len << bit..][..len]);
            }
            complete_sums(sums, row_len);
        }
        Self { cells, table }
    }

    #[inline(always)]
    fn rows(&self, digits: u32) -> [&[u8]; 4] {
        let row_len: usize = (self.cells + 1) * CELL;
        let digits: [u8; 4] = digits.to_le_bytes();
        let row = |byte: usize| {
            &self.table[(256 * byte + usize::from(digits[byte])) * row_len..][..row_len]
        };
        [row(0), row(1), row(2), row(3)]
    }

    /// `register` has a word of zeros at its end.
    #[inline(always)]
    fn step(&self, register: &mut [u64], data: u64) {
        let top: u64 = register[0] ^ data;
        let first: [&[u8]; 4] = self.rows(top as u32);
        let mut digits: u32 = (top >> 32) as u32;
        for row in first {
            digits ^= u32::from_le_bytes(row.as_chunks().0[0]);
        }
        let second: [&[u8]; 4] = self.rows(digits);
        let mut rows: [&[Cell]; 8] = [&[]; 8];
        for byte in 0..4 {
            rows[byte] = &first[byte][4..].as_chunks().0.as_chunks().0[..self.cells];
            rows[4 + byte] = &second[byte].as_chunks().0.as_chunks().0[..self.cells];
        }
        let register: &mut [u64] = &mut register[..2 * self.cells + 1];
        for at in 0..self.cells {
            let mut sum: [u64; 2] = [register[2 * at + 1], register[2 * at + 2]];
            for row in &rows {
                sum[0] ^= u64::from_le_bytes(row[at][0]);
                sum[1] ^= u64::from_le_bytes(row[at][1]);
            }
            register[2 * at..2 * at + 2].copy_from_slice(&sum);
        }
    }

    /// Runs the data, plus `mask` in each word, through an empty register, and writes the result.
    pub fn remainder(&self, data: &[u8], mask: u64, output: &mut [u8]) {
        let mut register: [u64; MAX_REGISTER_BYTES / 8 + 1] = [0; _];
        let (head, body) = split_head(data, mask);
        for word in
            head.into_iter().chain(body.iter().map(|&bytes| u64::from_le_bytes(bytes) ^ mask))
        {
            self.step(&mut register, word);
        }
        for (bytes, word) in output.as_chunks_mut().0.iter_mut().zip(register) {
            *bytes = word.to_le_bytes();
        }
    }
}
