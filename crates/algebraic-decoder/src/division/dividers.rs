//! The dividers with tables. Bytes and wide symbols name different kernels, so that a program with
//! codes on bytes links none of the others.

use alloc::{boxed::Box, vec::Vec};

use gf_core::{Element, Field, Gf};
use gf_simd::arch::{Backend, Immutable};
use gf_simd::division::slicing::{MAX_REGISTER_BYTES, Slicer};
use gf_simd::memory::{bytes_of, bytes_of_mut};

use super::lagrange::ByLagrange;
use super::slices::images;
use crate::basis::Basis;
use crate::choice::wide;
use crate::correlation::Correlator;
use crate::finder::Checks;

/// A Reed-Solomon code, as a divider needs it.
pub struct Generator<'a> {
    /// That of the symbols.
    pub field: &'a Gf<u16>,
    /// How they are written.
    pub basis: Basis,
    /// The roots.
    pub checks: Checks,
    /// The coefficients after the leading one, highest power first.
    pub taps: &'a [u16],
    /// The most data symbols.
    pub data: usize,
}

impl Generator<'_> {
    /// x^p, x^(p + 1) and so on modulo a binary generator: `count` rows with the highest power first.
    pub(super) fn powers_of_x(&self, count: usize) -> Vec<u16> {
        let (parity, field) = (self.taps.len(), self.field.borrowed().tables());
        let mut rows = self.taps.to_vec();
        rows.resize(count * parity, 0);
        for row in 1..count {
            let (earlier, later) = rows[(row - 1) * parity..].split_at_mut(parity);
            for (at, &tap) in self.taps.iter().enumerate() {
                later[at] = earlier.get(at + 1).unwrap_or(&0) ^ field.mul(earlier[0], tap);
            }
        }
        rows
    }

    fn has_slices(&self, symbol_bytes: usize) -> bool {
        let fits = self.taps.len() * symbol_bytes <= MAX_REGISTER_BYTES;
        self.field.characteristic() == 2 && fits && wide::slices()
    }
}

/// The types that a divider takes symbols in.
pub trait Symbol: Element + Immutable {
    /// As they lie in memory.
    fn bytes(symbols: &[Self]) -> &[u8];
    /// Likewise.
    fn bytes_mut(symbols: &mut [Self]) -> &mut [u8];
}

impl Symbol for u8 {
    #[inline(always)]
    fn bytes(symbols: &[u8]) -> &[u8] {
        symbols
    }

    #[inline(always)]
    fn bytes_mut(symbols: &mut [u8]) -> &mut [u8] {
        symbols
    }
}

impl Symbol for u16 {
    #[inline(always)]
    fn bytes(symbols: &[u16]) -> &[u8] {
        bytes_of(symbols)
    }

    #[inline(always)]
    fn bytes_mut(symbols: &mut [u16]) -> &mut [u8] {
        bytes_of_mut(symbols)
    }
}

/// A way to compute the parity.
pub trait Divide<E>: Immutable {
    /// Overwrites the parity.
    fn parity(&self, data: &[E], parity: &mut [E]);

    /// The same for two words of one length.
    fn parity_pair(&self, data: [&[E]; 2], [first, second]: [&mut [E]; 2]) {
        self.parity(data[0], first);
        self.parity(data[1], second);
    }
}

/// For the codes on bytes that have no vector engine: those over odd fields, and all on the
/// portable back end. The CPU has the back end.
pub fn for_bytes(code: &Generator<'_>, backend: Backend) -> Box<dyn Divide<u8>> {
    match code.has_slices(1) {
        true => Box::new(<dyn Slicer>::portable(code.taps.len(), &mut images(code, 1))),
        false => Box::new(ByLagrange::new(code, backend, Correlator::for_bytes)),
    }
}

/// For symbols of two bytes. The CPU has the back end.
pub fn for_wide_symbols(code: &Generator<'_>, backend: Backend) -> Box<dyn Divide<u16>> {
    #[cfg(feature = "wide-dividers")]
    if wide::matrix(backend, code.data, code.taps.len())
        && let Some(divider) = super::matrix::ByMatrix::new(code, backend)
    {
        return Box::new(divider);
    }
    if !code.has_slices(2) {
        return Box::new(ByLagrange::new(code, backend, Correlator::for_wide_symbols));
    }
    let (len, images) = (2 * code.taps.len(), &mut images(code, 2));
    #[cfg(feature = "wide-dividers")]
    if let Some(slicer) =
        <dyn Slicer>::for_pairs(backend, wide::digits(code.field.degree(), len), len, images)
    {
        return Box::new(slicer);
    }
    Box::new(<dyn Slicer>::portable(len, images))
}
