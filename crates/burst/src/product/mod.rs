//! The product of two codes: its shape, its encoder, and the contract around its decoders.

mod full_distance;
mod grid;
mod ragged_ends;
mod strategy;

use alloc::{borrow::Cow, vec, vec::Vec};

use block_code::check::in_range;
use block_code::{BlockCode, Code, CorrectErasures, Detect, Encode, Error, check};

use crate::{BuildError, MAX_BLOCK_LEN};
use grid::Grid;
pub use strategy::Strategy;

/// The order in which a block's symbols are sent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Readout {
    /// Row after row.
    #[default]
    Rows,
    /// Along diagonals that wrap around: each symbol is one row down and one column right of the
    /// last, and diagonal j starts at column j of the top row.
    Diagonals,
}

/// Why a block was not corrected. It is as it was.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BlockError {
    /// The call itself was wrong.
    #[error(transparent)]
    Input(#[from] Error),
    /// There is too much damage. Both lists are empty if only the cap on errors was exceeded.
    #[error("too much damage to correct: rows {rows:?} and columns {columns:?} do not check")]
    Uncorrectable {
        /// The rows that were no codewords when decoding stopped.
        rows: Vec<usize>,
        /// The columns that were no codewords then.
        columns: Vec<usize>,
    },
}

/// A block whose rows are words of the inner code `R` and whose columns are words of the outer
/// code `C`. Both must be linear. Decoding works on a copy, so it allocates for a damaged block.
///
/// ```
/// use burst::{Product, prelude::*};
/// use reed_solomon::ReedSolomon;
///
/// let code = Product::new(ReedSolomon::new(12, 8)?, ReedSolomon::new(10, 6)?)?;
/// assert_eq!((code.n(), code.k(), code.d()), (120, 48, 25));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Product<R, C> {
    rows: R,
    columns: C,
    readout: Readout,
    strategy: Strategy,
}

impl<R: BlockCode, C: BlockCode<Symbol = R::Symbol>> Product<R, C> {
    /// The product, read by rows and decoded by [`Strategy::Strongest`].
    ///
    /// # Errors
    /// Different alphabets, or a block longer than [`MAX_BLOCK_LEN`].
    pub fn new(rows: R, columns: C) -> Result<Self, BuildError> {
        if rows.q() != columns.q() {
            return Err(BuildError::Alphabets { rows: rows.q(), columns: columns.q() });
        }
        in_range("the block length", rows.n().saturating_mul(columns.n()), 1, MAX_BLOCK_LEN)?;
        Ok(Self { rows, columns, readout: Readout::Rows, strategy: Strategy::Strongest })
    }

    /// Sets the order in which symbols are sent.
    #[must_use]
    pub fn with_readout(self, readout: Readout) -> Self {
        Self { readout, ..self }
    }

    /// Sets the way to decode.
    #[must_use]
    pub fn with_strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// The inner code.
    pub fn row_code(&self) -> &R {
        &self.rows
    }

    /// The outer code.
    pub fn column_code(&self) -> &C {
        &self.columns
    }

    /// The row-major cell of the symbol sent at a position.
    fn cell(&self, position: usize) -> usize {
        let width: usize = self.rows.n();
        let height: usize = self.columns.n();
        match self.readout {
            Readout::Rows => position,
            Readout::Diagonals => {
                position % height * width + (position / height + position % height) % width
            }
        }
    }

