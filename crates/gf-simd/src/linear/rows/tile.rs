//! The inner loop: a few outputs, whose sums stay in registers.

use core::ops::Range;

use super::factors::Factors;
use crate::arch::Simd;
use crate::memory::CACHE_LINE;

/// Hardware prefetchers lose track of a dozen rows at once. Asking this far ahead measured best.
pub const PREFETCH_DISTANCE: usize = 512;

/// So few inputs, once too long for the first cache, stream best a line at a time with no prefetch.
/// On Zen 5, wider steps take half as long again.
const FEW_ROWS: usize = 6;
const LONG_ROW: usize = 8 << 10;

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

pub struct Overwrite<'a, const G: usize>([&'a mut [u8]; G]);

impl<'a, const G: usize> Overwrite<'a, G> {
    /// The first `G` rows. Cutting them to `len` here keeps their bounds out of the loop.
    #[inline(always)]
    pub fn of(rows: &'a mut [&mut [u8]], len: usize) -> Self {
        let rows: &mut [&mut [u8]; G] = rows.first_chunk_mut().expect("G rows");
        Self(rows.each_mut().map(|row| &mut row[..len]))
    }
}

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

pub struct Tile<'a, S: Simd, F, const G: usize> {
    pub simd: S,
    pub factors: F,
    pub inputs: &'a [&'a [u8]],
    /// How far to prefetch, in bytes.
    pub ahead: usize,
}

impl<S: Simd, F: Factors<S::Factor, G>, const G: usize> Tile<'_, S, F, G> {
    #[inline(always)]
    pub fn sweep(&self, output: &mut impl Output<G>, columns: Range<usize>) {
        assert!(self.inputs.iter().all(|input| input.len() >= columns.end));
        assert!(self.factors.cover(self.inputs.len()));
        let mut at = columns.start;
        let goes_by_lines =
            S::LANES == 64 && self.inputs.len() <= FEW_ROWS && columns.len() >= LONG_ROW;
        if S::WIDE_ROW_STEPS && !goes_by_lines {
            // Fewer outputs leave registers for more columns. A vector split in two takes more of them.
            match G {
                2 if size_of::<S::Split>() > S::LANES => {
                    // Two steps of two are faster than three and one.
                    let spared: usize =
                        if columns.len() / S::LANES % 3 == 1 { 4 * S::LANES } else { 0 };
                    at = self.steps::<3>(output, at..columns.end.saturating_sub(spared));
                }
                _ if 2 * G <= S::ROW_GROUP => at = self.steps::<4>(output, at..columns.end),
                _ => {}
            }
            at = self.steps::<2>(output, at..columns.end);
        }
        at = self.steps::<1>(output, at..columns.end);
        if at < columns.end {
            match columns.end.checked_sub(S::LANES) {
                // Doing some columns twice is harmless, and cheaper than partial vectors.
                Some(start) => self.run::<1, true>(output, start..columns.end),
                None => self.run::<1, false>(output, at..columns.end),
            }
        }
    }

    /// Takes `V` vectors at a time while they fit, and returns the first column that is left.
    #[inline(always)]
    fn steps<const V: usize>(&self, output: &mut impl Output<G>, columns: Range<usize>) -> usize {
        let mut at = columns.start;
        while columns.end.saturating_sub(at) >= V * S::LANES {
            self.run::<V, true>(output, at..at + V * S::LANES);
            at += V * S::LANES;
        }
        at
    }

    #[inline(always)]
    fn run<const V: usize, const WHOLE: bool>(
        &self,
        output: &mut impl Output<G>,
        columns: Range<usize>,
    ) {
        let simd = self.simd;
        let mut sums = [[simd.zero(); V]; G];
        let paired = if S::THREE_WAY_XOR { self.inputs.len() & !1 } else { 0 };
        for (pair, [left, right]) in self.inputs[..paired].as_chunks().0.iter().enumerate() {
            let left = self.fetch::<V, WHOLE>(left, columns.clone());
            let right = self.fetch::<V, WHOLE>(right, columns.clone());
            for (row, sums) in sums.iter_mut().enumerate() {
                for (index, sum) in sums.iter_mut().enumerate() {
                    let left = simd.map(&left[index], self.factor(2 * pair, row));
                    let right = simd.map(&right[index], self.factor(2 * pair + 1, row));
                    *sum = simd.xor(*sum, simd.xor(left, right));
                }
            }
        }
        for input in paired..self.inputs.len() {
            let splits = self.fetch::<V, WHOLE>(self.inputs[input], columns.clone());
            for (row, sums) in sums.iter_mut().enumerate() {
                for (sum, split) in sums.iter_mut().zip(&splits) {
                    *sum = simd.xor(*sum, simd.map(split, self.factor(input, row)));
                }
            }
        }
        output.take::<S, V, WHOLE>(simd, sums, columns);
    }

    #[inline(always)]
    fn factor(&self, input: usize, output: usize) -> &S::Factor {
        // SAFETY: only `sweep` leads here, with one of the inputs and an output below `G`, and it
        // has checked that the factors cover the inputs.
        unsafe { self.factors.entry(input, output) }
    }

    /// Reads some columns of one of the inputs.
    #[inline(always)]
    fn fetch<const V: usize, const WHOLE: bool>(
        &self,
        input: &[u8],
        columns: Range<usize>,
    ) -> [S::Split; V] {
        let simd = self.simd;
        // SAFETY: only `sweep` leads here, with a rising range that ends within its own columns,
        // and it has checked that every input is that long.
        let bytes = unsafe { input.get_unchecked(columns) };
        let mut splits = [simd.split(read::<S, WHOLE>(simd, bytes)); V];
        if V > 1 {
            for (index, split) in splits.iter_mut().enumerate() {
                *split = simd.split(simd.load(&bytes[index * S::LANES..]));
            }
            for line in 0..(V * S::LANES).div_ceil(CACHE_LINE) {
                simd.prefetch(bytes, self.ahead + line * CACHE_LINE, simd.row_cache());
            }
        }
        splits
    }
}
