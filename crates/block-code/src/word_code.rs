use crate::{Error, check};

/// The result of decoding a word held in an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Decoded<M, W = M> {
    /// The message.
    pub message: M,
    /// The corrected word.
    pub codeword: W,
    /// How many bits changed.
    pub changed: u32,
}

impl<M, W> Decoded<M, W> {
    /// Bundles a decoder's result.
    #[inline]
    pub const fn new(message: M, codeword: W, changed: u32) -> Self {
        Self { message, codeword, changed }
    }
}

/// A binary code whose words fit an integer, right-aligned, with the first bit sent highest.
///
/// Implement the six required methods, and [`impl_word_code!`](crate::impl_word_code) supplies the
/// slice traits, erasures included.
///
/// ```
/// # use block_code::{WordCode, impl_word_code, prelude::*};
/// struct Thrice;
///
/// impl WordCode for Thrice {
///     fn word_bits(&self) -> u32 { 3 }
///     fn message_bits(&self) -> u32 { 1 }
///     fn distance(&self) -> u32 { 3 }
///     fn codeword_of(&self, message: u128) -> u128 { 0b111 * message }
///     fn message_of(&self, word: u128) -> u128 { word >> 2 }
///     fn nearest(&self, word: u128) -> Option<u128> { Some(if word.count_ones() > 1 { 7 } else { 0 }) }
/// }
/// impl_word_code!(Thrice);
///
/// assert_eq!(Thrice.correct(&mut [1, 0, 1]), Ok(1));
/// ```
pub trait WordCode {
    /// Bits in a codeword: 1 to 128.
    fn word_bits(&self) -> u32;

    /// Bits in a message.
    fn message_bits(&self) -> u32;

    /// The minimum distance.
    fn distance(&self) -> u32;

    /// The codeword of a message that is known to fit.
    fn codeword_of(&self, message: u128) -> u128;

    /// The message bits of a word, uncorrected.
    fn message_of(&self, word: u128) -> u128;

    /// Whether the highest bits of every codeword are its message. Saying no is always safe.
    fn has_message_first(&self) -> bool {
        false
    }

    /// The codeword within (d - 1) / 2 bits if there is one; otherwise any codeword, or `None`.
    fn nearest(&self, word: u128) -> Option<u128>;

    /// Decodes a word whose erased bits are marked in `erased`, with at most `max_errors` errors
    /// elsewhere.
    ///
    /// # Errors
    /// Too much damage, or a bit set above the word.
    fn decode_with_erasures(
        &self,
        word: u128,
        erased: u128,
        max_errors: usize,
    ) -> Result<Decoded<u128>, Error> {
        check::width(word | erased, self.word_bits())?;
        let erasures = erased.count_ones() as usize;
        let radius = check::radius(self.distance() as usize, erasures, max_errors)?;
        // Filled with zeros or with ones, at most half of the erased bits are wrong.
        let fillings = [word & !erased, word | erased];
        let codeword = fillings[..erasures.min(1) + 1]
            .iter()
            .filter_map(|&filled| self.nearest(filled))
            .find(|codeword| ((codeword ^ word) & !erased).count_ones() as usize <= radius)
            .ok_or(Error::Uncorrectable)?;
        Ok(Decoded::new(self.message_of(codeword), codeword, (codeword ^ word).count_ones()))
    }
}

/// The slice traits in terms of [`WordCode`].
#[allow(missing_docs, clippy::missing_errors_doc)]
pub mod slices {
    use super::WordCode;
    use crate::internal::{pack_byte, unpack_byte};
    use crate::{Error, check};

    fn pack(bits: &[u8]) -> u128 {
        let (head, groups) = bits.as_rchunks::<8>();
        let head: u128 = head.iter().fold(0, |word, &bit| word << 1 | u128::from(bit & 1));
        groups.iter().fold(head, |word, &group| word << 8 | u128::from(pack_byte(group)))
    }

