//! A matrix times rows of bytes: the kernel of shards and interleaved blocks.
//!
//! **Formula.** `outputs[j][c]` is the sum over i of `entry(i, j) * inputs[i][c]`.
//!
//! **Layout.** The matrix is plain symbols, and each picks its factor from the field's table. So a
//! new matrix needs no preparing.
//!
//! **Equals** `plain` in the tests below.

mod factors;
mod matrix;
mod tile;

use alloc::vec::Vec;
use core::ops::Range;

use arrayvec::ArrayVec;

use crate::arch::{Backend, Immutable, Simd, with_simd};
use crate::field::{ByteField, Factors};
use crate::memory::{Shared, Stored};
use factors::{BySymbol, List};
use tile::{Compare, Overwrite, PREFETCH_DISTANCE, Tile};

pub use matrix::RowMatrix;

/// The most input rows, and the most output rows.
pub const MAX_ROWS: usize = 256;

/// A list of rows on the stack.
type Rows<T> = ArrayVec<T, MAX_ROWS>;

/// With several groups of outputs, this much input is finished while it is still cached.
const CACHED_BYTES: usize = 256 << 10;

/// On shorter rows, listing the factors costs more than it saves.
const MIN_LISTED_COLUMNS: usize = 1024;

/// In a smaller product, setting up the list's stack frame does.
const MIN_LISTED_BYTES: usize = 16 << 10;

/// What is prefetched from this many rows leaves the first cache again before its turn.
const CROWDED_ROWS: usize = 64;

/// The most entries of a matrix whose factors are kept in a list, which then takes 8 KiB.
const MAX_KEPT: usize = 256;

/// A matrix of symbols, with a row for each input.
#[derive(Clone, Copy)]
pub struct Coefficients<'a> {
    /// The entry for input i and output j is at `i * stride + j`.
    pub entries: &'a [u8],
    /// At least the number of outputs.
    pub stride: usize,
}

/// The kernel for one field and back end.
#[derive(Clone)]
pub struct RowKernel(Shared<dyn Kernel>);

enum Sink<'s, 'a> {
    Overwrite(&'s mut [&'a mut [u8]]),
    Compare { expected: &'s [&'a [u8]], differences: &'s mut [u8] },
}

impl RowKernel {
    /// `None` if the CPU lacks the back end.
    pub fn new(backend: Backend, field: &ByteField) -> Option<Self> {
        with_simd!(backend, |simd| {
            Self(Shared::new(Prepared { simd, factors: field.factors(), kept: Vec::new() }))
        })
    }

    /// Writes the product to the outputs. All rows are equally long.
    #[inline]
    pub fn multiply<'i, 'o>(
        &self,
        matrix: Coefficients<'_>,
        inputs: impl Iterator<Item = &'i [u8]>,
        outputs: impl Iterator<Item = &'o mut [u8]>,
    ) {
        let mut input_rows: Rows<&[u8]> = Rows::new();
        let mut output_rows: Rows<&mut [u8]> = Rows::new();
        input_rows.extend(inputs);
        output_rows.extend(outputs);
        self.multiply_listed(matrix, &input_rows, &mut output_rows);
    }

    /// As [`multiply`](Self::multiply), for rows that are listed already.
    #[inline]
    pub fn multiply_listed(
        &self,
        matrix: Coefficients<'_>,
        inputs: &[&[u8]],
        outputs: &mut [&mut [u8]],
    ) {
        self.0.run(matrix, inputs, outputs.len(), Sink::Overwrite(outputs));
    }

    /// Makes `differences[c]` non-zero where column c of the product differs from `expected`.
    /// Other bytes of `differences` keep their value.
    #[inline]
    pub fn compare(
        &self,
        matrix: Coefficients<'_>,
        inputs: &[&[u8]],
        expected: &[&[u8]],
        differences: &mut [u8],
    ) {
        self.0.run(matrix, inputs, expected.len(), Sink::Compare { expected, differences });
    }
}

