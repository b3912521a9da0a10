//! The parity of wide symbols as the data times a matrix of powers of x modulo the generator.
//!
//! The kernel takes eight symbols for each power, and leaves seven terms above the parity. Those
//! meet a small matrix of their own.

use alloc::{boxed::Box, vec::Vec};

use gf_core::Field;
use gf_simd::arch::Backend;
use gf_simd::linear::phases::{BLOCK, MAX_TERMS, PHASES, Phases, table_bytes};
use gf_simd::linear::wide::WideMatrix;
use gf_simd::memory::Scratch;

use super::{Divide, Generator};

/// Longer data is divided in pieces, to keep the matrix in so much cache.
const TABLE_BYTES: usize = 32 << 10;

/// The most symbols in a piece.
const MAX_PIECE: usize = 1024;

pub struct ByMatrix {
    phases: Box<dyn Phases>,
    overflow: Box<dyn WideMatrix>,
    piece: usize,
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
        let falling = |count: usize, stride: usize| -> Vec<u16> {
            powers.chunks(parity).take(count).step_by(stride).rev().flatten().copied().collect()
        };
        Some(Self {
            phases: <dyn Phases>::new(backend, tables, &falling(piece, PHASES), parity)?,
            overflow: <dyn WideMatrix>::new(backend, field.polynomial(), &falling(PHASES - 1, 1))?,
            piece,
        })
    }

    fn divide_piece(&self, data: &[u16], parity: &mut [u16]) {
        let terms = &mut [0; MAX_TERMS + PHASES - 1][..parity.len() + PHASES - 1];
        self.phases.product(data, terms);
        let (overflow, rest) = terms.split_at(PHASES - 1);
        self.overflow.product(parity.len(), overflow, parity);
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
