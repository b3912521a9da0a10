//! Fields whose symbols are bytes.

use super::factor::COMMON_POLYNOMIAL;
use super::{Factor, LinearMap};
use crate::arch::{Aligned, Simd};
use crate::memory::{Shared, Stored};

/// Multiplication by each symbol.
pub type Factors<S> = Aligned<[<S as Simd>::Factor; 256]>;

/// The tables of a binary field of up to 256 elements.
pub struct ByteTables {
    order: u8,
    /// Three periods, so that a sum of three logarithms needs no reduction.
    pub(crate) powers: [u8; 768],
    logarithms: [u8; 256],
    /// A one with 63 zeros on either side.
    unit: [u8; 127],
}

impl ByteTables {
    const fn new(powers: &[u8]) -> Self {
        let order: usize = powers.len();
        let mut tables =
            Self { order: order as u8, powers: [0; 768], logarithms: [0; 256], unit: [0; 127] };
        tables.unit[63] = powers[0];
        let mut log: usize = 0;
        while log < order {
            tables.powers[log] = powers[log];
            tables.powers[log + order] = powers[log];
            tables.powers[log + 2 * order] = powers[log];
            tables.logarithms[powers[log] as usize] = log as u8;
            log += 1;
        }
        tables
    }

    /// GF(256) from a polynomial, with α = x, or x + 1 if `plus_one`.
    pub(super) const fn generated(polynomial: u16, plus_one: bool) -> Self {
        let mut powers: [u8; 255] = [1; 255];
        let mut log: usize = 1;
        while log < 255 {
            let last: u16 = powers[log - 1] as u16;
            let times_x: u16 = (last << 1) ^ ((last >> 7) * polynomial);
            powers[log] = if plus_one { times_x ^ last } else { times_x } as u8;
            log += 1;
        }
        Self::new(&powers)
    }

    /// α^log, for a logarithm below three times the order.
    #[inline(always)]
    pub(crate) const fn power(&self, log: usize) -> u8 {
        self.powers[log]
    }

    #[inline(always)]
    pub(crate) const fn log(&self, symbol: u8) -> usize {
        self.logarithms[symbol as usize] as usize
    }

    #[inline(always)]
    pub(crate) const fn order(&self) -> usize {
        self.order as usize
    }

    pub(crate) const fn mul(&self, a: u8, b: u8) -> u8 {
        if a == 0 || b == 0 { 0 } else { self.power(self.log(a) + self.log(b)) }
    }

    /// The lanes of a vector that is one in a lane below 64, and zero in the others.
    #[inline(always)]
    pub(crate) fn unit(&self, lane: usize) -> &[u8] {
        &self.unit[63 - lane..]
    }
}

pub(crate) static COMMON: ByteTables = ByteTables::generated(COMMON_POLYNOMIAL, false);

/// A binary field of up to 256 elements, in any basis.
#[derive(Clone)]
pub struct ByteField(pub(super) Stored<ByteTables>);

impl ByteField {
    /// The polynomial of [`common`](Self::common).
    pub const COMMON_POLYNOMIAL: u32 = COMMON_POLYNOMIAL as u32;

    /// The field in which `powers[i]` is the symbol for α^i, for the whole multiplicative group.
    pub fn new(powers: &[u8]) -> Self {
        Self(Stored::built(Shared::new(ByteTables::new(powers))))
    }

    /// GF(256) from 0x11d with α = x, whose tables are all constants.
    #[inline]
    pub fn common() -> Self {
        Self(Stored::constant(&COMMON))
    }

    /// The number of elements, less one.
    #[inline]
    pub fn order(&self) -> usize {
        self.0.order()
    }

    pub(crate) fn is_common(&self) -> bool {
        self.0.is_constant()
    }

    /// Multiplication by each symbol. It is linear in the symbol, so only m are made from scratch.
    #[inline]
    pub(crate) fn factors<F: Factor>(&self) -> Stored<Aligned<[F; 256]>> {
        if self.is_common() {
            return Stored::constant(F::common());
        }
        self.build_factors()
    }

    fn build_factors<F: Factor>(&self) -> Stored<Aligned<[F; 256]>> {
        let tables: &ByteTables = &self.0;
        let mut factors = Aligned([F::ZERO; 256]);
        for bit in (0..tables.order.count_ones()).map(|bit| 1u8 << bit) {
            let product = |other: u8| match usize::from(other) <= tables.order() {
                true => tables.power(tables.log(bit) + tables.log(other)),
                false => 0,
            };
            let times_bit: F = F::of(&LinearMap::from_fn(product));
            let (lower, upper) = factors.0.split_at_mut(bit.into());
            for (factor, without_bit) in upper.iter_mut().zip(lower) {
                *factor = without_bit.plus(&times_bit);
            }
        }
        Stored::built(Shared::new(factors))
    }
}
