//! The product with byte shuffles.
//!
//! For each block of outputs, an input's row holds 16 low nibbles and then 16 high nibbles. One
//! shuffle of the input symbol's two tables thus gives both halves of 16 products.

use super::{ByteMatrix, Outputs, Thirds, VectorTimesMatrix};
use crate::arch::Nibbles;
use crate::division::remainders::fill_remainders;
use crate::field::{ByteArithmetic, ByteCode, Lookup};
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

/// The rows of one or two blocks of outputs, for some inputs.
#[derive(Clone, Copy)]
struct Rows<'a, const N: usize>([&'a [[u8; 32]]; N]);

impl<'a, const N: usize> Rows<'a, N> {
    /// The last `len` rows of the blocks from `first` on.
    #[inline(always)]
    fn last(matrix: &'a ByteMatrix, first: usize, len: usize) -> Self {
        let mut rows: [&[[u8; 32]]; N] = [&[]; N];
        for (block, rows) in rows.iter_mut().enumerate() {
            let end: usize = (first + block + 1) * matrix.block_len;
            *rows = &matrix.table[end - 32 * len..].as_chunks().0[..len];
        }
        Self(rows)
    }

    /// Splits off the rows of the first `len` inputs.
    #[inline(always)]
    fn take(&mut self, len: usize) -> Self {
        let mut taken = self.0;
        for (taken, rest) in taken.iter_mut().zip(&mut self.0) {
            (*taken, *rest) = rest.split_at(len);
        }
        Self(taken)
    }
}

impl<S: Nibbles> Lookup<S> {
    #[inline(always)]
    fn add_row<const N: usize>(
        &self,
        sums: &mut [S::Vector; N],
        tables: S::Vector,
        row: [&[u8; 32]; 2],
    ) {
        let simd: S = self.simd();
        for block in 0..N {
            sums[block] = simd.xor(sums[block], simd.lookup(tables, simd.load(row[block])));
        }
    }

    /// Adds the inputs times their rows to the two halves of each block of outputs.
    #[inline(always)]
    fn add_rows<const N: usize>(&self, sums: &mut [S::Vector; N], input: &[u8], rows: Rows<'_, N>) {
        let simd: S = self.simd();
        let factors: &[[u8; 32]; 256] = self.factors();
        if const { !S::UNROLLS } {
            for ((&symbol, first), last) in input.iter().zip(rows.0[0]).zip(rows.0[N - 1]) {
                self.add_row(sums, simd.load(&factors[usize::from(symbol)]), [first, last]);
            }
            return;
        }
        let (runs, rest) = input.as_chunks::<UNROLLED>();
        // Zipped, the rows need no bounds checks. One block is zipped with itself.
        let first_rows = rows.0[0].as_chunks::<UNROLLED>();
        let last_rows = rows.0[N - 1].as_chunks::<UNROLLED>();
        for ((run, first), last) in runs.iter().zip(first_rows.0).zip(last_rows.0) {
            // Loads are what bounds this loop, so the symbols come in one.
            let symbols: u64 = u64::from_le_bytes(*run);
            for at in 0..UNROLLED {
                self.add_row(sums, simd.tables_for(factors, symbols, at), [&first[at], &last[at]]);
            }
        }
        for ((&symbol, first), last) in rest.iter().zip(first_rows.1).zip(last_rows.1) {
            self.add_row(sums, simd.load(&factors[usize::from(symbol)]), [first, last]);
        }
    }

    /// The sums for two inputs of as many whole runs, with one load of each row for both.
    #[inline(always)]
    fn sums_of_both(&self, inputs: [&[u8]; 2], rows: Rows<'_, 2>) -> [[S::Vector; 2]; 2] {
        let (simd, factors) = (self.simd(), self.factors());
        let mut sums = [[simd.zero(); 2]; 2];
        let runs = inputs[0].as_chunks().0.iter().zip(inputs[1].as_chunks().0);
        let rows =
            rows.0[0].as_chunks::<UNROLLED>().0.iter().zip(rows.0[1].as_chunks::<UNROLLED>().0);
        for ((&one, &other), (first, last)) in runs.zip(rows) {
            let symbols = [u64::from_le_bytes(one), u64::from_le_bytes(other)];
            for at in 0..UNROLLED {
                for (sums, symbols) in sums.iter_mut().zip(symbols) {
                    self.add_row(
                        sums,
                        simd.tables_for(factors, symbols, at),
                        [&first[at], &last[at]],
                    );
                }
            }
        }
        sums
    }

