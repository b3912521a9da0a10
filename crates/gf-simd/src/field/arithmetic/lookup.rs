//! Arithmetic on the symbols as they are, with two shuffle tables for each.

use super::ByteArithmetic;
use crate::arch::{Aligned, Nibbles};
use crate::field::{ByteField, ByteTables, COMMON, Factors};
use crate::memory::Stored;

/// Row j has α^(i j) in lane i, for the common field.
static PROGRESSIONS: Aligned<[[u8; 32]; 255]> = {
    let powers = &COMMON.powers;
    let mut rows = [[1; 32]; 255];
    let mut step = 1;
    while step < 255 {
        let row = &mut rows[step];
        let mut lane = 1;
        while lane < 32 {
            row[lane] = powers[step * lane % 255];
            lane += 1;
        }
        step += 1;
    }
    Aligned(rows)
};

/// A field on a back end with byte shuffles.
pub struct Lookup<S: Nibbles> {
    simd: S,
    field: ByteField,
    factors: Stored<Factors<S>>,
}

impl<S: Nibbles> Lookup<S> {
    pub(crate) fn new(simd: S, field: &ByteField) -> Self {
        Self { simd, field: field.clone(), factors: field.factors() }
    }

    #[inline(always)]
    pub(crate) fn is_common(&self) -> bool {
        self.field.is_common()
    }

    #[inline(always)]
    pub(crate) fn factors(&self) -> &[[u8; 32]; 256] {
        &self.factors.0
    }

    /// In each lane, c + b x + a x² at 1, ω and ω², for a cube root of one. As ω² = ω + 1, the last
    /// two share one product.
    #[inline(always)]
    pub(crate) fn at_cube_roots(&self, [c, b, a]: [S::Vector; 3], omega: u8) -> [S::Vector; 3] {
        let simd: S = self.simd;
        let both: S::Vector = simd.xor(a, b);
        let shared: S::Vector = simd.xor(c, self.times(&simd.split(both), self.scalar(omega)));
        [simd.xor(c, both), simd.xor(shared, a), simd.xor(shared, b)]
    }
}

impl<S: Nibbles> ByteArithmetic for Lookup<S> {
    type Simd = S;
    type Scalar<'a> = &'a [u8; 32];

    const SCALARS_ARE_TABLES: bool = true;

    operations! {
        simd(&self) -> S = self.simd;
        order(&self) -> usize = self.field.order();
        powers(&self, first: usize, step: usize) -> S::Vector = {
            if self.field.is_common() {
                let from_one: S::Vector = self.simd.load(&PROGRESSIONS.0[step]);
                return match first {
                    0 => from_one,
                    _ => self.times(&self.simd.split(from_one), self.scalar(self.power(first))),
                };
            }
            // In two chains, so that the steps overlap.
            let double_step: usize = self.wrap(2 * step);
            let mut log: usize = first;
            let mut pairs: [[u8; 2]; 16] = [[0; 2]; 16];
            for pair in &mut pairs {
                *pair = [self.power(log), self.power(log + step)];
                log = self.wrap(log + double_step);
            }
            self.simd.load(pairs.as_flattened())
        };
        power(&self, log: usize) -> u8 = self.tables().power(log);
        to_elements(&self, symbols: S::Vector) -> S::Vector = symbols;
        to_symbols(&self, elements: S::Vector) -> S::Vector = elements;
        scalar(&self, element: u8) -> &[u8; 32] = &self.factors()[usize::from(element)];
        first_scalar(&self, vector: S::Vector) -> &[u8; 32] = self.scalar(self.simd.first(vector));
        tables(&self) -> &ByteTables = &self.field.0;
        times(&self, vector: &S::Split, scalar: &[u8; 32]) -> S::Vector =
            self.simd.map(vector, scalar);
    }
}
