//! The parity of wide symbols as the data times a matrix, where one vector holds a row of it.

use alloc::boxed::Box;

use gf_core::Field;
use gf_simd::arch::Backend;
use gf_simd::linear::wide::{GROUP, WideMatrix};
use gf_simd::memory::Scratch;

use super::{Divide, Generator};

/// Longer data is divided in pieces, to keep the matrix in cache.
const PIECE: usize = 1024;

pub struct ByMatrix {
    /// The powers of x modulo the generator, falling, as far as a piece of the code's data reaches.
    matrix: Box<dyn WideMatrix>,
    rows: usize,
    stride: usize,
}

impl ByMatrix {
    /// `None` unless the field is binary, the parity short, and the back end has vectors.
    pub fn new(code: &Generator<'_>, backend: Backend) -> Option<Self> {
        let (field, parity) = (code.field, code.taps.len());
        if parity > 2 * GROUP || field.characteristic() != 2 || code.basis.elements().is_some() {
            return None;
        }
        let (rows, stride) = (code.data.min(PIECE), parity.next_multiple_of(GROUP));
        let mut entries = alloc::vec![0; rows * stride];
        for (row, power) in entries.rchunks_mut(stride).zip(code.powers_of_x(rows).chunks(parity)) {
            row[..parity].copy_from_slice(power);
        }
        Some(Self {
            matrix: <dyn WideMatrix>::new(backend, field.polynomial(), &entries)?,
            rows,
            stride,
        })
    }
}

impl Divide<u16> for ByMatrix {
    fn parity(&self, data: &[u16], parity: &mut [u16]) {
        let (first, pieces) = data.split_at((data.len() - 1) % self.rows + 1);
        self.matrix.product((self.rows - first.len()) * self.stride, self.stride, first, parity);
        for piece in pieces.chunks(self.rows) {
            // The remainder so far lines up with the start of the next piece.
            let mut scratch: Scratch<u16, PIECE> = Scratch::new();
            let carried: &mut [u16] = scratch.zeroed(piece.len());
            carried.copy_from_slice(piece);
            carried.iter_mut().zip(parity.iter()).for_each(|(symbol, rest)| *symbol ^= rest);
            self.matrix.product(0, self.stride, carried, parity);
        }
    }
}
