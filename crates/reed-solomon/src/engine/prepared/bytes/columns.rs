//! Many words at once, as the columns of a row-major block.
//!
//! A deep block is the parity matrix times whole rows, with no copy. In a shallow one a row would
//! fill too little of a vector, so each column is picked out and coded as a word.

use alloc::{boxed::Box, vec, vec::Vec};

use algebraic_decoder::choice::{bytes as choice, shards::row_methods};
use gf_simd::arch::Backend;
use gf_simd::field::{ByteCode, ByteField};
use gf_simd::linear::columns::gather;
use gf_simd::linear::rows::{Coefficients, MAX_ROWS, RowKernel};
use gf_simd::memory::Scratch;
use gf_simd::sink::Sink;

use super::{BuildOrder, Engine};

type Rows<T> = Scratch<T, MAX_ROWS>;

/// Without atomics there are no threads either.
#[cfg(target_has_atomic = "ptr")]
type OnFirstUse<T> = once_cell::race::OnceBox<T>;
#[cfg(not(target_has_atomic = "ptr"))]
type OnFirstUse<T> = core::panic::AssertUnwindSafe<core::cell::OnceCell<Box<T>>>;

/// What a code keeps for its blocks. Most codes never meet a deep one, so the matrix is made late.
pub struct Blocks {
    symbols: ByteField,
    backend: Backend,
    code: ByteCode,
    /// The symbol for 1.
    one: u8,
    rows: OnFirstUse<ParityRows>,
}

impl Blocks {
    #[inline]
    pub(super) fn new(code: ByteCode, order: &BuildOrder<'_>) -> Self {
        let one = order.recipe.definition.basis.symbol(1) as u8;
        let (symbols, rows) = (order.symbols.clone(), OnFirstUse::default());
        Self { symbols, backend: order.backend, code, one, rows }
    }
}

/// The parity matrix as plain symbols, and the kernel that multiplies rows by it.
struct ParityRows {
    entries: Vec<u8>,
    kernel: RowKernel,
    parity: usize,
}

impl ParityRows {
    /// The matrix for `k` data rows.
    fn coefficients(&self, k: usize) -> Coefficients<'_> {
        let entries = &self.entries[self.entries.len() - k * self.parity..];
        Coefficients { entries, stride: self.parity }
    }

    fn multiply(&self, matrix: Coefficients<'_>, inputs: &[u8], outputs: &mut [u8], depth: usize) {
        let (mut input_room, mut output_room) = (Rows::new(), Rows::new());
        let outputs = Sink::Overwrite(output_room.listing(outputs.chunks_exact_mut(depth)));
        self.kernel.run(matrix, input_room.listing(inputs.chunks_exact(depth)), outputs);
    }
}

/// Work on the columns of a row-major block, whose shape and symbols have been checked.
pub struct Columns<'a> {
    pub(super) engine: &'a dyn Engine<u8>,
    pub(super) blocks: &'a Blocks,
}

