//! Sets of rows, one for each column of a stripe.

use std::ops::{BitOr, Range};

/// A row, and a range of its columns.
pub type Span = (usize, Range<usize>);

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Rows([u64; 4]);

impl Rows {
    pub fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn contains(self, row: usize) -> bool {
        self.0[row / 64] >> (row % 64) & 1 == 1
    }

    pub fn without(self, other: Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at] & !other.0[at]))
    }

    /// Rising.
    pub fn to_vec(self) -> Vec<usize> {
        (0..64 * self.0.len()).filter(|&row| self.contains(row)).collect()
    }

    /// For each column, the rows that have a span over it. The spans of a row do not overlap.
    pub fn by_column(spans: &[Span], columns: usize) -> Vec<Self> {
        // First the rows that start or end at each column, and then their running sums.
        let mut sets = vec![Self::default(); columns + 1];
        for (row, span) in spans {
            for edge in [span.start, span.end] {
                sets[edge].0[row / 64] ^= 1 << (row % 64);
            }
        }
        for column in 1..columns {
            sets[column] =
                Self(std::array::from_fn(|at| sets[column].0[at] ^ sets[column - 1].0[at]));
        }
        sets.truncate(columns);
        sets
    }
}

impl BitOr for Rows {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at] | other.0[at]))
    }
}

impl FromIterator<usize> for Rows {
    fn from_iter<I: IntoIterator<Item = usize>>(rows: I) -> Self {
        let mut set = Self::default();
        rows.into_iter().for_each(|row| set.0[row / 64] |= 1 << (row % 64));
        set
    }
}
