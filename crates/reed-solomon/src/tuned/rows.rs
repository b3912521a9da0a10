//! Many words at once, as the columns of a row-major block.

use alloc::{vec, vec::Vec};

use gf_simd::{Backend, ByteCodec, LinearMap, RowMatrix, Shared};

#[derive(Clone, Debug)]
pub struct Rows {
    backend: Backend,
    /// From this depth on, whole rows beat coding each column.
    pub min_depth: usize,
    pub parity: RowMatrix,
    /// Multiplication by each symbol, and the symbol for one.
    maps: Shared<[LinearMap]>,
    one: u8,
}

impl Rows {
    /// `parity_rows` has the `parity` symbols that a one in each data position gives.
    pub fn new(
        backend: Backend,
        maps: Shared<[LinearMap]>,
        one: u8,
        parity_rows: &[u8],
        parity: usize,
    ) -> Option<Self> {
        let min_depth = match backend {
            // Part-filled vectors waste work on every parity row.
            Backend::Avx512Gfni if parity <= 16 => 16,
            Backend::Avx512Gfni => gf_simd::MAX_STRIDE + 1,
            Backend::Portable => return None,
            _ => 32,
        };
        let entry =
            |output: usize, input: usize| maps[usize::from(parity_rows[input * parity + output])];
        let parity = RowMatrix::new(backend, parity, parity_rows.len() / parity, &entry)?;
        Some(Self { backend, min_depth, parity, maps, one })
    }

    /// The matrix from a word's remainder to its errors at `positions`, one per parity symbol.
    /// Decoding each unit remainder gives one column of it.
    fn remainder_to_errors(
        &self,
        codec: &ByteCodec,
        n: usize,
        positions: &[u8],
    ) -> Option<RowMatrix> {
        let (count, mut errors) = (positions.len(), Vec::new());
        for unit in n - count..n {
            let word = &mut [0; 256][..n];
            word[unit] = self.one;
            codec.correct(word, positions, 0)?;
            word[unit] ^= self.one;
            errors.extend(positions.iter().map(|&position| word[usize::from(position)]));
        }
        let entry =
            |output: usize, input: usize| self.maps[usize::from(errors[input * count + output])];
        RowMatrix::new(self.backend, count, count, &entry)
    }

    /// Restores at most n - k distinct `erased` rows in the columns that have no other error, and
    /// returns the number of other columns.
    pub fn fill(
        &self,
        codec: &ByteCodec,
        block: &mut [u8],
        depth: usize,
        k: usize,
        erased: &[usize],
    ) -> Option<usize> {
        let n = block.len() / depth;
        // More rows are erased to use all parity. They must turn out to have no errors.
        let (mut positions, others): (Vec<u8>, Vec<u8>) =
            (0..n as u8).partition(|&row| erased.contains(&row.into()));
        let count = positions.len();
        positions.extend(&others[..n - k - count]);
        let matrix = self.remainder_to_errors(codec, n, &positions)?;

        let (data, parity) = block.split_at(k * depth);
        let [mut remainders, mut errors] = [vec![0; parity.len()], vec![0; parity.len()]];
        self.parity.multiply(data.chunks_exact(depth), remainders.chunks_exact_mut(depth));
        remainders.iter_mut().zip(parity).for_each(|(rest, received)| *rest ^= received);
        matrix.multiply(remainders.chunks_exact(depth), errors.chunks_exact_mut(depth));

        let mut is_wrong = vec![false; depth];
        for row in errors.chunks_exact(depth).skip(count) {
            is_wrong.iter_mut().zip(row).for_each(|(flag, &error)| *flag |= error != 0);
        }
        for (&position, errors) in positions[..count].iter().zip(errors.chunks_exact(depth)) {
            let row = block[usize::from(position) * depth..].iter_mut();
            for (symbol, (&error, &is_wrong)) in row.zip(errors.iter().zip(&is_wrong)) {
                *symbol ^= if is_wrong { 0 } else { error };
            }
        }
        Some(is_wrong.iter().filter(|&&flag| flag).count())
    }
}
