use alloc::vec::Vec;

use super::with_room;
use crate::internal::{correct_each_word, symbol};
use crate::{Code, Error, Shorten, check};

/// A code whose words are sent with a constant added, bit by bit: a randomiser, or a mask that tells
/// kinds of frames apart. It corrects what the inner code does.
///
/// ```
#[doc = include_str!("../thrice.md")]
/// use block_code::{Masked, Padded, Padding};
///
/// let code = Masked::parity(Padded::new(Thrice, Padding::None), &[0, 1])?;
/// assert_eq!(code.encode_to_vec(&[1])?, [1, 1, 0]);
/// # Ok::<(), block_code::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Masked<C: Code> {
    inner: C,
    mask: Vec<C::Symbol>,
    covers_data: bool,
}

impl<C: Shorten> Masked<C> {
    fn new(inner: C, mask: &[C::Symbol], covers_data: bool) -> Result<Self, Error> {
        if !inner.q().is_power_of_two() {
            return Err(Error::Build("a mask needs an alphabet whose size is a power of two"));
        }
        check::symbols(mask, inner.q())?;
        Ok(Self { inner, mask: mask.to_vec(), covers_data })
    }

    /// Adds `mask` to the last n - k symbols of every word, whole or shortened.
    ///
    /// # Errors
    /// A mask of another length or outside the alphabet, or an alphabet that is not of bits.
    pub fn parity(inner: C, mask: &[C::Symbol]) -> Result<Self, Error> {
        check::in_range("the mask's length", mask.len(), inner.parity_len(), inner.parity_len())?;
        Self::new(inner, mask, false)
    }

    /// Adds `sequence`, over and over, to every word from its first symbol on.
    ///
    /// # Errors
    /// A sequence that is empty or outside the alphabet, or an alphabet that is not of bits.
    pub fn word(inner: C, sequence: &[C::Symbol]) -> Result<Self, Error> {
        check::in_range("the sequence's length", sequence.len(), 1, crate::MAX_BLOCK_LEN)?;
        Self::new(inner, sequence, true)
    }

    /// The code under the mask.
    pub fn inner(&self) -> &C {
        &self.inner
    }

    fn message_len(&self) -> usize {
        self.inner.k()
    }

    fn leads_with_message(&self) -> bool {
        !self.covers_data
    }

    /// Adds the mask, or takes it off again.
    #[inline]
    fn toggle(&self, word: &mut [C::Symbol]) {
        let start = if self.covers_data { 0 } else { word.len().saturating_sub(self.mask.len()) };
        let mut rest = &mut word[start..];
        while let Some(part @ [_, ..]) = rest.split_off_mut(..self.mask.len().min(rest.len())) {
            for (slot, &added) in part.iter_mut().zip(&self.mask) {
                *slot = symbol((*slot).into() ^ added.into());
            }
        }
    }

    /// Takes the mask off and puts it back, which is less work than a copy.
    fn mend_many_in_place(
        &self,
        words: &mut [C::Symbol],
        report: &mut dyn FnMut(usize, Result<usize, Error>),
    ) -> Result<usize, Error> {
        check::whole_words(words.len(), self.n())?;
        if !check::in_alphabet(words, self.q()) {
            return correct_each_word(self, words, report);
        }
        words.chunks_exact_mut(self.n()).for_each(|word| self.toggle(word));
        let outcome = self.inner.correct_many(words, report);
        words.chunks_exact_mut(self.n()).for_each(|word| self.toggle(word));
        outcome
    }

    /// Lends `work` a copy of the word without its mask.
    fn with_inner<R>(&self, word: &[C::Symbol], work: impl FnOnce(&[C::Symbol]) -> R) -> R {
        with_room(word.len(), |inner| {
            inner.copy_from_slice(word);
            self.toggle(inner);
            work(inner)
        })
    }
}

impl<C: Shorten> Shorten for Masked<C> {
    fn encode_shortened(&self, word: &mut [C::Symbol]) -> Result<(), Error> {
        self.inner.encode_shortened(word)?;
        self.toggle(word);
        Ok(())
    }

    fn is_shortened_codeword(&self, word: &[C::Symbol]) -> Result<bool, Error> {
        check::symbols(word, self.q())?;
        self.with_inner(word, |inner| self.inner.is_shortened_codeword(inner))
    }

    fn correct_shortened_with_erasures_capped(
        &self,
        word: &mut [C::Symbol],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        check::received(word, word.len(), self.q(), erasures)?;
        self.toggle(word);
        let outcome = self.inner.correct_shortened_with_erasures_capped(word, erasures, max_errors);
        self.toggle(word);
        outcome
    }

    fn extract_shortened_message(
        &self,
        word: &[C::Symbol],
        message: &mut [C::Symbol],
    ) -> Result<(), Error> {
        self.with_inner(word, |inner| self.inner.extract_shortened_message(inner, message))
    }

    fn min_message_len(&self) -> usize {
        self.inner.min_message_len()
    }

    fn message_start(&self) -> usize {
        self.inner.message_start()
    }
}

super::whole_words!(Masked<C>, Masked::mend_many_in_place);
