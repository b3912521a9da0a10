mod operators;

use alloc::vec::Vec;
use core::fmt;

use crate::{Element, Field, FieldMismatch};

/// The most entries in a matrix: 2^26.
pub const MAX_MATRIX_ENTRIES: usize = 1 << 26;

/// Why a matrix could not be built or an operation not done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MatrixError {
    /// A row differs in length from the first.
    #[error("row {row} has {actual} entries, but the first has {expected}")]
    Ragged {
        /// The row, from 0.
        row: usize,
        /// The length of the first row.
        expected: usize,
        /// The length of this row.
        actual: usize,
    },
    /// An entry is no element.
    #[error("the entry in row {row}, column {column} is not in the field")]
    NotInField {
        /// The row, from 0.
        row: usize,
        /// The column, from 0.
        column: usize,
    },
    /// Two sizes that must be equal are not.
    #[error("the operation needs a dimension of {expected}, but it is {actual}")]
    Dimension {
        /// The size needed.
        expected: usize,
        /// The size found.
        actual: usize,
    },
    /// The matrix would be too large.
    #[error("{rows} x {columns} entries are more than the limit of {MAX_MATRIX_ENTRIES}")]
    TooLarge {
        /// The rows asked for.
        rows: usize,
        /// The columns asked for.
        columns: usize,
    },
    /// The matrix has no inverse.
    #[error("the matrix is singular")]
    Singular,
    /// The system has no solution.
    #[error("the equations contradict each other")]
    Inconsistent,
    /// Two matrices lie in different fields.
    #[error(transparent)]
    Fields(#[from] FieldMismatch),
}

/// A dense matrix over a field. References take the operators `+`, `-` and `*`.
///
/// ```
/// use gf_core::{Gf, Matrix};
///
/// let matrix = Matrix::from_rows(Gf::<u8>::new(7)?, [[1, 2], [3, 4]])?;
/// assert_eq!(matrix.determinant()?, 5);
/// assert_eq!(matrix.solve(&[5, 4])?, [1, 2]);
/// assert_eq!((&matrix * &matrix.inverse()?)[(0, 0)], 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix<F: Field> {
    field: F,
    rows: usize,
    columns: usize,
    entries: Vec<F::Element>,
}

fn same(expected: usize, actual: usize) -> Result<(), MatrixError> {
    if expected == actual { Ok(()) } else { Err(MatrixError::Dimension { expected, actual }) }
}

impl<F: Field> Matrix<F> {
    /// The matrix with the entries `entry(row, column)`.
    ///
    /// # Errors
    /// Too many entries, or one that is no element.
    pub fn from_fn(
        field: F,
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> F::Element,
    ) -> Result<Self, MatrixError> {
        if rows.max(1).saturating_mul(columns.max(1)) > MAX_MATRIX_ENTRIES {
            return Err(MatrixError::TooLarge { rows, columns });
        }
        let entries: Vec<_> =
            (0..rows * columns).map(|at| entry(at / columns, at % columns)).collect();
        match entries.iter().position(|&entry| !field.contains(entry)) {
            Some(at) => Err(MatrixError::NotInField { row: at / columns, column: at % columns }),
            None => Ok(Self { field, rows, columns, entries }),
        }
    }

    /// The matrix with these rows.
    ///
    /// # Errors
    /// As [`from_fn`](Self::from_fn), or rows of different lengths.
    pub fn from_rows<R: AsRef<[F::Element]>>(
        field: F,
        rows: impl IntoIterator<Item = R>,
    ) -> Result<Self, MatrixError> {
        let rows: Vec<R> = rows.into_iter().collect();
        let expected = rows.first().map_or(0, |row| row.as_ref().len());
        if let Some(row) = rows.iter().position(|row| row.as_ref().len() != expected) {
            return Err(MatrixError::Ragged { row, expected, actual: rows[row].as_ref().len() });
        }
        Self::from_fn(field, rows.len(), expected, |row, column| rows[row].as_ref()[column])
    }

    /// The identity matrix.
    ///
    /// # Errors
    /// Too many entries.
    pub fn identity(field: F, size: usize) -> Result<Self, MatrixError> {
        Self::from_fn(field, size, size, |row, column| F::Element::truncate((row == column).into()))
    }

    /// The matrix whose row i holds the points to the power i.
    ///
    /// # Errors
    /// Too many entries, or a point that is no element.
    pub fn vandermonde(field: F, points: &[F::Element], rows: usize) -> Result<Self, MatrixError> {
        Self::from_rows(field.clone(), [points])?;
        Self::from_fn(field.clone(), rows, points.len(), |row, column| {
            field.pow(points[column], row as u32)
        })
    }

    /// The field of the entries.
    pub fn field(&self) -> &F {
        &self.field
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[F::Element]> {
        (0..self.rows).map(|row| &self.entries[row * self.columns..][..self.columns])
    }

    /// Rows turned into columns.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let entries =
            (0..self.entries.len()).map(|at| self[(at % self.rows, at / self.rows)]).collect();
        Self { field: self.field.clone(), rows: self.columns, columns: self.rows, entries }
    }

