//! The remainder of a binary polynomial by carry-less products.
//!
//! **Formula.** The sum over the words w_i of the data, last first, of w_i times x^(64 (W + i))
//! modulo the divisor. That is one word too long, and one step of Barrett's reduction ends it.
//!
//! **Layout.** For each word of the remainder, a row has that word of every power, in the order of
//! the data. Shorter data uses the end of the row.
//!
//! **Equals** the shift register, as `binary.rs` tests.

use alloc::vec::Vec;

use super::binary::Remainder;
use super::shift_register::{BitOrder, times_x};
use crate::arch::{Carryless, read_short};
use crate::field::{Factor, LinearMap};
use crate::memory::Table;

/// The most bytes that can go a word at a time.
const MAX_SHORT: usize = 63;

/// The most words of a divisor for which they can.
const SHORT_DIVISOR: usize = 4;

pub struct Folding<S: Carryless> {
    simd: S,
    divisor: Vec<u64>,
    /// x^(64 (W + 1)) over the divisor, less its leading one.
    reciprocal: u64,
    powers: Table,
    row_len: usize,
    /// The lowest powers again, lowest first, where short data finds them with no bounds checks.
    low_powers: [[u64; SHORT_DIVISOR]; MAX_SHORT.div_ceil(8)],
    max_by_words: usize,
    order: BitOrder,
    reflection: S::Factor,
}

impl<S: Carryless> Folding<S> {
    pub fn new(
        simd: S,
        divisor: &[u64],
        max_bytes: usize,
        order: BitOrder,
        max_by_words: usize,
    ) -> Self {
        let mut power: Vec<u64> = divisor.to_vec();
        let mut reciprocal: u64 = 0;
        for _ in 0..64 {
            reciprocal = reciprocal << 1 | times_x(&mut power, divisor);
        }
        let row_len: usize = max_bytes.max(1).next_multiple_of(64);
        let mut folding = Self {
            simd,
            divisor: divisor.to_vec(),
            reciprocal,
            powers: Table::zeroed(divisor.len() * row_len),
            row_len,
            low_powers: Default::default(),
            max_by_words,
            order,
            reflection: Factor::of(&LinearMap::from_fn(|bit| order.reflect(bit.into()) as u8)),
        };
        simd.enter(
            #[inline(always)]
            || folding.fill_powers(),
        );
        folding
    }

    #[inline(always)]
    fn fill_powers(&mut self) {
        let mut power: Vec<u64> = self.divisor.clone();
        for (index, at) in (0..self.row_len).step_by(8).rev().enumerate() {
            if let Some(copy) = self.low_powers.get_mut(index) {
                copy.iter_mut().zip(&power).for_each(|(slot, &word)| *slot = word);
            }
            for (row, word) in self.powers.chunks_exact_mut(self.row_len).zip(&power) {
                row[at..at + 8].copy_from_slice(&word.to_le_bytes());
            }
            let quotient: u64 = self.quotient(power[0]);
            let mut spill: u64 = 0;
            let mut below: u64 = 0;
            for (word, &tap) in power.iter_mut().zip(&self.divisor).rev() {
                let product: u128 = self.simd.product(quotient, tap);
                below = core::mem::replace(word, below ^ spill ^ product as u64);
                spill = (product >> 64) as u64;
            }
        }
    }

    /// The multiple of the divisor that cancels a word above the remainder.
    #[inline(always)]
    fn quotient(&self, overflow: u64) -> u64 {
        overflow ^ (self.simd.product(overflow, self.reciprocal) >> 64) as u64
    }

    /// Stored bytes as words of coefficients. `ones` has the bits to complement.
    #[inline(always)]
    fn words<const PLAIN: bool>(&self, bytes: S::Vector, ones: S::Vector) -> S::Vector {
        let simd: S = self.simd;
        match PLAIN {
            true => simd.swap_word_bytes(bytes),
            false => {
                simd.swap_word_bytes(simd.map(&simd.split(simd.xor(bytes, ones)), &self.reflection))
            }
        }
    }

    /// The sums of products for `N` words of the remainder, from word `first` on.
    #[inline(always)]
    fn sums<const N: usize, const PLAIN: bool>(
        &self,
        head: Option<S::Vector>,
        body: &[u8],
        first: usize,
    ) -> [u128; N] {
        let simd: S = self.simd;
        let mut sums: [S::Vector; N] = [simd.zero(); N];
        let mut rows: [&[u8]; N] = [body; N];
        for (index, (sum, row)) in sums.iter_mut().zip(&mut rows).enumerate() {
            let start: usize = (first + index + 1) * self.row_len - body.len();
            *row = &self.powers[start..][..body.len()];
            if let Some(head) = head {
                *sum = simd.dot_words(head, simd.load(&self.powers[start - S::LANES..]));
            }
        }
        let ones: S::Vector = simd.splat(self.order.mask() as u8);
        for at in (0..body.len() / S::LANES).map(|vector| vector * S::LANES) {
            let words: S::Vector = self.words::<PLAIN>(simd.load(&body[at..]), ones);
            for (sum, row) in sums.iter_mut().zip(rows) {
                *sum = simd.xor(*sum, simd.dot_words(words, simd.load(&row[at..])));
            }
        }
        let mut folded: [u128; N] = [0; N];
        for (folded, sum) in folded.iter_mut().zip(sums) {
            *folded = u128::from_le_bytes(simd.fold(sum));
        }
        folded
    }

