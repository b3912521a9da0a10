use crate::internal::Packed;
use crate::{BlockCode, Error, check};

/// Words of any length up to n, each with all n - k parity symbols and fewer data symbols.
///
/// The missing symbols are known, so they cannot be in error: a correction that would change one
/// is a failure. Padding a short word by hand loses that check, and miscorrects far more often.
/// [`Padded`](crate::Padded) gives these calls to any code, and has an example.
pub trait Shorten: BlockCode {
    /// Fills the last n - k symbols with the parity of those before them.
    ///
    /// # Errors
    /// A word longer than n or with no room for data, or a symbol outside the alphabet.
    fn encode_shortened(&self, word: &mut [Self::Symbol]) -> Result<(), Error>;

    /// Whether the word is a codeword of its length.
    ///
    /// # Errors
    /// As [`encode_shortened`](Self::encode_shortened).
    fn is_shortened_codeword(&self, word: &[Self::Symbol]) -> Result<bool, Error>;

    /// Restores the erasures, which count within the word as passed, and corrects at most
    /// `max_errors` errors elsewhere. Returns how many symbols changed.
    ///
    /// # Errors
    /// Too much damage, an erasure outside the word, or as [`encode_shortened`](Self::encode_shortened).
    fn correct_shortened_with_erasures_capped(
        &self,
        word: &mut [Self::Symbol],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error>;

    /// Corrects e errors and f erasures with 2e + f < d, and returns how many symbols changed.
    ///
    /// # Errors
    /// As [`correct_shortened_with_erasures_capped`](Self::correct_shortened_with_erasures_capped).
    #[inline]
    fn correct_shortened_with_erasures(
        &self,
        word: &mut [Self::Symbol],
        erasures: &[usize],
    ) -> Result<usize, Error> {
        self.correct_shortened_with_erasures_capped(word, erasures, usize::MAX)
    }

    /// Corrects in place, and returns how many symbols changed.
    ///
    /// # Errors
    /// Too many errors, or as [`encode_shortened`](Self::encode_shortened).
    #[doc(alias = "decode")]
    #[inline]
    fn correct_shortened(&self, word: &mut [Self::Symbol]) -> Result<usize, Error> {
        self.correct_shortened_with_erasures_capped(word, &[], usize::MAX)
    }

    /// Copies the message out of a word of any length, without checking or correcting it.
    ///
    /// # Errors
    /// A word longer than n or with no room for data, or a message that is not the word less its parity.
    fn extract_shortened_message(
        &self,
        word: &[Self::Symbol],
        message: &mut [Self::Symbol],
    ) -> Result<(), Error> {
        if word.len() == self.n() || !self.starts_with_message() {
            return self.extract_message(word, message);
        }
        check::shortened_len(word.len(), self.min_message_len() + self.parity_len(), self.n())?;
        check::message_len(message.len(), word.len() - self.parity_len())?;
        message.copy_from_slice(&word[..message.len()]);
        Ok(())
    }

    /// The fewest data symbols in a word: one, or k for a code with a fixed frame.
    fn min_message_len(&self) -> usize {
        1
    }

    /// Where the first data symbol stands. A stream may send only a part of that one.
    #[doc(hidden)]
    fn message_start(&self) -> usize {
        0
    }

    /// For a code of bits: the same code on whole bytes, which streams then need not unpack.
    #[doc(hidden)]
    fn as_packed(&self) -> Option<&dyn Packed> {
        None
    }
}
