//! The fast codec for binary narrow-sense codes (section 2.8 of Blaum's notes).
//!
//! The parity is the remainder of the data times x^(n - k), modulo the generator. A received word
//! differs from a codeword by its parity less that remainder, and this difference names the errors.
//! A remainder is held left-aligned in 64-bit words, highest first.

// The forms other than bytes are `#[inline]` throughout, so that only their users compile them.
mod bits;
mod builder;
mod bytes;
mod engine;
mod pieces;
mod symbols;

use core::fmt;

use block_code::{Code, Error};
use gf_core::{Backend, Gf};
use gf_simd::division::shift_register::BitOrder;

pub use builder::BinaryBuilder;
use engine::{Engine, Inline, Prepared};

/// The most errors that a [`BinaryBch`] corrects.
pub const MAX_ERRORS: usize = 256;

/// The most words in a remainder. A code from `Bch::to_binary` may correct twice [`MAX_ERRORS`].
const MAX_WORDS: usize = 128;

/// A binary BCH code whose roots are α to α^2t. From [`BinaryBuilder`]. No call allocates.
///
/// The packed methods take data of any length up to k bits, as a shortened word. The traits of
/// `block-code` take one bit per `u8`, and add erasures.
///
/// ```
/// let code = bch::BinaryBuilder::new(bch::gf_core::Gf::new(32)?, 3).build()?;
/// let mut parity = [0; 2];
/// code.encode_bytes(&[0xab, 0xcd], &mut parity)?;
/// assert_eq!(parity, [0x50, 0xe8]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct BinaryBch {
    k: usize,
    parity_bytes: usize,
    /// What the code is, and the engine of one that has no other.
    inline: Inline,
    prepared: Prepared,
}

impl fmt::Debug for BinaryBch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let BitOrder { reflected, inverted } = self.bit_order();
        let mut fields = f.debug_struct("BinaryBch");
        fields
            .field("n", &self.n())
            .field("k", &self.k)
            .field("t", &self.t())
            .field("field", self.root_field());
        fields.field("reflected", &reflected).field("inverted", &inverted).finish_non_exhaustive()
    }
}

/// Not inlined, so that small codes neither clear nor reserve the stack that large ones need.
#[inline(never)]
fn with_zeros<T: Copy + Default, const N: usize, R>(
    len: usize,
    work: impl FnOnce(&mut [T]) -> R,
) -> R {
    work(&mut [T::default(); N][..len])
}

impl BinaryBch {
    /// The field of the roots.
    pub fn root_field(&self) -> &Gf<u16> {
        &self.inline.field
    }

    /// The bytes of parity in the byte methods. The parity bits come first; the rest is filler.
    #[doc(alias = "ecc_bytes")]
    pub const fn parity_bytes(&self) -> usize {
        self.parity_bytes
    }

    /// The back end in use.
    pub fn backend(&self) -> Backend {
        self.prepared.backend()
    }

    #[inline]
    pub(crate) fn bit_order(&self) -> BitOrder {
        self.inline.order
    }

    #[inline]
    fn engine(&self) -> &dyn Engine {
        self.prepared.engine().map_or(&self.inline, |engine| engine)
    }

    /// [`Engine::remainder`] with no indirect call, which would take as long as a short word does.
    #[inline(always)]
    fn divide(&self, data: &[u8], remainder: &mut [u64]) {
        match self.prepared.engine() {
            Some(engine) => engine.remainder(data, remainder),
            None => self.inline.remainder(data, remainder),
        }
    }

    /// Lends `work` a remainder of zeros.
    #[inline(always)]
    fn with_remainder<R>(&self, work: impl FnOnce(&mut [u64]) -> R) -> R {
        match self.inline.words() {
            1 => work(&mut [0; 1]),
            2 => work(&mut [0; 2]),
            len @ ..=16 => with_zeros::<u64, 16, R>(len, work),
            len => with_zeros::<u64, MAX_WORDS, R>(len, work),
        }
    }

    /// Adds the received parity, as coefficients, to the remainder of the data, and clears the
    /// filler. Returns whether any difference is left.
    #[inline(always)]
    fn differs(&self, remainder: &mut [u64], received: impl Iterator<Item = u64>) -> bool {
        remainder.iter_mut().zip(received).for_each(|(word, received)| *word ^= received);
        remainder[remainder.len() - 1] &= u64::MAX << (64 * remainder.len() - self.parity_len());
        remainder.iter().fold(0, |any, word| any | word) != 0
    }

    /// Finds the errors of a word of `len` bits, and if all lie in it, hands each position to `flip`.
    #[inline(always)]
    fn flip_errors(
        &self,
        difference: &[u64],
        len: usize,
        max_errors: usize,
        mut flip: impl FnMut(usize),
    ) -> Result<usize, Error> {
        let outcome: Option<usize> =
            self.engine().locate(difference, len, max_errors, &mut |locations| {
                locations.iter().for_each(|&location| flip(len - 1 - usize::from(location)));
            });
        outcome.ok_or(Error::Uncorrectable)
    }

    /// The remainder of `len` data bits that are not stored as bytes. `byte` packs some of them,
    /// at most eight, into the low bits of a byte.
    fn divide_unpacked(
        &self,
        len: usize,
        byte: impl Fn(core::ops::Range<usize>) -> u8,
        remainder: &mut [u64],
    ) {
        let order: BitOrder = self.bit_order();
        let bytes: usize = len.div_ceil(8);
        let missing: usize = 8 * bytes - len;
        let stored = |index: usize| match index {
            // The bits before the word are zeros of the code, which for an inverted one are ones.
            0 => byte(0..8 - missing) | ((order.mask() << 8 >> missing) as u8),
            _ => byte(8 * index - missing..8 * index + 8 - missing),
        };
        let divide = |buffer: &mut [u8]| {
            let mut done: usize = 0;
            while done < bytes {
                let piece_len: usize = (bytes - done - 1) % buffer.len() + 1;
                let piece: &mut [u8] = &mut buffer[..piece_len];
                for (index, slot) in (done..).zip(piece.iter_mut()) {
                    *slot = stored(index);
                }
                // The remainder so far lines up with the start of the next piece.
                for (slot, carried) in
                    piece.iter_mut().zip(remainder.iter().flat_map(|word| word.to_be_bytes()))
                {
                    *slot ^= carried;
                }
                if order.reflected {
                    piece.iter_mut().for_each(|slot| *slot = slot.reverse_bits());
                }
                self.divide(piece, remainder);
                done += piece_len;
            }
        };
        match self.inline.words() {
            ..=16 => with_zeros::<u8, 256, ()>(256, divide),
            _ => with_zeros::<u8, { 8 * MAX_WORDS }, ()>(8 * MAX_WORDS, divide),
        }
    }
}
