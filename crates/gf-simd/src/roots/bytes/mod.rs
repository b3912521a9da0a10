//! Chien's search and Forney's formula over a field of bytes, at all locations at once.
//!
//! **Formula.** With X = β^l, location l is in error if Λ(1/X) = 0, and its value is then
//! X^-e Ω(1/X) over the odd terms of Λ(1/X). The solver's Ω is that for the roots after the last,
//! so e is the exponent of the first root plus the parity.
//!
//! **Layout.** Vectors count from the end of the word. Within a vector the lanes are in the order
//! of the word, so any shorter word uses the first vectors.
//!
//! **Equals** the errors that the tests of `byte_kernels.rs` put in.

mod erasures;
mod horner;
mod powers;
mod shuffles;

use super::Places;
use crate::arch::{Immutable, Simd};
use crate::field::{ByteArithmetic, ByteCode, Vector};

/// What the key equation has given.
#[derive(Clone, Copy)]
pub struct Errata<'a> {
    /// One term longer than the evaluator.
    pub locator: &'a [u8],
    /// Constant first, like the locator.
    pub evaluator: &'a [u8],
    /// Distinct locations that are among the locator's roots.
    pub erased: &'a [u8],
}

/// The special methods that a search with byte shuffles may take.
#[derive(Clone, Copy)]
pub struct RootMethods {
    /// From this length on, the terms are summed at a third of the locations.
    pub min_len_by_thirds: usize,
    /// A table that the compiler built, where the code is a common one.
    pub constant_powers: bool,
    /// A formula for one error.
    pub one_error: bool,
}

/// The kernel, for one way to multiply.
pub trait ErrorValues: ByteArithmetic + Sized {
    /// What is prepared for a code.
    type Table: Immutable;
    /// The most parity that [`fill`](Self::fill) takes.
    const MAX_FILLED: usize = 0;
    /// Whether [`mend`](Self::mend) sets its `places` to 255 - l, for each root l. With no erasures they rise.
    const LISTS_PLACES: bool = false;

    /// Prepares for the words of a code, and any shorter ones.
    fn root_table(&self, code: ByteCode, methods: RootMethods) -> Self::Table;

    /// Mends the word if the locator has all its roots there, which makes the result a codeword.
    /// Returns how many symbols changed.
    fn mend(
        &self,
        table: &Self::Table,
        errata: Errata<'_>,
        word: &mut [u8],
        places: &mut Places,
    ) -> Option<usize>;

    /// The same straight from the syndromes, if the word is wrong only at distinct `erased` locations.
    fn fill(
        &self,
        _code: &ByteCode,
        _syndromes: Vector<Self>,
        _erased: &[u8],
        _word: &mut [u8],
    ) -> Option<usize> {
        unreachable!("this arithmetic has no such kernel")
    }
}

/// X^-exponent, with location l at 255 - l.
#[inline(always)]
fn inverse_powers<A: ByteArithmetic>(field: &A, code: ByteCode, exponent: usize) -> [u8; 256] {
    let mut powers = [0; 256];
    field.by_location(
        field.reduce((field.order() - code.step) * exponent),
        code.len.div_ceil(A::Simd::LANES),
        #[inline(always)]
        |index, vector| {
            field.simd().store(vector, &mut powers[256 - A::Simd::LANES * (index + 1)..])
        },
    );
    powers
}