    /// The two halves of each of one or two blocks of outputs, from `first` on.
    #[inline(always)]
    fn sums<const N: usize>(
        &self,
        matrix: &ByteMatrix,
        first: usize,
        input: &[u8],
    ) -> [S::Vector; N] {
        let mut sums: [S::Vector; N] = [self.simd().zero(); N];
        self.add_rows(&mut sums, input, Rows::last(matrix, first, input.len()));
        sums
    }
}

impl<S: Nibbles> VectorTimesMatrix for Lookup<S> {
    const SYNDROMES_FROM_WORD: bool = false;
    const HAS_HALVES: bool = S::UNROLLS;

    #[inline(always)]
    fn parity_matrix(&self, code: ByteCode, taps: impl Iterator<Item = u8>) -> ByteMatrix {
        let (inputs, stride) = (code.len - code.parity, code.parity.next_multiple_of(32));
        let mut plain = Table::zeroed(inputs * stride);
        for (slot, tap) in plain[(inputs - 1) * stride..].iter_mut().zip(taps) {
            *slot = tap;
        }
        fill_remainders(self, &mut plain, stride);

        let (block_len, blocks) = (32 * inputs, code.parity.div_ceil(16));
        let mut table = Table::zeroed(blocks * block_len);
        let rows: &mut [Row] = table.as_chunks_mut().0.as_chunks_mut().0;
        let entries: &[[u8; 16]] = plain.as_chunks().0;
        for block in 0..blocks {
            for (input, row) in rows[block * inputs..][..inputs].iter_mut().enumerate() {
                write_row(entries[input * (stride / 16) + block], row);
            }
        }
        ByteMatrix { table, block_len, blocks, gives_symbols: true }
    }

    #[inline(always)]
    fn pair<const N: usize>(&self, matrix: &ByteMatrix, first: usize, input: &[u8]) -> Outputs {
        let sums = self.sums::<N>(matrix, first, input);
        self.simd().fold_both(sums[0], if N == 2 { sums[N - 1] } else { self.simd().zero() })
    }

    /// The start of the data is divided as a word of its own, beside the end and with the same rows.
    /// Its remainder then adds to the 32 symbols that follow it.
    #[inline(always)]
    fn parity_by_halves(&self, matrix: &ByteMatrix, data: &[u8]) -> Outputs {
        let simd = self.simd();
        let half = (data.len() - 32) / (2 * UNROLLED) * UNROLLED;
        let (start, rest) = data.split_at(half);
        let (following, rest) = rest.split_at(32);
        let (middle, end) = rest.split_at(rest.len() - half);
        let mut rows = Rows::last(matrix, 0, data.len() - half);
        let (following_rows, middle_rows) = (rows.take(32), rows.take(middle.len()));

        let [of_start, mut sums] = self.sums_of_both([start, end], rows);
        let mut carried = simd.fold_both(of_start[0], of_start[1]);
        simd.store(simd.xor(simd.load(&carried), simd.load(following)), &mut carried);
        self.add_rows(&mut sums, middle, middle_rows);
        self.add_rows(&mut sums, &carried, following_rows);
        simd.fold_both(sums[0], sums[1])
    }

    #[inline(always)]
    fn syndrome_matrix(&self, code: ByteCode, inputs: usize) -> ByteMatrix {
        let (step, outputs) = (code.step, code.parity);
        let block_len: usize = 32 * inputs;
        let mut table = Table::zeroed(outputs.div_ceil(16) * block_len);
        let mut rows: &mut [Row] = table.as_chunks_mut().0.as_chunks_mut().0;
        let mut first = self.reduce(code.first * step);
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
                first = self.reduce(first + 16 * step);
            }
        }
        ByteMatrix { table, block_len, blocks: outputs.div_ceil(16), gives_symbols: false }
    }

    fn thirds(&self, code: ByteCode) -> Option<Thirds> {
        if const { !S::IS_TUNED } {
            return None;
        }
        self.simd().enter(
            #[inline(always)]
            || Thirds::new(self, code),
        )
    }

    #[inline(always)]
    fn syndromes_by_thirds(&self, thirds: &Thirds, word: &[u8]) -> [Outputs; 2] {
        if const { !S::IS_TUNED } {
            unreachable!("this back end builds no such table");
        }
        let mut outputs = [[0; 32]; 2];
        outputs.as_flattened_mut()[..48].copy_from_slice(thirds.values(self, word).as_flattened());
        outputs
    }
}
