//! A constant matrix times rows of bytes: the kernel of shards and interleaved blocks.

mod tile;

use alloc::vec::Vec;
use core::ops::Range;

use arrayvec::ArrayVec;

use crate::arch::with_simd;
use crate::vector::Simd;
use crate::{Backend, Immutable, LinearMap, Shared};
use tile::{Compare, Overwrite, Tile};

/// The most input rows, and the most output rows.
pub const MAX_ROWS: usize = 256;

/// With several groups of outputs, this much input is finished while it is still cached.
const CACHED_BYTES: usize = 256 << 10;

/// A matrix of linear maps, prepared for one back end.
#[derive(Clone)]
pub struct RowMatrix(Shared<dyn Kernel>);
crate::opaque_debug!(RowMatrix);

enum Sink<'s, 'a> {
    Overwrite(&'s mut [&'a mut [u8]]),
    Compare { expected: &'s [&'a [u8]], differences: &'s mut [u8] },
}

impl RowMatrix {
    /// Prepares the matrix whose maps are `entry(output, input)`. `None` if the CPU lacks the back end.
    pub fn new(
        backend: Backend,
        outputs: usize,
        inputs: usize,
        entry: &dyn Fn(usize, usize) -> LinearMap,
    ) -> Option<Self> {
        with_simd!(backend, |simd| Self(Shared::new(Prepared::new(simd, outputs, inputs, entry))))
    }

    /// Writes the product to the outputs. All rows are equally long.
    #[inline]
    pub fn multiply<'i, 'o>(
        &self,
        inputs: impl Iterator<Item = &'i [u8]>,
        outputs: impl Iterator<Item = &'o mut [u8]>,
    ) {
        let (mut input_rows, mut rows) =
            (ArrayVec::<_, MAX_ROWS>::new(), ArrayVec::<_, MAX_ROWS>::new());
        input_rows.extend(inputs);
        rows.extend(outputs);
        self.multiply_listed(&input_rows, &mut rows);
    }

    /// As [`multiply`](Self::multiply), for rows that are listed already.
    #[inline]
    pub fn multiply_listed(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) {
        self.0.run(inputs, Sink::Overwrite(outputs));
    }

    /// Makes `differences[j]` non-zero where column j of the product differs from `expected`.
    /// Other bytes of `differences` keep their value.
    #[inline]
    pub fn compare<'i, 'e>(
        &self,
        inputs: impl Iterator<Item = &'i [u8]>,
        expected: impl Iterator<Item = &'e [u8]>,
        differences: &mut [u8],
    ) {
        let (mut input_rows, mut rows) =
            (ArrayVec::<_, MAX_ROWS>::new(), ArrayVec::<_, MAX_ROWS>::new());
        input_rows.extend(inputs);
        rows.extend(expected);
        self.0.run(&input_rows, Sink::Compare { expected: &rows, differences });
    }
}

trait Kernel: Immutable {
    fn run(&self, inputs: &[&[u8]], sink: Sink<'_, '_>);
}

struct Prepared<S: Simd> {
    simd: S,
    outputs: usize,
    /// By group of outputs, then by input, then by output within the group.
    factors: Vec<S::Factor>,
}

fn groups<S: Simd>(outputs: usize) -> impl Iterator<Item = Range<usize>> {
    (0..outputs).step_by(S::ROW_GROUP).map(move |start| start..outputs.min(start + S::ROW_GROUP))
}

impl<S: Simd> Prepared<S> {
    fn new(
        simd: S,
        outputs: usize,
        inputs: usize,
        entry: &dyn Fn(usize, usize) -> LinearMap,
    ) -> Self {
        let mut factors = Vec::with_capacity(outputs * inputs);
        for group in groups::<S>(outputs) {
            for input in 0..inputs {
                factors.extend(group.clone().map(|output| S::factor(&entry(output, input))));
            }
        }
        Self { simd, outputs, factors }
    }

    fn group<const G: usize>(
        &self,
        inputs: &[&[u8]],
        sink: &mut Sink<'_, '_>,
        first: usize,
        columns: Range<usize>,
    ) {
        let factors = &self.factors[first * inputs.len()..][..G * inputs.len()];
        let tile = Tile::<S, G> {
            simd: self.simd,
            cache: self.simd.row_cache(),
            factors: factors.as_chunks().0,
            inputs,
        };
        self.simd.enter(
            #[inline(always)]
            move || match sink {
                // Taking the rows out here keeps the choice and the bounds out of the loop.
                Sink::Overwrite(rows) => {
                    let rows: &mut [_; G] =
                        (&mut rows[first..first + G]).try_into().expect("G rows");
                    tile.sweep(
                        &mut Overwrite(rows.each_mut().map(|row| &mut row[..columns.end])),
                        columns,
                    );
                }
                Sink::Compare { expected, differences } => {
                    let expected =
                        core::array::from_fn(|row| &expected[first + row][..columns.end]);
                    tile.sweep(
                        &mut Compare { expected, differences: &mut differences[..columns.end] },
                        columns,
                    );
                }
            },
        );
    }
}

impl<S: Simd> Kernel for Prepared<S> {
    fn run(&self, inputs: &[&[u8]], mut sink: Sink<'_, '_>) {
        assert_eq!(inputs.len() * self.outputs, self.factors.len());
        let len = inputs.first().map_or(0, |row| row.len());
        let single_group = self.outputs <= S::ROW_GROUP;
        let stripe = if single_group { len } else { (CACHED_BYTES / inputs.len().max(1)) & !127 };
        let mut start = 0;
        while start < len {
            let columns = start..len.min(start + stripe);
            for group in groups::<S>(self.outputs) {
                let run = match group.len() {
                    5 if S::ROW_GROUP > 4 => Self::group::<5>,
                    6 if S::ROW_GROUP > 4 => Self::group::<6>,
                    7 if S::ROW_GROUP > 4 => Self::group::<7>,
                    8 if S::ROW_GROUP > 4 => Self::group::<8>,
                    1 => Self::group::<1>,
                    2 => Self::group::<2>,
                    3 => Self::group::<3>,
                    _ => Self::group::<4>,
                };
                run(self, inputs, &mut sink, group.start, columns.clone());
            }
            start = columns.end;
        }
    }
}
