//! With no heap there are no tables, and no solver but Berlekamp-Massey.

use gf_core::{Element, Field};

use super::{Decoder, Errata, Solver};

#[derive(Clone, Debug)]
pub struct Tables;

/// Stands for what cannot exist here.
pub enum Absent {}

impl Tables {
    pub const NONE: Self = Self;

    pub fn for_decoder<F>(&self, _: &Decoder<F>) -> Option<Absent> {
        None
    }
}

pub fn other_solver(_: Solver) -> Option<Absent> {
    None
}

impl Absent {
    pub fn syndromes<E: Element>(self, _: usize, _: impl Fn(usize) -> E, _: &mut [E]) {
        match self {}
    }

    pub fn errata<'a, E>(
        self,
        _: usize,
        _: &[E],
        _: usize,
        _: usize,
        _: &'a mut [E],
    ) -> Option<Errata<'a, E>> {
        match self {}
    }

    pub fn solve_into<F: Field>(
        self,
        _: &F,
        _: &[F::Element],
        _: impl Iterator<Item = F::Element>,
        _: usize,
        _: &mut [F::Element],
    ) -> Option<usize> {
        match self {}
    }
}
