//! The remainder of a long binary polynomial: a CRC of up to thousands of bits.
//!
//! **Formula.** data(x) x^(64 W), modulo a divisor of W words.
//!
//! **Layout.** As in [`shift_register`](super::shift_register). The work is done by carry-less
//! products where the CPU has them, and otherwise by [`slicing`](super::slicing).
//!
//! **Equals** [`times_x`] after each bit.

use alloc::{boxed::Box, vec, vec::Vec};

use super::folding::Folding;
use super::shift_register::{BitOrder, times_x};
use super::slicing::Slicer;
use crate::arch::{Backend, Immutable, with_carryless};
use crate::linear::digits::complete_sums;
use crate::memory::Scratch;

/// The special methods that a divider may take.
#[derive(Clone, Copy)]
pub struct DivisionMethods {
    /// Carry-less products, where the CPU has them.
    pub carryless: bool,
    /// Up to this many bytes of data, those go a word at a time.
    pub max_by_words: usize,
    /// Up to this many, with a divisor of one word, each byte is looked up. It takes 2 KiB for each.
    pub max_looked_up: usize,
}

/// A word for each value of a byte.
type ByteTable = [[u8; 8]; 256];

/// Division by one polynomial, prepared for one back end.
pub struct Divider {
    kernel: Box<dyn Remainder>,
    /// For a divisor of one word: what each of the last few bytes adds.
    last_bytes: Vec<ByteTable>,
}

pub(super) trait Remainder: Immutable {
    fn remainder(&self, data: &[u8], remainder: &mut [u64]);
}

impl Divider {
    /// Prepares for data of up to `max_bytes`. `None` if the CPU lacks the back end.
    pub fn new(
        backend: Backend,
        divisor: &[u64],
        max_bytes: usize,
        order: BitOrder,
        methods: DivisionMethods,
    ) -> Option<Self> {
        let multiplying = if methods.carryless { backend } else { Backend::Portable };
        let folding: Option<Box<dyn Remainder>> = with_carryless!(multiplying, |simd| {
            Box::new(Folding::new(simd, divisor, max_bytes, order, methods.max_by_words)) as _
        });
        let kernel: Box<dyn Remainder> = match folding {
            Some(folding) => folding,
            None => Box::new(ByTables::new(backend, divisor, order)?),
        };
        let last_bytes: Vec<ByteTable> = match *divisor {
            [word] => byte_remainders(word, max_bytes.min(methods.max_looked_up), order),
            _ => Vec::new(),
        };
        Some(Self { kernel, last_bytes })
    }

    /// Overwrites the W words of `remainder`.
    #[inline(always)]
    pub fn remainder(&self, data: &[u8], remainder: &mut [u64]) {
        match (self.last_bytes.len().checked_sub(data.len()), remainder) {
            (Some(skipped), [word]) => {
                let mut sum: u64 = 0;
                for (table, &byte) in self.last_bytes[skipped..].iter().zip(data) {
                    sum ^= u64::from_ne_bytes(table[usize::from(byte)]);
                }
                *word = sum;
            }
            (_, remainder) => self.kernel.remainder(data, remainder),
        }
    }
}

/// The tables of [`Divider::last_bytes`].
fn byte_remainders(divisor: u64, bytes: usize, order: BitOrder) -> Vec<ByteTable> {
    let mut tables: Vec<ByteTable> = vec![[[0; 8]; 256]; bytes];
    let mut power: [u64; 1] = [divisor];
    for table in tables.iter_mut().rev() {
        for exponent in 0..8 {
            let byte: usize = if order.reflected { 0x80 >> exponent } else { 1 << exponent };
            table[byte] = power[0].to_ne_bytes();
            times_x(&mut power, &[divisor]);
        }
        complete_sums(table.as_flattened_mut(), size_of::<u64>());
        if order.inverted {
            table.reverse();
        }
    }
    tables
}

/// Its register is in the bit order of the data, so that no byte needs reflecting.
struct ByTables {
    register: Box<dyn Slicer>,
    order: BitOrder,
}

impl ByTables {
    fn new(backend: Backend, divisor: &[u64], order: BitOrder) -> Option<Self> {
        let words: usize = divisor.len();
        let mut power: Vec<u64> = divisor.to_vec();
        let mut powers: Vec<u8> = Vec::with_capacity(64 * 8 * words);
        for _ in 0..64 {
            powers.extend(power.iter().flat_map(|&word| order.reflect(word).to_be_bytes()));
            times_x(&mut power, divisor);
        }
        let image = |byte: usize, bit: usize, row: &mut [u8]| {
            let exponent: usize = 8 * (7 - byte) + if order.reflected { 7 - bit } else { bit };
            row.copy_from_slice(&powers[exponent * 8 * words..][..8 * words]);
        };
        let register = <dyn Slicer>::for_bits(backend, 8 * words, &mut { image })?;
        Some(Self { register, order })
    }
}

impl Remainder for ByTables {
    fn remainder(&self, data: &[u8], remainder: &mut [u64]) {
        let mut scratch: Scratch<[u8; 8], 128> = Scratch::new();
        let register: &mut [[u8; 8]] = scratch.zeroed(remainder.len());
        self.register.remainder(data, self.order.mask(), register.as_flattened_mut());
        for (word, &bytes) in remainder.iter_mut().zip(&*register) {
            *word = self.order.reflect(u64::from_be_bytes(bytes));
        }
    }
}

#[cfg(test)]
#[test]
fn remainders_equal_those_of_the_shift_register() {
    let mut random = crate::testing::Random::new(10);
    for (trial, words) in
        [1, 2, 3, 4, 5, 9, 13, 16, 17, 19, 128].into_iter().cycle().take(33).enumerate()
    {
        let order = BitOrder { reflected: trial % 3 == 1, inverted: trial % 4 >= 2 };
        let divisor = random.words(words);
        for (backend, limit) in
            Backend::testable().flat_map(|b| [0, 12, usize::MAX].map(|limit| (b, limit)))
        {
            let methods =
                DivisionMethods { carryless: true, max_by_words: limit, max_looked_up: limit };
            let divider = Divider::new(backend, &divisor, 200, order, methods).unwrap();
            for len in [0, 1, 7, 8, 12, 13, 17, 32, 63, 64, 65, 200, random.below(200)] {
                let (data, mut plain) = (random.bytes(len), std::vec![0; words]);
                for &byte in &data {
                    plain[0] ^= order.convert(byte.into()) << 56;
                    (0..8).for_each(|_| _ = times_x(&mut plain, &divisor));
                }
                let mut found = std::vec![1; words];
                divider.remainder(&data, &mut found);
                assert_eq!(found, plain, "{backend:?} {words} {len} {order:?}");
            }
        }
    }
}
