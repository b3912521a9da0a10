//! The other ways to encode and decode that Blaum's notes teach.

use alloc::{vec, vec::Vec};

use block_code::{Code, Error, check};
use cyclic::algebraic::Alphabet;
use cyclic::internal::Geometry;
use gf_core::{Element, Field};

use super::ReedSolomon;
use crate::{Order, Solver, Trace};

impl<F: Field> ReedSolomon<F> {
    /// The message times the generator: a codeword in which the message does not show.
    ///
    /// # Errors
    /// A wrong length, or a symbol outside the field.
    pub fn encode_by_product(&self, message: &[F::Element]) -> Result<Vec<F::Element>, Error> {
        check::message_len(message.len(), self.k())?;
        check::symbols(message, self.q())?;
        let geometry: &Geometry = &self.definition.geometry;
        let is_high_first: bool = geometry.order == Order::HighFirst;
        let mut word: Vec<F::Element> = vec![F::Element::ZERO; self.n()];
        for (position, &symbol) in message.iter().enumerate() {
            let power: usize = if is_high_first { self.k() - 1 - position } else { position };
            let element: F::Element = self.definition.element(symbol);
            self.field().add_scaled(&mut word[power..], element, self.generator.coefficients());
        }
        if is_high_first {
            word.reverse();
        } else if geometry.n < geometry.limit {
            // Shortened in the middle, the product must start at the parity to miss the gap.
            word.rotate_left(self.parity_len());
        }
        Ok(word.into_iter().map(|element| self.definition.symbol_of(element)).collect())
    }

    /// Corrects up to two errors by closed formulas. The outcome is that of a cap of two.
    ///
    /// # Errors
    /// More errors than that, a wrong length, or a symbol outside the field.
    pub fn correct_by_formula(&self, word: &mut [F::Element]) -> Result<usize, Error> {
        self.definition.decoder(self.n()).correct_by_formula(&self.definition, word)
    }

    /// Corrects with a solver, and records each stage. Too many errors are an outcome in the trace.
    ///
    /// # Errors
    /// A wrong length, a bad or surplus erasure, or an unerased symbol outside the field.
    pub fn trace(
        &self,
        word: &mut [F::Element],
        erasures: &[usize],
        solver: Solver,
    ) -> Result<Trace<F>, Error> {
        let decoder = cyclic::algebraic::Decoder::from_geometry(
            self.field().clone(),
            self.definition.geometry,
        );
        decoder.trace(&self.definition, word, erasures, solver)
    }
}
