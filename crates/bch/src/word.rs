use bitvec::{order::Msb0, view::BitView};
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

    pub(crate) fn framed(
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
    pub fn encode_word(&self, message: u128) -> Result<u128, Error> {
        check::width(message, self.message_bits())?;
        Ok(self.codeword_of(message))
    }

    /// Corrects up to t errors.
    ///
    /// # Errors
    /// Too many errors, or a bit set above the word.
    pub fn decode_word(&self, word: u128) -> Result<Decoded<u128>, Error> {
        self.decode_with_erasures(word, 0, usize::MAX)
    }

    fn inner_codeword(&self, data: u128) -> u128 {
        let mut bytes = (data << self.inner.parity_len()).to_be_bytes();
        // The length is n, so this cannot fail.
        let _ = self.inner.encode_bits(&mut bytes.view_bits_mut::<Msb0>()[128 - self.inner.n()..]);
        u128::from_be_bytes(bytes)
    }

    fn trailer_bits(&self) -> u32 {
        self.trailer.is_some().into()
    }
}

impl WordCode for WordBch {
    fn word_bits(&self) -> u32 {
        self.inner.n() as u32 + self.trailer_bits()
    }
    fn message_bits(&self) -> u32 {
        self.inner.k() as u32 - u32::from(self.even_weight)
    }
    fn distance(&self) -> u32 {
        self.distance
    }
    fn codeword_of(&self, message: u128) -> u128 {
        let mut word = self.inner_codeword(message << u32::from(self.even_weight));
        if self.even_weight && word.count_ones() % 2 == 1 {
            word ^= self.inner_codeword(1);
        }
        self.mask
            ^ self
                .trailer
                .map_or(word, |mask| word << 1 | u128::from((word & mask).count_ones() % 2))
    }
    fn message_of(&self, word: u128) -> u128 {
        (word ^ self.mask) >> (self.word_bits() - self.message_bits())
    }
    fn nearest(&self, word: u128) -> Option<u128> {
        let mut bytes = ((word ^ self.mask) >> self.trailer_bits()).to_be_bytes();
        self.inner
            .correct_bits(&mut bytes.view_bits_mut::<Msb0>()[128 - self.inner.n()..], usize::MAX)
            .ok()?;
        Some(self.codeword_of(
            self.message_of(u128::from_be_bytes(bytes) << self.trailer_bits() ^ self.mask),
        ))
    }
}

impl_word_code!(WordBch);
