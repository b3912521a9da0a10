//! The slow way with many words, for calls that the engine cannot take.

use block_code::{Code, CorrectErasures, Detect, Encode, Error};

/// A code with the traits' own methods for many words, which also name any fault in the call.
pub struct WordByWord<'a, C>(pub &'a C);

impl<C: Code> Code for WordByWord<'_, C> {
    type Symbol = C::Symbol;

    fn n(&self) -> usize {
        self.0.n()
    }
    fn k(&self) -> usize {
        self.0.k()
    }
    fn d(&self) -> usize {
        self.0.d()
    }
    fn q(&self) -> u32 {
        self.0.q()
    }
}

impl<C: Encode> Encode for WordByWord<'_, C> {
    fn encode(&self, word: &mut [C::Symbol]) -> Result<(), Error> {
        self.0.encode(word)
    }
}

impl<C: Detect> Detect for WordByWord<'_, C> {
    fn is_codeword(&self, word: &[C::Symbol]) -> Result<bool, Error> {
        self.0.is_codeword(word)
    }
}

block_code::correct_without_erasures!([C: CorrectErasures] WordByWord<'_, C>);

impl<C: CorrectErasures> CorrectErasures for WordByWord<'_, C> {
    fn correct_with_erasures_capped(
        &self,
        word: &mut [C::Symbol],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        self.0.correct_with_erasures_capped(word, erasures, max_errors)
    }
}
