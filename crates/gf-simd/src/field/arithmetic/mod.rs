//! The two ways to multiply vectors of bytes by elements that are known only at run time.

mod aes;
mod lookup;

pub use aes::AesField;
pub use lookup::Lookup;

use super::ByteTables;
use crate::arch::{ByteLanes, Immutable, Simd};

/// A Reed-Solomon code on bytes. Its roots are β^first, β^(first + 1) and so on, with β = α^step.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "the line above names them")]
pub struct ByteCode {
    pub first: usize,
    pub step: usize,
    pub parity: usize,
    /// The longest word.
    pub len: usize,
}

/// The vectors of an arithmetic.
pub type Vector<A> = <<A as ByteArithmetic>::Simd as Simd>::Vector;

/// Such a vector, ready to be multiplied.
pub type Split<A> = <<A as ByteArithmetic>::Simd as Simd>::Split;

/// A way to multiply vectors. Its *elements* may lie in a field isomorphic to that of the *symbols*.
pub trait ByteArithmetic: Immutable {
    /// The instruction set.
    type Simd: ByteLanes;
    /// An element, ready to multiply by.
    type Scalar<'a>: Copy;

    /// Whether a lane becomes a scalar only by way of memory, which takes as long as a division.
    const SCALARS_ARE_TABLES: bool;

    /// The token.
    fn simd(&self) -> Self::Simd;

    /// The number of elements, less one.
    fn order(&self) -> usize;

    /// A logarithm below twice the order, brought below the order.
    #[inline(always)]
    fn wrap(&self, log: usize) -> usize {
        log.min(log.wrapping_sub(self.order()))
    }

    /// A logarithm below 2^32, brought below the order. Most need no division.
    #[inline(always)]
    fn reduce(&self, log: usize) -> usize {
        match self.order() {
            255 => log as u32 as usize % 255,
            order => (log as u32 % order as u32) as usize,
        }
    }

    /// Lane i is α^(first + i step). Both exponents are below the order.
    fn powers(&self, first: usize, step: usize) -> Vector<Self>;

    /// Hands `count` vectors of X^exponent to `take`, for the locators X = β^l of a word. Vectors
    /// count from its end, and their lanes are in its order. The logarithm of β^exponent is `log`.
    #[inline(always)]
    fn by_location(&self, log: usize, count: usize, mut take: impl FnMut(usize, Vector<Self>)) {
        let per_vector = self.reduce(log * Self::Simd::LANES);
        let backwards = self.wrap(self.order() - log);
        let mut powers = self.powers(self.wrap(per_vector + backwards), backwards);
        for index in 0..count {
            take(index, powers);
            powers = self.times(&self.simd().split(powers), self.scalar(self.power(per_vector)));
        }
    }

    /// α^log, for a logarithm below the order.
    fn power(&self, log: usize) -> u8;

    /// The elements that some symbols stand for.
    fn to_elements(&self, symbols: Vector<Self>) -> Vector<Self>;

    /// The inverse of [`to_elements`](Self::to_elements).
    fn to_symbols(&self, elements: Vector<Self>) -> Vector<Self>;

    /// Prepares an element.
    fn scalar(&self, element: u8) -> Self::Scalar<'_>;

    /// Prepares lane 0.
    fn first_scalar(&self, vector: Vector<Self>) -> Self::Scalar<'_>;

    /// The logarithms of the elements, to any base.
    fn tables(&self) -> &ByteTables;

    /// Each lane times the scalar.
    fn times(&self, vector: &Split<Self>, scalar: Self::Scalar<'_>) -> Vector<Self>;
}
