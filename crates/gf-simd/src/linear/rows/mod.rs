//! A matrix times rows of bytes: the kernel of shards and interleaved blocks.
//!
//! **Formula.** `outputs[j][c]` is the sum over i of `entry(i, j) * inputs[i][c]`.
//!
//! **Layout.** The matrix is plain symbols, and each picks its factor from the field's table, so a
//! new matrix needs no preparing. For long rows the factors are first listed in their order of use.
//!
//! **Equals** `plain` in the tests below.

mod factors;
mod matrix;
mod prefetch;
mod spread;
mod sweep;
mod tile;

use core::any::Any;

use crate::arch::{Aligned, Backend, Immutable, Simd, with_simd};
use crate::field::{ByteField, Factor};
use crate::memory::{Scratch, Shared, Stored};
use crate::sink::Sink;
use sweep::{Matrix, Product};
use tile::Operands;

pub use matrix::RowMatrix;
pub use spread::Line;

/// The most input rows, and the most output rows.
pub const MAX_ROWS: usize = 256;

/// A matrix of symbols, with a row for each input.
#[derive(Clone, Copy)]
pub struct Coefficients<'a> {
    /// The entry for input i and output j is at `i * stride + j`.
    pub entries: &'a [u8],
    /// At least the number of outputs.
    pub stride: usize,
}

/// The shortest rows that take each special method.
#[derive(Clone, Copy)]
pub struct RowMethods {
    /// The factors are first listed in their order of use.
    pub min_listed: usize,
    /// What is prefetched is a later input, and not a later column.
    pub min_staggered: usize,
    /// The columns before the first whole cache line are done apart.
    pub min_aligned: usize,
}

/// The factor for each symbol.
type FactorTable<F> = Stored<Aligned<[F; 256]>>;

/// The [`FactorTable`] of some back end. It names no loop, so a program that only holds it links none.
trait AnyTable: Any + Immutable {}

impl<F: Factor> AnyTable for FactorTable<F> {}

/// The kernel for one field and back end.
#[derive(Clone)]
pub struct RowKernel {
    backend: Backend,
    methods: RowMethods,
    /// `None` for the constants of the common field.
    table: Option<Shared<dyn AnyTable>>,
}

fn table_of<S: Simd>(_: S, field: &ByteField) -> Shared<dyn AnyTable> {
    Shared::new(field.factors::<S::Factor>())
}

impl RowKernel {
    /// The CPU has the back end.
    #[inline]
    pub fn new(backend: Backend, field: &ByteField, methods: RowMethods) -> Self {
        let table = if field.is_common() {
            None
        } else {
            with_simd!(backend, |simd| table_of(simd, field))
        };
        Self { backend, methods, table }
    }

