//! The parity: the remainder of the data times x^p, modulo a generator of degree p.
//!
//! The plain method is a shift register, as in section 2.3 of Blaum's notes. A received word less
//! the codeword of its data is a short polynomial with the same syndromes.

#[cfg(feature = "dividers")]
mod dividers;
#[cfg(feature = "dividers")]
mod lagrange;
#[cfg(feature = "wide-dividers")]
mod matrix;
#[cfg(feature = "dividers")]
mod slices;

use gf_core::{Element, Field};

#[cfg(feature = "dividers")]
pub use dividers::{Divide, Generator, Symbol, for_bytes, for_wide_symbols};

/// One step of the division. The register holds the negated remainder, constant term first.
#[inline]
pub fn shift_in<F: Field>(
    field: &F,
    generator: &[F::Element],
    symbol: F::Element,
    register: &mut [F::Element],
) {
    let feedback = field.sub(symbol, register.last().copied().unwrap_or(F::Element::ZERO));
    let mut lower = F::Element::ZERO;
    for (cell, &tap) in register.iter_mut().zip(generator) {
        lower = core::mem::replace(cell, field.add(lower, field.mul(feedback, tap)));
    }
}
