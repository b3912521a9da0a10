//! Tests and lists of irreducible and primitive polynomials.

use alloc::{vec, vec::Vec};

use gf_core::{Element, Field};

use crate::{Poly, PolyError, error::within};

/// The most candidates, q^degree, that a list is drawn from: 2^20.
pub const MAX_CANDIDATES: u64 = 1 << 20;

const MAX_IRREDUCIBLE_DEGREE: u64 = 512;
const MAX_GROUP_SIZE: u64 = 1 << 48;

fn prime_factors(mut number: u64) -> Vec<u64> {
    let mut primes: Vec<u64> = Vec::new();
    let mut prime: u64 = 2;
    while number > 1 {
        if number.is_multiple_of(prime) {
            primes.push(prime);
            number /= prime;
        } else {
            prime = if prime * prime > number { number } else { prime + 1 };
        }
    }
    primes
}

impl<F: Field> Poly<F> {
    pub(crate) fn x(&self) -> Self {
        self.with(vec![F::Element::ZERO, F::Element::ONE])
    }

    /// Whether the polynomial has a positive degree and no factor of lower positive degree.
    ///
    /// # Errors
    /// A degree above 512.
    pub fn is_irreducible(&self) -> Result<bool, PolyError> {
        let Some(degree @ 1..) = self.degree() else { return Ok(false) };
        within("the degree", degree as u64, MAX_IRREDUCIBLE_DEGREE)?;
        // x^(q^i) - x is the product of the irreducible polynomials whose degree divides i.
        let frobenius = |power: &Self| power.pow_mod(self.field().q().into(), self);
        let mut powers = core::iter::successors(frobenius(&self.x()), frobenius).take(degree / 2);
        Ok(powers.all(|power| (power - self.x()).gcd(self).degree() == Some(0)))
    }

    /// For an irreducible polynomial other than x, the order of its roots: the least e for which
    /// it divides x^e - 1. `None` for any other polynomial.
    ///
    /// # Errors
    /// q^degree above 2^48.
    pub fn order(&self) -> Result<Option<u64>, PolyError> {
        let size = self.residues();
        within("q^degree", size, MAX_GROUP_SIZE)?;
        if self.coefficient(0) == F::Element::ZERO || !self.is_irreducible()? {
            return Ok(None);
        }
        let one = Some(Self::one(self.field().clone()));
        let reduce = |order: u64, prime: u64| {
            if self.x().pow_mod(order / prime, self) == one { order / prime } else { order }
        };
        Ok(Some(prime_factors(size - 1).into_iter().fold(size - 1, reduce)))
    }

    /// Whether the polynomial is irreducible and its roots generate their field.
    ///
    /// # Errors
    /// As [`order`](Self::order).
    pub fn is_primitive(&self) -> Result<bool, PolyError> {
        Ok(self.order()? == Some(self.residues() - 1))
    }

    fn residues(&self) -> u64 {
        u64::from(self.field().q()).saturating_pow(self.degree().unwrap_or(0) as u32)
    }
}

fn monic_polynomials<F: Field>(
    field: F,
    degree: u32,
) -> Result<impl Iterator<Item = Poly<F>>, PolyError> {
    let count = u64::from(field.q()).saturating_pow(degree);
    within("q^degree", count, MAX_CANDIDATES)?;
    Ok((count..2 * count).map(move |number| Poly::from_integer(field.clone(), number.into())))
}

/// The monic irreducible polynomials of a degree, in integer order.
///
/// # Errors
/// More than [`MAX_CANDIDATES`] candidates.
pub fn irreducible_polynomials<F: Field>(
    field: F,
    degree: u32,
) -> Result<impl Iterator<Item = Poly<F>>, PolyError> {
    Ok(monic_polynomials(field, degree)?.filter(|poly| poly.is_irreducible() == Ok(true)))
}

/// The monic primitive polynomials of a degree, in integer order.
///
/// # Errors
/// More than [`MAX_CANDIDATES`] candidates.
pub fn primitive_polynomials<F: Field>(
    field: F,
    degree: u32,
) -> Result<impl Iterator<Item = Poly<F>>, PolyError> {
    Ok(monic_polynomials(field, degree)?.filter(|poly| poly.is_primitive() == Ok(true)))
}
