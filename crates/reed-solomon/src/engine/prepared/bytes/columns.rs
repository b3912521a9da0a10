//! Many words at once, as the columns of a row-major block.
//!
//! A deep block is the parity matrix times whole rows, with no copy. In a shallow one a row would
//! fill too little of a vector, so each column is picked out and coded as a word.

use alloc::{vec, vec::Vec};

use gf_simd::arch::Simd;
use gf_simd::byte_kernels::ByteKernels;
use gf_simd::linear::columns::{MAX_STRIDE, gather};
use gf_simd::linear::rows::Coefficients;
use gf_simd::memory::Scratch;

use super::{Bytes, Columns, Engine};

impl<A: ByteKernels> Bytes<A> {
    fn goes_by_rows(&self, depth: usize) -> bool {
        // Only masked loads make a part-filled vector cheap, and each parity row pays for its waste.
        match self.backend.has_permutes() {
            true if self.parity <= 16 => depth >= 16,
            true => depth > MAX_STRIDE,
            false => depth >= 32,
        }
    }

    /// The parity matrix for `k` data rows.
    fn parity_coefficients(&self, k: usize) -> Coefficients<'_> {
        let stride: usize = self.parity.next_multiple_of(A::Simd::LANES);
        Coefficients { entries: &self.parity_rows[self.parity_rows.len() - k * stride..], stride }
    }

    /// The matrix from a word's remainder to its errors at `positions`, one per parity symbol.
    /// Decoding each unit remainder gives one row of it.
    fn remainder_to_errors(&self, n: usize, positions: &[usize]) -> Option<Vec<u8>> {
        let mut errors: Vec<u8> = Vec::with_capacity(self.parity * self.parity);
        for unit in n - self.parity..n {
            let word: &mut [u8] = &mut [0; 256][..n];
            word[unit] = self.one;
            self.correct(word, positions, 0).ok()?;
            word[unit] ^= self.one;
            errors.extend(positions.iter().map(|&position| word[position]));
        }
        Some(errors)
    }
}

impl<A: ByteKernels> Columns<u8> for Bytes<A> {
    fn encode_columns(&self, block: &mut [u8], depth: usize) {
        let k: usize = block.len() / depth - self.parity;
        if self.goes_by_rows(depth) {
            let (data, parity) = block.split_at_mut(k * depth);
            let matrix: Coefficients<'_> = self.parity_coefficients(k);
            return self.row_kernel.multiply(
                matrix,
                data.chunks_exact(depth),
                parity.chunks_exact_mut(depth),
            );
        }
        let mut column: [u8; 256] = [0; 256];
        let (data, parity) = column[..k + self.parity].split_at_mut(k);
        for index in 0..depth {
            gather(self.backend, &block[index..], depth, data);
            self.encode(data, parity);
            for (row, &symbol) in block[k * depth..].chunks_exact_mut(depth).zip(parity.iter()) {
                row[index] = symbol;
            }
        }
    }

    fn check_columns(&self, block: &[u8], intact: &mut [bool]) {
        let depth: usize = intact.len();
        let n: usize = block.len() / depth;
        if self.goes_by_rows(depth) {
            let mut scratch: Scratch<u8, 2048> = Scratch::new();
            let differences: &mut [u8] = scratch.zeroed(depth);
            let matrix: Coefficients<'_> = self.parity_coefficients(n - self.parity);
            let mut rows: [&[u8]; 256] = [&[]; 256];
            rows.iter_mut().zip(block.chunks_exact(depth)).for_each(|(slot, row)| *slot = row);
            let (data, parity) = rows[..n].split_at(n - self.parity);
            self.row_kernel.compare(matrix, data, parity, differences);
            return intact
                .iter_mut()
                .zip(differences)
                .for_each(|(flag, difference)| *flag = *difference == 0);
        }
        let column: &mut [u8] = &mut [0; 256][..n];
        for (index, flag) in intact.iter_mut().enumerate() {
            gather(self.backend, &block[index..], depth, column);
            *flag = self.is_codeword(column);
        }
    }

    fn fill_rows(&self, block: &mut [u8], depth: usize, erased: &[usize]) -> Option<usize> {
        // Preparing the matrix costs as much as decoding n - k columns.
        if !self.goes_by_rows(depth) || depth <= 2 * self.parity {
            return None;
        }
        let n: usize = block.len() / depth;
        // More rows are erased to use all parity. They must turn out to have no errors.
        let (mut positions, others): (Vec<usize>, Vec<usize>) =
            (0..n).partition(|row| erased.contains(row));
        let count: usize = positions.len();
        positions.extend(&others[..self.parity.checked_sub(count)?]);
        let to_errors: Vec<u8> = self.remainder_to_errors(n, &positions)?;

        let (data, parity) = block.split_at((n - self.parity) * depth);
        let mut remainders: Vec<u8> = vec![0; parity.len()];
        let mut errors: Vec<u8> = vec![0; parity.len()];
        let matrix: Coefficients<'_> = self.parity_coefficients(n - self.parity);
        self.row_kernel.multiply(
            matrix,
            data.chunks_exact(depth),
            remainders.chunks_exact_mut(depth),
        );
        remainders.iter_mut().zip(parity).for_each(|(rest, received)| *rest ^= received);
        let matrix = Coefficients { entries: &to_errors, stride: self.parity };
        self.row_kernel.multiply(
            matrix,
            remainders.chunks_exact(depth),
            errors.chunks_exact_mut(depth),
        );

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
