//! Seeded inputs and slow fields for the tests of the kernels.

use std::vec::Vec;

use crate::field::{ByteField, Logarithms};

pub struct Random(fastrand::Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0.usize(..limit)
    }

    pub fn bytes(&mut self, len: usize) -> Vec<u8> {
        (0..len).map(|_| self.0.u8(..)).collect()
    }

    pub fn words(&mut self, len: usize) -> Vec<u64> {
        (0..len).map(|_| self.0.u64(..)).collect()
    }

    pub fn symbols(&mut self, len: usize, q: usize) -> Vec<u16> {
        (0..len).map(|_| self.below(q) as u16).collect()
    }
}

/// GF(2^m) from a primitive polynomial, with a product that uses no table.
pub struct PlainField {
    pub polynomial: u32,
    pub q: usize,
    powers: Vec<u16>,
    logarithms: Vec<u16>,
}

impl PlainField {
    pub fn new(polynomial: u32) -> Self {
        let q = 1 << polynomial.ilog2();
        let mut field = Self { polynomial, q, powers: std::vec![1], logarithms: std::vec![0; q] };
        for log in 0..q - 1 {
            field.logarithms[usize::from(field.powers[log])] = log as u16;
            field.powers.push(field.mul(field.powers[log], 2));
        }
        field
    }

    pub fn mul(&self, a: u16, b: u16) -> u16 {
        (0..16).rev().fold(0u32, |sum, bit| {
            let doubled = (sum << 1).min((sum << 1) ^ self.polynomial);
            doubled ^ (u32::from(a) * u32::from(b >> bit & 1))
        }) as u16
    }

    pub fn exp(&self, log: isize) -> u16 {
        self.powers[log.rem_euclid(self.q as isize - 1) as usize]
    }

    /// The value of a polynomial, constant first.
    pub fn evaluate(&self, coefficients: &[u16], point: u16) -> u16 {
        coefficients.iter().rev().fold(0, |sum, &term| self.mul(sum, point) ^ term)
    }

    /// The product of 1 - X x over the locators X.
    pub fn locator(&self, locators: impl IntoIterator<Item = u16>) -> Vec<u16> {
        let mut product = std::vec![1];
        for locator in locators {
            product.push(0);
            for at in (1..product.len()).rev() {
                product[at] ^= self.mul(product[at - 1], locator);
            }
        }
        product
    }

    pub fn as_bytes(&self) -> ByteField {
        ByteField::new(&self.powers[..self.q - 1].iter().map(|&p| p as u8).collect::<Vec<_>>())
    }

    pub fn tables(&self) -> Logarithms<'_> {
        Logarithms { powers: &self.powers, logarithms: &self.logarithms }
    }
}
