//! A vector of bytes times a constant matrix: the parity and the syndromes of one word.
//!
//! **Formula.** `output[j]` is the sum over i of `input[i] * entry(i, j)`.
//!
//! **Layout.** An input meets the *last* rows of the matrix, so one matrix serves every shorter
//! word. Each way to multiply arranges the entries as its file says.
//!
//! **Equals** the double loop in the tests of `byte_kernels.rs`.

mod diagonals;
mod shuffles;
mod thirds;

pub use thirds::Thirds;

use super::rows::Coefficients;
use crate::field::ByteArithmetic;
use crate::memory::Table;

/// A matrix in the layout of one arithmetic.
pub struct ByteMatrix {
    table: Table,
    /// The bytes of the table for each block of 16 outputs.
    block_len: usize,
    blocks: usize,
}

/// The kernel, for one way to multiply.
pub trait VectorTimesMatrix: ByteArithmetic {
    /// Whether a product costs little more for 255 inputs than for 32. If so, the syndromes are
    /// better taken from the word than from its remainder.
    const SYNDROMES_FROM_WORD: bool;

    /// Arranges a matrix of elements. Its stride is a multiple of 16, with zeros past the outputs.
    fn matrix(&self, elements: Coefficients<'_>, inputs: usize, outputs: usize) -> ByteMatrix;

    /// Multiplies at least one symbol by the last rows of a matrix, into blocks of 16: symbols
    /// again, or elements. Elements may be given zeros up to an even number of blocks, so that a
    /// vector is written in one piece: a load that spans a fresh store must wait for it.
    fn product<const SYMBOLS: bool>(
        &self,
        matrix: &ByteMatrix,
        input: &[u8],
        output: &mut [[u8; 16]],
    );

    /// The product, as symbols, for a matrix of the [powers of x](crate::division::remainders)
    /// modulo a generator.
    #[inline(always)]
    fn remainder(&self, powers: &ByteMatrix, data: &[u8], output: &mut [[u8; 16]]) {
        self.product::<true>(powers, data, output);
    }

    /// The matrix whose row i, counted from the last, has the powers i of some points. Those are
    /// given as in [`ByteArithmetic::powers`].
    fn vandermonde(&self, points: [usize; 2], inputs: usize, outputs: usize) -> ByteMatrix;

    /// A shorter way to the product of a long word with that matrix, if there is one.
    fn thirds(&self, _points: [usize; 2], _max_len: usize, _outputs: usize) -> Option<Thirds> {
        None
    }

    /// The product, as elements, for a word that `thirds` serves.
    fn product_by_thirds(&self, _thirds: &Thirds, _word: &[u8]) -> [[u8; 16]; 3] {
        unreachable!("this arithmetic builds no such table")
    }
}
