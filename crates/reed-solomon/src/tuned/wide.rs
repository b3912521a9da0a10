//! Symbols of up to sixteen bits, in wire order: parity by one matrix, syndromes by another.

use gf_core::Field;
use gf_simd::{Backend, WideMatrix};

use super::Scratch;
use crate::{Order, definition::Definition};

/// Beyond this the two matrices would pass 16 MB.
const MAX_PARITY: usize = 2048;

/// Longer data is divided in pieces, to keep the matrix in cache.
const PIECE: usize = 1024;

#[derive(Clone, Debug)]
pub struct Wide {
    piece: usize,
    parity: WideMatrix,
    syndromes: WideMatrix,
}

impl Wide {
    pub fn new<F: Field>(
        definition: &Definition<F>,
        generator: &[F::Element],
        backend: Backend,
    ) -> Option<Self> {
        let decoder = &definition.decoder;
        let (field, count) = (decoder.field().borrowed(), definition.parity_len());
        if decoder.order() != Order::HighFirst || definition.basis.is_some() || count > MAX_PARITY {
            return None;
        }
        let piece = decoder.k().min(PIECE.max(count));
        let rows = super::parity_rows(&field, generator, Order::HighFirst, piece);
        let matrix = |inputs: usize, entry: &dyn Fn(usize, usize) -> F::Element| {
            WideMatrix::new(backend, field.polynomial(), inputs, count, &|i, j| {
                entry(i, j).into() as u16
            })
        };
        let parity = matrix(piece, &|i, j| rows[i * count + j])?;
        let syndromes = matrix(count, &|i, j| field.pow(decoder.root(j), (count - 1 - i) as u32))?;
        Some(Self { piece, parity, syndromes })
    }

    pub fn encode(&self, data: &[u16], parity: &mut [u16]) {
        let mut pieces = data.rchunks(self.piece).rev();
        let first = pieces.next().unwrap_or_default();
        parity.fill(0);
        self.parity.add_product(self.piece - first.len(), first, parity);
        for piece in pieces {
            // The remainder so far lines up with the start of the next piece.
            let mut carried = Scratch::new();
            carried.extend_from_slice(piece);
            carried
                .iter_mut()
                .zip(parity.iter_mut())
                .for_each(|(symbol, rest)| *symbol ^= core::mem::take(rest));
            self.parity.add_product(0, &carried, parity);
        }
    }

    /// Sets `remainder` to the word modulo the generator, and says whether that is zero.
    pub fn remainder(&self, data: &[u16], parity: &[u16], remainder: &mut [u16]) -> bool {
        self.encode(data, remainder);
        remainder.iter_mut().zip(parity).for_each(|(rest, received)| *rest ^= received);
        remainder.iter().fold(0, |any, rest| any | rest) == 0
    }

    /// Adds the values of the remainder at the roots, which are those of the word.
    pub fn add_syndromes(&self, remainder: &[u16], syndromes: &mut [u16]) {
        self.syndromes.add_product(0, remainder, syndromes);
    }
}
