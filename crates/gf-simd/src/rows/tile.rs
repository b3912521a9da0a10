//! The inner loop: a few outputs, whose sums stay in registers.

use core::ops::Range;

use crate::vector::Simd;

/// Hardware prefetchers lose track of a dozen rows at once. Asking this far ahead measured best.
const PREFETCH_DISTANCE: usize = 512;

#[inline(always)]
fn read<S: Simd, const WHOLE: bool>(simd: S, bytes: &[u8]) -> S::Vector {
    if WHOLE { simd.load(bytes) } else { simd.load_partial(bytes) }
}

#[inline(always)]
fn write<S: Simd, const WHOLE: bool>(simd: S, vector: S::Vector, bytes: &mut [u8]) {
    if WHOLE { simd.store(vector, bytes) } else { simd.store_partial(vector, bytes) }
}

/// What becomes of the sums of `V` vectors of columns, or of part of one if not `WHOLE`.
pub trait Output<const G: usize> {
    fn take<S: Simd, const V: usize, const WHOLE: bool>(
        &mut self,
        simd: S,
        sums: [[S::Vector; V]; G],
        columns: Range<usize>,
    );
}

pub struct Overwrite<'a, const G: usize>(pub [&'a mut [u8]; G]);

impl<const G: usize> Output<G> for Overwrite<'_, G> {
    #[inline(always)]
    fn take<S: Simd, const V: usize, const WHOLE: bool>(
        &mut self,
        simd: S,
        sums: [[S::Vector; V]; G],
        columns: Range<usize>,
    ) {
        for (row, sums) in self.0.iter_mut().zip(&sums) {
            let bytes = &mut row[columns.clone()];
            for (index, &sum) in sums.iter().enumerate() {
                write::<S, WHOLE>(simd, sum, &mut bytes[index * S::LANES..]);
            }
        }
    }
}

pub struct Compare<'a, const G: usize> {
    pub expected: [&'a [u8]; G],
    pub differences: &'a mut [u8],
}

impl<const G: usize> Output<G> for Compare<'_, G> {
    #[inline(always)]
    fn take<S: Simd, const V: usize, const WHOLE: bool>(
        &mut self,
        simd: S,
        sums: [[S::Vector; V]; G],
        columns: Range<usize>,
    ) {
        for index in 0..V {
            let columns = columns.start + index * S::LANES..columns.end;
            let mut different = read::<S, WHOLE>(simd, &self.differences[columns.clone()]);
            for (row, sums) in self.expected.iter().zip(&sums) {
                let stored = read::<S, WHOLE>(simd, &row[columns.clone()]);
                different = simd.or(different, simd.xor(sums[index], stored));
            }
            write::<S, WHOLE>(simd, different, &mut self.differences[columns]);
        }
    }
}

pub struct Tile<'a, S: Simd, const G: usize> {
    pub simd: S,
    pub factors: &'a [[S::Factor; G]],
    pub inputs: &'a [&'a [u8]],
}

impl<S: Simd, const G: usize> Tile<'_, S, G> {
    #[inline(always)]
    pub fn sweep(&self, output: &mut impl Output<G>, columns: Range<usize>) {
        let mut at = columns.start;
        while S::ROW_VECTORS == 2 && columns.end.saturating_sub(at) >= 2 * S::LANES {
            self.run::<2, true>(output, at..at + 2 * S::LANES);
            at += 2 * S::LANES;
        }
        while at < columns.end && columns.end >= S::LANES {
            // Doing some columns twice is harmless, and cheaper than partial vectors.
            at = at.min(columns.end - S::LANES);
            self.run::<1, true>(output, at..at + S::LANES);
            at += S::LANES;
        }
        if at < columns.end {
            self.run::<1, false>(output, at..columns.end);
        }
    }

    #[inline(always)]
    fn run<const V: usize, const WHOLE: bool>(
        &self,
        output: &mut impl Output<G>,
        columns: Range<usize>,
    ) {
        let simd = self.simd;
        let mut sums = [[simd.zero(); V]; G];
        for (input, factors) in self.inputs.iter().zip(self.factors) {
            let bytes = &input[columns.clone()];
            let mut splits = [simd.split(read::<S, WHOLE>(simd, bytes)); V];
            simd.prefetch(bytes, PREFETCH_DISTANCE);
            if V == 2 {
                splits[V - 1] = simd.split(simd.load(&bytes[S::LANES..]));
                simd.prefetch(bytes, PREFETCH_DISTANCE + S::LANES);
            }
            for (sums, factor) in sums.iter_mut().zip(factors) {
                for (sum, split) in sums.iter_mut().zip(&splits) {
                    *sum = simd.xor(*sum, simd.map(split, factor));
                }
            }
        }
        output.take::<S, V, WHOLE>(simd, sums, columns);
    }
}
