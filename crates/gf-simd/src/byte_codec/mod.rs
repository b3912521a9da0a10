//! A whole Reed-Solomon codec for symbols of up to eight bits.
//!
//! Parity, syndromes and the root search are products with constant matrices, indexed by position
//! in the word. So one codec serves any symbol order, shortening and basis.

mod arithmetic;
mod engine;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod gfni;
mod lookup;
mod planes;

use crate::arch::with_simd;
use crate::{Backend, Shared};
use arithmetic::Arithmetic;
use engine::{Engine, Kernel};

/// A Reed-Solomon code with its data first. All symbols are in the form that they have in a word.
#[derive(Clone, Copy, Debug)]
pub struct ByteCode<'a> {
    /// α^i for the whole multiplicative group.
    pub powers: &'a [u8],
    /// The logarithm of each position's locator X.
    pub locators: &'a [u8],
    /// Syndrome j is the sum of each symbol times X^(first_root + j).
    pub first_root: usize,
    /// The number of parity symbols.
    pub parity: usize,
    /// The parity of a one in each data position, row after row.
    pub parity_rows: &'a [u8],
}

impl ByteCode<'_> {
    /// The logarithm of X^exponent at a position.
    fn log(&self, position: usize, exponent: isize) -> usize {
        (isize::from(self.locators[position]) * exponent).rem_euclid(self.powers.len() as isize)
            as usize
    }

    fn power(&self, position: usize, exponent: isize) -> u8 {
        self.powers[self.log(position, exponent)]
    }

    /// The exponent of X in Forney's formula, for the evaluator that the solver leaves.
    fn value_exponent(&self) -> isize {
        -((self.first_root + self.parity) as isize)
    }
}

/// The tables and kernels for one code and back end.
#[derive(Clone)]
pub struct ByteCodec(Shared<dyn Kernel>);
crate::opaque_debug!(ByteCodec);

impl ByteCodec {
    /// Prepares a code. `None` if the CPU lacks the back end.
    pub fn new(backend: Backend, code: &ByteCode<'_>) -> Option<Self> {
        // GFNI multiplies in GF(256) only; smaller fields use the shuffles that its CPUs also have.
        let needs_shuffles = matches!(backend, Backend::Avx512Gfni | Backend::Avx2Gfni)
            && code.powers.len() != 255
            && backend.is_available();
        with_simd!(if needs_shuffles { Backend::Avx2 } else { backend }, |simd|
            gfni: Self::with(gfni::AesField::new(simd, code), code),
            nibbles: Self::with(lookup::Lookup::new(lookup::ByShuffles(simd), code), code),
            portable: Self::with(lookup::Lookup::new(lookup::ByBuckets(simd), code), code))
    }

    fn with<A: Arithmetic>(arithmetic: A, code: &ByteCode<'_>) -> Self {
        Self(Shared::new(Engine::new(arithmetic, code)))
    }

    /// Computes the parity of the data.
    #[inline]
    pub fn encode(&self, data: &[u8], parity: &mut [u8]) {
        self.0.encode(data, parity);
    }

    /// Whether all syndromes are zero.
    #[inline]
    pub fn is_codeword(&self, word: &[u8]) -> bool {
        self.0.is_codeword(word)
    }

    /// Corrects at most `max_errors` errors beside the erasures, which are distinct, in range and
    /// within the code's capacity together with those. Returns the number of symbols changed.
    #[inline]
    pub fn correct(&self, word: &mut [u8], erasures: &[u8], max_errors: usize) -> Option<usize> {
        self.0.correct(word, erasures, max_errors)
    }
}
