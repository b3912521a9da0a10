//! What the layouts share that turn a word into the inner code's by a copy.

use alloc::vec::Vec;

use super::with_room;
use crate::{Error, Shorten, check};

/// A layout whose words are as long as those of the inner code, and differ from them reversibly.
pub trait Rewriting<C: Shorten> {
    fn code(&self) -> &C;

    /// Writes the inner code's form of a word.
    fn to_inner(&self, word: &[C::Symbol], inner: &mut [C::Symbol]);

    /// The other way.
    fn to_wire(&self, inner: &[C::Symbol], word: &mut [C::Symbol]);

    /// Where a symbol of a word of `len` symbols stands in the inner code's.
    fn inner_position(&self, position: usize, len: usize) -> usize;

    #[inline]
    fn check_len(&self, len: usize) -> Result<(), Error> {
        let code = self.code();
        check::shortened_len(len, code.min_message_len() + code.parity_len(), code.n())
    }

    /// Checks a word here, so that an error names a position as the caller counts it.
    #[inline]
    fn check(&self, word: &[C::Symbol], erasures: &[usize]) -> Result<(), Error> {
        self.check_len(word.len())?;
        check::received(word, word.len(), self.code().q(), erasures)
    }

    /// Lends `work` the inner code's form of a word whose length it takes.
    #[inline]
    fn with_inner<R>(&self, word: &[C::Symbol], work: impl FnOnce(&mut [C::Symbol]) -> R) -> R {
        with_room(word.len(), |inner| {
            self.to_inner(word, inner);
            work(inner)
        })
    }

    #[inline]
    fn is_valid(&self, word: &[C::Symbol]) -> Result<bool, Error> {
        self.check(word, &[])?;
        self.with_inner(word, |inner| self.code().is_shortened_codeword(inner))
    }

    #[inline]
    fn mend(&self, word: &mut [C::Symbol], erasures: &[usize], cap: usize) -> Result<usize, Error> {
        self.check(word, erasures)?;
        let len = word.len();
        let moved: Vec<usize> = erasures.iter().map(|&at| self.inner_position(at, len)).collect();
        with_room(len, |inner| {
            self.to_inner(word, inner);
            let changed = self.code().correct_shortened_with_erasures_capped(inner, &moved, cap)?;
            if changed > 0 {
                self.to_wire(inner, word);
            }
            Ok(changed)
        })
    }
}
