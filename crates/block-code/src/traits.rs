use core::fmt::Debug;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

#[cfg(feature = "alloc")]
use crate::{Change, changes, columns};
use crate::{Error, WordCode, check, internal};

/// An unsigned integer that holds one symbol: `u8`, `u16` or `u32`. Bit codes use `u8` values 0 and 1.
pub trait Symbol:
    Copy + Ord + Default + Debug + Send + Sync + Into<u32> + TryFrom<u32> + 'static
{
}

impl<T> Symbol for T where
    T: Copy + Ord + Default + Debug + Send + Sync + Into<u32> + TryFrom<u32> + 'static
{
}

/// The parameters of a block code.
///
/// ```
#[doc = include_str!("thrice.md")]
/// assert_eq!((Thrice.n(), Thrice.k(), Thrice.d(), Thrice.t()), (3, 1, 3, 1));
/// ```
pub trait Code {
    /// The integer type of one symbol.
    type Symbol: Symbol;

    /// Symbols in a codeword.
    fn n(&self) -> usize;

    /// Symbols in a message.
    fn k(&self) -> usize;

    /// The distance that the decoder works to. For BCH codes the true one may be greater.
    fn d(&self) -> usize;

    /// The size of the alphabet: symbols are below this.
    fn q(&self) -> u32;

    /// Errors that are always corrected.
    fn t(&self) -> usize {
        self.d().saturating_sub(1) / 2
    }

    /// Check symbols in a codeword: n - k.
    fn parity_len(&self) -> usize {
        self.n() - self.k()
    }

    /// The share of a codeword that is message: k / n.
    fn rate(&self) -> f64 {
        self.k() as f64 / self.n() as f64
    }

    /// The same code on integers, which streams then need not unpack.
    #[doc(hidden)]
    fn as_word_code(&self) -> Option<&dyn WordCode> {
        None
    }
}

/// Turns messages into codewords and back.
///
/// ```
#[doc = include_str!("thrice.md")]
/// let mut word = [1, 0, 0];
/// Thrice.encode(&mut word)?;
/// assert_eq!(word, [1, 1, 1]);
/// # Ok::<(), block_code::Error>(())
/// ```
pub trait Encode: Code {
    /// Encodes in place. The message is in the first k of the n symbols; the rest are ignored.
    /// Most codes leave it there and fill in the parity behind it.
    ///
    /// # Errors
    /// A wrong length, or a message symbol outside the alphabet.
    #[doc(alias = "encode_rs")]
    fn encode(&self, word: &mut [Self::Symbol]) -> Result<(), Error>;

    /// Copies the message out of a word, without checking or correcting it.
    ///
    /// # Errors
    /// A wrong length.
    fn extract_message(
        &self,
        word: &[Self::Symbol],
        message: &mut [Self::Symbol],
    ) -> Result<(), Error> {
        check::word_len(word.len(), self.n())?;
        check::message_len(message.len(), self.k())?;
        message.copy_from_slice(&word[..message.len()]);
        Ok(())
    }

    /// Whether every codeword is known to start with its message, so that reading it is free. Codes
    /// that place it elsewhere override both this and [`extract_message`](Self::extract_message).
    fn starts_with_message(&self) -> bool {
        true
    }

    /// Encodes words that lie end to end.
    ///
    /// # Errors
    /// A partial word or a symbol outside the alphabet. No word is encoded then.
    fn encode_many(&self, words: &mut [Self::Symbol]) -> Result<(), Error> {
        internal::encode_each_word(self, words)
    }

    /// Encodes a message into a new codeword.
    ///
    /// # Errors
    /// A wrong length, or a symbol outside the alphabet.
    #[cfg(feature = "alloc")]
    fn encode_to_vec(&self, message: &[Self::Symbol]) -> Result<Vec<Self::Symbol>, Error> {
        check::message_len(message.len(), self.k())?;
        let mut word = message.to_vec();
        word.resize(self.n(), Self::Symbol::default());
        self.encode(&mut word)?;
        Ok(word)
    }

    /// Encodes each column of a block of n rows, `depth` symbols each. The first k rows hold the
    /// messages. Codes override this when they can work across columns.
    ///
    /// # Errors
    /// A wrong length or depth, or a message symbol outside the alphabet.
    #[cfg(feature = "alloc")]
    fn encode_columns(&self, block: &mut [Self::Symbol], depth: usize) -> Result<(), Error> {
        columns::encode_each_column(self, block, depth)
    }
}

/// Tells codewords from other words.
///
/// ```
#[doc = include_str!("thrice.md")]
/// assert!(!Thrice.is_codeword(&[1, 0, 1])?);
/// # Ok::<(), block_code::Error>(())
/// ```
pub trait Detect: Code {
    /// Whether the word is a codeword. Fewer than d errors are always noticed.
    ///
    /// # Errors
    /// A wrong length, or a symbol outside the alphabet.
    #[doc(alias = "is_corrupted")]
    #[doc(alias = "check")]
    fn is_codeword(&self, word: &[Self::Symbol]) -> Result<bool, Error>;

