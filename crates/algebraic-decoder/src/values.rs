//! The values of the errors, by Forney's formula (section 2.5 of Blaum's notes).
//!
//! With the evaluator Ω = Λ S modulo x^degree, the error with the locator X is
//! -X^(1 - first) Ω(1/X) / Λ'(1/X).

use gf_core::{Element, Field};
use gf_poly::slices::product_coefficient;

use crate::logs::{add_logs, power, scaled};

/// Writes Ω, which has as many terms as the locator has roots.
#[inline]
pub fn fill_evaluator<F: Field>(
    field: &F,
    locator: &[F::Element],
    syndromes: &[F::Element],
    evaluator: &mut [F::Element],
) {
    for (power, coefficient) in evaluator.iter_mut().enumerate() {
        *coefficient = product_coefficient(field, locator, syndromes, power);
    }
}

/// Turns the locator into its derivative, which has as many terms as the evaluator.
#[inline]
pub fn differentiate<'a, F: Field>(
    field: &F,
    locator: &'a mut [F::Element],
) -> &'a mut [F::Element] {
    for (power, term) in locator.iter_mut().enumerate().skip(2) {
        *term = match field.integer(power) {
            one if one == F::Element::ONE => *term,
            factor => field.mul(*term, factor),
        };
    }
    &mut locator[1..]
}

/// The formula for one code.
pub struct Forney<'a, F> {
    field: &'a F,
    /// 1 - first, modulo q - 1.
    exponent: u32,
}

impl<'a, F: Field> Forney<'a, F> {
    /// `first` is the exponent of the first root.
    #[inline]
    pub fn new(field: &'a F, first: u32) -> Self {
        let order: u32 = field.q() - 1;
        Self { field, exponent: (order + 1 - first % order) % order }
    }

    /// The value to subtract where the locator X has this logarithm, from Ω and Λ' at 1/X. `None`
    /// at a repeated root.
    #[inline]
    pub fn value(&self, log: u32, [numerator, slope]: [F::Element; 2]) -> Option<F::Element> {
        let (field, order) = (self.field, self.field.q() - 1);
        let scale = add_logs(log * self.exponent % order, order - field.log(slope)?, order);
        Some(field.neg(scaled(field, scale, numerator)))
    }
}

/// Ω and Λ', ready to be evaluated many times. Each term is its logarithm plus one, or zero.
pub struct Terms<'a, E>([&'a [E]; 2]);

impl<'a, E: Element> Terms<'a, E> {
    /// Overwrites both polynomials with their terms in that form.
    #[inline]
    pub fn new(
        field: &impl Field<Element = E>,
        evaluator: &'a mut [E],
        slopes: &'a mut [E],
    ) -> Self {
        for polynomial in [&mut *evaluator, &mut *slopes] {
            for term in polynomial {
                *term = E::truncate(field.log(*term).map_or(0, |log| log + 1));
            }
        }
        Self([evaluator, slopes])
    }

    /// Both values at 1/X, where X has this logarithm. Both come out times α, which cancels.
    #[inline]
    pub fn at(&self, field: &impl Field<Element = E>, log: u32) -> [E; 2] {
        let order: u32 = field.q() - 1;
        let mut sums: [E; 2] = [E::ZERO; 2];
        let mut monomial: u32 = 0;
        for (&term, &slope) in self.0[0].iter().zip(self.0[1]) {
            for (sum, term) in sums.iter_mut().zip([term, slope]) {
                if term != E::ZERO {
                    *sum = field.add(*sum, power(field, monomial + term.into()));
                }
            }
            monomial = add_logs(monomial, order - log, order);
        }
        sums
    }
}
