//! The parity over a binary field, by a shift register that takes eight bytes at a step.

use alloc::{vec, vec::Vec};

use gf_core::Field;
use gf_simd::arch::Backend;
use gf_simd::division::slicing::{MAX_REGISTER_BYTES, Slicer};

use super::{Divide, Recipe, Symbol, powers_of_x};
use crate::definition::{Definition, narrow, widen};

pub struct BySlices(Slicer);

impl BySlices {
    /// `None` for a field that is not binary, or too much parity.
    pub fn new<E: Symbol>(recipe: &Recipe, backend: Backend) -> Option<Self> {
        let Definition { field, basis, .. } = &recipe.definition;
        let parity: usize = recipe.definition.parity_len();
        let size: usize = size_of::<E>();
        if field.characteristic() != 2 || parity * size > MAX_REGISTER_BYTES {
            return None;
        }
        let per_step: usize = 8 / size;
        let powers: Vec<u16> = powers_of_x(recipe, per_step);
        let mut row: Vec<E> = vec![E::ZERO; parity];
        let image = |byte: usize, bit: usize, image: &mut [u8]| {
            let mut symbol: [E; 1] = [E::ZERO];
            E::bytes_mut(&mut symbol)[byte % size] = 1 << bit;
            if field.contains(narrow(symbol[0])) {
                let factor: u16 = basis.element(narrow(symbol[0]));
                let power: &[u16] = &powers[(per_step - 1 - byte / size) * parity..];
                for (slot, &term) in row.iter_mut().zip(power) {
                    *slot = widen(basis.symbol(field.borrowed().tables().mul(factor, term)));
                }
                image.copy_from_slice(E::bytes(&row));
            }
        };
        E::slicer(field, backend, parity * size, &mut { image }).map(Self)
    }
}

impl<E: Symbol> Divide<E> for BySlices {
    fn parity(&self, data: &[E], parity: &mut [E]) {
        self.0.remainder(E::bytes(data), 0, E::bytes_mut(parity));
    }

    fn parity_pair(&self, data: [&[E]; 2], parities: [&mut [E]; 2]) {
        self.0.remainder_pair(data.map(E::bytes), parities.map(E::bytes_mut));
    }
}
