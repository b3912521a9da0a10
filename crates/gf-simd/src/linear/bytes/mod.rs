//! A vector of bytes times a constant matrix: the parity and the syndromes of one word.
//!
//! **Formula.** `output[j]` is the sum over i of `input[i] * entry(i, j)`.
//!
//! **Layout.** An input meets the *last* rows of the matrix, so one matrix serves every shorter
//! word. Each way to multiply arranges the entries as its file says.
//!
//! **Equals** the shift register and the evaluation in the tests of `byte_kernels.rs`.

mod diagonals;
mod shuffles;
mod thirds;

pub use thirds::Thirds;

use crate::arch::Simd;
use crate::field::{ByteArithmetic, ByteCode};
use crate::memory::Table;

/// Consecutive outputs. Those past the last are zero.
pub type Outputs = [u8; 32];

/// A matrix in the layout of one arithmetic.
pub struct ByteMatrix {
    table: Table,
    /// The bytes of the table for each block of 16 outputs.
    block_len: usize,
    blocks: usize,
    /// Whether the outputs are symbols again, or elements.
    gives_symbols: bool,
}

/// The kernel, for one way to multiply.
pub trait VectorTimesMatrix: ByteArithmetic {
    /// Whether a product costs little more for 255 inputs than for 32. If so, the syndromes are
    /// better taken from the word than from its remainder.
    const SYNDROMES_FROM_WORD: bool;

    /// Whether it has [`parity_by_halves`](Self::parity_by_halves).
    const HAS_HALVES: bool = false;

    /// The matrix from data to parity. `taps` are the generator's symbols after its leading one,
    /// highest power first.
    fn parity_matrix(&self, code: ByteCode, taps: impl Iterator<Item = u8>) -> ByteMatrix;

    /// The matrix from the last `inputs` symbols of a word to its syndromes, as elements.
    fn syndrome_matrix(&self, code: ByteCode, inputs: usize) -> ByteMatrix;

    /// Multiplies at least one symbol by the last rows of a matrix, and gives the outputs of the
    /// pair of blocks from `first` on. `N` is 1 if that is the last block.
    fn pair<const N: usize>(&self, matrix: &ByteMatrix, first: usize, input: &[u8]) -> Outputs;

    /// The same for a whole matrix. The outputs are handed on in order.
    #[inline(always)]
    fn product(&self, matrix: &ByteMatrix, input: &[u8], mut take: impl FnMut(usize, Outputs)) {
        if const { Self::Simd::IS_TUNED } && matrix.blocks == 2 {
            return take(0, self.pair::<2>(matrix, 0, input));
        }
        for pair in 0..matrix.blocks.div_ceil(2) {
            take(pair, self.any_pair(matrix, 2 * pair, input));
        }
    }

    /// Not inlined, so that all callers share its loops.
    #[inline(never)]
    fn any_pair(&self, matrix: &ByteMatrix, first: usize, input: &[u8]) -> Outputs {
        self.simd().enter(
            #[inline(always)]
            || match first + 1 < matrix.blocks {
                true => self.pair::<2>(matrix, first, input),
                false => self.pair::<1>(matrix, first, input),
            },
        )
    }

    /// The product with a parity matrix of two blocks, for 32 symbols or more, with fewer loads.
    fn parity_by_halves(&self, _matrix: &ByteMatrix, _data: &[u8]) -> Outputs {
        unreachable!("this arithmetic has no such kernel")
    }

    /// The tables of a shorter way to the syndromes of a long word, if there is one.
    fn thirds(&self, _code: ByteCode) -> Option<Thirds> {
        None
    }

    /// The syndromes, as elements, of a word of at least [`Thirds::MIN_LEN`] symbols.
    fn syndromes_by_thirds(&self, _thirds: &Thirds, _word: &[u8]) -> [Outputs; 2] {
        unreachable!("this arithmetic builds no such table")
    }
}
