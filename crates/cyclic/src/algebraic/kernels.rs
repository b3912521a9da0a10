//! The vector kernels for the key equation and its roots, in binary fields.

use alloc::vec::Vec;

use gf_core::{Element, Field};
use gf_simd::{Backend, RootSearch, WideSolver};

use super::Decoder;
use crate::Order;

/// With fewer syndromes the plain solver is as fast.
const MIN_SYNDROMES: usize = 6;

#[derive(Clone, Debug, Default)]
pub struct Kernels {
    search: Option<RootSearch>,
    solver: Option<WideSolver>,
}

impl Kernels {
    pub fn new<F: Field>(decoder: &Decoder<F>, backend: Backend, degree: usize) -> Self {
        let (field, roots) = (decoder.field.borrowed(), decoder.roots);
        if field.characteristic() != 2 || decoder.order != Order::HighFirst {
            return Self::default();
        }
        let powers: Vec<u16> = (0..field.q() - 1).map(|log| field.exp(log).into() as u16).collect();
        let element = |value: u16| F::Element::truncate(value.into());
        let mul = |a: u16, b: u16| field.mul(element(a), element(b)).into() as u16;
        let solves = F::Element::BITS == 16 && roots.count >= MIN_SYNDROMES;
        Self {
            search: RootSearch::new(
                backend,
                &powers,
                roots.step as usize,
                decoder.n,
                degree.min(roots.count),
            ),
            solver: solves.then(|| WideSolver::new(backend, field.q() as usize, &mul)).flatten(),
        }
    }

    /// The outer `None` if no kernel applies. Otherwise as `synthesize`, but up to a factor: the
    /// number of the locator's terms, which are at the start of `work`.
    #[inline]
    pub fn solve<E: Element>(
        &self,
        syndromes: &[E],
        erasure_locators: impl ExactSizeIterator<Item = E>,
        max_errors: usize,
        work: &mut [E],
    ) -> Option<Option<usize>> {
        let erased = erasure_locators.len();
        let solver = self
            .solver
            .as_ref()
            .filter(|solver| solver.accepts(syndromes.len(), erased + max_errors))?;
        let (locator, erasures) = E::as_u16_mut(work)?.split_at_mut(syndromes.len() + 1);
        erasures
            .iter_mut()
            .zip(erasure_locators)
            .for_each(|(slot, locator)| *slot = locator.into() as u16);
        Some(solver.locator(E::as_u16(syndromes)?, &erasures[..erased], max_errors, locator))
    }

    /// Reports each location below `len` whose locator's inverse is a root. False if no kernel applies.
    #[inline]
    pub fn search<F: Field>(
        &self,
        field: &F,
        locator: &[F::Element],
        len: usize,
        found: &mut dyn FnMut(usize),
    ) -> bool {
        let logarithms = locator.iter().map(|&c| field.log(c).map_or(u16::MAX, |log| log as u16));
        self.search.as_ref().is_some_and(|search| search.find(logarithms, len, found))
    }
}
