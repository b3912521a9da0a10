use block_code::check::in_range;
use block_code::{Code, Decoded, Error, WordCode, check, impl_word_code};

use crate::{BinaryBch, BuildError};

/// A bit that follows the BCH word: the parity of its bits under a mask.
pub type Trailer = Option<u128>;

/// A short binary BCH code on plain integers, right-aligned, with the first bit sent highest.
///
/// Erasures and a cap on errors are in [`WordCode::decode_with_erasures`].
///
/// ```
/// let pocsag = bch::standards::pocsag();
/// assert_eq!(pocsag.decode_word(0x7cd215d8 ^ 0x8100)?.codeword, 0x7cd215d8);
/// # Ok::<(), bch::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WordBch {
    inner: BinaryBch,
    /// A bit between the message and the parity that makes the weight even.
    even_weight: bool,
    trailer: Trailer,
    /// Added to every word.
    mask: u128,
    distance: u32,
}

impl WordBch {
    /// A code on integers.
    ///
    /// # Errors
    /// A code longer than 128 bits.
    pub fn new(inner: BinaryBch) -> Result<Self, BuildError> {
        in_range("n", inner.n(), 1, 128)?;
        let distance = inner.d() as u32;
        Ok(Self::framed(inner, false, None, 0, distance))
    }

    pub(crate) const fn framed(
        inner: BinaryBch,
        even_weight: bool,
        trailer: Trailer,
        mask: u128,
        distance: u32,
    ) -> Self {
        Self { inner, even_weight, trailer, mask, distance }
    }

    /// The codeword of a message.
    ///
    /// # Errors
    /// A bit set above the message.
    #[inline]
    pub fn encode_word(&self, message: u128) -> Result<u128, Error> {
        check::width(message, self.message_bits())?;
        Ok(self.codeword_of(message))
    }

    /// Corrects up to t errors.
    ///
    /// # Errors
    /// Too many errors, or a bit set above the word.
    #[doc(alias = "decode")]
    #[inline]
    pub fn decode_word(&self, word: u128) -> Result<Decoded<u128>, Error> {
        self.decode_with_erasures(word, 0, usize::MAX)
    }

    /// A word of the inner code, as it is sent.
    #[inline]
    fn framed_word(&self, word: u128) -> u128 {
        let with_trailer =
            |covered: u128| word << 1 | u128::from((word & covered).count_ones() % 2);
        self.mask ^ self.trailer.map_or(word, with_trailer)
    }

    #[inline]
    fn trailer_bits(&self) -> u32 {
        self.trailer.is_some().into()
    }
}

impl WordCode for WordBch {
    #[inline]
    fn word_bits(&self) -> u32 {
        self.inner.n() as u32 + self.trailer_bits()
    }
    #[inline]
    fn message_bits(&self) -> u32 {
        self.inner.k() as u32 - u32::from(self.even_weight)
    }
    fn distance(&self) -> u32 {
        self.distance
    }
    #[inline]
    fn codeword_of(&self, message: u128) -> u128 {
        let mut word = self.inner.encode_number(message << u32::from(self.even_weight));
        if self.even_weight && word.count_ones() % 2 == 1 {
            word ^= self.inner.encode_number(1);
        }
        self.framed_word(word)
    }
    #[inline]
    fn message_of(&self, word: u128) -> u128 {
        (word ^ self.mask) >> (self.word_bits() - self.message_bits())
    }
    #[inline]
    fn has_message_first(&self) -> bool {
        self.message_of(0) == 0
    }
    #[inline]
    fn nearest(&self, word: u128) -> Option<u128> {
        let inner: u128 = self.inner.correct_number((word ^ self.mask) >> self.trailer_bits())?;
        let is_allowed: bool = !self.even_weight || inner.count_ones().is_multiple_of(2);
        is_allowed.then(|| self.framed_word(inner))
    }
}

impl_word_code!(WordBch);