trait Kernel: Immutable {
    fn run(&self, matrix: Coefficients<'_>, inputs: &[&[u8]], outputs: usize, sink: Sink<'_, '_>);

    /// A kernel for this matrix alone, if that is faster.
    fn keeping(&self, entries: &[u8], outputs: usize) -> Option<RowKernel>;
}

struct Prepared<S: Simd> {
    simd: S,
    factors: Stored<Factors<S>>,
    /// The list for each group of outputs, if there is only one matrix.
    kept: Vec<S::Factor>,
}

impl<S: Simd> Prepared<S> {
    /// A factor of up to eight bytes is found in one instruction anyway.
    const GAINS_BY_LISTS: bool = size_of::<S::Factor>() > 8;

    /// Not inlined, so that kept lists and fresh ones share this code.
    #[inline(never)]
    fn by_list<const G: usize>(
        &self,
        factors: &[[S::Factor; G]],
        inputs: &[&[u8]],
        rows: &mut [&mut [u8]],
        first: usize,
        columns: Range<usize>,
    ) {
        let simd: S = self.simd;
        // The first group of outputs has brought the inputs into the second cache.
        let is_futile: bool = first > 0 && inputs.len() >= CROWDED_ROWS;
        let ahead: usize = if is_futile { 0 } else { PREFETCH_DISTANCE };
        simd.enter(
            #[inline(always)]
            move || {
                let mut output = Overwrite::<G>::of(&mut rows[first..], columns.end);
                Tile { simd, factors, inputs, ahead }.sweep(&mut output, columns);
            },
        );
    }

    /// Computes some columns of the `G` outputs from `first` on.
    fn group<const G: usize>(
        &self,
        matrix: Coefficients<'_>,
        inputs: &[&[u8]],
        sink: &mut Sink<'_, '_>,
        first: usize,
        columns: Range<usize>,
    ) {
        let simd: S = self.simd;
        // Made inside the kernel, where the compiler sees which of its fields are constants.
        let by_symbol = move || BySymbol {
            table: &self.factors.0,
            coefficients: &matrix.entries[first..],
            stride: matrix.stride,
        };
        let tile = move || Tile { simd, factors: by_symbol(), inputs, ahead: PREFETCH_DISTANCE };
        let is_worth_listing: bool = Self::GAINS_BY_LISTS
            && columns.len() >= MIN_LISTED_COLUMNS
            && columns.len() * inputs.len() >= MIN_LISTED_BYTES;
        // Each arm is a function of its own, so that only one has a list on its stack.
        match sink {
            Sink::Overwrite(rows) if Self::GAINS_BY_LISTS && !self.kept.is_empty() => {
                let list: &[S::Factor] = &self.kept[first * inputs.len()..];
                self.by_list::<G>(list.as_chunks().0, inputs, rows, first, columns);
            }
            Sink::Overwrite(rows) if is_worth_listing => simd.enter(
                #[inline(always)]
                move || {
                    let mut list: List<S::Factor, G> = List::new();
                    let factors: &[[S::Factor; G]] = list.of(&by_symbol(), inputs.len());
                    self.by_list(factors, inputs, rows, first, columns);
                },
            ),
            Sink::Overwrite(rows) => simd.enter(
                #[inline(always)]
                move || {
                    let mut output = Overwrite::<G>::of(&mut rows[first..], columns.end);
                    tile().sweep(&mut output, columns);
                },
            ),
            Sink::Compare { expected, differences } => simd.enter(
                #[inline(always)]
                move || {
                    let expected: [&[u8]; G] =
                        core::array::from_fn(|row| &expected[first + row][..columns.end]);
                    let differences: &mut [u8] = &mut differences[..columns.end];
                    tile().sweep(&mut Compare { expected, differences }, columns);
                },
            ),
        }
    }
}

impl<S: Simd> Kernel for Prepared<S> {
    fn keeping(&self, entries: &[u8], outputs: usize) -> Option<RowKernel> {
        if !Self::GAINS_BY_LISTS || entries.len() > MAX_KEPT {
            return None;
        }
        let mut kept: Vec<S::Factor> = Vec::with_capacity(entries.len());
        for first in (0..outputs).step_by(S::ROW_GROUP) {
            for row in entries.chunks_exact(outputs) {
                let group = row[first..].iter().take(S::ROW_GROUP);
                kept.extend(group.map(|&symbol| self.factors.0[usize::from(symbol)]));
            }
        }
        Some(RowKernel(Shared::new(Self { simd: self.simd, factors: self.factors.clone(), kept })))
    }

