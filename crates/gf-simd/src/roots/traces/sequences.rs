//! The traces of each odd power of x, as bit sequences over the locations.

use alloc::{vec, vec::Vec};

use super::Planes;
use crate::field::Logarithms;

const MAX_TABLE_BYTES: usize = 16 << 20;
/// A row is read in whole cache lines, which may start before it and end after it.
const OVERRUN: usize = 128;
/// The sequences start with a row of zeros, for a coefficient of zero.
pub const ZERO_ROW: u32 = 64;

/// Multiplication of 16-bit numbers by a constant fraction, in steps that fit vector lanes.
struct Fraction {
    numerator: u32,
    denominator: u32,
    /// The fraction times 2^16, rounded down.
    scaled: u32,
}

impl Fraction {
    /// It is at most one, and its terms have 16 bits.
    fn new(numerator: usize, denominator: usize) -> Self {
        let [numerator, denominator] = [numerator as u32, denominator as u32];
        Self { numerator, denominator, scaled: (numerator << 16) / denominator }
    }

    /// The whole part of the product, and the remainder.
    #[inline(always)]
    fn of(&self, number: u32) -> (u32, u32) {
        let estimate: u32 = number.wrapping_mul(self.scaled) >> 16;
        let taken: u32 = estimate.wrapping_mul(self.denominator);
        let rest: u32 = number.wrapping_mul(self.numerator).wrapping_sub(taken);
        (estimate + u32::from(rest >= self.denominator), reduced(rest, self.denominator))
    }
}

/// For a number below twice the modulus.
#[inline(always)]
pub fn reduced(number: u32, modulus: u32) -> u32 {
    number.min(number.wrapping_sub(modulus))
}

/// The greatest common divisor of a and the modulus, and the factor that turns a into it.
fn bezout(a: usize, modulus: usize) -> (usize, usize) {
    let mut remainders: [i64; 2] = [modulus as i64, a as i64];
    let mut factors: [i64; 2] = [0, 1];
    while remainders[1] != 0 {
        let quotient: i64 = remainders[0] / remainders[1];
        remainders = [remainders[1], remainders[0] - quotient * remainders[1]];
        factors = [factors[1], factors[0] - quotient * factors[1]];
    }
    (remainders[0] as usize, factors[0].rem_euclid(modulus as i64) as usize)
}

/// Where the sequences of one odd power of x lie.
pub struct Term {
    /// Splits a logarithm into its place within a coset, and the coset.
    per_coset: Fraction,
    /// Turns that place into a byte offset, as its remainder.
    phase: Fraction,
    start: u32,
    stride: u32,
}

impl Term {
    /// The start of the row for each plane, from the logarithm of its coefficient.
    #[inline(always)]
    pub fn rows(&self, mut logs: Planes<u32>) -> Planes<u32> {
        for log in &mut logs {
            let (place, coset) = self.per_coset.of(*log);
            *log = self.start + coset * self.stride + self.phase.of(place).1;
        }
        logs
    }
}

pub struct Sequences {
    bits: u32,
    len: usize,
    /// The bits of an element whose sum is its trace.
    trace_bits: u16,
    pub terms: Vec<Term>,
    pub bytes: Vec<u8>,
}

impl Sequences {
    pub fn new(field: Logarithms<'_>, step: usize, len: usize, degree: usize) -> Self {
        let order: usize = field.order();
        let bits: u32 = order.count_ones();
        let mut trace_bits: u16 = 0;
        for bit in 0..bits {
            let log: usize = field.logarithms[1 << bit].into();
            let trace: u16 = (0..bits).fold(0, |sum, squarings| sum ^ field.exp(log << squarings));
            trace_bits |= trace << bit;
        }
        let bytes: Vec<u8> = vec![0; ZERO_ROW as usize + len / 8 + OVERRUN];
        let mut sequences = Self { bits, len, trace_bits, terms: Vec::new(), bytes };
        for power in (1..=degree).step_by(2) {
            if !sequences.push_term(field, (order - power * step % order) % order) {
                break;
            }
        }
        sequences
    }

    #[inline(always)]
    fn trace(&self, element: u16) -> u8 {
        (element & self.trace_bits).count_ones() as u8 & 1
    }

    /// The trace of each element, in every bit of a byte.
    #[inline(always)]
    pub fn traces(&self, elements: Planes<u16>) -> Planes<u8> {
        let mut traces: Planes<u8> = [0; _];
        for (trace, element) in traces.iter_mut().zip(elements) {
            *trace = self.trace(element).wrapping_neg();
        }
        traces
    }

    /// The 64 bits of a sequence that start at an element. They are linear in it, so they are the
    /// sum of those for its low byte and those for its high byte.
    fn words_by_byte(&self, field: Logarithms<'_>, growth: usize) -> [[u64; 256]; 2] {
        let mut words: [[u64; 256]; 2] = [[0; 256]; 2];
        for bit in 0..self.bits as usize {
            let mut log: usize = field.logarithms[1 << bit].into();
            let mut single: u64 = 0;
            for place in 0..64 {
                single |= u64::from(self.trace(field.powers[log])) << place;
                log = (log + growth).min((log + growth).wrapping_sub(field.order()));
            }
            let (lower, upper) = words[bit / 8].split_at_mut(1 << (bit % 8));
            upper
                .iter_mut()
                .zip(lower)
                .for_each(|(word, without_bit)| *word = *without_bit ^ single);
        }
        words
    }

    /// Adds the term whose logarithm grows by `growth` per location, if it fits.
    fn push_term(&mut self, field: Logarithms<'_>, growth: usize) -> bool {
        let order: usize = field.order();
        let (cosets, phase) = bezout(8 * growth % order, order);
        let period: usize = order / cosets;
        let start: usize = self.bytes.len();
        let stride: usize = (period + self.len / 8 + OVERRUN).next_multiple_of(8);
        if start + cosets * stride > MAX_TABLE_BYTES {
            return false;
        }
        let [low, high] = self.words_by_byte(field, growth);
        let per_word: usize = 64 * growth % order;
        self.bytes.resize(start + cosets * stride, 0);
        for (coset, sequence) in self.bytes[start..].chunks_exact_mut(stride).enumerate() {
            let mut log: usize = coset;
            for word in sequence.as_chunks_mut().0 {
                let element: usize = field.powers[log].into();
                *word = (low[element % 256] ^ high[element / 256]).to_le_bytes();
                log = (log + per_word).min((log + per_word).wrapping_sub(order));
            }
        }
        self.terms.push(Term {
            per_coset: Fraction::new(1, cosets),
            phase: Fraction::new(phase % period, period),
            start: start as u32,
            stride: stride as u32,
        });
        true
    }
}
