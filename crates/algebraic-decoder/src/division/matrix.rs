//! The parity of wide symbols as the data times a matrix of powers of x modulo the generator.
//!
//! Short data meets that matrix as it is. Long data goes first through a kernel that takes eight
//! symbols for each power, and leaves only seven terms above the parity.

use alloc::{boxed::Box, vec::Vec};

use gf_core::Field;
use gf_simd::arch::Backend;
use gf_simd::linear::phases::{BLOCK, MAX_TERMS, PHASES, Phases, table_bytes};
use gf_simd::linear::wide::{GROUP, WideMatrix};
use gf_simd::memory::Scratch;

use super::{Divide, Generator};
use crate::choice::wide;

/// Longer data is divided in pieces, to keep the matrix in so much cache.
const TABLE_BYTES: usize = 32 << 10;

/// The most symbols in a piece.
const MAX_PIECE: usize = 1024;

pub struct ByMatrix {
    /// `None` if the code has only short data.
    phases: Option<Box<dyn Phases>>,
    /// The lowest powers, falling.
    powers: Box<dyn WideMatrix>,
    rows: usize,
    piece: usize,
}

/// Every `step`th row of `len` terms, the last first, each filled up to `stride`.
fn falling(powers: &[u16], len: usize, step: usize, stride: usize) -> Vec<u16> {
    let mut entries = Vec::new();
    for row in powers.chunks(len).step_by(step).rev() {
        entries.extend_from_slice(row);
        entries.resize(entries.len() + stride - len, 0);
    }
    entries
}

impl ByMatrix {
    /// `None` unless the field is binary, the parity short, and the back end has permutes.
    pub fn new(code: &Generator<'_>, backend: Backend) -> Option<Self> {
        let (field, parity) = (code.field, code.taps.len());
        if parity > MAX_TERMS || field.characteristic() != 2 || code.basis.elements().is_some() {
            return None;
        }
        let tables = field.borrowed().tables();
        let cached = TABLE_BYTES / table_bytes(tables, parity) * BLOCK;
        let piece = cached.clamp(2 * parity, MAX_PIECE).min(code.data).next_multiple_of(BLOCK);
        let powers = code.powers_of_x(piece);
        let rows = wide::most_unphased_data().clamp(PHASES - 1, piece);
        let phases = match piece.min(code.data) > rows {
            true => Some(<dyn Phases>::new(
                backend,
                tables,
                &falling(&powers, parity, PHASES, parity),
                parity,
            )?),
            false => None,
        };

        let lowest = falling(&powers[..rows * parity], parity, 1, parity.next_multiple_of(GROUP));
        let powers = <dyn WideMatrix>::new(backend, field.polynomial(), &lowest)?;
        Some(Self { phases, powers, rows, piece })
    }

    fn divide_short(&self, data: &[u16], parity: &mut [u16]) {
        let stride = parity.len().next_multiple_of(GROUP);
        self.powers.product((self.rows - data.len()) * stride, stride, data, parity);
    }

    fn divide_piece(&self, data: &[u16], parity: &mut [u16]) {
        let Some(phases) = self.phases.as_ref().filter(|_| data.len() > self.rows) else {
            return self.divide_short(data, parity);
        };
        let terms = &mut [0; MAX_TERMS + PHASES - 1][..parity.len() + PHASES - 1];
        phases.product(data, terms);
        let (overflow, rest) = terms.split_at(PHASES - 1);
        self.divide_short(overflow, parity);
        parity.iter_mut().zip(rest).for_each(|(symbol, term)| *symbol ^= term);
    }
}

impl Divide<u16> for ByMatrix {
    fn parity(&self, data: &[u16], parity: &mut [u16]) {
        let (first, pieces) = data.split_at((data.len() - 1) % self.piece + 1);
        self.divide_piece(first, parity);
        for piece in pieces.chunks(self.piece) {
            // The remainder so far lines up with the start of the next piece.
            let mut scratch: Scratch<u16, MAX_PIECE> = Scratch::new();
            let carried = scratch.listing(piece.iter().copied());
            carried.iter_mut().zip(parity.iter()).for_each(|(symbol, rest)| *symbol ^= rest);
            self.divide_piece(carried, parity);
        }
    }
}
