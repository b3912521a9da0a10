//! The seam between a code and the ways to compute it.
//!
//! A public type checks its arguments and holds one engine, chosen when it is built. An engine
//! knows the field and the generator, and takes words of any length that the code allows.

pub mod inline;
#[cfg(feature = "words")]
pub mod prepared;

use block_code::Error;

/// Every argument has been checked: a word has some data and all its parity, its symbols are in the
/// alphabet, and its erasures lie in it, though in any order and perhaps repeated.
pub trait Engine<E> {
    /// The number of parity symbols.
    fn parity_len(&self) -> usize;

    /// Overwrites the parity.
    fn encode(&self, data: &[E], parity: &mut [E]);

    fn is_codeword(&self, word: &[E]) -> bool;

    /// Returns how many symbols changed. After an error, none has.
    fn correct_split(
        &self,
        data: &mut [E],
        parity: &mut [E],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error>;

    /// As [`correct_split`](Self::correct_split), for a word in one piece.
    #[inline]
    fn correct(
        &self,
        word: &mut [E],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        let (data, parity) = word.split_at_mut(word.len() - self.parity_len());
        self.correct_split(data, parity, erasures, max_errors)
    }
}
