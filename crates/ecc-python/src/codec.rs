//! One interface to codes on symbols and codes on bytes.

use std::sync::Arc;

use bch::BinaryBch;
use block_code::internal::{flipped_bits, packed, unpacked};
use block_code::{Code as _, Error, Shorten, Symbol, changes, check};

use crate::arrays::Item;

/// What Python needs of a code, on words of any length.
pub trait Codec<S>: Send + Sync {
    /// The symbols in a whole word, and those of them that are parity.
    fn lengths(&self) -> (usize, usize);

    fn min_message_len(&self) -> usize;

    fn encode(&self, word: &mut [S]) -> Result<(), Error>;

    fn correct(&self, word: &mut [S], erasures: &[usize], cap: usize) -> Result<usize, Error>;

    fn is_codeword(&self, word: &[S]) -> Result<bool, Error>;

    fn extract(&self, word: &[S], message: &mut [S]) -> Result<(), Error>;

    fn positions(&self, received: &[S], corrected: &[S]) -> Vec<usize>;
}

pub struct OnSymbols<C>(pub C);

impl<C: Shorten + Send + Sync> Codec<C::Symbol> for OnSymbols<C> {
    fn lengths(&self) -> (usize, usize) {
        (self.0.n(), self.0.parity_len())
    }

    fn min_message_len(&self) -> usize {
        self.0.min_message_len()
    }

    fn encode(&self, word: &mut [C::Symbol]) -> Result<(), Error> {
        self.0.encode_shortened(word)
    }

    fn correct(
        &self,
        word: &mut [C::Symbol],
        erasures: &[usize],
        cap: usize,
    ) -> Result<usize, Error> {
        self.0.correct_shortened_with_erasures_capped(word, erasures, cap)
    }

    fn is_codeword(&self, word: &[C::Symbol]) -> Result<bool, Error> {
        self.0.is_shortened_codeword(word)
    }

    fn extract(&self, word: &[C::Symbol], message: &mut [C::Symbol]) -> Result<(), Error> {
        self.0.extract_shortened_message(word, message)
    }

    fn positions(&self, received: &[C::Symbol], corrected: &[C::Symbol]) -> Vec<usize> {
        changes(received, corrected).map(|change| change.position).collect()
    }
}

/// The data bytes, then those of the ECC.
impl Codec<u8> for BinaryBch {
    fn lengths(&self) -> (usize, usize) {
        (self.k() / 8 + self.parity_bytes(), self.parity_bytes())
    }

    fn min_message_len(&self) -> usize {
        1
    }

    fn encode(&self, word: &mut [u8]) -> Result<(), Error> {
        let (data, parity) = word.split_at_mut(word.len() - self.parity_bytes());
        self.encode_bytes(data, parity)
    }

    fn correct(&self, word: &mut [u8], erasures: &[usize], cap: usize) -> Result<usize, Error> {
        check::in_range("for BCH, the number of erasures", erasures.len(), 0, 0)?;
        let (data, parity) = word.split_at_mut(word.len() - self.parity_bytes());
        self.correct_bytes(data, parity, cap)
    }

    fn is_codeword(&self, word: &[u8]) -> Result<bool, Error> {
        Ok(Codec::correct(self, &mut word.to_vec(), &[], 0).is_ok())
    }

    fn extract(&self, word: &[u8], message: &mut [u8]) -> Result<(), Error> {
        message.copy_from_slice(&word[..message.len()]);
        Ok(())
    }

    fn positions(&self, received: &[u8], corrected: &[u8]) -> Vec<usize> {
        flipped_bits(received, corrected).collect()
    }
}

/// A code on bits, as one on their bytes. Erasures and positions count bits.
pub struct Packed<C>(pub C);

fn as_bits<R>(bytes: &mut [u8], work: impl FnOnce(&mut [u8]) -> R) -> R {
    let mut bits = unpacked(bytes);
    let outcome = work(&mut bits);
    bytes.copy_from_slice(&packed(&bits));
    outcome
}

impl<C: Shorten<Symbol = u8> + Send + Sync> Codec<u8> for Packed<C> {
    fn lengths(&self) -> (usize, usize) {
        (self.0.n() / 8, self.0.parity_len() / 8)
    }

    fn min_message_len(&self) -> usize {
        self.0.min_message_len().div_ceil(8)
    }

    fn encode(&self, word: &mut [u8]) -> Result<(), Error> {
        as_bits(word, |bits| self.0.encode_shortened(bits))
    }

    fn correct(&self, word: &mut [u8], erasures: &[usize], cap: usize) -> Result<usize, Error> {
        as_bits(word, |bits| self.0.correct_shortened_with_erasures_capped(bits, erasures, cap))
    }

    fn is_codeword(&self, word: &[u8]) -> Result<bool, Error> {
        self.0.is_shortened_codeword(&unpacked(word))
    }

    fn extract(&self, word: &[u8], message: &mut [u8]) -> Result<(), Error> {
        as_bits(message, |bits| self.0.extract_shortened_message(&unpacked(word), bits))
    }

    fn positions(&self, received: &[u8], corrected: &[u8]) -> Vec<usize> {
        flipped_bits(received, corrected).collect()
    }
}

pub enum AnyCodec {
    Narrow(Arc<dyn Codec<u8>>),
    Wide(Arc<dyn Codec<u16>>),
}

/// The symbol types of codes.
pub trait Width: Item + Symbol + gf_core::Element {
    fn any(codec: Arc<dyn Codec<Self>>) -> AnyCodec;
}

impl Width for u8 {
    fn any(codec: Arc<dyn Codec<u8>>) -> AnyCodec {
        AnyCodec::Narrow(codec)
    }
}

impl Width for u16 {
    fn any(codec: Arc<dyn Codec<u16>>) -> AnyCodec {
        AnyCodec::Wide(codec)
    }
}
