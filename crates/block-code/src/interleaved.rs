use crate::columns::{Scratch, gather, scatter, zeroed};
use crate::{BlockCode, Code, CorrectErasures, Detect, Encode, Error, changes, check};

/// The most symbols in an interleaved or product block: 2^26.
pub const MAX_BLOCK_LEN: usize = 1 << 26;

/// A code interleaved to some depth, itself a code.
///
/// Symbol j of a block belongs to codeword j mod depth, so a burst of `depth * t` symbols is always
/// corrected. A cap on errors applies to each column.
///
/// ```
#[doc = include_str!("thrice.md")]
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
        self.walk(block, erasures, max_errors, |_, _| (), &mut tally)?;
        Ok(failed)
    }

    /// Corrects column after column until `report` returns an error. `overwrite` hears of each
    /// position about to change, and its old value.
    fn walk(
        &self,
        block: &mut [C::Symbol],
        erasures: &[usize],
        max_errors: usize,
        mut overwrite: impl FnMut(usize, C::Symbol),
        mut report: impl FnMut(usize, Result<usize, Error>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let n: usize = self.inner.n();
        let depth: usize = self.depth;
        check::received(block, self.n(), self.q(), erasures)?;
        let mut flags: Scratch<bool> = Scratch::new();
        let mut symbols: Scratch<C::Symbol> = Scratch::new();
        let intact = zeroed(&mut flags, depth);
        self.inner.check_columns(block, intact)?;

        let mut by_column = Scratch::new();
        by_column.extend(erasures.iter().map(|&at| (at % depth * n + at / depth) as u32));
        by_column.sort_unstable();
        let mut pending = by_column.iter().map(|&key| key as usize).peekable();
        let mut rows = smallvec::SmallVec::<[usize; 256]>::new();

        for (index, &is_intact) in intact.iter().enumerate() {
            rows.clear();
            while let Some(key) = pending.next_if(|&key| key < (index + 1) * n) {
                rows.push(key - index * n);
            }
            if is_intact && rows.len() < self.inner.d() {
                report(index, Ok(0))?;
                continue;
            }
            let (received, column) = zeroed(&mut symbols, 2 * n).split_at_mut(n);
            gather(block, depth, index, received);
            column.copy_from_slice(received);
            let outcome = self.inner.correct_with_erasures_capped(column, &rows, max_errors);
            for change in changes(received, column) {
                let position = change.position * depth + index;
                overwrite(position, change.received);
                block[position] = change.corrected;
            }
            report(index, outcome)?;
        }
        Ok(())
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

crate::correct_without_erasures!([C: BlockCode] Interleaved<C>);

impl<C: BlockCode> CorrectErasures for Interleaved<C> {
    fn correct_with_erasures_capped(
        &self,
        block: &mut [C::Symbol],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        if self.depth == 1 {
            return self.inner.correct_with_erasures_capped(block, erasures, max_errors);
        }
        let mut undo = Scratch::new();
        let remember = |position: usize, old: C::Symbol| undo.push((position as u32, old));
        let outcome =
            self.walk(block, erasures, max_errors, remember, |_, column| column.map(drop));
        if outcome.is_err() {
            undo.iter().for_each(|&(position, old)| block[position as usize] = old);
        }
        outcome.map(|()| undo.len())
    }
}
