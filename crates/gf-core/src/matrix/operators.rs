//! Sums, powers, operators and indexing.

use alloc::vec::Vec;
use core::ops::{Add, Index, IndexMut, Mul, Neg, Sub};

use super::{Matrix, MatrixError, same};
use crate::{Element, Field};

impl<F: Field> Matrix<F> {
    fn plus_multiple(&self, factor: F::Element, other: &Self) -> Result<Self, MatrixError> {
        self.field.borrowed().check_includes(other.field.borrowed())?;
        same(self.rows, other.rows)?;
        same(self.columns, other.columns)?;
        let mut sum: Self = self.clone();
        self.field.add_scaled(&mut sum.entries, factor, &other.entries);
        Ok(sum)
    }

    /// This matrix plus another.
    ///
    /// # Errors
    /// Different shapes or fields.
    pub fn add(&self, other: &Self) -> Result<Self, MatrixError> {
        self.plus_multiple(F::Element::ONE, other)
    }

    /// This matrix less another.
    ///
    /// # Errors
    /// Different shapes or fields.
    pub fn sub(&self, other: &Self) -> Result<Self, MatrixError> {
        self.plus_multiple(self.field.neg(F::Element::ONE), other)
    }

    /// This matrix times an element.
    #[must_use]
    pub fn scaled(&self, factor: F::Element) -> Self {
        let mut entries: Vec<F::Element> = self.entries.clone();
        self.field.scale(&mut entries, factor);
        Self { field: self.field.clone(), entries, ..*self }
    }

    /// This matrix to a power.
    ///
    /// # Errors
    /// A matrix that is not square.
    pub fn pow(&self, exponent: u64) -> Result<Self, MatrixError> {
        same(self.rows, self.columns)?;
        let mut power: Self = Self::identity(self.field.clone(), self.rows)?;
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = Self::mul(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = Self::mul(&power, self)?;
            }
        }
        Ok(power)
    }
}

macro_rules! operator {
    ($name:ident, $method:ident) => {
        /// Panics where the method of the same name returns an error.
        impl<F: Field> $name for &Matrix<F> {
            type Output = Matrix<F>;

            #[track_caller]
            fn $method(self, other: Self) -> Matrix<F> {
                match Matrix::$method(self, other) {
                    Ok(result) => result,
                    Err(error) => panic!("{error}"),
                }
            }
        }
    };
}

operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);

impl<F: Field> Neg for &Matrix<F> {
    type Output = Matrix<F>;

    fn neg(self) -> Matrix<F> {
        self.scaled(self.field.neg(F::Element::ONE))
    }
}

/// By row and column. Panics outside the matrix, as slices do.
impl<F: Field> Index<(usize, usize)> for Matrix<F> {
    type Output = F::Element;

    fn index(&self, (row, column): (usize, usize)) -> &F::Element {
        &self.entries[row * self.columns..][..self.columns][column]
    }
}

/// An integer that is no element gives unspecified results, as it does in [`Field`].
impl<F: Field> IndexMut<(usize, usize)> for Matrix<F> {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut F::Element {
        &mut self.entries[row * self.columns..][..self.columns][column]
    }
}