    /// Sets `intact[j]` to whether column j of a block of n rows is a codeword. A column with a
    /// symbol outside the alphabet is none. Codes override this when they can work across columns.
    ///
    /// # Errors
    /// A block that is not n rows of `intact.len()` symbols.
    #[cfg(feature = "alloc")]
    fn check_columns(&self, block: &[Self::Symbol], intact: &mut [bool]) -> Result<(), Error> {
        columns::check_each_column(self, block, intact)
    }
}

/// Corrects errors at unknown places.
///
/// ```
#[doc = include_str!("thrice.md")]
/// let mut word = [1, 0, 1];
/// assert!(Thrice.correct_capped(&mut word, 0).is_err());
/// assert_eq!(Thrice.correct(&mut word)?, 1);
/// assert_eq!(word, [1, 1, 1]);
/// # Ok::<(), block_code::Error>(())
/// ```
pub trait Correct: Code {
    /// Corrects at most `max_errors` errors in place, and returns how many symbols changed.
    ///
    /// # Errors
    /// [`Error::Uncorrectable`], a wrong length, or a symbol outside the alphabet.
    fn correct_capped(&self, word: &mut [Self::Symbol], max_errors: usize) -> Result<usize, Error>;

    /// Corrects in place, and returns how many symbols changed.
    ///
    /// # Errors
    /// As [`correct_capped`](Self::correct_capped).
    #[doc(alias = "decode")]
    #[doc(alias = "decode_rs")]
    #[doc(alias = "repair")]
    #[inline]
    fn correct(&self, word: &mut [Self::Symbol]) -> Result<usize, Error> {
        self.correct_capped(word, usize::MAX)
    }

    /// Corrects words that lie end to end, hands each index and outcome to `report`, and returns
    /// how many words failed. Those stay as they were.
    ///
    /// # Errors
    /// A partial word.
    fn correct_many(
        &self,
        words: &mut [Self::Symbol],
        report: &mut dyn FnMut(usize, Result<usize, Error>),
    ) -> Result<usize, Error> {
        internal::correct_each_word(self, words, report)
    }

    /// Sets `intact[j]` for columns of a block that need no correcting, where that is quicker to
    /// see across the columns.
    #[cfg(feature = "alloc")]
    #[doc(hidden)]
    fn screen_columns(&self, _block: &[Self::Symbol], _intact: &mut [bool]) {}
}

/// Corrects errors together with erasures: symbols known to be unreliable.
///
/// ```
#[doc = include_str!("thrice.md")]
/// let mut word = [0, 0, 1];
/// Thrice.correct_with_erasures(&mut word, &[0, 1])?;
/// assert_eq!(word, [1, 1, 1]);
/// # Ok::<(), block_code::Error>(())
/// ```
pub trait CorrectErasures: Correct {
    /// Restores the erasures and corrects at most `max_errors` errors elsewhere. Returns how many
    /// symbols changed; an erased symbol that held the right value does not count.
    ///
    /// # Errors
    /// Too much damage, a wrong length, an erasure outside the word, or an unerased symbol outside
    /// the alphabet.
    fn correct_with_erasures_capped(
        &self,
        word: &mut [Self::Symbol],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error>;

    /// Corrects e errors and f erasures with 2e + f < d, and returns how many symbols changed.
    ///
    /// # Errors
    /// As [`correct_with_erasures_capped`](Self::correct_with_erasures_capped).
    #[doc(alias = "decode_with_erasures")]
    #[inline]
    fn correct_with_erasures(
        &self,
        word: &mut [Self::Symbol],
        erasures: &[usize],
    ) -> Result<usize, Error> {
        self.correct_with_erasures_capped(word, erasures, usize::MAX)
    }

    /// Corrects, and lists the position and values of each change. Without a heap, keep a copy
    /// and call [`changes`](crate::changes).
    ///
    /// # Errors
    /// As [`correct_with_erasures_capped`](Self::correct_with_erasures_capped).
    #[cfg(feature = "alloc")]
    fn correct_and_list(
        &self,
        word: &mut [Self::Symbol],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<Vec<Change<Self::Symbol>>, Error> {
        let received = columns::Scratch::from_slice(word);
        self.correct_with_erasures_capped(word, erasures, max_errors)?;
        Ok(changes(&received, word).collect())
    }

    /// Restores lost rows of a row-major block with `depth` columns, each column a word. Returns
    /// the number of columns that are wrong elsewhere too; those stay as they were.
    ///
    /// # Errors
    /// A wrong length or depth, a row outside the block, or d rows or more.
    #[cfg(feature = "alloc")]
    fn correct_erased_rows(
        &self,
        block: &mut [Self::Symbol],
        depth: usize,
        rows: &[usize],
    ) -> Result<usize, Error> {
        columns::fill_each_column(self, block, depth, rows)
    }
}

/// A code with every ability, for use as `dyn BlockCode<Symbol = u8>`.
pub trait BlockCode: Encode + Detect + CorrectErasures {}

impl<C: Encode + Detect + CorrectErasures + ?Sized> BlockCode for C {}
