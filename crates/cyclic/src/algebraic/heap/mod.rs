//! What a decoder can do with a heap: prepared tables, the solvers of the notes, and traces.

mod textbook;
mod trace;

use core::fmt;

use algebraic_decoder::finder::Finder;
use algebraic_decoder::logs::index;
use gf_core::{Backend, Element, Field};
use gf_simd::memory::{Scratch, Shared};

use super::{Decoder, Errata, Solver};
use crate::{BuildError, Order};
pub use textbook::{Steps, other_solver};
pub use trace::{Erratum, Trace};

#[derive(Clone)]
pub struct Tables(Option<Shared<Finder>>);

impl fmt::Debug for Tables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.is_some() { "prepared" } else { "none" })
    }
}

impl Tables {
    pub const NONE: Self = Self(None);

    /// The tables, unless the decoder was asked for another solver.
    pub fn for_decoder<F>(&self, decoder: &Decoder<F>) -> Option<Prepared<'_>> {
        self.0.as_deref().filter(|_| decoder.solver == Solver::BerlekampMassey).map(Prepared)
    }
}

/// The prepared stages, on elements of any type.
pub struct Prepared<'a>(&'a Finder);

fn narrow<E: Element>(element: E) -> u16 {
    element.into() as u16
}

impl Prepared<'_> {
    pub fn syndromes<E: Element>(
        self,
        n: usize,
        element: impl Fn(usize) -> E,
        syndromes: &mut [E],
    ) {
        let mut scratch: Scratch<u16, 2048> = Scratch::new();
        let values: &mut [u16] = scratch.zeroed(syndromes.len());
        self.0.syndromes((0..n).rev().map(|position| narrow(element(position))), values);
        syndromes
            .iter_mut()
            .zip(values)
            .for_each(|(slot, value)| *slot = E::truncate((*value).into()));
    }

    /// `found` starts with the `erased` positions, and has two elements per root.
    pub fn errata<'a, E: Element>(
        self,
        n: usize,
        syndromes: &[E],
        erased: usize,
        radius: usize,
        found: &'a mut [E],
    ) -> Option<Errata<'a, E>> {
        let mut scratch: Scratch<u16, 4096> = Scratch::new();
        let (narrowed, locations) =
            scratch.zeroed(syndromes.len() + erased).split_at_mut(syndromes.len());
        // A caller's syndrome may be no element, and the kernels index their tables by it.
        let largest: u32 = self.0.field().q() - 1;
        narrowed
            .iter_mut()
            .zip(syndromes)
            .for_each(|(slot, &s)| *slot = s.into().min(largest) as u16);
        locations
            .iter_mut()
            .zip(&*found)
            .for_each(|(slot, &at)| *slot = (n - 1 - index(at)) as u16);

        let (positions, values) = found.split_at_mut(syndromes.len());
        let mut count: usize = 0;
        self.0.errata(narrowed, locations, radius, n, &mut |location, value| {
            positions[count] = E::truncate((n - 1 - location) as u32);
            values[count] = E::truncate(value.into());
            count += 1;
        })?;
        Some(Errata::new(&positions[..count], &values[..count]))
    }
}

impl<F: Field> Decoder<F> {
    /// Prepares the vector kernels for words in wire order. The fastest search for roots serves
    /// locators of up to `degree`; it takes 2^m bytes for every other degree, and at most 16 MiB.
    ///
    /// # Errors
    /// A back end that this CPU lacks.
    pub fn with_backend(mut self, backend: Backend, degree: usize) -> Result<Self, BuildError> {
        if !backend.is_available() {
            return Err(BuildError::Backend(backend));
        }
        let (checks, degree) = (self.geometry.checks(), degree.min(self.roots().count));
        let prepare = |kernels| {
            let field = self.field.to_gf().retyped();
            Shared::new(Finder::for_wide_symbols(field, checks, self.n(), kernels, degree))
        };
        self.tables =
            Tables(backend.kernels().filter(|_| self.order() == Order::HighFirst).map(prepare));
        Ok(self)
    }
}