    /// Hands the product to the sink. All rows are equally long.
    #[inline]
    pub fn run<'s>(&self, matrix: Coefficients<'_>, inputs: &'s [&'s [u8]], sink: Sink<'s, '_>) {
        self.run_with_list(&Matrix { coefficients: matrix, kept: &[] }, inputs, sink);
    }

    fn run_with_list<'s>(&self, matrix: &Matrix<'_>, inputs: &'s [&'s [u8]], sink: Sink<'s, '_>) {
        let mut operands = Operands::new(inputs, sink);
        if operands.len() >= self.methods.min_aligned {
            operands.align(|head| self.multiply(matrix, head));
        }
        if operands.len() >= self.methods.min_staggered && prefetch::can_stagger(&operands) {
            return self.multiply_staggered(matrix, inputs, operands);
        }
        self.multiply(matrix, &mut operands);
    }

    /// Not inlined, so that only this has a list on its stack.
    #[inline(never)]
    fn multiply_staggered(
        &self,
        matrix: &Matrix<'_>,
        inputs: &[&[u8]],
        operands: Operands<'_, '_>,
    ) {
        let mut room = Scratch::<&[u8], MAX_ROWS>::new();
        // Moved here, so that it ends before the list.
        let mut operands = operands;
        operands.staggered = Some(room.listing(prefetch::staggered(inputs)));
        self.multiply(matrix, &mut operands);
    }

    fn multiply(&self, matrix: &Matrix<'_>, operands: &mut Operands<'_, '_>) {
        with_simd!(self.backend, |simd| Product::new(simd, self, matrix).run(operands))
            .expect("the CPU has the back end");
    }

    #[inline]
    fn table<F: Factor>(&self) -> &[F; 256] {
        let Some(table) = self.table.as_deref() else { return &F::common().0 };
        let table: &dyn Any = table;
        &table.downcast_ref::<FactorTable<F>>().expect("it was built for this back end").0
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

    fn views(rows: &mut [Vec<u8>]) -> Vec<&mut [u8]> {
        rows.iter_mut().map(|row| &mut row[..]).collect()
    }

    #[test]
    fn products_and_comparisons_equal_the_plain_ones() {
        let mut random = Random::new(3);
        for (trial, len) in (1..70)
            .chain([127, 128, 129, 193, 255, 256, 300, 321, 449, 640, 1280, 2080, 2113, 4100])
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
            let rows: Vec<&[u8]> = inputs.iter().map(|row| &row[..]).collect();
            for (backend, least) in Backend::testable().flat_map(|b| [(b, 0), (b, usize::MAX)]) {
                let methods =
                    RowMethods { min_listed: least, min_staggered: least, min_aligned: least };
                let kernel = RowKernel::new(backend, &tables, methods);
                let mut found = std::vec![std::vec![7; len]; outputs];
                kernel.run(matrix, &rows, Sink::Overwrite(&mut views(&mut found)));
                assert_eq!(found, expected, "{backend:?}");

                let packed = entries.chunks(outputs + 1).flat_map(|row| &row[..outputs]);
                let mut kept = RowMatrix::new(kernel.clone(), packed.copied().collect(), outputs);
                kept.keep_factors();
                found.iter_mut().for_each(|row| row.fill(7));
                kept.run(&rows, Sink::Overwrite(&mut views(&mut found)));
                assert_eq!(found, expected, "{backend:?}");

                let (wrong, mut differences) = (random.below(len), std::vec![0; len]);
                found[random.below(outputs)][wrong] ^= 1;
                let found: Vec<&[u8]> = found.iter().map(|row| &row[..]).collect();
                kernel.run(
                    matrix,
                    &rows,
                    Sink::Compare { expected: &found, differences: &mut differences },
                );
                assert!((0..len).all(|at| (differences[at] != 0) == (at == wrong)), "{backend:?}");
            }
        }
    }

    #[test]
    fn rows_at_any_one_place_in_a_line_give_the_plain_product() {
        const STRIDE: usize = 448;
        let (mut random, field) = (Random::new(6), PlainField::new(0x11d));
        let methods = RowMethods { min_listed: 0, min_staggered: 0, min_aligned: 0 };
        for (backend, offset) in Backend::testable().flat_map(|b| (0..64).map(move |at| (b, at))) {
            let (len, outputs) = (127 + random.below(3) * random.below(120), 1 + offset % 5);
            let entries = random.bytes(5 * outputs);
            let matrix = Coefficients { entries: &entries, stride: outputs };
            let mut arena = crate::memory::Table::zeroed((5 + outputs) * STRIDE);
            arena.copy_from_slice(&random.bytes((5 + outputs) * STRIDE));
            let inputs: Vec<_> =
                arena.chunks(STRIDE).take(5).map(|slot| slot[offset..][..len].to_vec()).collect();
            let mut expected = arena.to_vec();
            for (j, slot) in expected.chunks_mut(STRIDE).skip(5).enumerate() {
                slot[offset..][..len].copy_from_slice(&plain(&field, matrix, &inputs, j));
            }

            let kernel = RowKernel::new(backend, &ByteField::common(), methods);
            let mut rows: Vec<_> =
                arena.chunks_mut(STRIDE).map(|slot| &mut slot[offset..][..len]).collect();
            let (sources, targets) = rows.split_at_mut(5);
            let sources: Vec<&[u8]> = sources.iter().map(|row| &**row).collect();
            kernel.run(matrix, &sources, Sink::Overwrite(targets));

            let mut differences = std::vec![0; len];
            targets[0][0] ^= 1;
            let found: Vec<&[u8]> = targets.iter().map(|row| &**row).collect();
            kernel.run(
                matrix,
                &sources,
                Sink::Compare { expected: &found, differences: &mut differences },
            );
            assert!((0..len).all(|at| (differences[at] != 0) == (at == 0)), "{backend:?} {offset}");
            targets[0][0] ^= 1;
            assert_eq!(arena[..], expected, "{backend:?} {offset}");
        }
    }
}
