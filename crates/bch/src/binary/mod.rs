//! The fast codec for binary narrow-sense codes.
//!
//! A remainder is held left-aligned in 64-bit words, highest first. Working space comes in three
//! sizes, so that small codes neither clear nor reserve the stack that large ones need.

mod builder;
mod bytes;
#[cfg(feature = "alloc")]
mod kernels;
mod symbols;

use block_code::Error;
use cyclic::algebraic::Decoder;
use gf_core::{Backend, Field, Gf};

pub use builder::BinaryBuilder;

/// The most errors that a [`BinaryBch`] corrects.
pub const MAX_ERRORS: usize = 256;

const MAX_WORDS: usize = MAX_ERRORS / 4;

/// Calls a method whose const parameter is the number of words that the code needs.
macro_rules! sized {
    ($code:ident . $method:ident ($($argument:expr),*)) => {
        match $code.decoder.roots().count / 2 {
            ..=8 => $code.$method::<2>($($argument),*),
            9..=64 => $code.$method::<16>($($argument),*),
            _ => $code.$method::<{ super::MAX_WORDS }>($($argument),*),
        }
    };
}
use sized;

/// A binary BCH code whose roots are α to α^2t. From [`BinaryBuilder`]. No call allocates.
///
/// The packed methods take data of any length up to k bits, as a shortened word. The traits of
/// `block-code` take whole words of one bit per `u8`, and add erasures.
///
/// ```
/// let code = bch::BinaryBuilder::new(bch::gf_core::Gf::new(32)?, 3).build()?;
/// let mut parity = [0; 2];
/// code.encode_bytes(&[0xab, 0xcd], &mut parity)?;
/// assert_eq!(parity, [0x50, 0xe8]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct BinaryBch {
    decoder: Decoder<Gf<u16>>,
    /// Without its leading one.
    generator: [u64; MAX_WORDS],
    parity_bytes: usize,
    reflected: bool,
    inverted: bool,
    #[cfg(feature = "alloc")]
    kernels: Option<kernels::Kernels>,
}

impl BinaryBch {
    /// The field of the roots.
    pub fn root_field(&self) -> &Gf<u16> {
        self.decoder.field()
    }

    /// The generator polynomial.
    #[cfg(feature = "alloc")]
    pub fn generator(&self) -> gf_poly::BinaryPoly {
        let words = self.generator[..self.words()].iter().rev().copied().chain([1]);
        let power = |exponent: usize| gf_poly::BinaryPoly::from(1 << exponent);
        gf_poly::BinaryPoly::from_words(words.collect::<alloc::vec::Vec<_>>())
            / power(64 * self.words() - self.degree())
    }

    /// The bytes of parity in the byte methods. The parity bits come first; the rest is filler.
    pub fn parity_bytes(&self) -> usize {
        self.parity_bytes
    }

    /// The back end in use.
    pub fn backend(&self) -> Backend {
        #[cfg(feature = "alloc")]
        if let Some(kernels) = &self.kernels {
            return kernels.backend;
        }
        Backend::Reference
    }

    #[inline]
    fn degree(&self) -> usize {
        self.decoder.n() - self.decoder.k()
    }

    #[inline]
    fn words(&self) -> usize {
        self.degree().div_ceil(64)
    }

    /// The parity, with any filler bits, of data given as bytes in the order of their powers.
    /// `bits` is its length: the first byte may be partial.
    fn parity_of<const W: usize>(&self, bytes: impl Iterator<Item = u8>, bits: usize) -> [u64; W] {
        // An inverted code is the plain one on complemented data and parity.
        let (flip, partial) = (if self.inverted { 0xff } else { 0 }, 0xff >> ((8 - bits % 8) % 8));
        let bytes = bytes
            .enumerate()
            .map(|(at, byte)| (byte ^ flip) & if at == 0 { partial } else { 0xff });
        let mut remainder = [0; W];
        self.divide(bytes, &mut remainder[..self.words()]);
        remainder.map(|word| if self.inverted { !word } else { word })
    }

    fn divide(&self, bytes: impl Iterator<Item = u8>, remainder: &mut [u64]) {
        #[cfg(feature = "alloc")]
        if let Some(kernels) = &self.kernels {
            return kernels.divide(bytes, self.reflected, remainder);
        }
        for byte in bytes {
            remainder[0] ^= u64::from(byte) << 56;
            for _ in 0..8 {
                gf_simd::times_x(remainder, &self.generator);
            }
        }
    }

    /// Turns the computed parity into its difference from the received one. True if that is zero.
    #[inline]
    fn subtract(&self, parity: &mut [u64], received: impl Iterator<Item = u64>) -> bool {
        let parity = &mut parity[..self.words()];
        parity.iter_mut().zip(received).for_each(|(word, received)| *word ^= received);
        parity[parity.len() - 1] &= u64::MAX << (64 * parity.len() - self.degree());
        parity.iter().fold(0, |any, word| any | word) == 0
    }

    fn odd_syndromes(&self, difference: &[u64], syndromes: &mut [u16]) {
        #[cfg(feature = "alloc")]
        if let Some(kernels) = &self.kernels {
            return kernels.odd_syndromes(difference, syndromes);
        }
        for at in (0..self.degree()).filter(|at| difference[at / 64] << (at % 64) >> 63 == 1) {
            for (index, syndrome) in syndromes.iter_mut().enumerate().step_by(2) {
                *syndrome ^= self.root_field().exp(((index + 1) * (self.degree() - 1 - at)) as u32);
            }
        }
    }

    /// Finds the errors of a word of `len` bits, and if all lie in it, flips each.
    #[inline(never)]
    fn flip_errors<const W: usize>(
        &self,
        difference: &[u64; W],
        len: usize,
        max_errors: usize,
        flip: &mut dyn FnMut(usize),
    ) -> Result<usize, Error> {
        let mut scratch = [[0; 33]; W];
        let (syndromes, scratch) =
            scratch.as_flattened_mut().split_at_mut(self.decoder.roots().count);
        self.odd_syndromes(&difference[..self.words()], syndromes);
        let field = self.root_field().borrowed();
        for half in 0..syndromes.len() / 2 {
            syndromes[2 * half + 1] = field.mul(syndromes[half], syndromes[half]);
        }
        let (positions, missing) =
            (self.decoder.bit_errors(syndromes, len, max_errors, scratch)?, self.decoder.n() - len);
        Ok(positions.map(|position| flip(position - missing)).count())
    }
}
