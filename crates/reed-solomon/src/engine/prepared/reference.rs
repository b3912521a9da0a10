//! The textbook algorithms with no tables, against which the other engines are tested.

use alloc::vec::Vec;

use block_code::Error;
use cyclic::algebraic::Alphabet;
use cyclic::internal::systematic_parity;
use gf_core::{Element, Field, Gf};
use gf_simd::arch::Immutable;
use gf_simd::memory::{Scratch, Shared};

use super::{Adapted, Engine, Handle, Prepared, Recipe};
use crate::Solver;
use crate::definition::Definition;

/// Its symbols are `u16`, which hold those of any field, so that it is compiled once.
pub struct Reference {
    definition: Definition<Gf<u16>>,
    /// Constant first, without the leading one.
    generator: Vec<u16>,
    solver: Solver,
}

impl Reference {
    pub fn shared(recipe: &Recipe) -> Handle<u16> {
        let generator = recipe.taps.iter().rev().copied().collect();
        Shared::new(Self {
            definition: recipe.definition.clone(),
            generator,
            solver: recipe.solver,
        })
    }
}

impl Engine<u16> for Reference {
    fn parity_len(&self) -> usize {
        self.generator.len()
    }

    fn encode(&self, data: &[u16], parity: &mut [u16]) {
        let Definition { field, geometry, .. } = &self.definition;
        let elements = data.iter().map(|&symbol| self.definition.element(symbol));
        systematic_parity(&field.borrowed(), &self.generator, geometry.order, elements, parity);
        parity.iter_mut().for_each(|value| *value = self.definition.symbol_of(*value));
    }

    fn is_codeword(&self, word: &[u16]) -> bool {
        self.definition.decoder(word.len()).is_codeword(&self.definition, word) == Ok(true)
    }

    fn correct_split(
        &self,
        data: &mut [u16],
        parity: &mut [u16],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        let decoder = self.definition.decoder(data.len() + parity.len()).with_solver(self.solver);
        let mut scratch: Scratch<u16, 8192> = Scratch::new();
        let scratch = scratch.zeroed(decoder.scratch_len());
        decoder.correct(&self.definition, [data, parity], erasures, max_errors, scratch)
    }
}

impl Prepared<u16> for Reference {}

/// A code of which only the solver was asked to be the textbook's.
pub struct OtherSolver<E> {
    pub fast: Handle<E>,
    pub textbook: Adapted<u16>,
}

impl<E: Element> Engine<E> for OtherSolver<E> {
    fn parity_len(&self) -> usize {
        self.fast.parity_len()
    }

    fn encode(&self, data: &[E], parity: &mut [E]) {
        self.fast.encode(data, parity);
    }

    fn is_codeword(&self, word: &[E]) -> bool {
        self.fast.is_codeword(word)
    }

    fn correct_split(
        &self,
        data: &mut [E],
        parity: &mut [E],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        self.textbook.correct_split(data, parity, erasures, max_errors)
    }
}

impl<E: Element + Immutable> Prepared<E> for OtherSolver<E> {}
