//! A matrix together with its kernel.

use alloc::vec::Vec;

use super::sweep::Matrix;
use super::{Coefficients, RowKernel};
use crate::arch::{Simd, with_simd};
use crate::field::Factor;
use crate::memory::{Shared, Table};
use crate::sink::Sink;

/// The most entries of a matrix whose factors are kept in a list, which then takes 8 KiB.
const MAX_KEPT: usize = 256;

/// One matrix, ready to multiply rows by.
#[derive(Clone)]
pub struct RowMatrix {
    entries: Vec<u8>,
    outputs: usize,
    kernel: RowKernel,
    /// Shared, since a clone would not start on a cache line.
    kept: Option<Shared<Table>>,
}

impl RowMatrix {
    /// The entries are by input, and then by output.
    pub fn new(kernel: RowKernel, entries: Vec<u8>, outputs: usize) -> Self {
        Self { entries, outputs, kernel, kept: None }
    }

    /// Spends a little more on a matrix that will be used often.
    pub fn keep_factors(&mut self) {
        fn listed<S: Simd>(_: S, matrix: &RowMatrix) -> Option<Table> {
            if const { S::IS_TUNED } { Some(matrix.lists::<S::Factor>(S::ROW_GROUP)) } else { None }
        }
        if self.entries.len() <= MAX_KEPT && self.kernel.methods.min_listed < usize::MAX {
            let lists = with_simd!(self.kernel.backend, |simd| listed(simd, self));
            self.kept = lists.flatten().map(Shared::new);
        }
    }

    fn lists<F: Factor>(&self, group: usize) -> Table {
        let by_symbol = self.kernel.table::<F>();
        let mut lists = Table::zeroed(self.entries.len() * size_of::<F>());
        // SAFETY: every kind of factor is an integer or an array of bytes, so it is any bytes and no padding.
        let mut slots = unsafe { lists.align_to_mut::<F>() }.1.iter_mut();
        for first in (0..self.outputs).step_by(group) {
            for row in self.entries.chunks_exact(self.outputs) {
                for (&symbol, slot) in row[first..].iter().take(group).zip(&mut slots) {
                    *slot = by_symbol[usize::from(symbol)];
                }
            }
        }
        lists
    }

    /// Hands the product to the sink.
    #[inline]
    pub fn run<'s>(&self, inputs: &'s [&'s [u8]], sink: Sink<'s, '_>) {
        let coefficients = Coefficients { entries: &self.entries, stride: self.outputs };
        let kept = self.kept.as_deref().map_or(&[][..], |lists| lists);
        self.kernel.run_with_list(&Matrix { coefficients, kept }, inputs, sink);
    }
}
