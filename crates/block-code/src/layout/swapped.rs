use super::rewritten::Rewriting;
use super::with_room;
use crate::internal::symbol;
use crate::{Code, Error, Shorten, Symbol, check};

/// Another order of the bits in a byte. Each undoes itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Swap {
    /// The lowest bit comes first.
    Bits,
    /// The two halves change places.
    Nibbles,
}

impl Swap {
    /// One byte in the other order.
    #[inline]
    pub const fn of_byte(self, byte: u8) -> u8 {
        match self {
            Self::Bits => byte.reverse_bits(),
            Self::Nibbles => byte.rotate_left(4),
        }
    }

    /// A bit's place in its byte changes by this, bit by bit.
    const fn of_places(self) -> usize {
        match self {
            Self::Bits => 7,
            Self::Nibbles => 4,
        }
    }

    /// Swaps symbols of one or two bytes.
    #[inline(always)]
    fn copy<S: Symbol>(self, source: &[S], target: &mut [S]) {
        const VECTOR: usize = 16;
        let swapped = |given: S| -> S {
            symbol(u32::from_le_bytes(given.into().to_le_bytes().map(|byte| self.of_byte(byte))))
        };
        let (Some(last), Some(end)) =
            (source.last_chunk::<VECTOR>(), target.last_chunk_mut::<VECTOR>())
        else {
            return target.iter_mut().zip(source).for_each(|(slot, &given)| *slot = swapped(given));
        };
        // The last vector overlaps the others, which takes a tenth off the time of a clean word.
        *end = last.map(swapped);
        let whole = source.len() / VECTOR * VECTOR;
        target[..whole].iter_mut().zip(source).for_each(|(slot, &given)| *slot = swapped(given));
    }
}

/// A code whose bytes are sent with their bits in another order. Its symbols are bits, bytes or
/// pairs of bytes.
///
/// A message of whole bytes is sent as it is, so it is the code that sees it swapped. Any other is
/// encoded as it is, and then the whole word is swapped.
///
/// ```
#[doc = include_str!("../thrice.md")]
/// use block_code::{Interleaved, Padded, Padding, Swap, Swapped};
///
/// let three_bytes = Padded::new(Interleaved::new(Thrice, 8)?, Padding::None);
/// let code = Swapped::new(three_bytes, Swap::Bits)?;
/// let mut word = [0; 24];
/// word[1] = 1;
/// assert_eq!(code.correct_and_list(&mut word, &[], 1)?[0].position, 1);
/// # Ok::<(), block_code::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Swapped<C> {
    inner: C,
    swap: Swap,
    /// The symbols that are swapped among each other.
    per_byte: usize,
}

impl<C: Shorten> Swapped<C> {
    /// Short words must be whole bytes too.
    ///
    /// # Errors
    /// Symbols of another size, or a word of bits that is no whole number of bytes.
    pub fn new(inner: C, swap: Swap) -> Result<Self, Error> {
        let per_byte = match inner.q() {
            2 if inner.n().is_multiple_of(8) => 8,
            256 | 65536 => 1,
            _ => return Err(Error::Build("bits can be swapped only in words of whole bytes")),
        };
        Ok(Self { inner, swap, per_byte })
    }

    /// The code with the usual order of bits.
    pub fn inner(&self) -> &C {
        &self.inner
    }

    fn message_len(&self) -> usize {
        self.inner.k()
    }

    /// Whether the message is whole bytes.
    fn leads_with_message(&self) -> bool {
        self.inner.k().is_multiple_of(self.per_byte)
    }
}

impl<C: Shorten> Rewriting<C> for Swapped<C> {
    fn code(&self) -> &C {
        &self.inner
    }

    #[inline]
    fn to_inner(&self, word: &[C::Symbol], inner: &mut [C::Symbol]) {
        match (self.per_byte, self.swap) {
            // With the swap known, these loops go in vectors.
            (1, Swap::Bits) => Swap::Bits.copy(word, inner),
            (1, Swap::Nibbles) => Swap::Nibbles.copy(word, inner),
            _ => (0..word.len()).for_each(|at| inner[at] = word[at ^ self.swap.of_places()]),
        }
    }

    fn inner_position(&self, position: usize, _: usize) -> usize {
        if self.per_byte == 1 { position } else { position ^ self.swap.of_places() }
    }

    #[inline]
    fn check_len(&self, len: usize) -> Result<(), Error> {
        super::check_len(self, len)?;
        if self.per_byte == 1 { Ok(()) } else { check::whole_words(len, 8) }
    }
}

impl<C: Shorten> Shorten for Swapped<C> {
    fn encode_shortened(&self, word: &mut [C::Symbol]) -> Result<(), Error> {
        self.check_len(word.len())?;
        check::symbols(&word[..word.len() - self.parity_len()], self.q())?;
        with_room(word.len(), |inner| {
            match self.leads_with_message() {
                true => self.to_inner(word, inner),
                false => inner.copy_from_slice(word),
            }
            self.inner.encode_shortened(inner)?;
            self.to_wire(inner, word);
            Ok(())
        })
    }

    fn is_shortened_codeword(&self, word: &[C::Symbol]) -> Result<bool, Error> {
        self.is_valid(word)
    }

    fn correct_shortened_with_erasures_capped(
        &self,
        word: &mut [C::Symbol],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        self.mend(word, erasures, max_errors)
    }

    fn extract_shortened_message(
        &self,
        word: &[C::Symbol],
        message: &mut [C::Symbol],
    ) -> Result<(), Error> {
        self.check_len(word.len())?;
        self.with_inner(word, |inner| self.inner.extract_shortened_message(inner, message))?;
        if self.leads_with_message() {
            with_room(message.len(), |swapped| {
                self.to_wire(message, swapped);
                message.copy_from_slice(swapped);
            });
        }
        Ok(())
    }

    fn min_message_len(&self) -> usize {
        if self.leads_with_message() { self.inner.min_message_len() } else { self.k() }
    }

    fn message_start(&self) -> usize {
        self.inner.message_start()
    }
}

super::whole_words!(Swapped<C>, Rewriting::mend_many);
