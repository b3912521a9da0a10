//! The values of the errors, by Forney's formula (section 2.5 of Blaum's notes).
//!
//! With the evaluator Ω = Λ S modulo x^degree, the error with the locator X is
//! -X^(1 - first) Ω(1/X) / Λ'(1/X).

use gf_core::{Element, Field};
use gf_poly::slices::product_coefficient;

use super::{add_logs, power};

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

/// The formula for one word. Its coefficients are [`held`].
pub struct Forney<'a, F: Field> {
    field: &'a F,
    evaluator: &'a [F::Element],
    derivative: &'a [F::Element],
    /// 1 - first, modulo q - 1.
    exponent: u32,
}

impl<'a, F: Field> Forney<'a, F> {
    /// Uses up both polynomials. `first` is the exponent of the first root.
    #[inline]
    pub fn new(
        field: &'a F,
        locator: &'a mut [F::Element],
        evaluator: &'a mut [F::Element],
        first: u32,
    ) -> Self {
        let derivative: &mut [F::Element] = &mut locator[1..];
        for (index, (slope, term)) in derivative.iter_mut().zip(&mut *evaluator).enumerate() {
            *slope = held(
                field,
                match field.integer(index + 1) {
                    one if one == F::Element::ONE => *slope,
                    factor => field.mul(*slope, factor),
                },
            );
            *term = held(field, *term);
        }
        let order: u32 = field.q() - 1;
        Self { field, evaluator, derivative, exponent: (order + 1 - first % order) % order }
    }

    /// The value to subtract where the locator has this logarithm. `None` at a repeated root.
    #[inline]
    pub fn value(&self, log: u32) -> Option<F::Element> {
        let field: &F = self.field;
        let order: u32 = field.q() - 1;
        let mut numerator: F::Element = F::Element::ZERO;
        let mut denominator: F::Element = F::Element::ZERO;
        // Both sums come out times α, which cancels.
        let mut monomial: u32 = 0;
        for (&term, &slope) in self.evaluator.iter().zip(self.derivative) {
            numerator = field.add(numerator, times_held(field, monomial, term));
            denominator = field.add(denominator, times_held(field, monomial, slope));
            monomial = add_logs(monomial, order - log, order);
        }
        let quotient: F::Element = field.div(numerator, denominator)?;
        Some(field.neg(field.mul(quotient, field.exp(log * self.exponent))))
    }
}

/// An element in the form in which it is multiplied many times: its logarithm plus one, or zero.
#[inline(always)]
fn held<F: Field>(field: &F, element: F::Element) -> F::Element {
    F::Element::truncate(field.log(element).map_or(0, |log| log + 1))
}

/// α^(log + 1) times the element that was [`held`], for a logarithm below the order.
#[inline(always)]
fn times_held<F: Field>(field: &F, log: u32, held: F::Element) -> F::Element {
    if held == F::Element::ZERO { held } else { power(field, log + held.into()) }
}
