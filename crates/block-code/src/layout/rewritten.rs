//! What the layouts share that turn a word into the inner code's by a copy.

use alloc::{vec, vec::Vec};

use super::with_room;
use crate::internal::correct_each_word;
use crate::{Error, Shorten, check};

/// The symbols that go to the inner code together: 64 words of bytes, one for each lane of a vector.
const BATCH_SYMBOLS: usize = 16 << 10;

/// A layout whose words are as long as those of the inner code, and differ from them reversibly.
pub trait Rewriting<C: Shorten>: Shorten<Symbol = C::Symbol> {
    fn code(&self) -> &C;
    /// Writes the inner code's form of a word.
    fn to_inner(&self, word: &[C::Symbol], inner: &mut [C::Symbol]);

    /// The other way.
    #[inline]
    fn to_wire(&self, inner: &[C::Symbol], word: &mut [C::Symbol]) {
        self.to_inner(inner, word);
    }

    /// Where a symbol of a word of `len` symbols stands in the inner code's.
    fn inner_position(&self, position: usize, _len: usize) -> usize {
        position
    }

    #[inline]
    fn check_len(&self, len: usize) -> Result<(), Error> {
        super::check_len(self, len)
    }

    /// Checks a word here, so that an error names a position as the caller counts it.
    #[inline]
    fn check(&self, word: &[C::Symbol], erasures: &[usize]) -> Result<(), Error> {
        self.check_len(word.len())?;
        check::received(word, word.len(), self.q(), erasures)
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

    /// Keeps the inner code's speed on many words.
    fn mend_many(
        &self,
        words: &mut [C::Symbol],
        report: &mut dyn FnMut(usize, Result<usize, Error>),
    ) -> Result<usize, Error> {
        let n = self.n();
        check::whole_words(words.len(), n)?;
        if !check::in_alphabet(words, self.q()) {
            return correct_each_word(self, words, report);
        }
        let per_batch = (BATCH_SYMBOLS / n).max(1);
        let mut copies = vec![C::Symbol::default(); words.len().min(per_batch * n)];
        let (mut changed, mut failed) = (Vec::new(), 0);
        for (first, batch) in (0..).step_by(per_batch).zip(words.chunks_mut(per_batch * n)) {
            let copies = &mut copies[..batch.len()];
            for (word, copy) in batch.chunks_exact(n).zip(copies.chunks_exact_mut(n)) {
                self.to_inner(word, copy);
            }
            failed += self.code().correct_many(copies, &mut |index, outcome| {
                changed.extend(matches!(outcome, Ok(1..)).then_some(index * n));
                report(first + index, outcome);
            })?;
            for start in changed.drain(..) {
                self.to_wire(&copies[start..][..n], &mut batch[start..][..n]);
            }
        }
        Ok(failed)
    }
}