    fn unpack(mut word: u128, bits: &mut [u8]) {
        let (head, groups) = bits.as_rchunks_mut::<8>();
        for group in groups.iter_mut().rev() {
            *group = unpack_byte(word as u8);
            word >>= 8;
        }
        for (shift, bit) in head.iter_mut().rev().enumerate() {
            *bit = word as u8 >> shift & 1;
        }
    }

    pub fn encode(code: &impl WordCode, word: &mut [u8]) -> Result<(), Error> {
        check::word_len(word.len(), code.word_bits() as usize)?;
        let message = &word[..code.message_bits() as usize];
        check::symbols(message, 2)?;
        unpack(code.codeword_of(pack(message)), word);
        Ok(())
    }

    pub fn extract(code: &impl WordCode, word: &[u8], message: &mut [u8]) -> Result<(), Error> {
        check::word_len(word.len(), code.word_bits() as usize)?;
        check::message_len(message.len(), code.message_bits() as usize)?;
        unpack(code.message_of(pack(word)), message);
        Ok(())
    }

    pub fn is_codeword(code: &impl WordCode, word: &[u8]) -> Result<bool, Error> {
        check::received(word, code.word_bits() as usize, 2, &[])?;
        let packed = pack(word);
        Ok(code.codeword_of(code.message_of(packed)) == packed)
    }

    pub fn correct(
        code: &impl WordCode,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        check::received(word, code.word_bits() as usize, 2, erasures)?;
        let erased = erasures.iter().fold(0, |mask, at| mask | 1 << (word.len() - 1 - at));
        let codeword = code.decode_with_erasures(pack(word), erased, max_errors)?.codeword;
        let mut corrected = [0; 128];
        let corrected = &mut corrected[..word.len()];
        unpack(codeword, corrected);
        let changed = crate::changes(word, corrected).count();
        word.copy_from_slice(corrected);
        Ok(changed)
    }
}

/// Implements the slice traits, one bit per `u8`, for a type that implements [`WordCode`].
#[macro_export]
macro_rules! impl_word_code {
    ($code:ty) => {
        const _: () = {
            use $crate::__private::slices;
            type Outcome<T> = ::core::result::Result<T, $crate::Error>;

            impl $crate::Code for $code {
                type Symbol = u8;

                fn n(&self) -> usize {
                    $crate::WordCode::word_bits(self) as usize
                }
                fn k(&self) -> usize {
                    $crate::WordCode::message_bits(self) as usize
                }
                fn d(&self) -> usize {
                    $crate::WordCode::distance(self) as usize
                }
                fn q(&self) -> u32 {
                    2
                }
                fn as_word_code(&self) -> ::core::option::Option<&dyn $crate::WordCode> {
                    ::core::option::Option::Some(self)
                }
            }

            impl $crate::Encode for $code {
                fn encode(&self, word: &mut [u8]) -> Outcome<()> {
                    slices::encode(self, word)
                }
                fn extract_message(&self, word: &[u8], message: &mut [u8]) -> Outcome<()> {
                    slices::extract(self, word, message)
                }
                fn starts_with_message(&self) -> bool {
                    $crate::WordCode::has_message_first(self)
                }
            }

            impl $crate::Detect for $code {
                fn is_codeword(&self, word: &[u8]) -> Outcome<bool> {
                    slices::is_codeword(self, word)
                }
            }

            impl $crate::Correct for $code {
                fn correct_capped(&self, word: &mut [u8], max_errors: usize) -> Outcome<usize> {
                    slices::correct(self, word, &[], max_errors)
                }
            }

            impl $crate::CorrectErasures for $code {
                fn correct_with_erasures_capped(
                    &self,
                    word: &mut [u8],
                    erasures: &[usize],
                    max_errors: usize,
                ) -> Outcome<usize> {
                    slices::correct(self, word, erasures, max_errors)
                }
            }
        };
    };
}
