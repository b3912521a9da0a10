//! The product with byte shuffles.
//!
//! For each block of outputs, an input's row holds 16 low nibbles and then 16 high nibbles. One
//! shuffle of the input symbol's two tables thus gives both halves of 16 products.

use super::{ByteMatrix, VectorTimesMatrix};
use crate::arch::Nibbles;
use crate::field::{ByteArithmetic, Lookup};
use crate::linear::rows::Coefficients;
use crate::memory::Table;

const LOW_NIBBLES: u128 = u128::MAX / 0xff * 0x0f;

/// Inputs in one turn of the loop, which spares the counting.
const UNROLLED: usize = 8;

impl<S: Nibbles> Lookup<S> {
    #[inline(always)]
    fn add_row<const N: usize>(
        &self,
        sums: &mut [S::Vector; N],
        factor: &[u8; 32],
        row: [&[u8; 32]; 2],
    ) {
        let simd: S = self.simd();
        let tables: S::Vector = simd.load(factor);
        for block in 0..N {
            sums[block] = simd.xor(sums[block], simd.lookup(tables, simd.load(row[block])));
        }
    }

    /// One or two blocks of outputs, from `first` on.
    #[inline(always)]
    fn blocks<const N: usize>(
        &self,
        matrix: &ByteMatrix,
        first: usize,
        input: &[u8],
        output: &mut [[u8; 16]; N],
    ) {
        let simd: S = self.simd();
        let mut rows: [&[[u8; 32]]; N] = [&[]; N];
        for (block, rows) in rows.iter_mut().enumerate() {
            let end: usize = (first + block + 1) * matrix.block_len;
            *rows = &matrix.table[end - 32 * input.len()..].as_chunks().0[..input.len()];
        }
        let mut sums: [S::Vector; N] = [simd.zero(); N];
        let factors: &[[u8; 32]; 256] = self.factors();
        let (runs, rest) = input.as_chunks::<UNROLLED>();
        // Zipped, the rows need no bounds checks. One block is zipped with itself.
        let [first_rows, last_rows] =
            [rows[0], rows[N - 1]].map(|rows| rows.as_chunks::<UNROLLED>());
        for ((run, first), last) in runs.iter().zip(first_rows.0).zip(last_rows.0) {
            // Loads are what bounds this loop, so the symbols come in one.
            let symbols: u64 = u64::from_le_bytes(*run);
            for at in 0..UNROLLED {
                let factor: &[u8; 32] = &factors[(symbols >> (8 * at)) as usize % 256];
                self.add_row(&mut sums, factor, [&first[at], &last[at]]);
            }
        }
        for ((&symbol, first), last) in rest.iter().zip(first_rows.1).zip(last_rows.1) {
            self.add_row(&mut sums, &factors[usize::from(symbol)], [first, last]);
        }
        for block in 0..N {
            output[block] = simd.fold(sums[block]);
        }
    }
}

impl<S: Nibbles> VectorTimesMatrix for Lookup<S> {
    const SYNDROMES_FROM_WORD: bool = false;

    #[inline(always)]
    fn matrix(&self, elements: Coefficients<'_>, inputs: usize, outputs: usize) -> ByteMatrix {
        let block_len: usize = 32 * inputs;
        let mut table = Table::zeroed(outputs.div_ceil(16) * block_len);
        let source: &[[u8; 16]] = elements.entries.as_chunks().0;
        let rows: &mut [[[u8; 16]; 2]] = table.as_chunks_mut().0.as_chunks_mut().0;
        for block in 0..outputs.div_ceil(16) {
            for (input, row) in rows[block * inputs..][..inputs].iter_mut().enumerate() {
                let entries = u128::from_le_bytes(source[input * (elements.stride / 16) + block]);
                *row = [entries, entries >> 4].map(|part| (part & LOW_NIBBLES).to_le_bytes());
            }
        }
        ByteMatrix { table, block_len }
    }

    #[inline(always)]
    fn product<const SYMBOLS: bool>(
        &self,
        matrix: &ByteMatrix,
        input: &[u8],
        output: &mut [[u8; 16]],
    ) {
        let (pairs, last) = output.as_chunks_mut::<2>();
        for (index, pair) in pairs.iter_mut().enumerate() {
            self.blocks(matrix, 2 * index, input, pair);
        }
        if let [last] = last {
            self.blocks(matrix, 2 * pairs.len(), input, core::array::from_mut(last));
        }
    }

    #[inline(always)]
    fn fill_vandermonde(
        &self,
        [first, step]: [usize; 2],
        len: usize,
        rows: &mut [u8],
        stride: usize,
    ) {
        let mut row_first: usize = 0;
        let mut row_step: usize = 0;
        for row in rows.rchunks_mut(stride) {
            self.fill_powers(row_first, row_step, &mut row[..len]);
            row_first = self.tables().wrap(row_first + first);
            row_step = self.tables().wrap(row_step + step);
        }
    }
}
