//! A matrix together with its kernel.

use alloc::vec::Vec;

use super::{Coefficients, RowKernel};

/// One matrix, ready to multiply rows by. The methods are those of [`RowKernel`].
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
        if let Some(kernel) = self.kernel.0.keeping(&self.entries, self.outputs) {
            self.kernel = kernel;
        }
    }

    #[inline]
    fn coefficients(&self) -> Coefficients<'_> {
        Coefficients { entries: &self.entries, stride: self.outputs }
    }

    /// Writes the product to the outputs.
    #[inline]
    pub fn multiply<'i, 'o>(
        &self,
        inputs: impl Iterator<Item = &'i [u8]>,
        outputs: impl Iterator<Item = &'o mut [u8]>,
    ) {
        self.kernel.multiply(self.coefficients(), inputs, outputs);
    }

    /// The same, for rows that are listed already.
    #[inline]
    pub fn multiply_listed(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) {
        self.kernel.multiply_listed(self.coefficients(), inputs, outputs);
    }

    /// Makes `differences` non-zero in the columns where the product is not as expected.
    #[inline]
    pub fn compare(&self, inputs: &[&[u8]], expected: &[&[u8]], differences: &mut [u8]) {
        self.kernel.compare(self.coefficients(), inputs, expected, differences);
    }
}
