//! The correlation with a constant sequence over a binary field, for CPUs with no byte shuffle.
//!
//! **Formula.** `output[j]` is the sum over i of `input[i] * sequence[i + j]`.
//!
//! **Layout.** Each nibble of an input picks one of 16 multiples of the sequence, so the work is
//! to add rows. A short sequence keeps its multiples. A long one makes them a window at a time.
//!
//! **Equals** the loop in the test below.

use alloc::{vec, vec::Vec};

use super::digits::complete_sums;
use crate::memory::{Scratch, bytes_of_mut};

/// The multiples for one byte of the inputs: 16 for each of its nibbles.
const ROWS: usize = 32;

/// Up to this length, the multiples of a sequence take at most 256 KiB, and are kept.
const MAX_KEPT_LEN: usize = 2048;

/// The terms in a window, whose multiples take 32 KiB.
const WINDOW: usize = 512;

/// A sequence, and its multiples if it is short.
pub struct Multiples {
    polynomial: u32,
    sequence: Vec<u16>,
    kept: Vec<u16>,
}

impl Multiples {
    /// Prepares a sequence over the field of a polynomial.
    pub fn new(polynomial: u32, sequence: Vec<u16>) -> Self {
        let mut this = Self { polynomial, sequence, kept: Vec::new() };
        if this.sequence.len() <= MAX_KEPT_LEN {
            let mut kept: Vec<u16> = vec![0; this.bytes() * ROWS * this.sequence.len()];
            let mut terms: Vec<u16> = this.sequence.clone();
            for rows in kept.chunks_exact_mut(ROWS * terms.len()) {
                this.fill(&mut terms, rows);
            }
            this.kept = kept;
        }
        this
    }

    /// Whether the multiples are at hand, and need not be made at each call.
    pub fn are_kept(&self) -> bool {
        !self.kept.is_empty()
    }

    /// Overwrites the output.
    pub fn correlate(&self, input: &[u16], output: &mut [u16]) {
        output.fill(0);
        if self.kept.is_empty() {
            return self.add_by_windows(input, output);
        }
        for (byte, rows) in self.kept.chunks_exact(ROWS * self.sequence.len()).enumerate() {
            add_rows(rows, byte, input, output);
        }
    }

    #[inline(never)]
    fn add_by_windows(&self, input: &[u16], output: &mut [u16]) {
        let outputs: usize = output.len().min(WINDOW - input.len().min(WINDOW / 2)).max(1);
        let inputs: usize = WINDOW - outputs;
        let mut scratch: Scratch<u16, { (1 + ROWS) * WINDOW }> = Scratch::new();
        let (terms, rows) = scratch.zeroed((1 + ROWS) * WINDOW).split_at_mut(WINDOW);
        for (column, output) in (0..).step_by(outputs).zip(output.chunks_mut(outputs)) {
            for (start, input) in (column..).step_by(inputs).zip(input.chunks(inputs)) {
                let window: &[u16] = &self.sequence[start..][..input.len() + output.len() - 1];
                terms[..window.len()].copy_from_slice(window);
                for byte in 0..self.bytes() {
                    self.fill(terms, rows);
                    add_rows(rows, byte, input, output);
                }
            }
        }
    }

    fn bytes(&self) -> usize {
        self.polynomial.ilog2().div_ceil(8) as usize
    }

    /// Writes the multiples of the terms, but for the rows of zeros, and leaves the terms times x^8.
    fn fill(&self, terms: &mut [u16], rows: &mut [u16]) {
        let len: usize = terms.len();
        let highest_bit: u16 = 1 << (self.polynomial.ilog2() - 1);
        for sums in rows.chunks_exact_mut(16 * len) {
            for bit in 0..4 {
                for (slot, term) in sums[len << bit..].iter_mut().zip(terms.iter_mut()) {
                    let excess: u32 = if *term & highest_bit == 0 { 0 } else { self.polynomial };
                    *slot = *term;
                    *term = *term << 1 ^ excess as u16;
                }
            }
            complete_sums(bytes_of_mut(sums), size_of_val(terms));
        }
    }
}

/// Adds the two multiples that one byte of each input picks.
fn add_rows(rows: &[u16], byte: usize, input: &[u16], output: &mut [u16]) {
    let len: usize = rows.len() / ROWS;
    for (index, &element) in input.iter().enumerate() {
        let value: usize = usize::from(element.to_le_bytes()[byte]);
        let low: &[u16] = &rows[value % 16 * len + index..];
        let high: &[u16] = &rows[(16 + value / 16) * len + index..];
        for (sum, (low, high)) in output.iter_mut().zip(low.iter().zip(high)) {
            *sum ^= low ^ high;
        }
    }
}

#[cfg(test)]
#[test]
fn correlations_equal_the_plain_ones() {
    let mut random = crate::testing::Random::new(21);
    let shapes = [(1, 1), (40, 9), (3, 2100), (2100, 30), (300, 1900), (1600, 513)];
    for (polynomial, (inputs, outputs)) in
        [0x13, 0x1053, 0x1100b].into_iter().flat_map(|field| shapes.map(|shape| (field, shape)))
    {
        let field = crate::testing::PlainField::new(polynomial);
        let mut symbols = |len: usize| -> Vec<u16> {
            (0..len).map(|_| random.below(1 << polynomial.ilog2()) as u16).collect()
        };
        let (sequence, input) = (symbols(inputs + outputs - 1), symbols(inputs));
        let plain = (0..outputs).map(|j| {
            input.iter().zip(&sequence[j..]).fold(0, |sum, (&a, &b)| sum ^ field.mul(a, b))
        });
        let mut found = vec![1; outputs];
        Multiples::new(polynomial, sequence.clone()).correlate(&input, &mut found);
        assert!(plain.eq(found), "{polynomial:#x} {inputs} {outputs}");
    }
}