    #[inline(always)]
    fn divide<const PLAIN: bool>(&self, data: &[u8], remainder: &mut [u64]) {
        let simd: S = self.simd;
        let (head, body) = data.split_at(data.len() % S::LANES);
        let mut head_words: Option<S::Vector> = None;
        if !head.is_empty() {
            let inverted: usize = if !PLAIN && self.order.inverted { head.len() } else { 0 };
            let ones: S::Vector = simd.load_at_end(&[0xff; 64][..inverted]);
            head_words = Some(self.words::<PLAIN>(simd.load_at_end(head), ones));
        }
        let mut quotient: u64 = 0;
        for first in (0..remainder.len()).step_by(2) {
            let sums: [u128; 2] = if first + 1 < remainder.len() {
                self.sums::<2, PLAIN>(head_words, body, first)
            } else {
                [self.sums::<1, PLAIN>(head_words, body, first)[0], 0]
            };
            for (at, sum) in (first..remainder.len()).zip(sums) {
                self.reduce(at, sum, &mut quotient, remainder);
            }
        }
    }

    /// Takes the sum for word `at`, which spills into the word above. The first one's spill sets
    /// the quotient.
    #[inline(always)]
    fn reduce(&self, at: usize, sum: u128, quotient: &mut u64, remainder: &mut [u64]) {
        if at == 0 {
            *quotient = self.quotient((sum >> 64) as u64);
        }
        let reduced: u128 = sum ^ self.simd.product(*quotient, self.divisor[at]);
        remainder[at] = reduced as u64;
        if at > 0 {
            remainder[at - 1] ^= (reduced >> 64) as u64;
        }
    }

    #[inline(always)]
    fn add_word<const W: usize>(
        &self,
        sums: &mut [u128; W],
        word: u64,
        power: &[u64; SHORT_DIVISOR],
    ) {
        for (sum, &factor) in sums.iter_mut().zip(power) {
            *sum ^= self.simd.product(word, factor);
        }
    }

    #[inline(always)]
    fn divide_short<const W: usize>(&self, data: &[u8], remainder: &mut [u64]) {
        let remainder: &mut [u64; W] = remainder.first_chunk_mut().expect("W words");
        self.simd.enter(
            #[inline(always)]
            move || self.divide_by_words(data, remainder),
        );
    }

    /// Divides a word of data at a time, by a divisor of `W` words.
    #[inline(always)]
    fn divide_by_words<const W: usize>(&self, data: &[u8], remainder: &mut [u64; W]) {
        let (head, body) = data.as_rchunks::<8>();
        let mut sums: [u128; W] = [0; W];
        if !head.is_empty() {
            let first: u64 = self.order.convert((read_short(head) as u64).swap_bytes());
            self.add_word(&mut sums, first >> (64 - 8 * head.len()), &self.low_powers[body.len()]);
        }
        for (&bytes, power) in body.iter().rev().zip(&self.low_powers) {
            self.add_word(&mut sums, self.order.convert(u64::from_be_bytes(bytes)), power);
        }
        let mut quotient: u64 = 0;
        for (at, sum) in sums.into_iter().enumerate() {
            self.reduce(at, sum, &mut quotient, remainder);
        }
    }
}

impl<S: Carryless> Remainder for Folding<S> {
    fn remainder(&self, data: &[u8], remainder: &mut [u64]) {
        assert!(data.len() <= self.row_len && remainder.len() == self.divisor.len());
        let simd: S = self.simd;
        if data.len() <= MAX_SHORT && data.len() <= self.max_by_words {
            match remainder.len() {
                1 => return self.divide_short::<1>(data, remainder),
                2 => return self.divide_short::<2>(data, remainder),
                3 => return self.divide_short::<3>(data, remainder),
                4 => return self.divide_short::<4>(data, remainder),
                _ => {}
            }
        }
        simd.enter(
            #[inline(always)]
            || match self.order.reflected || self.order.inverted {
                true => self.divide::<false>(data, remainder),
                false => self.divide::<true>(data, remainder),
            },
        );
    }
}
