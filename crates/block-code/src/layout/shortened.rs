use super::check_len;
use crate::{Code, Error, Shorten, check};

/// A code whose whole words are the short words of another.
///
/// With [`Padded`](crate::Padded) inside, it puts the missing zeros elsewhere than in front.
///
/// ```
#[doc = include_str!("../thrice.md")]
/// use block_code::{Interleaved, Padded, Padding, Shortened};
///
/// let full = Padded::new(Interleaved::new(Thrice, 2)?, Padding::ZerosAfterData);
/// assert_eq!(Shortened::new(full, 1)?.encode_to_vec(&[1])?, [1, 1, 0, 1, 0]);
/// # Ok::<(), block_code::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Shortened<C> {
    inner: C,
    k: usize,
}

impl<C: Shorten> Shortened<C> {
    /// Leaves `k` data symbols.
    ///
    /// # Errors
    /// More than the code has, or fewer than it takes.
    pub fn new(inner: C, k: usize) -> Result<Self, Error> {
        check::in_range("k", k, inner.min_message_len(), inner.k())?;
        Ok(Self { inner, k })
    }

    /// The longer code.
    pub fn inner(&self) -> &C {
        &self.inner
    }

    fn message_len(&self) -> usize {
        self.k
    }

    fn leads_with_message(&self) -> bool {
        true
    }
}

impl<C: Shorten> Shorten for Shortened<C> {
    fn encode_shortened(&self, word: &mut [C::Symbol]) -> Result<(), Error> {
        check_len(self, word.len())?;
        self.inner.encode_shortened(word)
    }

    fn is_shortened_codeword(&self, word: &[C::Symbol]) -> Result<bool, Error> {
        check_len(self, word.len())?;
        self.inner.is_shortened_codeword(word)
    }

    fn correct_shortened_with_erasures_capped(
        &self,
        word: &mut [C::Symbol],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        check_len(self, word.len())?;
        self.inner.correct_shortened_with_erasures_capped(word, erasures, max_errors)
    }

    fn extract_shortened_message(
        &self,
        word: &[C::Symbol],
        message: &mut [C::Symbol],
    ) -> Result<(), Error> {
        check_len(self, word.len())?;
        self.inner.extract_shortened_message(word, message)
    }

    crate::forward::methods! { |this| &this.inner;
        min_message_len() -> usize;
        message_start() -> usize;
    }
}

super::whole_words!(Shortened<C>, crate::internal::correct_each_word);
