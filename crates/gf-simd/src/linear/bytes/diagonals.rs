//! The product with GFNI, which multiplies lane by lane.
//!
//! It goes by diagonals: after each, the sums rotate one lane within their block of 16, so that
//! every input meets every output and none is broadcast. For each block of outputs and each vector
//! of inputs the table has 16 vectors; in vector d, input i has its entry for output i + d + 1,
//! modulo 16. The last input lies in the last lane.

use super::{ByteMatrix, VectorTimesMatrix};
use crate::arch::Gfni;
use crate::field::{AesField, ByteArithmetic};
use crate::linear::rows::Coefficients;
use crate::memory::{Scratch, Table};

/// Transposes each 16 x 16 block of bytes in 16 vectors.
#[inline(always)]
fn transpose_blocks<S: Gfni>(simd: S, bytes: &mut [u8]) {
    let mut vectors: [S::Vector; 16] = [simd.zero(); 16];
    for (at, vector) in vectors.iter_mut().enumerate() {
        *vector = simd.load(&bytes[at * S::LANES..]);
    }
    // A round rotates the eight bits of a byte's row and column by one, so four exchange them.
    for _ in 0..4 {
        let before: [S::Vector; 16] = vectors;
        for (at, pair) in vectors.as_chunks_mut().0.iter_mut().enumerate() {
            *pair = simd.zip_blocks(before[at], before[at + 8]);
        }
    }
    for (at, &vector) in vectors.iter().enumerate() {
        simd.store(vector, &mut bytes[at * S::LANES..]);
    }
}

impl<S: Gfni> AesField<S> {
    /// The product for an input of `N` vectors, the first of which may be partial.
    #[inline(always)]
    fn diagonals<const N: usize, const SYMBOLS: bool>(
        &self,
        matrix: &ByteMatrix,
        input: &[u8],
        output: &mut [[u8; 16]],
    ) {
        let simd: S = self.simd();
        let (head, body) = input.split_at(input.len() - (N - 1) * S::LANES);
        let mut vectors: [S::Vector; N] = [self.to_elements(simd.load_at_end(head)); N];
        for at in 1..N {
            vectors[at] = self.to_elements(simd.load(&body[(at - 1) * S::LANES..]));
        }
        let used: usize = 16 * N * S::LANES;
        for (index, block) in output.iter_mut().take(matrix.blocks).enumerate() {
            let table: &[u8] = &matrix.table[(index + 1) * matrix.block_len - used..][..used];
            let mut sum: S::Vector = simd.zero();
            for diagonal in 0..16 {
                let mut terms: S::Vector = simd.zero();
                for (at, &vector) in vectors.iter().enumerate() {
                    let entries: S::Vector = simd.load(&table[(16 * at + diagonal) * S::LANES..]);
                    terms = simd.xor(terms, simd.mul(vector, entries));
                }
                sum = simd.xor(simd.rotate_blocks(sum), terms);
            }
            *block = simd.fold(if SYMBOLS { self.to_symbols(sum) } else { sum });
        }
    }
}

impl<S: Gfni> VectorTimesMatrix for AesField<S> {
    const SYNDROMES_FROM_WORD: bool = true;

    #[inline(always)]
    fn matrix(&self, elements: Coefficients<'_>, inputs: usize, outputs: usize) -> ByteMatrix {
        let width: usize = inputs.next_multiple_of(S::LANES);
        let block_len: usize = 16 * width;
        let mut table = Table::zeroed(outputs.div_ceil(16) * block_len);
        let source: &[[u8; 16]] = elements.entries.as_chunks().0;
        for (block, table) in table.chunks_exact_mut(block_len).enumerate() {
            // Each row is rotated into the order of its diagonals, and the transposes spread it.
            for input in 0..inputs {
                let place: usize = width - inputs + input;
                let entries = u128::from_le_bytes(source[input * (elements.stride / 16) + block]);
                let rotated: u128 = entries.rotate_right(8 * (place % 16 + 1) as u32);
                let vector: usize = place / S::LANES * 16 + place % 16;
                let at: usize = (vector * S::LANES + place % S::LANES) / 16;
                table.as_chunks_mut().0[at] = rotated.to_le_bytes();
            }
            for vectors in table.chunks_exact_mut(16 * S::LANES) {
                transpose_blocks(self.simd(), vectors);
            }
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
        match input.len().div_ceil(S::LANES) {
            5 if S::LANES == 32 => self.diagonals::<5, SYMBOLS>(matrix, input, output),
            6 if S::LANES == 32 => self.diagonals::<6, SYMBOLS>(matrix, input, output),
            7 if S::LANES == 32 => self.diagonals::<7, SYMBOLS>(matrix, input, output),
            8 if S::LANES == 32 => self.diagonals::<8, SYMBOLS>(matrix, input, output),
            1 => self.diagonals::<1, SYMBOLS>(matrix, input, output),
            2 => self.diagonals::<2, SYMBOLS>(matrix, input, output),
            3 => self.diagonals::<3, SYMBOLS>(matrix, input, output),
            _ => self.diagonals::<4, SYMBOLS>(matrix, input, output),
        }
    }

    #[inline(always)]
    fn vandermonde(&self, [first, step]: [usize; 2], inputs: usize, outputs: usize) -> ByteMatrix {
        let stride: usize = outputs.next_multiple_of(S::LANES);
        let mut scratch: Scratch<u8, 2048> = Scratch::new();
        let rows: &mut [u8] = scratch.zeroed(inputs * stride);
        let simd: S = self.simd();
        let mut ones: [u8; 256] = [0; 256];
        ones[..outputs].fill(1);
        for start in (0..outputs).step_by(S::LANES) {
            let points: S::Vector = self.powers((first + start * step) % 255, step);
            let mut powers: S::Vector = simd.load(&ones[start..]);
            for row in rows.rchunks_mut(stride) {
                simd.store(powers, &mut row[start..]);
                powers = simd.mul(powers, points);
            }
        }
        self.matrix(Coefficients { entries: rows, stride }, inputs, outputs)
    }
}
