use alloc::vec::Vec;

use super::with_room;
use crate::{BlockCode, Code, CorrectErasures, Detect, Encode, Error, check};

/// A code of which some parity symbols are not sent. The decoder takes them for erasures, so each
/// costs one of the distance.
///
/// ```
#[doc = include_str!("../thrice.md")]
/// let twice = block_code::Punctured::new(Thrice, &[2])?;
/// assert_eq!((twice.encode_to_vec(&[1])?, twice.d()), (vec![1, 1], 2));
/// # Ok::<(), block_code::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Punctured<C> {
    inner: C,
    /// Positions in the inner code's word, rising.
    dropped: Vec<usize>,
    sent_parity: Vec<usize>,
}

impl<C: BlockCode> Punctured<C> {
    /// Leaves out the symbols at `positions` of the inner code's word.
    ///
    /// # Errors
    /// A position outside the parity, d or more of them, or a code whose words do not start with
    /// their message.
    pub fn new(inner: C, positions: &[usize]) -> Result<Self, Error> {
        if !inner.starts_with_message() {
            return Err(Error::Build("it can be punctured only if its parity follows its data"));
        }
        for &position in positions {
            check::in_range(
                "a punctured position",
                position,
                inner.k(),
                inner.n().saturating_sub(1),
            )?;
        }
        let mut dropped = positions.to_vec();
        dropped.sort_unstable();
        dropped.dedup();
        check::in_range("the punctured symbols", dropped.len(), 0, inner.d().saturating_sub(1))?;
        let sent_parity =
            (inner.k()..inner.n()).filter(|at| dropped.binary_search(at).is_err()).collect();
        Ok(Self { inner, dropped, sent_parity })
    }

    /// The code with all its parity.
    pub fn inner(&self) -> &C {
        &self.inner
    }

    fn inner_position(&self, position: usize) -> usize {
        position.checked_sub(self.k()).map_or(position, |index| self.sent_parity[index])
    }

    /// Lends `work` the inner code's word, and unless it fails, takes it back and counts the changes.
    fn with_all_parity(
        &self,
        word: &mut [C::Symbol],
        work: impl FnOnce(&mut [C::Symbol]) -> Result<(), Error>,
    ) -> Result<usize, Error> {
        with_room(self.inner.n(), |whole| {
            (0..word.len()).for_each(|at| whole[self.inner_position(at)] = word[at]);
            work(whole)?;
            let changes = word.iter_mut().enumerate().map(|(at, symbol)| {
                let new = whole[self.inner_position(at)];
                usize::from(core::mem::replace(symbol, new) != new)
            });
            Ok(changes.sum())
        })
    }
}

impl<C: BlockCode> Code for Punctured<C> {
    type Symbol = C::Symbol;

    fn n(&self) -> usize {
        self.inner.n() - self.dropped.len()
    }

    fn d(&self) -> usize {
        self.inner.d() - self.dropped.len()
    }

    crate::forward::methods! { |this| &this.inner;
        k() -> usize;
        q() -> u32;
    }
}

impl<C: BlockCode> Encode for Punctured<C> {
    fn encode(&self, word: &mut [C::Symbol]) -> Result<(), Error> {
        check::word_len(word.len(), self.n())?;
        self.with_all_parity(word, |whole| self.inner.encode(whole)).map(drop)
    }
}

impl<C: BlockCode> Detect for Punctured<C> {
    fn is_codeword(&self, word: &[C::Symbol]) -> Result<bool, Error> {
        match self.correct_with_erasures_capped(&mut word.to_vec(), &[], 0) {
            Err(error) if !error.is_uncorrectable() => Err(error),
            outcome => Ok(outcome == Ok(0)),
        }
    }
}

crate::correct_without_erasures!([C: BlockCode] Punctured<C>);

impl<C: BlockCode> CorrectErasures for Punctured<C> {
    fn correct_with_erasures_capped(
        &self,
        word: &mut [C::Symbol],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        check::received(word, self.n(), self.q(), erasures)?;
        let moved = erasures.iter().map(|&at| self.inner_position(at));
        let erasures: Vec<usize> = moved.chain(self.dropped.iter().copied()).collect();
        self.with_all_parity(word, |whole| {
            match self.inner.correct_with_erasures_capped(whole, &erasures, max_errors) {
                Err(Error::TooManyErasures { .. }) => {
                    Err(Error::TooManyErasures { limit: self.d() - 1 })
                }
                outcome => outcome.map(drop),
            }
        })
    }
}
