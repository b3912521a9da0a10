//! Locating errors that several words have in the same places.

use alloc::vec::Vec;

use algebraic_decoder::locator::joint::{common_locator, without_erasures};
use block_code::Code;
use cyclic::algebraic::Alphabet;
use gf_core::{Element, Field};
use gf_poly::slices::evaluate;

use super::ReedSolomon;

impl<F: Field> ReedSolomon<F> {
    /// The one short set of positions that could hold the errors of all these words, beside the
    /// `erased` ones, which are distinct. For the joint decoder of `burst`.
    #[doc(hidden)]
    pub fn common_errors(&self, words: &[&[F::Element]], erased: &[usize]) -> Option<Vec<usize>> {
        let decoder = self.definition.decoder(self.n());
        let field: &F = self.field();
        let erased_points: Vec<F::Element> = erased.iter().map(|&at| decoder.locator(at)).collect();
        let checks_of = |word: &&[F::Element]| {
            let syndromes = decoder.syndromes(|at| self.definition.element(word[at])).collect();
            without_erasures(field, syndromes, erased_points.iter().copied())
        };
        let checks: Vec<Vec<F::Element>> = words.iter().map(checks_of).collect();
        let mut locator: Vec<F::Element> = common_locator(field, &checks);
        let count: usize = locator.len() - 1;
        // With fewer equations than unknowns, other locators would do as well.
        if words.len() * (self.parity_len() - erased.len() - count) < count {
            return None;
        }
        locator.reverse();
        let is_root =
            |&at: &usize| evaluate(field, &locator, decoder.locator(at)) == F::Element::ZERO;
        let positions: Vec<usize> = (0..self.n()).filter(is_root).collect();
        (positions.len() == count).then_some(positions)
    }
}