    fn run(
        &self,
        matrix: Coefficients<'_>,
        inputs: &[&[u8]],
        outputs: usize,
        mut sink: Sink<'_, '_>,
    ) {
        let len: usize = inputs.first().map_or(0, |row| row.len());
        let is_one_group: bool = outputs <= S::ROW_GROUP;
        let band: usize =
            if is_one_group { len } else { (CACHED_BYTES / inputs.len().max(1)) & !127 };
        let mut start: usize = 0;
        while start < len {
            let columns: Range<usize> = start..len.min(start + band);
            for first in (0..outputs).step_by(S::ROW_GROUP) {
                let run = match S::ROW_GROUP.min(outputs - first) {
                    5 if S::ROW_GROUP > 4 => Self::group::<5>,
                    6 if S::ROW_GROUP > 4 => Self::group::<6>,
                    7 if S::ROW_GROUP > 4 => Self::group::<7>,
                    8 if S::ROW_GROUP > 4 => Self::group::<8>,
                    1 => Self::group::<1>,
                    2 => Self::group::<2>,
                    3 => Self::group::<3>,
                    _ => Self::group::<4>,
                };
                run(self, matrix, inputs, &mut sink, first, columns.clone());
            }
            start = columns.end;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;
    use crate::testing::{PlainField, Random};

    fn plain(
        field: &PlainField,
        matrix: Coefficients,
        inputs: &[Vec<u8>],
        output: usize,
    ) -> Vec<u8> {
        let term = |input: usize, column: usize| {
            let entry = matrix.entries[input * matrix.stride + output];
            field.mul(entry.into(), inputs[input][column].into()) as u8
        };
        let sum = |column| (0..inputs.len()).fold(0, |sum, input| sum ^ term(input, column));
        (0..inputs[0].len()).map(sum).collect()
    }

    #[test]
    fn products_and_comparisons_equal_the_plain_ones() {
        let mut random = Random::new(3);
        for (trial, len) in (1..70)
            .chain([
                127, 128, 129, 300, 449, 640, 1280, 2048, 2080, 2113, 2200, 4100, 8300, 8333,
                16_500,
            ])
            .enumerate()
        {
            let field = PlainField::new([0x11d, 0x187][trial % 2]);
            let tables = if trial % 2 == 0 { ByteField::common() } else { field.as_bytes() };
            let (count, outputs) = (1 + trial % 7, 1 + trial % 11);
            let entries = random.bytes(count * (outputs + 1));
            let matrix = Coefficients { entries: &entries, stride: outputs + 1 };
            let inputs: Vec<_> = (0..count).map(|_| random.bytes(len)).collect();
            let expected: Vec<_> =
                (0..outputs).map(|j| plain(&field, matrix, &inputs, j)).collect();
            for backend in Backend::testable() {
                let kernel = RowKernel::new(backend, &tables).unwrap();
                let rows = || inputs.iter().map(|row| &row[..]);
                let mut found = std::vec![std::vec![7; len]; outputs];
                kernel.multiply(matrix, rows(), found.iter_mut().map(|row| &mut row[..]));
                assert_eq!(found, expected, "{backend:?}");

                let packed = entries.chunks(outputs + 1).flat_map(|row| &row[..outputs]);
                let mut kept = RowMatrix::new(kernel.clone(), packed.copied().collect(), outputs);
                kept.keep_factors();
                found.iter_mut().for_each(|row| row.fill(7));
                kept.multiply(rows(), found.iter_mut().map(|row| &mut row[..]));
                assert_eq!(found, expected, "{backend:?}");

                let (wrong, mut differences) = (random.below(len), std::vec![0; len]);
                found[random.below(outputs)][wrong] ^= 1;
                let found: Vec<&[u8]> = found.iter().map(|row| &row[..]).collect();
                kernel.compare(matrix, &rows().collect::<Vec<_>>(), &found, &mut differences);
                assert!((0..len).all(|at| (differences[at] != 0) == (at == wrong)), "{backend:?}");
            }
        }
    }
}
