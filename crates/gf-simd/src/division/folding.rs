//! The remainder of a binary polynomial by carry-less products.
//!
//! **Formula.** The sum over the words w_i of the data, last first, of w_i times x^(64 (W + i))
//! modulo the divisor. That is one word too long, and one step of Barrett's reduction ends it.
//!
//! Winograd's identity halves the products: a p + b q = (a + q) (b + p) + a b + p q, where a b serves
//! every word of the remainder, and p q is stored.
//!
//! **Layout.** For each word of the remainder, a row has that word of every power, in the order of
//! the data but with each pair exchanged. Shorter data uses the end of the row.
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
    /// The sum of the p q, for each number of vectors and then each word of the remainder.
    excess: Vec<u128>,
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
            excess: alloc::vec![0; (row_len / S::LANES + 1) * divisor.len()],
            low_powers: Default::default(),
            max_by_words,
            order,
            reflection: Factor::of(&LinearMap::from_fn(|bit| order.reflect(bit.into()) as u8)),
        };
        simd.enter(
            #[inline(always)]
            || {
                folding.fill_powers();
                folding.fill_excess();
            },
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
                row[at ^ 8..][..8].copy_from_slice(&word.to_le_bytes());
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

    #[inline(always)]
    fn fill_excess(&mut self) {
        let (simd, words) = (self.simd, self.divisor.len());
        for at in words..self.excess.len() {
            let start = (at % words + 1) * self.row_len - at / words * S::LANES;
            let products = simd.fold(simd.multiply_words(simd.load(&self.powers[start..])));
            self.excess[at] = self.excess[at - words] ^ u128::from_le_bytes(products);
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

    /// The sums of the (a + q) (b + p) for `N` words of the remainder from `first` on, and that of the a b.
    #[inline(always)]
    fn sums<const N: usize, const PLAIN: bool>(
        &self,
        (head, body): (Option<S::Vector>, &[u8]),
        first: usize,
    ) -> ([S::Vector; N], S::Vector) {
        let simd = self.simd;
        let (mut sums, mut of_data, mut rows) = ([simd.zero(); N], simd.zero(), [body; N]);
        for at in 0..N {
            let start = (first + at + 1) * self.row_len - body.len();
            rows[at] = &self.powers[start..start + body.len()];
            if let Some(head) = head {
                sums[at] = simd
                    .multiply_words(simd.xor(head, simd.load(&self.powers[start - S::LANES..])));
                of_data = simd.multiply_words(head);
            }
        }
        let ones = simd.splat(self.order.mask() as u8);
        let powers = rows[0].chunks_exact(S::LANES).zip(rows[N - 1].chunks_exact(S::LANES));
        for (bytes, powers) in body.chunks_exact(S::LANES).zip(powers) {
            let words = self.words::<PLAIN>(simd.load(bytes), ones);
            of_data = simd.xor(of_data, simd.multiply_words(words));
            for at in 0..N {
                let factors = simd.xor(words, simd.load([powers.0, powers.1][at]));
                sums[at] = simd.xor(sums[at], simd.multiply_words(factors));
            }
        }
        (sums, of_data)
    }

    #[inline(always)]
    fn divide<const PLAIN: bool>(&self, data: &[u8], remainder: &mut [u64]) {
        let (simd, words) = (self.simd, remainder.len());
        let excess = &self.excess[data.len().div_ceil(S::LANES) * words..][..words];
        let (head, body) = data.split_at(data.len() % S::LANES);
        let mut data = (None, body);
        if !head.is_empty() {
            let inverted = if !PLAIN && self.order.inverted { head.len() } else { 0 };
            let ones = simd.load_at_end(&[0xff; 64][..inverted]);
            data.0 = Some(self.words::<PLAIN>(simd.load_at_end(head), ones));
        }
        let mut quotient = 0;
        let (of_data, mut done) = if words % 2 == 1 {
            let (sums, of_data) = self.sums::<1, PLAIN>(data, 0);
            self.reduce(0, self.totals(sums, of_data, excess), &mut quotient, remainder);
            (of_data, 1)
        } else {
            let (sums, of_data) = self.sums::<2, PLAIN>(data, 0);
            self.reduce(0, self.totals(sums, of_data, excess), &mut quotient, remainder);
            (of_data, 2)
        };
        while done + 1 < words {
            let (sums, _) = self.sums::<2, PLAIN>(data, done);
            self.reduce(
                done,
                self.totals(sums, of_data, &excess[done..]),
                &mut quotient,
                remainder,
            );
            done += 2;
        }
    }

    /// The sums of the a p + b q.
    #[inline(always)]
    fn totals<const N: usize>(
        &self,
        sums: [S::Vector; N],
        of_data: S::Vector,
        excess: &[u128],
    ) -> [u128; N] {
        let mut totals = [0; N];
        for at in 0..N {
            totals[at] =
                u128::from_le_bytes(self.simd.fold(self.simd.xor(sums[at], of_data))) ^ excess[at];
        }
        totals
    }

    /// Takes the sums for the words from `first` on. Each spills into the word above, and the spill
    /// of word 0 sets the quotient.
    #[inline(always)]
    fn reduce<const N: usize>(
        &self,
        first: usize,
        sums: [u128; N],
        quotient: &mut u64,
        remainder: &mut [u64],
    ) {
        if first == 0 {
            *quotient = self.quotient((sums[0] >> 64) as u64);
        }
        for at in first..first + N {
            let reduced = sums[at - first] ^ self.simd.product(*quotient, self.divisor[at]);
            remainder[at] = reduced as u64;
            if at > 0 {
                remainder[at - 1] ^= (reduced >> 64) as u64;
            }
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
        self.reduce(0, sums, &mut 0, remainder);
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