    fn by_rows<'a>(&self, block: &'a [R::Symbol]) -> Cow<'a, [R::Symbol]> {
        let mut cells = Cow::Borrowed(block);
        if self.readout != Readout::Rows {
            block
                .iter()
                .enumerate()
                .for_each(|(position, &symbol)| cells.to_mut()[self.cell(position)] = symbol);
        }
        cells
    }

    fn send(&self, cells: &[R::Symbol], block: &mut [R::Symbol]) {
        match self.readout {
            Readout::Rows => block.copy_from_slice(cells),
            _ => block
                .iter_mut()
                .enumerate()
                .for_each(|(position, symbol)| *symbol = cells[self.cell(position)]),
        }
    }

    fn bad_columns(&self, cells: &[R::Symbol]) -> Result<Vec<usize>, Error> {
        let mut intact = vec![false; self.rows.n()];
        self.columns.check_columns(cells, &mut intact)?;
        Ok((0..intact.len()).filter(|&column| !intact[column]).collect())
    }

    fn bad_rows(&self, cells: &[R::Symbol]) -> impl Iterator<Item = usize> {
        let rows = cells.chunks_exact(self.rows.n()).enumerate();
        rows.filter(|(_, row)| self.rows.is_codeword(row) != Ok(true)).map(|(index, _)| index)
    }

    fn checks(&self, cells: &[R::Symbol]) -> Result<bool, Error> {
        Ok(self.bad_rows(cells).next().is_none() && self.bad_columns(cells)?.is_empty())
    }

    /// As [`CorrectErasures::correct_with_erasures_capped`], with an error that says which rows and
    /// columns failed. Success means that every row and column checks.
    ///
    /// # Errors
    /// As there.
    pub fn correct_block(
        &self,
        block: &mut [R::Symbol],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, BlockError> {
        check::received(block, self.n(), self.q(), erasures)?;
        let received = self.by_rows(block);
        if erasures.is_empty() && self.checks(&received)? {
            return Ok(0);
        }
        let start =
            Grid::new(self, &received, erasures.iter().map(|&position| self.cell(position)));
        let erased = start.erased_cells();
        let cells = strategy::decode(start)?.or_else(|cells| {
            Err(BlockError::Uncorrectable {
                rows: self.bad_rows(&cells).collect(),
                columns: self.bad_columns(&cells)?,
            })
        })?;
        let changed: usize = crate::measures::count_differences(&received, &cells);
        if changed - erased.iter().filter(|&&cell| received[cell] != cells[cell]).count()
            > max_errors
        {
            return Err(BlockError::Uncorrectable { rows: vec![], columns: vec![] });
        }
        self.send(&cells, block);
        Ok(changed)
    }
}

impl<R: BlockCode, C: BlockCode<Symbol = R::Symbol>> Code for Product<R, C> {
    type Symbol = R::Symbol;

    fn n(&self) -> usize {
        self.rows.n() * self.columns.n()
    }
    fn k(&self) -> usize {
        self.rows.k() * self.columns.k()
    }
    fn d(&self) -> usize {
        self.rows.d() * self.columns.d()
    }
    fn q(&self) -> u32 {
        self.rows.q()
    }
}

impl<R: BlockCode, C: BlockCode<Symbol = R::Symbol>> Encode for Product<R, C> {
    fn encode(&self, block: &mut [R::Symbol]) -> Result<(), Error> {
        check::word_len(block.len(), self.n())?;
        check::symbols(&block[..self.k()], self.q())?;
        let width: usize = self.rows.n();
        let data: usize = self.rows.k();
        // All rows move first: a word that was just copied would stall the encoder's loads.
        (1..self.columns.k())
            .rev()
            .for_each(|row| block.copy_within(row * data..(row + 1) * data, row * width));
        block
            .chunks_exact_mut(width)
            .take(self.columns.k())
            .try_for_each(|row| self.rows.encode(row))?;
        self.columns.encode_columns(block, width)?;
        if self.readout != Readout::Rows {
            let cells = block.to_vec();
            self.send(&cells, block);
        }
        Ok(())
    }

    fn extract_message(&self, block: &[R::Symbol], message: &mut [R::Symbol]) -> Result<(), Error> {
        check::word_len(block.len(), self.n())?;
        check::message_len(message.len(), self.k())?;
        let mut data_rows = vec![R::Symbol::default(); self.columns.k() * self.rows.n()];
        crate::Interleaved::new(&self.columns, self.rows.n())?
            .extract_message(&self.by_rows(block), &mut data_rows)?;
        let mut pairs = data_rows
            .chunks_exact(self.rows.n())
            .zip(message.chunks_exact_mut(self.rows.k().max(1)));
        pairs.try_for_each(|(row, part)| self.rows.extract_message(row, part))
    }

    fn starts_with_message(&self) -> bool {
        false
    }
}

impl<R: BlockCode, C: BlockCode<Symbol = R::Symbol>> Detect for Product<R, C> {
    fn is_codeword(&self, block: &[R::Symbol]) -> Result<bool, Error> {
        check::received(block, self.n(), self.q(), &[])?;
        self.checks(&self.by_rows(block))
    }
}

block_code::correct_without_erasures!([R: BlockCode, C: BlockCode<Symbol = R::Symbol>] Product<R, C>);

impl<R: BlockCode, C: BlockCode<Symbol = R::Symbol>> CorrectErasures for Product<R, C> {
    fn correct_with_erasures_capped(
        &self,
        block: &mut [R::Symbol],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        self.correct_block(block, erasures, max_errors).map_err(|error| match error {
            BlockError::Input(error) => error,
            BlockError::Uncorrectable { .. } => Error::Uncorrectable,
        })
    }
}
