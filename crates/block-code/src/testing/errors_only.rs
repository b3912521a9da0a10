//! The suite for a code that only encodes and corrects errors.

use std::vec;

use super::{Reach, check_words};
use crate::{Code, Correct, CorrectErasures, Detect, Encode, Error, check};

/// Gives the suite the abilities that such a code lacks.
struct Completed<'a, C: ?Sized>(&'a C);

impl<C: Code + ?Sized> Code for Completed<'_, C> {
    type Symbol = C::Symbol;

    crate::forward::methods! { |this| this.0;
        n() -> usize;
        k() -> usize;
        d() -> usize;
        q() -> u32;
    }
}

impl<C: Encode + ?Sized> Encode for Completed<'_, C> {
    crate::forward::methods! { |this| this.0;
        encode(word: &mut [C::Symbol]) -> Result<(), Error>;
        extract_message(word: &[C::Symbol], message: &mut [C::Symbol]) -> Result<(), Error>;
        starts_with_message() -> bool;
    }
}

/// By the encoder, so that the decoder is not its own judge.
impl<C: Encode + ?Sized> Detect for Completed<'_, C> {
    fn is_codeword(&self, word: &[C::Symbol]) -> Result<bool, Error> {
        check::received(word, self.n(), self.q(), &[])?;
        let mut message = vec![C::Symbol::default(); self.k()];
        self.extract_message(word, &mut message)?;
        Ok(self.encode_to_vec(&message)? == word)
    }
}

crate::correct_without_erasures!([C: Correct + ?Sized] Completed<'_, C>);

impl<C: Correct + ?Sized> CorrectErasures for Completed<'_, C> {
    fn correct_with_erasures_capped(
        &self,
        word: &mut [C::Symbol],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        check::erasures(erasures, self.n())?;
        self.0.correct_capped(word, max_errors)
    }
}

/// As [`check_contract`](super::check_contract), with no erasures.
pub fn check_contract_for_errors<C: Encode + Correct + ?Sized>(
    code: &C,
    reach: Reach,
    trials: usize,
) {
    check_words(&Completed(code), reach, trials, false);
}
