use alloc::vec::Vec;
use core::{fmt, str::FromStr};

use bitvec::prelude::*;

use crate::BuildError;
use crate::bits::{add, format_bits, packed, parse_bits};

/// A matrix over GF(2). As text, its rows are separated by newlines or semicolons.
///
/// ```
/// let matrix: binary_codes::BitMatrix = "110; 011; 101".parse()?;
/// assert_eq!((matrix.shape(), matrix.rank()), ((3, 3), 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BitMatrix {
    /// Each is packed.
    pub(crate) rows: Vec<BitVec>,
    columns: usize,
}

impl BitMatrix {
    /// The matrix with these rows.
    ///
    /// # Errors
    /// [`BuildError::Ragged`] if their lengths differ.
    pub fn from_rows<R: AsRef<BitSlice>>(
        rows: impl IntoIterator<Item = R>,
    ) -> Result<Self, BuildError> {
        let rows: Vec<BitVec> = rows.into_iter().map(|row| packed(row.as_ref())).collect();
        let expected = rows.first().map_or(0, BitVec::len);
        match rows.iter().position(|row| row.len() != expected) {
            Some(row) => Err(BuildError::Ragged { row, expected, actual: rows[row].len() }),
            None => Ok(Self { rows, columns: expected }),
        }
    }

    pub(crate) fn from_fn(
        rows: usize,
        columns: usize,
        entry: impl Fn(usize, usize) -> bool,
    ) -> Self {
        let row =
            |row: usize| packed(&(0..columns).map(|column| entry(row, column)).collect::<BitVec>());
        Self { rows: (0..rows).map(row).collect(), columns }
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows.len(), self.columns)
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &BitSlice> {
        self.rows.iter().map(BitVec::as_bitslice)
    }

    /// Rows turned into columns.
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows.len(), |row, column| self.rows[column][row])
    }

    pub(crate) fn select_columns(&self, columns: &[usize]) -> Self {
        Self::from_fn(self.rows.len(), columns.len(), |row, at| self.rows[row][columns[at]])
    }

    /// The sum of the rows at the given indices.
    pub(crate) fn sum_of(&self, rows: impl IntoIterator<Item = usize>) -> BitVec {
        let mut sum = BitVec::repeat(false, self.columns);
        rows.into_iter().for_each(|row| add(&mut sum, &self.rows[row]));
        sum
    }

    /// The inner product of each row with a word.
    pub(crate) fn times(&self, word: &BitSlice) -> BitVec {
        let word = packed(word);
        let overlap = |row: &BitVec| {
            row.as_raw_slice().iter().zip(word.as_raw_slice()).fold(0, |sum, (a, b)| sum ^ a & b)
        };
        self.rows.iter().map(|row| overlap(row).count_ones() % 2 == 1).collect()
    }

    /// Eliminates row by row. Returns each row's pivot, or `None` for a dependent row, which ends as zero.
    pub(crate) fn eliminate(&mut self) -> Vec<Option<usize>> {
        let count = self.rows.len();
        let step = |index: usize| {
            let row = self.rows[index].clone();
            let pivot = row.first_one()?;
            self.rows.iter_mut().filter(|other| other[pivot]).for_each(|other| add(other, &row));
            self.rows[index] = row;
            Some(pivot)
        };
        (0..count).map(step).collect()
    }

    /// The reduced row echelon form without its zero rows, and its pivot columns.
    pub fn reduced(&self) -> (Self, Vec<usize>) {
        let mut work = self.clone();
        let pivots = work.eliminate();
        let mut rows: Vec<_> = pivots
            .into_iter()
            .zip(work.rows)
            .filter_map(|(pivot, row)| Some((pivot?, row)))
            .collect();
        rows.sort_by_key(|(pivot, _)| *pivot);
        let (pivots, rows) = rows.into_iter().unzip();
        (Self { rows, columns: self.columns }, pivots)
    }

    /// The number of independent rows.
    pub fn rank(&self) -> usize {
        self.reduced().1.len()
    }

    /// A basis of the words orthogonal to every row, with the identity in the non-pivot columns.
    pub(crate) fn null_space(&self) -> Self {
        let (reduced, pivots) = self.reduced();
        let basis = |free: usize| {
            let mut word = BitVec::repeat(false, self.columns);
            word.set(free, true);
            pivots.iter().zip(&reduced.rows).for_each(|(&pivot, row)| word.set(pivot, row[free]));
            word
        };
        let free = (0..self.columns).filter(|column| pivots.binary_search(column).is_err());
        Self { rows: free.map(basis).collect(), columns: self.columns }
    }

    /// Rows and columns both in reverse order.
    pub(crate) fn turned(mut self) -> Self {
        self.rows.reverse();
        self.rows.iter_mut().for_each(|row| row.reverse());
        self
    }
}

impl FromStr for BitMatrix {
    type Err = BuildError;

    fn from_str(text: &str) -> Result<Self, BuildError> {
        parse_bits(&text.replace(';', " "))?;
        let rows = text.split(['\n', ';']).filter(|row| !row.trim().is_empty());
        Self::from_rows(rows.map(parse_bits).collect::<Result<Vec<_>, _>>()?)
    }
}

impl fmt::Display for BitMatrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rows().try_for_each(|row| writeln!(f, "{}", format_bits(row)))
    }
}
