//! The shift register of a long binary divisor, with one table, so that it stays in the cache.
//!
//! **Formula.** That of `slicing.rs`, as eight steps of a byte. The eight bytes of the quotient
//! are found first, and their rows are then added in one pass, each a byte further on.
//!
//! **Layout.** A row for each value of a byte, with zeros after it.
//!
//! **Equals** the shift register, as `binary.rs` tests.

use core::{cell::Cell, slice};

use super::slicing::{Image, MAX_REGISTER_BYTES, split_head};
use crate::linear::digits::complete_sums;
use crate::memory::{Scratch, Table};

/// The words that are added in one turn of the loop.
const GROUP: usize = 4;

type Word = [u8; 8];

pub struct LongRegister {
    words: usize,
    table: Table,
    /// The first eight bytes of the quotient of a byte that zeros follow.
    quotients: [u64; 256],
}

/// Rows are read from up to seven bytes in.
const fn row_len(words: usize) -> usize {
    8 * (words + 1)
}

/// Writes the sums of the sources and the rows, `N` words at a time, for the groups from `first` on.
#[inline(always)]
fn add_rows<const N: usize>(
    sources: &[Cell<u64>],
    rows: &[&[Word]; 8],
    first: usize,
    targets: &[Cell<u64>],
) {
    for at in first..targets.len() / N {
        let mut sums: [u64; N] = sources.as_chunks().0[at].each_ref().map(Cell::get);
        for row in rows {
            for (sum, word) in sums.iter_mut().zip(row.as_chunks::<N>().0[at]) {
                *sum ^= u64::from_le_bytes(word);
            }
        }
        targets.as_chunks::<N>().0[at].iter().zip(sums).for_each(|(target, sum)| target.set(sum));
    }
}

impl LongRegister {
    /// Prepares a register from the images of the last byte of a step.
    pub fn new(words: usize, image: Image<'_>) -> Self {
        // Unchecked reads rely on the table's length, so no product below may wrap.
        assert!(words < usize::MAX >> 12);
        let len: usize = 8 * words;
        // Single words are slow beside vectors of two.
        let words: usize = words.next_multiple_of(2);
        let row_len: usize = row_len(words);
        let mut table = Table::zeroed(256 * row_len);
        for bit in 0..8 {
            image(7, bit, &mut table[row_len << bit..][..len]);
        }
        complete_sums(&mut table, row_len);
        let quotients: [u64; 256] = core::array::from_fn(|byte| {
            let mut digits: u64 = byte as u64;
            for at in 0..7 {
                let row: &[u8] = &table[usize::from(digits.to_le_bytes()[at]) * row_len..];
                digits ^= u64::from_le_bytes(row.as_chunks().0[0]) << (8 * (at + 1));
            }
            digits
        });
        Self { words, table, quotients }
    }

    /// `register` has a word of zeros at its end.
    #[inline(always)]
    fn step(&self, register: &mut [u64], data: u64) {
        let words: usize = self.words;
        let mut quotient: u64 = 0;
        for (at, byte) in (register[0] ^ data).to_le_bytes().into_iter().enumerate() {
            quotient ^= self.quotients[usize::from(byte)] << (8 * at);
        }
        let mut rows: [&[Word]; 8] = [&[]; 8];
        for (at, digit) in quotient.to_le_bytes().into_iter().enumerate() {
            let start: usize = usize::from(digit) * row_len(words) + 7 - at;
            // SAFETY: the table has 256 rows, each with eight bytes to spare after its words, and
            // a word is plain bytes.
            rows[at] =
                unsafe { slice::from_raw_parts(self.table.as_ptr().add(start).cast(), words) };
        }
        // Each word moves down by one, so the register is seen twice.
        let register: &[Cell<u64>] = Cell::from_mut(register).as_slice_of_cells();
        let (sources, targets) = (&register[1..][..words], &register[..words]);
        add_rows::<GROUP>(sources, &rows, 0, targets);
        if !words.is_multiple_of(GROUP) {
            add_rows::<2>(sources, &rows, words / 2 - 1, targets);
        }
    }

    /// Runs the data, plus `mask` in each word, through an empty register, and writes the result.
    pub fn remainder(&self, data: &[u8], mask: u64, output: &mut [u8]) {
        let mut scratch: Scratch<u64, { MAX_REGISTER_BYTES / 8 + 1 }> = Scratch::new();
        let register: &mut [u64] = scratch.zeroed(self.words + 1);
        let (head, body) = split_head(data, mask);
        for word in
            head.into_iter().chain(body.iter().map(|&bytes| u64::from_le_bytes(bytes) ^ mask))
        {
            self.step(register, word);
        }
        for (bytes, word) in output.as_chunks_mut().0.iter_mut().zip(register) {
            *bytes = word.to_le_bytes();
        }
    }
}
