//! Arithmetic on the symbols as they are, with two shuffle tables for each.

use super::{ByteArithmetic, ByteField, ByteTables, Factors, fill_powers};
use crate::arch::Nibbles;
use crate::memory::Stored;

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
    pub(crate) fn tables(&self) -> &ByteTables {
        &self.field.0
    }

    #[inline(always)]
    pub(crate) fn factors(&self) -> &[[u8; 32]; 256] {
        &self.factors.0
    }
}

impl<S: Nibbles> ByteArithmetic for Lookup<S> {
    type Simd = S;
    type Scalar<'a> = &'a [u8; 32];

    #[inline(always)]
    fn simd(&self) -> S {
        self.simd
    }

    #[inline(always)]
    fn order(&self) -> usize {
        self.field.order()
    }

    #[inline(always)]
    fn fill_powers(&self, first: usize, step: usize, elements: &mut [u8]) {
        fill_powers(self.tables(), first, step, elements);
    }

    #[inline(always)]
    fn power(&self, log: usize) -> u8 {
        self.tables().power(log)
    }

    #[inline(always)]
    fn to_elements(&self, symbols: S::Vector) -> S::Vector {
        symbols
    }

    #[inline(always)]
    fn to_symbols(&self, elements: S::Vector) -> S::Vector {
        elements
    }

    #[inline(always)]
    fn scalar(&self, element: u8) -> &[u8; 32] {
        &self.factors()[usize::from(element)]
    }

    #[inline(always)]
    fn first_scalar(&self, vector: S::Vector) -> &[u8; 32] {
        self.scalar(self.simd.first(vector))
    }

    #[inline(always)]
    fn times(&self, vector: &S::Split, scalar: &[u8; 32]) -> S::Vector {
        self.simd.map(vector, scalar)
    }
}
