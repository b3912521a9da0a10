mod walk;

use crate::columns::{Scratch, gather, scatter, zeroed};
use crate::{Error, Padded, Padding, check, prelude::*};
use walk::walk;

/// The most symbols in an interleaved or product block: 2^26.
pub const MAX_BLOCK_LEN: usize = 1 << 26;

/// A code interleaved to some depth, itself a code.
///
/// Symbol j of a block belongs to codeword j mod depth, so a burst of `depth * t` symbols is always
/// corrected. A cap on errors applies to each column.
///
/// ```
#[doc = include_str!("../thrice.md")]
/// let code = block_code::Interleaved::new(Thrice, 2)?;
/// assert_eq!(code.encode_to_vec(&[1, 0])?, [1, 0, 1, 0, 1, 0]);
/// assert_eq!(code.correct(&mut [1, 0, 0, 1, 1, 0])?, 2); // a burst of two
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Interleaved<C> {
    inner: C,
    depth: usize,
}

impl<C: Code> Interleaved<C> {
    /// Interleaves `depth` words of `inner`.
    ///
    /// # Errors
    /// [`Error::Depth`] for zero, or for a block longer than [`MAX_BLOCK_LEN`].
    pub fn new(inner: C, depth: usize) -> Result<Self, Error> {
        let limit = MAX_BLOCK_LEN / inner.n().max(1);
        if depth == 0 || depth > limit {
            return Err(Error::Depth { depth, limit });
        }
        Ok(Self { inner, depth })
    }

    /// The code of each column.
    pub fn inner(&self) -> &C {
        &self.inner
    }

    /// The number of columns.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The longest burst of symbols that is always corrected.
    pub fn burst_len(&self) -> usize {
        self.depth * self.inner.t()
    }
}

impl<C: BlockCode> Interleaved<C> {
    /// Corrects every column that can be, hands each column's index and outcome to `report`, and
    /// returns how many failed. Erasures count in the whole block.
    ///
    /// # Errors
    /// A wrong length, an erasure outside the block, or an unerased symbol outside the alphabet.
    pub fn correct_columns(
        &self,
        block: &mut [C::Symbol],
        erasures: &[usize],
        max_errors: usize,
        mut report: impl FnMut(usize, Result<usize, Error>),
    ) -> Result<usize, Error> {
        let mut failed = 0;
        let mut tally = |index: usize, outcome: Result<usize, Error>| {
            failed += usize::from(outcome.is_err());
            report(index, outcome);
            Ok(())
        };
        let correct = |column: &mut [C::Symbol], rows: &[usize]| {
            self.inner.correct_with_erasures_capped(column, rows, max_errors)
        };
        walk(self, block, erasures, max_errors, correct, |_, _| (), &mut tally)?;
        Ok(failed)
    }
}

impl<C: Code> Code for Interleaved<C> {
    type Symbol = C::Symbol;

    fn n(&self) -> usize {
        self.inner.n() * self.depth
    }
    fn k(&self) -> usize {
        self.inner.k() * self.depth
    }
    fn d(&self) -> usize {
        self.inner.d()
    }
    fn q(&self) -> u32 {
        self.inner.q()
    }
}

impl<C: Encode> Encode for Interleaved<C> {
    fn encode(&self, block: &mut [C::Symbol]) -> Result<(), Error> {
        if self.depth == 1 {
            return self.inner.encode(block);
        }
        self.inner.encode_columns(block, self.depth)
    }

    fn extract_message(&self, block: &[C::Symbol], message: &mut [C::Symbol]) -> Result<(), Error> {
        check::word_len(block.len(), self.n())?;
        check::message_len(message.len(), self.k())?;
        if self.starts_with_message() {
            message.copy_from_slice(&block[..message.len()]);
            return Ok(());
        }
        let mut scratch = Scratch::new();
        let symbols = zeroed(&mut scratch, self.inner.n() + self.inner.k());
        let (column, part) = symbols.split_at_mut(self.inner.n());
        for index in 0..self.depth {
            gather(block, self.depth, index, column);
            self.inner.extract_message(column, part)?;
            scatter(message, self.depth, index, part);
        }
        Ok(())
    }

    fn starts_with_message(&self) -> bool {
        self.inner.starts_with_message()
    }
}

impl<C: Detect> Detect for Interleaved<C> {
    fn is_codeword(&self, block: &[C::Symbol]) -> Result<bool, Error> {
        check::received(block, self.n(), self.q(), &[])?;
        let mut flags = Scratch::new();
        let intact = zeroed(&mut flags, self.depth);
        self.inner.check_columns(block, intact)?;
        Ok(!intact.contains(&false))
    }
}

impl<C: Correct> Interleaved<C> {
    /// Corrects every column, or none.
    fn correct_all(
        &self,
        block: &mut [C::Symbol],
        erasures: &[usize],
        max_errors: usize,
        correct: impl Fn(&mut [C::Symbol], &[usize]) -> Result<usize, Error>,
    ) -> Result<usize, Error> {
        if self.depth == 1 {
            return correct(block, erasures);
        }
        let mut undo = Scratch::new();
        let remember = |position: usize, old: C::Symbol| undo.push((position as u32, old));
        let outcome = walk(self, block, erasures, max_errors, correct, remember, |_, column| {
            column.map(drop)
        });
        if outcome.is_err() {
            undo.iter().for_each(|&(position, old)| block[position as usize] = old);
        }
        outcome.map(|()| undo.len())
    }
}

impl<C: Correct> Correct for Interleaved<C> {
    fn correct_capped(&self, block: &mut [C::Symbol], max_errors: usize) -> Result<usize, Error> {
        self.correct_all(block, &[], max_errors, |column, _| {
            self.inner.correct_capped(column, max_errors)
        })
    }
}

impl<C: CorrectErasures> CorrectErasures for Interleaved<C> {
    fn correct_with_erasures_capped(
        &self,
        block: &mut [C::Symbol],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        self.correct_all(block, erasures, max_errors, |column, rows| {
            self.inner.correct_with_erasures_capped(column, rows, max_errors)
        })
    }
}

/// A short block lacks zeros at its start. For other fillings, wrap it in [`Padded`].
impl<C: BlockCode> Shorten for Interleaved<C> {
    fn encode_shortened(&self, block: &mut [C::Symbol]) -> Result<(), Error> {
        Padded::new(self, Padding::ZerosInFront).encode_shortened(block)
    }

    fn is_shortened_codeword(&self, block: &[C::Symbol]) -> Result<bool, Error> {
        Padded::new(self, Padding::ZerosInFront).is_shortened_codeword(block)
    }

    fn correct_shortened_with_erasures_capped(
        &self,
        block: &mut [C::Symbol],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        Padded::new(self, Padding::ZerosInFront)
            .correct_shortened_with_erasures_capped(block, erasures, max_errors)
    }

    fn min_message_len(&self) -> usize {
        Padded::new(self, Padding::ZerosInFront).min_message_len()
    }
}
