//! A vector times a constant matrix, over binary fields of up to 16 bits.

use crate::aligned::{Aligned, Table};
use crate::arch::with_simd;
use crate::buckets::sums_by_bit;
use crate::vector::Simd;
use crate::{Backend, Immutable, Shared};

/// Outputs computed in one pass over the input: 64 bytes.
const GROUP: usize = 32;

/// A matrix over GF(2^m), prepared for one back end.
#[derive(Clone)]
pub struct WideMatrix(Shared<dyn Kernel>);
crate::opaque_debug!(WideMatrix);

impl WideMatrix {
    /// Prepares the matrix with the entries `entry(input, output)` over the field of `polynomial`.
    /// `None` if the CPU lacks the back end.
    pub fn new(
        backend: Backend,
        polynomial: u32,
        inputs: usize,
        outputs: usize,
        entry: &dyn Fn(usize, usize) -> u16,
    ) -> Option<Self> {
        let mut rows = Table::zeroed(outputs.div_ceil(GROUP) * inputs * 2 * GROUP);
        for input in 0..inputs {
            for output in 0..outputs {
                let at = 2 * ((output / GROUP * inputs + input) * GROUP + output % GROUP);
                rows[at..at + 2].copy_from_slice(&entry(input, output).to_le_bytes());
            }
        }
        with_simd!(backend, |simd| Self(Shared::new(Prepared { simd, polynomial, inputs, rows })))
    }

    /// Adds to `output` the product of `input` with the rows from `first_row` on.
    #[inline]
    pub fn add_product(&self, first_row: usize, input: &[u16], output: &mut [u16]) {
        self.0.add_product(first_row, input, output);
    }
}

trait Kernel: Immutable {
    fn add_product(&self, first_row: usize, input: &[u16], output: &mut [u16]);
}

struct Prepared<S> {
    simd: S,
    polynomial: u32,
    inputs: usize,
    /// By group of outputs, then by input.
    rows: Table,
}

impl<S: Simd> Prepared<S> {
    fn run<const V: usize, const DIGITS: usize, const BASE: usize>(
        &self,
        first_row: usize,
        input: &[u16],
        output: &mut [u16],
    ) {
        let (simd, bits) = (self.simd, self.polynomial.ilog2() as usize);
        let (top_bit, reduction) = (1u16 << (bits - 1), self.polynomial as u16);
        simd.enter(
            #[inline(always)]
            || {
                for (group, output) in output.chunks_mut(GROUP).enumerate() {
                    let rows = &self.rows[(group * self.inputs + first_row) * 2 * GROUP..];
                    let sums = sums_by_bit::<S, V, DIGITS, BASE>(simd, input, rows);
                    let mut total = [0u16; GROUP];
                    for sum in sums[..bits].iter().rev() {
                        let mut bytes = Aligned([0; 2 * GROUP]);
                        for (index, &vector) in sum.iter().enumerate() {
                            simd.store(vector, &mut bytes.0[index * S::LANES..]);
                        }
                        for (total, &symbol) in total.iter_mut().zip(bytes.0.as_chunks().0) {
                            let carry = if *total & top_bit == 0 { 0 } else { reduction };
                            *total = *total << 1 ^ carry ^ u16::from_le_bytes(symbol);
                        }
                    }
                    for (output, total) in output.iter_mut().zip(total) {
                        *output ^= total;
                    }
                }
            },
        );
    }

    fn by_width<const V: usize>(&self, first_row: usize, input: &[u16], output: &mut [u16]) {
        match self.polynomial.ilog2() {
            ..=10 if input.len() > 64 => self.run::<V, 2, 32>(first_row, input, output),
            ..=12 => self.run::<V, 3, 16>(first_row, input, output),
            _ => self.run::<V, 4, 16>(first_row, input, output),
        }
    }
}

impl<S: Simd> Kernel for Prepared<S> {
    fn add_product(&self, first_row: usize, input: &[u16], output: &mut [u16]) {
        if S::LANES == 64 {
            self.by_width::<1>(first_row, input, output);
        } else {
            self.by_width::<2>(first_row, input, output);
        }
    }
}
