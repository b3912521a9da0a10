//! A binary BCH word bit by bit, as its bytes are stored.

use alloc::vec::Vec;

use block_code::internal::Packed;
use block_code::{Code, CorrectErasures, Detect, Encode, Error, Padded, Padding, Shorten, check};

use crate::{BinaryBch, BuildError};

/// A [`BinaryBch`] as a code on the bits of its data bytes and parity bytes, each byte highest bit
/// first. That includes the filler bits, and the reversed bytes of a reflected code.
///
/// Use it where positions must be those of the stored bytes, and for [streams](crate::stream),
/// which then work on the bytes themselves.
///
/// ```
/// use bch::{ByteLayout, standards, stream};
///
/// let code = ByteLayout::new(standards::linux_nand(512, 4)?.build()?)?;
/// let mut stored = stream::encode(&code, &[0x5a; 1024])?; // two steps, each with 7 bytes of ECC
/// stored[600] ^= 0x80;
/// assert_eq!(stream::recover(&code, &stored, &[])?.positions, [8 * 600]);
/// # Ok::<(), bch::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ByteLayout {
    code: BinaryBch,
}

impl ByteLayout {
    /// Takes as many whole bytes of data as the code has room for.
    ///
    /// # Errors
    /// A code with fewer than eight data bits.
    pub fn new(code: BinaryBch) -> Result<Self, BuildError> {
        check::in_range("the number of data bits", code.k(), 8, usize::MAX)?;
        Ok(Self { code })
    }

    /// The code on bytes.
    pub fn code(&self) -> &BinaryBch {
        &self.code
    }

    /// The bits of a word that are not filler.
    #[inline]
    fn used(&self) -> usize {
        self.k() + self.code.parity_len()
    }

    /// Swaps between the stored order and the order of powers.
    #[inline]
    fn reflect(&self, word: &mut [u8]) {
        if self.code.bit_order().reflected {
            word.chunks_exact_mut(8).for_each(<[u8]>::reverse);
        }
    }

    /// Runs `action` on the code's own word and the filler.
    fn unwrapped<T>(&self, word: &mut [u8], action: impl FnOnce(&mut [u8], &mut [u8]) -> T) -> T {
        self.reflect(word);
        let (inner, filler) = word.split_at_mut(self.used());
        let outcome: T = action(inner, filler);
        self.reflect(word);
        outcome
    }

    #[inline]
    fn padded(&self) -> Padded<&Self> {
        let is_inverted: bool = self.code.bit_order().inverted;
        Padded::new(self, if is_inverted { Padding::OnesInFront } else { Padding::ZerosInFront })
    }
}

impl Code for ByteLayout {
    type Symbol = u8;

    fn n(&self) -> usize {
        self.k() + 8 * self.code.parity_bytes()
    }
    fn k(&self) -> usize {
        self.code.k() / 8 * 8
    }
    #[inline]
    fn d(&self) -> usize {
        self.code.d()
    }
    fn q(&self) -> u32 {
        2
    }
}

impl Encode for ByteLayout {
    #[inline]
    fn encode(&self, word: &mut [u8]) -> Result<(), Error> {
        check::word_len(word.len(), self.n())?;
        check::symbols(&word[..self.k()], 2)?;
        self.unwrapped(word, |inner, filler| {
            filler.fill(self.code.bit_order().inverted.into());
            self.code.encode_shortened(inner)
        })
    }
}

/// Filler bits are ignored, here and in correcting.
impl Detect for ByteLayout {
    #[inline]
    fn is_codeword(&self, word: &[u8]) -> Result<bool, Error> {
        check::received(word, self.n(), 2, &[])?;
        self.unwrapped(&mut word.to_vec(), |inner, _| self.code.is_shortened_codeword(inner))
    }
}

block_code::correct_without_erasures!([] ByteLayout);

impl CorrectErasures for ByteLayout {
    #[inline]
    fn correct_with_erasures_capped(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        check::received(word, self.n(), 2, erasures)?;
        let places =
            erasures.iter().map(|&at| if self.code.bit_order().reflected { at ^ 7 } else { at });
        let erasures: Vec<usize> = places.filter(|&at| at < self.used()).collect();
        self.unwrapped(word, |inner, _| {
            self.code.correct_shortened_with_erasures_capped(inner, &erasures, max_errors)
        })
    }
}

impl Shorten for ByteLayout {
    #[inline]
    fn encode_shortened(&self, word: &mut [u8]) -> Result<(), Error> {
        self.padded().encode_shortened(word)
    }

    #[inline]
    fn is_shortened_codeword(&self, word: &[u8]) -> Result<bool, Error> {
        self.padded().is_shortened_codeword(word)
    }

    #[inline]
    fn correct_shortened_with_erasures_capped(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        self.padded().correct_shortened_with_erasures_capped(word, erasures, max_errors)
    }

    fn as_packed(&self) -> Option<&dyn Packed> {
        Some(self)
    }
}

impl Packed for ByteLayout {
    #[inline]
    fn encode_packed(&self, word: &mut [u8]) -> Result<(), Error> {
        let (data, parity) = word.split_at_mut(word.len().saturating_sub(self.code.parity_bytes()));
        self.code.encode_bytes(data, parity)
    }

    #[inline]
    fn correct_packed(&self, word: &mut [u8], max_errors: usize) -> Result<usize, Error> {
        let (data, parity) = word.split_at_mut(word.len().saturating_sub(self.code.parity_bytes()));
        self.code.correct_bytes(data, parity, max_errors)
    }
}
