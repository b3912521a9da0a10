use alloc::{vec, vec::Vec};

use gf_core::{Element, Field};

use crate::{PolyError, error::within, slices};

/// The highest power that a constructor or the parser accepts: 2^20.
pub const MAX_DEGREE: usize = 1 << 20;

/// Products take the square of this many steps.
const MAX_POWER_DEGREE: u64 = 1 << 15;

/// A polynomial over a field.
///
/// The operators work on values and references. So that no value makes one panic, a / 0 is 0 and
/// a % 0 is a; [`div_rem`](Self::div_rem) tells that case apart.
///
/// # Panics
/// An operation on two polynomials whose fields differ, unless the right one's is the prime field
/// of the left one's. [`check_field`](Self::check_field) tells beforehand.
///
/// ```
/// use gf_core::Gf;
/// use gf_poly::Poly;
///
/// let field = Gf::<u8>::new(7)?;
/// let parabola = Poly::interpolate(field, &[(0, 6), (1, 0), (2, 3)])?;
/// assert_eq!(parabola.to_string(), "6 + x^2");
/// assert_eq!(parabola.roots(), [1, 6]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Poly<F: Field> {
    field: F,
    /// The last one is not zero.
    coefficients: Vec<F::Element>,
}

fn check_elements<F: Field>(
    field: &F,
    values: impl IntoIterator<Item = F::Element>,
) -> Result<(), PolyError> {
    let q: u32 = field.q();
    match values.into_iter().map(Into::into).find(|&value: &u32| value >= q) {
        Some(value) => Err(PolyError::NotInField { value, q }),
        None => Ok(()),
    }
}

impl<F: Field> Poly<F> {
    /// The polynomial with these coefficients, constant first.
    ///
    /// # Errors
    /// A coefficient that is no element.
    pub fn new(field: F, coefficients: impl Into<Vec<F::Element>>) -> Result<Self, PolyError> {
        let coefficients = coefficients.into();
        check_elements(&field, coefficients.iter().copied())?;
        Ok(Self::zero(field).with(coefficients))
    }

    /// Another polynomial over the same field.
    pub(crate) fn with(&self, mut coefficients: Vec<F::Element>) -> Self {
        coefficients.truncate(
            coefficients.iter().rposition(|&c| c != F::Element::ZERO).map_or(0, |top| top + 1),
        );
        Self { field: self.field.clone(), coefficients }
    }

    /// The zero polynomial.
    pub fn zero(field: F) -> Self {
        Self { field, coefficients: Vec::new() }
    }

    /// The constant 1.
    pub fn one(field: F) -> Self {
        Self { field, coefficients: vec![F::Element::ONE] }
    }

    /// `coefficient` times x^power.
    ///
    /// # Errors
    /// A power above [`MAX_DEGREE`], or a coefficient that is no element.
    pub fn monomial(field: F, coefficient: F::Element, power: usize) -> Result<Self, PolyError> {
        within("the degree", power.max(1) as u64, MAX_DEGREE as u64)?;
        let mut coefficients = vec![F::Element::ZERO; power + 1];
        coefficients[power] = coefficient;
        Self::new(field, coefficients)
    }

    /// x^n - 1.
    ///
    /// # Errors
    /// A power above [`MAX_DEGREE`].
    pub fn x_n_minus_1(field: F, n: usize) -> Result<Self, PolyError> {
        Ok(Self::monomial(field.clone(), F::Element::ONE, n)? - Self::one(field))
    }

    /// The polynomial whose coefficients are the digits of `number` in base q, such as 0x11d.
    pub fn from_integer(field: F, number: u128) -> Self {
        let q = u128::from(field.q());
        let rests = core::iter::successors(Some(number), |rest| Some(rest / q))
            .take_while(|&rest| rest != 0);
        Self {
            coefficients: rests.map(|rest| F::Element::truncate((rest % q) as u32)).collect(),
            field,
        }
    }

    /// The inverse of [`from_integer`](Self::from_integer), if the number fits.
    pub fn to_integer(&self) -> Option<u128> {
        let q = u128::from(self.field.q());
        let mut digits = self.coefficients.iter().rev().map(|&digit| u128::from(digit.into()));
        digits.try_fold(0u128, |number, digit| number.checked_mul(q)?.checked_add(digit))
    }

    /// The product of the factors x - root.
    ///
    /// # Errors
    /// A root that is no element.
    pub fn from_roots(
        field: F,
        roots: impl IntoIterator<Item = F::Element>,
    ) -> Result<Self, PolyError> {
        let roots: Vec<_> = roots.into_iter().collect();
        check_elements(&field, roots.iter().copied())?;
        let mut coefficients = vec![F::Element::ZERO; roots.len() + 1];
        slices::from_roots(&field.borrowed(), roots, &mut coefficients);
        Ok(Self { field, coefficients })
    }

