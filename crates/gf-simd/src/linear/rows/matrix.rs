//! A matrix together with its kernel.

use alloc::vec::Vec;

use super::factors::Tables;
use super::{AnyTables, Coefficients, RowKernel};
use crate::arch::{Simd, with_simd};
use crate::field::{ByteField, Factor};
use crate::memory::Shared;
use crate::sink::Sink;

/// The most entries of a matrix whose factors are kept in a list, which then takes 8 KiB.
const MAX_KEPT: usize = 256;

/// One matrix, ready to multiply rows by.
#[derive(Clone)]
pub struct RowMatrix {
    entries: Vec<u8>,
    outputs: usize,
    kernel: RowKernel,
}

impl RowMatrix {
    /// The entries are by input, and then by output.
    pub fn new(kernel: RowKernel, entries: Vec<u8>, outputs: usize) -> Self {
        Self { entries, outputs, kernel }
    }

    /// Spends a little more on a matrix that will be used often.
    pub fn keep_factors(&mut self) {
        fn listed<S: Simd>(_: S, matrix: &RowMatrix) -> Option<Shared<dyn AnyTables>> {
            if const { S::IS_TUNED } { Some(matrix.lists::<S::Factor>(S::ROW_GROUP)) } else { None }
        }
        if self.entries.len() <= MAX_KEPT
            && self.kernel.min_listed < usize::MAX
            && let Some(Some(tables)) = with_simd!(self.kernel.backend, |simd| listed(simd, self))
        {
            self.kernel.tables = Some(tables);
        }
    }

    fn lists<F: Factor>(&self, group: usize) -> Shared<dyn AnyTables> {
        let own = self.kernel.tables::<F>().map(|tables| tables.by_symbol.clone());
        let by_symbol = own.unwrap_or_else(|| ByteField::common().factors());
        let mut kept = Vec::with_capacity(self.entries.len());
        for first in (0..self.outputs).step_by(group) {
            for row in self.entries.chunks_exact(self.outputs) {
                for &symbol in &row[first..row.len().min(first + group)] {
                    kept.push(by_symbol.0[usize::from(symbol)]);
                }
            }
        }
        Shared::new(Tables { by_symbol, kept })
    }

    /// Hands the product to the sink.
    #[inline]
    pub fn run<'s>(&self, inputs: &'s [&'s [u8]], sink: Sink<'s, '_>) {
        self.kernel.run(
            Coefficients { entries: &self.entries, stride: self.outputs },
            inputs,
            sink,
        );
    }
}
