//! The values of the errors, by Forney's formula (section 2.5 of Blaum's notes).
//!
//! With the evaluator Ω = Λ S modulo x^degree, the error with the locator X is
//! -X^(1 - first) Ω(1/X) / Λ'(1/X).

use gf_core::Field;
use gf_poly::slices::{evaluate, product_coefficient};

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

/// The formula for one word.
pub struct Forney<'a, F: Field> {
    field: &'a F,
    evaluator: &'a [F::Element],
    derivative: &'a [F::Element],
    /// 1 - first, modulo q - 1.
    exponent: u32,
}

impl<'a, F: Field> Forney<'a, F> {
    /// Turns the locator into its derivative. `first` is the exponent of the first root.
    #[inline]
    pub fn new(
        field: &'a F,
        locator: &'a mut [F::Element],
        evaluator: &'a [F::Element],
        first: u32,
    ) -> Self {
        // In characteristic 2 the derivative has only even powers, so it is kept in terms of x^2.
        let stride: usize = if field.characteristic() == 2 { 2 } else { 1 };
        let mut terms: usize = 0;
        for power in (1..locator.len()).step_by(stride) {
            locator[terms] = match stride {
                2 => locator[power],
                _ => field.mul(locator[power], field.integer(power)),
            };
            terms += 1;
        }
        let order: u32 = field.q() - 1;
        Self {
            field,
            evaluator,
            derivative: &locator[..terms],
            exponent: (order + 1 - first % order) % order,
        }
    }

    /// The value to subtract where the locator has this logarithm. `None` at a repeated root.
    #[inline]
    pub fn value(&self, log: u32) -> Option<F::Element> {
        let field: &F = self.field;
        let point: F::Element = field.exp(field.q() - 1 - log);
        let argument: F::Element =
            if field.characteristic() == 2 { field.mul(point, point) } else { point };
        let numerator: F::Element =
            field.mul(evaluate(field, self.evaluator, point), field.exp(log * self.exponent));
        Some(field.neg(field.div(numerator, evaluate(field, self.derivative, argument))?))
    }
}
