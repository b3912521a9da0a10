use super::rewritten::Rewriting;
use super::with_room;
use crate::{Code, Error, Shorten, check};

/// A code whose parity is sent first, or amid the data. The data keeps its order.
///
/// ```
#[doc = include_str!("../thrice.md")]
/// use block_code::{Masked, Padded, Padding, ParityAt};
///
/// let masked = Masked::parity(Padded::new(Thrice, Padding::None), &[0, 1])?;
/// assert_eq!(ParityAt::new(masked, 0)?.encode_to_vec(&[1])?, [1, 0, 1]);
/// # Ok::<(), block_code::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ParityAt<C> {
    inner: C,
    start: usize,
    /// The inner code's, kept so that no word need ask for it.
    parity_len: usize,
}

impl<C: Shorten> ParityAt<C> {
    /// The parity begins at symbol `start`. In a short word with less data than that, it comes last.
    ///
    /// # Errors
    /// A `start` above k, or a code whose words do not start with their message.
    pub fn new(inner: C, start: usize) -> Result<Self, Error> {
        check::in_range("the start of the parity", start, 0, inner.k())?;
        if !inner.starts_with_message() {
            return Err(Error::Build("its parity can be moved only if it follows the data"));
        }
        Ok(Self { parity_len: inner.parity_len(), inner, start })
    }

    /// The code whose parity comes last.
    pub fn inner(&self) -> &C {
        &self.inner
    }

    fn message_len(&self) -> usize {
        self.inner.k()
    }

    fn leads_with_message(&self) -> bool {
        self.start == self.inner.k()
    }

    /// The data symbols before the parity and after it, in a word of `len` symbols.
    #[inline]
    fn parts(&self, len: usize) -> (usize, usize) {
        let data_len = len - self.parity_len;
        (self.start.min(data_len), data_len.saturating_sub(self.start))
    }
}

/// Copies a word in which the `first` symbols from `start` on change places with all after them.
#[inline]
fn copy_exchanged<S: Copy>(source: &[S], start: usize, first: usize, target: &mut [S]) {
    let end = target.len() - first;
    if start > 0 {
        target[..start].copy_from_slice(&source[..start]);
    }
    target[start..end].copy_from_slice(&source[start + first..]);
    target[end..].copy_from_slice(&source[start..start + first]);
}

impl<C: Shorten> Rewriting<C> for ParityAt<C> {
    fn code(&self) -> &C {
        &self.inner
    }

    #[inline]
    fn to_inner(&self, word: &[C::Symbol], inner: &mut [C::Symbol]) {
        copy_exchanged(word, self.parts(word.len()).0, self.parity_len, inner);
    }

    #[inline]
    fn to_wire(&self, inner: &[C::Symbol], word: &mut [C::Symbol]) {
        let (before, after) = self.parts(word.len());
        copy_exchanged(inner, before, after, word);
    }

    fn inner_position(&self, position: usize, len: usize) -> usize {
        let (before, after) = self.parts(len);
        match position.checked_sub(before) {
            None => position,
            Some(within) if within < self.parity_len => position + after,
            Some(_) => position - self.parity_len,
        }
    }
}

impl<C: Shorten> Shorten for ParityAt<C> {
    fn encode_shortened(&self, word: &mut [C::Symbol]) -> Result<(), Error> {
        with_room(word.len(), |inner| {
            inner.copy_from_slice(word);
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
        check::message_len(message.len(), word.len() - self.parity_len)?;
        let (before, _) = self.parts(word.len());
        message[..before].copy_from_slice(&word[..before]);
        message[before..].copy_from_slice(&word[before + self.parity_len..]);
        Ok(())
    }

    fn min_message_len(&self) -> usize {
        self.inner.min_message_len()
    }

    fn message_start(&self) -> usize {
        if self.start == 0 { self.parity_len } else { 0 }
    }
}

super::whole_words!(ParityAt<C>, Rewriting::mend_many);
