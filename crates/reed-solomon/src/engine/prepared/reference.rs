//! The textbook algorithms with no tables, against which the other engines are tested.

use alloc::vec::Vec;

use block_code::Error;
use cyclic::algebraic::Alphabet;
use cyclic::internal::systematic_parity;
use gf_core::{Element, Field, Gf};
use gf_simd::arch::Immutable;
use gf_simd::memory::Scratch;

use super::{Engine, Handle, Prepared, Recipe};
use crate::Solver;
use crate::definition::{Definition, widen};

pub struct Reference<E> {
    definition: Definition<Gf<E>>,
    /// Constant first, without the leading one.
    generator: Vec<E>,
    solver: Solver,
    /// Where only the solver was asked to be the textbook's.
    fast: Option<Handle<E>>,
}

impl<E: Element> Reference<E> {
    pub fn new(recipe: &Recipe, fast: Option<Handle<E>>) -> Self {
        let generator: Vec<E> = recipe.taps.iter().rev().copied().map(widen).collect();
        let Definition { field, geometry, basis } = recipe.definition.clone();
        let definition = Definition { field: field.retyped(), geometry, basis };
        Self { definition, generator, solver: recipe.solver, fast }
    }
}

impl<E: Element> Engine<E> for Reference<E> {
    fn parity_len(&self) -> usize {
        self.generator.len()
    }

    fn encode(&self, data: &[E], parity: &mut [E]) {
        if let Some(fast) = &self.fast {
            return fast.encode(data, parity);
        }
        let Definition { field, geometry, .. } = &self.definition;
        let elements = data.iter().map(|&symbol| self.definition.element(symbol));
        systematic_parity(&field.borrowed(), &self.generator, geometry.order, elements, parity);
        parity.iter_mut().for_each(|value| *value = self.definition.symbol_of(*value));
    }

    fn is_codeword(&self, word: &[E]) -> bool {
        match &self.fast {
            Some(fast) => fast.is_codeword(word),
            None => {
                self.definition.decoder(word.len()).is_codeword(&self.definition, word) == Ok(true)
            }
        }
    }

    fn correct_split(
        &self,
        data: &mut [E],
        parity: &mut [E],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        let decoder = self.definition.decoder(data.len() + parity.len()).with_solver(self.solver);
        let mut scratch: Scratch<E, 8192> = Scratch::new();
        let scratch: &mut [E] = scratch.zeroed(decoder.scratch_len());
        decoder.correct(&self.definition, [data, parity], erasures, max_errors, scratch)
    }
}

impl<E: Element + Immutable> Prepared<E> for Reference<E> {}
