//! The engine that needs no heap: a shift register with one kibibyte of tables, and the plain stages.
//!
//! A step shifts some bits out of the register, and adds back a stored multiple of the generator
//! for each digit of them. The shorter the generator, the more and wider digits the tables hold.

use algebraic_decoder::binary;
use gf_core::internal::Binary;
use gf_core::{Field, Gf};
use gf_simd::division::shift_register::{BitOrder, times_x};

use super::Engine;
use crate::binary::{MAX_WORDS, with_zeros};

/// Longer generators leave no room for multiples, and go a bit at a time.
const MAX_WORDS_BY_DIGITS: usize = MAX_WORDS / 4;

#[derive(Clone)]
pub struct Inline {
    pub field: Gf<u16>,
    pub t: usize,
    /// That of the generator.
    pub degree: usize,
    pub order: BitOrder,
    /// For each digit, lowest first, and each of its values: the multiple to add.
    pub table: [u64; MAX_WORDS],
}

/// The digits in a step, and the bits in each.
const fn digits(words: usize) -> (usize, usize) {
    match words {
        ..=2 => (4, 4),
        3..=4 => (2, 4),
        5..=8 => (4, 2),
        9..=16 => (2, 2),
        _ => (1, 2),
    }
}

impl Inline {
    #[inline]
    pub const fn words(&self) -> usize {
        self.degree.div_ceil(64)
    }

    /// Left-aligned, without its leading one.
    #[allow(dead_code, reason = "only the tables on the heap are built from it")]
    pub fn generator(&self) -> &[u64] {
        let words: usize = self.words();
        &self.table[if words > MAX_WORDS_BY_DIGITS { 0 } else { words }..][..words]
    }

    /// Turns a table that starts with the generator into the multiples.
    pub const fn fill_multiples(&mut self) {
        let words: usize = self.words();
        if words > MAX_WORDS_BY_DIGITS {
            return;
        }
        let (count, bits) = digits(words);
        // The generator is row 1, after a row of zeros.
        let mut at: usize = 0;
        while at < words {
            self.table.swap(at, words + at);
            at += 1;
        }
        let mut last_single: usize = 1;
        let mut row: usize = 2;
        while row < count << bits {
            let digit: usize = row % (1 << bits);
            let lowest: usize = digit & digit.wrapping_neg();
            let (earlier, later) = self.table.split_at_mut(row * words);
            let multiple: &mut [u64] = later.split_at_mut(words).0;
            if digit != lowest {
                add_row(multiple, earlier, row - lowest);
                add_row(multiple, earlier, row - digit + lowest);
            } else if digit != 0 {
                add_row(multiple, earlier, last_single);
                times_x(multiple, earlier.split_at(words).1);
                last_single = row;
            }
            row += 1;
        }
    }

    /// Divides with the register in place, and `DIGITS` digits of `BITS` bits at a step.
    #[inline(always)]
    fn divide<const DIGITS: usize, const BITS: usize>(
        &self,
        mut data: impl Iterator<Item = u64>,
        register: &mut [u64],
    ) {
        let words: usize = register.len();
        let step: usize = DIGITS * BITS;
        let mut word: Option<u64> = data.next();
        register[0] ^= word.unwrap_or(0);
        while word.is_some() {
            word = data.next();
            for _ in 0..64 / step {
                let top: usize = (register[0] >> (64 - step)) as usize;
                let rows: [&[u64]; DIGITS] = core::array::from_fn(|digit| {
                    &self.table[((digit << BITS) + (top >> (digit * BITS)) % (1 << BITS)) * words..]
                        [..words]
                });
                for at in 0..words {
                    let below: u64 =
                        if at + 1 < words { register[at + 1] >> (64 - step) } else { 0 };
                    register[at] =
                        rows.iter().fold(register[at] << step | below, |sum, row| sum ^ row[at]);
                }
            }
            // Added here, the next word need not wait for the rows.
            register[0] ^= word.unwrap_or(0);
        }
    }

    /// As [`divide`](Self::divide), for `W` words, which then stay in the CPU's registers.
    #[inline(always)]
    fn divide_short<const W: usize, const DIGITS: usize>(
        &self,
        data: impl Iterator<Item = u64>,
        remainder: &mut [u64],
    ) {
        let mut register: [u64; W] = [0; W];
        self.divide::<DIGITS, 4>(data, &mut register);
        remainder.copy_from_slice(&register);
    }

