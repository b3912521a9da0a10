//! Which divider and which finder each type of symbol gets. The two types name different kernels, so
//! that a program with codes on bytes links none of those for wide symbols.

use alloc::boxed::Box;

use algebraic_decoder::correlation::{Correlator, Prepare};
use algebraic_decoder::finder::{Finder, traces_pay};
use cyclic::internal::Geometry;
use gf_core::{Element, Gf};
use gf_simd::arch::{Backend, Immutable};
use gf_simd::division::slicing::{Image, Slicer};
use gf_simd::memory::{bytes_of, bytes_of_mut};

use super::by_correlation::ByCorrelation;
use super::by_slices::BySlices;
use super::{Divide, Recipe};

/// The types that this engine takes symbols in.
pub trait Symbol: Element + Immutable {
    fn bytes(symbols: &[Self]) -> &[u8];
    fn bytes_mut(symbols: &mut [Self]) -> &mut [u8];
    fn divider(recipe: &Recipe, backend: Backend) -> Box<dyn Divide<Self>>;
    fn finder(field: &Gf<u16>, geometry: &Geometry, backend: Backend) -> Finder;

    /// A shift register of `len` bytes. Any symbols can be taken four bits at a time.
    fn slicer(_: &Gf<u16>, _: Backend, len: usize, image: Image<'_>) -> Option<Slicer> {
        Some(Slicer::portable(len, image))
    }
}

fn general_divider<E: Symbol>(
    recipe: &Recipe,
    backend: Backend,
    prepare: Prepare,
) -> Box<dyn Divide<E>> {
    match BySlices::new::<E>(recipe, backend) {
        Some(divider) => Box::new(divider),
        None => Box::new(ByCorrelation::new(recipe, backend, prepare)),
    }
}

/// These come here only over odd fields, or on the portable back end.
impl Symbol for u8 {
    fn bytes(symbols: &[u8]) -> &[u8] {
        symbols
    }

    fn bytes_mut(symbols: &mut [u8]) -> &mut [u8] {
        symbols
    }

    fn divider(recipe: &Recipe, backend: Backend) -> Box<dyn Divide<u8>> {
        general_divider(recipe, backend, Correlator::for_bytes)
    }

    fn finder(field: &Gf<u16>, geometry: &Geometry, backend: Backend) -> Finder {
        Finder::for_bytes(field.clone(), geometry.checks(), geometry.n, backend)
    }
}

impl Symbol for u16 {
    fn bytes(symbols: &[u16]) -> &[u8] {
        bytes_of(symbols)
    }

    fn bytes_mut(symbols: &mut [u16]) -> &mut [u8] {
        bytes_of_mut(symbols)
    }

    fn divider(recipe: &Recipe, backend: Backend) -> Box<dyn Divide<u16>> {
        #[cfg(feature = "wide-words")]
        if let Some(divider) = super::by_matrix::ByMatrix::new(recipe, backend) {
            return Box::new(divider);
        }
        general_divider(recipe, backend, Correlator::for_wide_symbols)
    }

    fn finder(field: &Gf<u16>, geometry: &Geometry, backend: Backend) -> Finder {
        let traced_degree =
            if traces_pay(field, geometry.n) { geometry.roots.count / 2 } else { 0 };
        Finder::for_wide_symbols(
            field.clone(),
            geometry.checks(),
            geometry.n,
            backend,
            traced_degree,
        )
    }

    #[cfg(feature = "wide-words")]
    fn slicer(field: &Gf<u16>, backend: Backend, len: usize, image: Image<'_>) -> Option<Slicer> {
        use gf_core::Field;
        use gf_simd::division::slicing::Digits;

        /// Up to this many bytes of parity, tables of wider digits still fit the first cache.
        const SHORT_REGISTER: usize = 64;
        let digits = match field.degree() {
            _ if cfg!(target_endian = "big") => Digits::Nibbles,
            ..=10 => Digits::Fives,
            11..=12 if len <= SHORT_REGISTER => Digits::Sixes,
            _ => Digits::Nibbles,
        };
        Slicer::for_pairs(backend, digits, len, image)
    }
}