impl Columns<'_> {
    /// Row i is the parity of a lone 1 at position i.
    fn rows(&self) -> &ParityRows {
        let Blocks { symbols, backend, code, one, rows } = self.blocks;
        rows.get_or_init(|| {
            let mut entries = vec![0; (code.len - code.parity) * code.parity];
            let mut data = [0; 256];
            data[0] = *one;
            for (len, row) in (1..).zip(entries.rchunks_exact_mut(code.parity)) {
                self.engine.encode(&data[..len], row);
            }
            let kernel = RowKernel::new(*backend, symbols, row_methods(*backend));
            Box::new(ParityRows { entries, kernel, parity: code.parity })
        })
    }

    /// The matrix from a word's remainder to its errors at `positions`, one per parity symbol.
    /// Decoding each unit remainder gives one row of it.
    fn remainder_to_errors(&self, n: usize, positions: &[usize]) -> Option<Vec<u8>> {
        let mut errors: Vec<u8> =
            Vec::with_capacity(self.blocks.code.parity * self.blocks.code.parity);
        for unit in n - self.blocks.code.parity..n {
            let word: &mut [u8] = &mut [0; 256][..n];
            word[unit] = self.blocks.one;
            self.engine.correct(word, positions, 0).ok()?;
            word[unit] ^= self.blocks.one;
            errors.extend(positions.iter().map(|&position| word[position]));
        }
        Some(errors)
    }

    pub fn encode(&self, block: &mut [u8], depth: usize) {
        let Blocks { backend, code: ByteCode { parity, .. }, .. } = *self.blocks;
        let k = block.len() / depth - parity;
        if choice::rows(backend, depth, parity) {
            let (data, parity) = block.split_at_mut(k * depth);
            return self.rows().multiply(self.rows().coefficients(k), data, parity, depth);
        }
        let mut column = [0; 256];
        let (data, parity) = column[..k + parity].split_at_mut(k);
        for index in 0..depth {
            gather(choice::gathering(backend), &block[index..], depth, data);
            self.engine.encode(data, parity);
            for (row, &symbol) in block[k * depth..].chunks_exact_mut(depth).zip(parity.iter()) {
                row[index] = symbol;
            }
        }
    }

    pub fn check(&self, block: &[u8], intact: &mut [bool]) {
        let Blocks { backend, code: ByteCode { parity, .. }, .. } = *self.blocks;
        let (depth, n) = (intact.len(), block.len() / intact.len());
        if choice::rows(backend, depth, parity) {
            let mut scratch: Scratch<u8, 2048> = Scratch::new();
            let differences = scratch.zeroed(depth);
            let mut room = Rows::new();
            let (data, expected) = room.listing(block.chunks_exact(depth)).split_at(n - parity);
            let sink = Sink::Compare { expected, differences };
            self.rows().kernel.run(self.rows().coefficients(data.len()), data, sink);
            return intact
                .iter_mut()
                .zip(differences)
                .for_each(|(flag, difference)| *flag = *difference == 0);
        }
        let column = &mut [0; 256][..n];
        for (index, flag) in intact.iter_mut().enumerate() {
            gather(choice::gathering(backend), &block[index..], depth, column);
            *flag = self.engine.is_codeword(column);
        }
    }

    /// Restores the erased rows in the columns that have no other error, and returns the number of
    /// other columns. `None`, with nothing done, where going column by column is better.
    pub fn fill_rows(&self, block: &mut [u8], depth: usize, erased: &[usize]) -> Option<usize> {
        if !choice::erased_rows(self.blocks.backend, depth, self.blocks.code.parity) {
            return None;
        }
        let n = block.len() / depth;
        // More rows are erased to use all parity. They must turn out to have no errors.
        let (mut positions, others): (Vec<usize>, Vec<usize>) =
            (0..n).partition(|row| erased.contains(row));
        let count: usize = positions.len();
        positions.extend(&others[..self.blocks.code.parity.checked_sub(count)?]);
        let to_errors: Vec<u8> = self.remainder_to_errors(n, &positions)?;

        let (data, parity) = block.split_at((n - self.blocks.code.parity) * depth);
        let mut remainders: Vec<u8> = vec![0; parity.len()];
        let mut errors: Vec<u8> = vec![0; parity.len()];
        self.rows().multiply(
            self.rows().coefficients(n - self.blocks.code.parity),
            data,
            &mut remainders,
            depth,
        );
        remainders.iter_mut().zip(parity).for_each(|(rest, received)| *rest ^= received);
        let matrix = Coefficients { entries: &to_errors, stride: self.blocks.code.parity };
        self.rows().multiply(matrix, &remainders, &mut errors, depth);

        let mut is_wrong: Vec<bool> = vec![false; depth];
        for row in errors.chunks_exact(depth).skip(count) {
            is_wrong.iter_mut().zip(row).for_each(|(flag, &error)| *flag |= error != 0);
        }
        for (&position, errors) in positions[..count].iter().zip(errors.chunks_exact(depth)) {
            let row = block[position * depth..].iter_mut();
            for (symbol, (&error, &is_wrong)) in row.zip(errors.iter().zip(&is_wrong)) {
                *symbol ^= if is_wrong { 0 } else { error };
            }
        }
        Some(is_wrong.iter().filter(|&&flag| flag).count())
    }
}
