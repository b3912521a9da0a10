use alloc::vec::Vec;
use core::ops::Range;

use super::with_room;
use crate::{BlockCode, Code, CorrectErasures, Detect, Encode, Error, Shorten, check};

/// Where the symbols that a short word lacks are taken to be, and what they are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Padding {
    /// The code has a fixed frame, and only whole words are taken.
    None,
    /// The usual shortening, with the highest power first.
    ZerosInFront,
    /// For a complemented code, as in flash memory.
    OnesInFront,
    /// The shortening of a code with the lowest power first.
    ZerosAfterData,
}

/// Any code, with words of any length: a short word is filled to full length, and a correction
/// that changes the filling fails. That takes a copy; Reed-Solomon and binary BCH codes need none.
///
/// ```
/// # use block_code::{WordCode, impl_word_code};
/// # struct EvenParity;
/// # impl WordCode for EvenParity {
/// #     fn word_bits(&self) -> u32 { 8 }
/// #     fn message_bits(&self) -> u32 { 7 }
/// #     fn distance(&self) -> u32 { 2 }
/// #     fn has_message_first(&self) -> bool { true }
/// #     fn codeword_of(&self, message: u128) -> u128 { message << 1 | u128::from(message.count_ones() % 2) }
/// #     fn message_of(&self, word: u128) -> u128 { word >> 1 }
/// #     fn nearest(&self, word: u128) -> Option<u128> { (word.count_ones() % 2 == 0).then_some(word) }
/// # }
/// # impl_word_code!(EvenParity);
/// use block_code::{Padded, Padding, prelude::*};
///
/// // `EvenParity` adds one check to seven bits.
/// let code = Padded::new(EvenParity, Padding::ZerosInFront);
/// let mut word = [1, 0, 0];
/// code.encode_shortened(&mut word)?;
/// assert_eq!(word, [1, 0, 1]);
/// # Ok::<(), block_code::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Padded<C> {
    inner: C,
    padding: Padding,
}

impl<C: BlockCode> Padded<C> {
    /// A code whose words do not start with their message cannot be cut, and gets [`Padding::None`].
    pub fn new(inner: C, padding: Padding) -> Self {
        let padding: Padding = if inner.starts_with_message() { padding } else { Padding::None };
        Self { inner, padding }
    }

    /// The code of whole words.
    pub fn inner(&self) -> &C {
        &self.inner
    }

    fn filler(&self) -> C::Symbol {
        crate::internal::symbol((self.padding == Padding::OnesInFront).into())
    }

    /// Checks a short word as far as `checked`, copies it to `full`, and returns where the filling is.
    #[inline]
    fn fill(
        &self,
        word: &[C::Symbol],
        (checked, erasures): (usize, &[usize]),
        full: &mut [C::Symbol],
    ) -> Result<Range<usize>, Error> {
        super::check_len(self, word.len())?;
        check::received(&word[..checked], checked, self.q(), erasures)?;
        let data_len = word.len() - self.parity_len();
        let start = if self.padding == Padding::ZerosAfterData { data_len } else { 0 };
        let filling = start..start + self.k() - data_len;
        full[..start].copy_from_slice(&word[..start]);
        full[filling.clone()].fill(self.filler());
        full[filling.end..].copy_from_slice(&word[start..]);
        Ok(filling)
    }
}

impl<C: BlockCode> Shorten for Padded<C> {
    fn encode_shortened(&self, word: &mut [C::Symbol]) -> Result<(), Error> {
        if word.len() == self.n() {
            return self.encode(word);
        }
        let data_len = word.len().saturating_sub(self.parity_len());
        with_room(self.n(), |full| {
            self.fill(word, (data_len, &[]), full)?;
            self.encode(full)?;
            word[data_len..].copy_from_slice(&full[self.k()..]);
            Ok(())
        })
    }

    fn is_shortened_codeword(&self, word: &[C::Symbol]) -> Result<bool, Error> {
        with_room(self.n(), |full| {
            self.fill(word, (word.len(), &[]), full)?;
            self.is_codeword(full)
        })
    }

    fn correct_shortened_with_erasures_capped(
        &self,
        word: &mut [C::Symbol],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        if word.len() == self.n() {
            return self.correct_with_erasures_capped(word, erasures, max_errors);
        }
        with_room(self.n(), |full| {
            let filling = self.fill(word, (word.len(), erasures), full)?;
            let moved = |&at: &usize| if at < filling.start { at } else { at + filling.len() };
            let erasures: Vec<usize> = erasures.iter().map(moved).collect();
            let changed = self.correct_with_erasures_capped(full, &erasures, max_errors)?;
            if changed > 0 {
                if full[filling.clone()].iter().any(|&symbol| symbol != self.filler()) {
                    return Err(Error::Uncorrectable);
                }
                word[..filling.start].copy_from_slice(&full[..filling.start]);
                word[filling.start..].copy_from_slice(&full[filling.end..]);
            }
            Ok(changed)
        })
    }

    fn min_message_len(&self) -> usize {
        if self.padding == Padding::None { self.k() } else { 1 }
    }
}

crate::forward::forward!(Padded<C>, Sized, |this| &this.inner);