    /// The remainder of words of coefficients, highest first.
    #[inline]
    pub fn remainder_of_words(&self, data: impl Iterator<Item = u64>, remainder: &mut [u64]) {
        match remainder.len() {
            1 => return self.divide_short::<1, 4>(data, remainder),
            2 => return self.divide_short::<2, 4>(data, remainder),
            _ => remainder.fill(0),
        }
        match remainder.len() {
            ..=4 => self.divide::<2, 4>(data, remainder),
            5..=8 => self.divide::<4, 2>(data, remainder),
            9..=16 => self.divide::<2, 2>(data, remainder),
            17..=MAX_WORDS_BY_DIGITS => self.divide::<1, 2>(data, remainder),
            _ => data.for_each(|word| {
                remainder[0] ^= word;
                (0..64).for_each(|_| _ = times_x(remainder, &self.table));
            }),
        }
    }

    /// Adds to S_1, S_3 and so on what one bit of a remainder, counted from the highest, gives them.
    #[inline]
    fn add_odd_syndromes<'a>(&self, bit: usize, syndromes: impl Iterator<Item = &'a mut u16>) {
        let field = self.field.borrowed().tables();
        let wrap = |log: usize| log.min(log.wrapping_sub(field.order()));
        let mut log: usize = self.degree - 1 - bit;
        let step: usize = wrap(2 * log);
        for syndrome in syndromes {
            *syndrome ^= field.powers[log];
            log = wrap(log + step);
        }
    }

    pub fn fill_even_syndromes(&self, syndromes: &mut [u16]) {
        binary::fill_even_syndromes(&Binary(self.field.borrowed()), syndromes);
    }

    /// Turns 2t zeros into the syndromes of a difference.
    pub fn add_syndromes(&self, difference: &[u64], syndromes: &mut [u16]) {
        for (index, &word) in difference.iter().enumerate() {
            let mut left = word;
            while left != 0 {
                let odd = syndromes.as_chunks_mut::<2>().0.iter_mut().map(|pair| &mut pair[0]);
                self.add_odd_syndromes(64 * index + 63 - left.trailing_zeros() as usize, odd);
                left &= left - 1;
            }
        }
        self.fill_even_syndromes(syndromes);
    }

    /// As [`Engine::locate`], where `fill` turns 2t zeros into the syndromes.
    #[inline]
    pub fn locate_by(
        &self,
        fill: &impl Fn(&mut [u16]),
        len: usize,
        max_errors: usize,
        found: &mut dyn FnMut(&[u16]),
    ) -> Option<usize> {
        let work: &mut dyn FnMut(&mut [u16]) -> Option<usize> = &mut |scratch| {
            let (syndromes, scratch) = scratch.split_at_mut(2 * self.t);
            let (locations, scratch) = scratch.split_at_mut(self.t);
            fill(syndromes);
            let count = binary::locate(
                &Binary(self.field.borrowed()),
                syndromes,
                len,
                max_errors,
                scratch,
                locations,
            )?;
            found(&locations[..count]);
            Some(count)
        };
        let needed: usize = scratch_len(self.t);
        match self.t {
            ..=4 => with_zeros::<u16, { scratch_len(4) }, _>(needed, work),
            5..=8 => with_zeros::<u16, { scratch_len(8) }, _>(needed, work),
            9..=24 => with_zeros::<u16, { scratch_len(24) }, _>(needed, work),
            25..=64 => with_zeros::<u16, { scratch_len(64) }, _>(needed, work),
            65..=256 => with_zeros::<u16, { scratch_len(256) }, _>(needed, work),
            _ => with_zeros::<u16, { scratch_len(4 * MAX_WORDS) }, _>(needed, work),
        }
    }
}

const fn add_row(sum: &mut [u64], table: &[u64], row: usize) {
    let mut at: usize = 0;
    while at < sum.len() {
        sum[at] ^= table[row * sum.len() + at];
        at += 1;
    }
}

const fn scratch_len(t: usize) -> usize {
    3 * t + binary::scratch_len(t)
}

impl Engine for Inline {
    fn remainder(&self, data: &[u8], remainder: &mut [u64]) {
        let (head, body) = data.as_rchunks::<8>();
        let head: Option<u64> = (!head.is_empty()).then(|| {
            let stored: u64 = head.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
            self.order.convert(stored) & u64::MAX >> (64 - 8 * head.len())
        });
        let words = head
            .into_iter()
            .chain(body.iter().map(|&bytes| self.order.convert(u64::from_be_bytes(bytes))));
        self.remainder_of_words(words, remainder);
    }

    fn locate(
        &self,
        difference: &[u64],
        len: usize,
        max_errors: usize,
        found: &mut dyn FnMut(&[u16]),
    ) -> Option<usize> {
        self.locate_by(
            &|syndromes| self.add_syndromes(difference, syndromes),
            len,
            max_errors,
            found,
        )
    }
}