    /// This matrix times another.
    ///
    /// # Errors
    /// Shapes or fields that do not fit, or too many entries.
    pub fn mul(&self, other: &Self) -> Result<Self, MatrixError> {
        self.field.borrowed().check_includes(other.field.borrowed())?;
        same(self.columns, other.rows)?;
        let mut product =
            Self::from_fn(self.field.clone(), self.rows, other.columns, |_, _| F::Element::ZERO)?;
        for (sum, factors) in product.entries.chunks_mut(other.columns.max(1)).zip(self.rows()) {
            for (&factor, row) in factors.iter().zip(other.rows()) {
                self.field.add_scaled(sum, factor, row);
            }
        }
        Ok(product)
    }

    /// This matrix times a column vector.
    ///
    /// # Errors
    /// A vector of the wrong length.
    pub fn mul_vector(&self, vector: &[F::Element]) -> Result<Vec<F::Element>, MatrixError> {
        same(self.columns, vector.len())?;
        Ok(self.rows().map(|row| self.field.dot(row, vector)).collect())
    }

    /// Gauss-Jordan elimination. Returns the pivot columns and the product of the pivots, signed.
    fn eliminate(&mut self) -> (Vec<usize>, F::Element) {
        let field: F = self.field.clone();
        let width: usize = self.columns;
        let mut pivots: Vec<usize> = Vec::new();
        let mut determinant: F::Element = F::Element::ONE;
        for column in 0..width {
            let top = pivots.len();
            let invertible =
                |row: usize| field.inv(self[(row, column)]).map(|inverse| (row, inverse));
            let Some((found, inverse)) = (top..self.rows).find_map(invertible) else { continue };
            if found != top {
                (0..width).for_each(|at| self.entries.swap(top * width + at, found * width + at));
                determinant = field.neg(determinant);
            }
            let (above, rest) = self.entries.split_at_mut(top * width);
            let (pivot, below) = rest.split_at_mut(width);
            determinant = field.mul(determinant, pivot[column]);
            field.scale(pivot, inverse);
            for row in above.chunks_mut(width).chain(below.chunks_mut(width)) {
                field.add_scaled(row, field.neg(row[column]), pivot);
            }
            pivots.push(column);
        }
        (pivots, determinant)
    }

    /// The reduced row echelon form, and its pivot columns.
    pub fn reduced(&self) -> (Self, Vec<usize>) {
        let mut reduced = self.clone();
        let (pivots, _) = reduced.eliminate();
        (reduced, pivots)
    }

    /// The number of independent rows.
    pub fn rank(&self) -> usize {
        self.reduced().1.len()
    }

    /// The determinant.
    ///
    /// # Errors
    /// A matrix that is not square.
    pub fn determinant(&self) -> Result<F::Element, MatrixError> {
        same(self.rows, self.columns)?;
        let (pivots, determinant) = self.clone().eliminate();
        Ok(if pivots.len() == self.rows { determinant } else { F::Element::ZERO })
    }

    /// Reduces this matrix with `extra` more columns on its right.
    fn reduced_beside(
        &self,
        extra: usize,
        entry: impl Fn(usize, usize) -> F::Element,
    ) -> Result<(Self, Vec<usize>), MatrixError> {
        let joined = |row: usize, column: usize| match column.checked_sub(self.columns) {
            Some(column) => entry(row, column),
            None => self[(row, column)],
        };
        Ok(Self::from_fn(self.field.clone(), self.rows, self.columns + extra, joined)?.reduced())
    }

    /// The inverse.
    ///
    /// # Errors
    /// A matrix that is singular or not square.
    pub fn inverse(&self) -> Result<Self, MatrixError> {
        let size = self.rows;
        same(size, self.columns)?;
        let (reduced, pivots) =
            self.reduced_beside(size, |row, column| F::Element::truncate((row == column).into()))?;
        if pivots.last().is_some_and(|&last| last >= size) {
            return Err(MatrixError::Singular);
        }
        Self::from_fn(self.field.clone(), size, size, |row, column| reduced[(row, size + column)])
    }

    /// A vector x with A x = `target`. Free unknowns are zero.
    ///
    /// # Errors
    /// A target of the wrong length, or a system with no solution.
    pub fn solve(&self, target: &[F::Element]) -> Result<Vec<F::Element>, MatrixError> {
        same(self.rows, target.len())?;
        let (reduced, pivots) = self.reduced_beside(1, |row, _| target[row])?;
        let mut solution = alloc::vec![F::Element::ZERO; self.columns];
        for (row, pivot) in pivots.into_iter().enumerate() {
            *solution.get_mut(pivot).ok_or(MatrixError::Inconsistent)? =
                reduced[(row, self.columns)];
        }
        Ok(solution)
    }

    /// A matrix whose rows are a basis of the vectors x with A x = 0.
    ///
    /// # Errors
    /// Too many entries.
    pub fn null_space(&self) -> Result<Self, MatrixError> {
        let (reduced, pivots) = self.reduced();
        let free: Vec<usize> =
            (0..self.columns).filter(|column| pivots.binary_search(column).is_err()).collect();
        Self::from_fn(self.field.clone(), free.len(), self.columns, |row, column| {
            match pivots.binary_search(&column) {
                Ok(pivot) => self.field.neg(reduced[(pivot, free[row])]),
                Err(_) => F::Element::truncate((column == free[row]).into()),
            }
        })
    }
}

impl<F: Field> fmt::Display for Matrix<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = (self.field.q() - 1).ilog10() as usize + 1;
        for row in self.rows() {
            for (column, entry) in row.iter().enumerate() {
                write!(f, "{}{entry:width$}", if column > 0 { " " } else { "" })?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
