//! The product with byte shuffles.
//!
//! For each block of outputs, an input's row holds 16 low nibbles and then 16 high nibbles. One
//! shuffle of the input symbol's two tables thus gives both halves of 16 products.

use super::{ByteMatrix, Thirds, VectorTimesMatrix};
use crate::arch::Nibbles;
use crate::field::{ByteArithmetic, Lookup};
use crate::linear::rows::Coefficients;
use crate::memory::Table;

/// Inputs in one turn of the loop, which spares the counting.
const UNROLLED: usize = 8;

pub type Row = [[u8; 16]; 2];

#[inline(always)]
pub fn write_row(entries: [u8; 16], [low, high]: &mut Row) {
    for (lane, entry) in entries.into_iter().enumerate() {
        low[lane] = entry % 16;
        high[lane] = entry / 16;
    }
}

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

    /// The two halves of each of one or two blocks of outputs, from `first` on.
    #[inline(always)]
    fn sums<const N: usize>(
        &self,
        matrix: &ByteMatrix,
        first: usize,
        input: &[u8],
    ) -> [S::Vector; N] {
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
        sums
    }
}

impl<S: Nibbles> VectorTimesMatrix for Lookup<S> {
    const SYNDROMES_FROM_WORD: bool = false;

    #[inline(always)]
    fn matrix(&self, elements: Coefficients<'_>, inputs: usize, outputs: usize) -> ByteMatrix {
        let block_len: usize = 32 * inputs;
        let mut table = Table::zeroed(outputs.div_ceil(16) * block_len);
        let mut rows: &mut [Row] = table.as_chunks_mut().0.as_chunks_mut().0;
        for block in 0..outputs.div_ceil(16) {
            let (own, later) = rows.split_at_mut(inputs);
            for (input, row) in own.iter_mut().enumerate() {
                let start: usize = input * elements.stride + 16 * block;
                write_row(elements.entries[start..start + 16].as_chunks().0[0], row);
            }
            rows = later;
        }
        ByteMatrix { table, block_len, blocks: outputs.div_ceil(16) }
    }

    #[inline(always)]
    fn product<const SYMBOLS: bool>(
        &self,
        matrix: &ByteMatrix,
        input: &[u8],
        output: &mut [[u8; 16]],
    ) {
        let simd: S = self.simd();
        let (pairs, last) = output.as_chunks_mut::<2>();
        for (index, pair) in pairs.iter_mut().enumerate() {
            // Only the elements for the solver come with room to spare.
            let [first, second] = match SYMBOLS || 2 * index + 1 < matrix.blocks {
                true => self.sums(matrix, 2 * index, input),
                false => [self.sums::<1>(matrix, 2 * index, input)[0], simd.zero()],
            };
            simd.store(simd.fold_both(first, second), pair.as_flattened_mut());
        }
        if let [last] = last {
            *last = simd.fold(self.sums::<1>(matrix, 2 * pairs.len(), input)[0]);
        }
    }

    #[inline(always)]
    fn vandermonde(&self, [first, step]: [usize; 2], inputs: usize, outputs: usize) -> ByteMatrix {
        let block_len: usize = 32 * inputs;
        let mut table = Table::zeroed(outputs.div_ceil(16) * block_len);
        let mut rows: &mut [Row] = table.as_chunks_mut().0.as_chunks_mut().0;
        let mut first: usize = first;
        for done in (0..outputs).step_by(16) {
            let used: u8 = (outputs - done).min(16) as u8;
            let kept: [u8; 16] =
                core::array::from_fn(|lane| u8::from(used > lane as u8).wrapping_neg());
            let (own, later) = rows.split_at_mut(inputs);
            let mut logs: [usize; 2] = [0; 2];
            for row in own.iter_mut().rev() {
                let mut powers: [u8; 32] = [0; 32];
                self.simd().store(self.powers(logs[0], logs[1]), &mut powers);
                write_row(core::array::from_fn(|lane| powers[lane] & kept[lane]), row);
                logs = [self.wrap(logs[0] + first), self.wrap(logs[1] + step)];
            }
            rows = later;
            if !rows.is_empty() {
                first = (first + 16 * step) % self.order();
            }
        }
        ByteMatrix { table, block_len, blocks: outputs.div_ceil(16) }
    }

    #[inline(always)]
    fn thirds(&self, points: [usize; 2], max_len: usize, outputs: usize) -> Option<Thirds> {
        Thirds::new(self, points, max_len, outputs)
    }

    #[inline(always)]
    fn product_by_thirds(&self, thirds: &Thirds, word: &[u8]) -> [[u8; 16]; 3] {
        thirds.values(self, word)
    }
}
