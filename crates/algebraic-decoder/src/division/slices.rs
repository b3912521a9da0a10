//! The parity over a binary field, by a shift register that takes eight bytes at a step.

use alloc::boxed::Box;

use gf_core::Field;
use gf_simd::division::slicing::Slicer;

use super::{Divide, Generator, Symbol};
use crate::choice::wide;

/// What each bit of a step adds to the register, for symbols of one or two bytes.
pub fn images(code: &Generator<'_>, size: usize) -> impl FnMut(usize, usize, &mut [u8]) {
    let (per_step, parity) = (8 / size, code.taps.len());
    let powers = code.powers_of_x(per_step);
    move |byte, bit, image| {
        let is_high = size == 2 && (byte % 2 == 1) == cfg!(target_endian = "little");
        let symbol = 1 << (bit + 8 * usize::from(is_high));
        if !code.field.contains(symbol) {
            return;
        }
        let (factor, field) = (code.basis.element(symbol), code.field.borrowed().tables());
        let power = &powers[(per_step - 1 - byte / size) * parity..];
        for (slot, &term) in image.chunks_exact_mut(size).zip(power) {
            let product = code.basis.symbol(field.mul(factor, term));
            match slot {
                [narrow] => *narrow = product as u8,
                wide => wide.copy_from_slice(&product.to_ne_bytes()),
            }
        }
    }
}

impl<E: Symbol> Divide<E> for Box<dyn Slicer> {
    fn parity(&self, data: &[E], parity: &mut [E]) {
        self.remainder(E::bytes(data), 0, E::bytes_mut(parity));
    }

    fn parity_pair(&self, [first, second]: [&[E]; 2], [of_first, of_second]: [&mut [E]; 2]) {
        if !wide::pairs() {
            self.parity(first, of_first);
            return self.parity(second, of_second);
        }
        self.remainder_pair(
            [E::bytes(first), E::bytes(second)],
            [E::bytes_mut(of_first), E::bytes_mut(of_second)],
        );
    }
}