    /// The polynomial of least degree through the points (x, y).
    ///
    /// # Errors
    /// A repeated x, or a value that is no element.
    pub fn interpolate(field: F, points: &[(F::Element, F::Element)]) -> Result<Self, PolyError> {
        check_elements(&field, points.iter().flat_map(|&(x, y)| [x, y]))?;
        let mut sum: Poly<F> = Self::zero(field.clone());
        let mut vanishing: Poly<F> = Self::one(field.clone());
        for &(x, y) in points {
            let weight = field.div(field.sub(y, sum.evaluate(x)), vanishing.evaluate(x));
            sum =
                sum + vanishing.scaled(weight.ok_or(PolyError::RepeatedPoint { value: x.into() })?);
            vanishing = &vanishing * &sum.with(vec![field.neg(x), F::Element::ONE]);
        }
        Ok(sum)
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &F {
        &self.field
    }

    /// Checks that `other` can be the right side of an operation with this polynomial.
    ///
    /// # Errors
    /// [`PolyError::Fields`] if it lies in another field.
    pub fn check_field(&self, other: &Self) -> Result<(), PolyError> {
        Ok(self.field.borrowed().check_includes(other.field.borrowed())?)
    }

    #[track_caller]
    pub(crate) fn assert_field(&self, other: &Self) {
        if let Err(mismatch) = self.check_field(other) {
            panic!("{mismatch}");
        }
    }

    /// The coefficients, constant first, up to the last that is not zero.
    pub fn coefficients(&self) -> &[F::Element] {
        &self.coefficients
    }

    /// The coefficient of x^power.
    pub fn coefficient(&self, power: usize) -> F::Element {
        self.coefficients.get(power).copied().unwrap_or(F::Element::ZERO)
    }

    /// The coefficient of the highest power; zero for the zero polynomial.
    pub fn leading_coefficient(&self) -> F::Element {
        self.coefficients.last().copied().unwrap_or(F::Element::ZERO)
    }

    /// The degree; `None`, which sorts below every degree, for the zero polynomial.
    pub fn degree(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The value at a point.
    pub fn evaluate(&self, point: F::Element) -> F::Element {
        slices::evaluate(&self.field.borrowed(), &self.coefficients, point)
    }

    /// The distinct elements at which the value is zero, in integer order.
    pub fn roots(&self) -> Vec<F::Element> {
        self.field.elements().filter(|&point| self.evaluate(point) == F::Element::ZERO).collect()
    }

    /// The formal derivative.
    #[must_use]
    pub fn derivative(&self) -> Self {
        let terms = self.coefficients.iter().enumerate().skip(1);
        self.with(terms.map(|(power, &c)| self.field.mul(c, self.field.integer(power))).collect())
    }

    /// This polynomial times an element.
    #[must_use]
    pub fn scaled(&self, factor: F::Element) -> Self {
        let mut coefficients = self.coefficients.clone();
        self.field.scale(&mut coefficients, factor);
        self.with(coefficients)
    }

    /// The multiple whose leading coefficient is 1. Zero stays zero.
    #[must_use]
    pub fn monic(&self) -> Self {
        self.field
            .inv(self.leading_coefficient())
            .map_or_else(|| self.clone(), |inverse| self.scaled(inverse))
    }

    /// The coefficients in reverse order: x^degree f(1/x).
    #[must_use]
    pub fn reciprocal(&self) -> Self {
        self.with(self.coefficients.iter().rev().copied().collect())
    }

    /// The remainder modulo x^len.
    #[must_use]
    pub fn truncated(&self, len: usize) -> Self {
        self.with(self.coefficients.iter().take(len).copied().collect())
    }

    /// Quotient and remainder; `None` if the divisor is zero.
    pub fn div_rem(&self, divisor: &Self) -> Option<(Self, Self)> {
        self.assert_field(divisor);
        let field = self.field.borrowed();
        let degree: usize = divisor.degree()?;
        let inverse = field.inv(divisor.leading_coefficient())?;
        // The quotient's coefficients replace those that they cancel.
        let mut work = self.coefficients.clone();
        for top in (degree..work.len()).rev() {
            let factor = field.mul(work[top], inverse);
            work[top] = factor;
            if factor != F::Element::ZERO {
                field.add_scaled(
                    &mut work[top - degree..top],
                    field.neg(factor),
                    &divisor.coefficients,
                );
            }
        }
        let quotient = work.split_off(degree.min(work.len()));
        Some((self.with(quotient), self.with(work)))
    }

    /// This polynomial to a power.
    ///
    /// # Errors
    /// A result whose degree would be above 32,768.
    pub fn pow(&self, exponent: u64) -> Result<Self, PolyError> {
        let degree: u64 = (self.degree().unwrap_or(0) as u64).saturating_mul(exponent);
        within("the degree of the power", degree.max(1), MAX_POWER_DEGREE)?;
        Ok(self.power(exponent, |product| product))
    }

    /// Squares and multiplies, with `reduce` after each product.
    fn power(&self, exponent: u64, reduce: impl Fn(Self) -> Self) -> Self {
        let mut power: Self = reduce(Self::one(self.field.clone()));
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = reduce(&power * &power);
            if exponent >> bit & 1 == 1 {
                power = reduce(&power * self);
            }
        }
        power
    }

    /// This polynomial to a power, modulo another; `None` if that one is zero.
    pub fn pow_mod(&self, exponent: u64, modulus: &Self) -> Option<Self> {
        (!modulus.is_zero()).then(|| self.power(exponent, |product| &product % modulus))
    }

    /// The monic greatest common divisor.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        self.assert_field(other);
        let mut a: Self = self.clone();
        let mut b: Self = self.with(other.coefficients.clone());
        while let Some((_, remainder)) = a.div_rem(&b) {
            (a, b) = (b, remainder);
        }
        a.monic()
    }
}
