//! Polynomials in the caller's slices, constant term first. These need no heap.

use gf_core::{Element, Field};

/// The value at `point`.
#[inline]
pub fn evaluate<F: Field>(field: &F, coefficients: &[F::Element], point: F::Element) -> F::Element {
    let Some(step) = field.log(point) else {
        return coefficients.first().copied().unwrap_or(F::Element::ZERO);
    };
    // Unlike the steps of Horner's rule, these terms do not wait for each other.
    let order: u32 = field.q() - 1;
    let mut exponent: u32 = 0;
    let mut sum: F::Element = F::Element::ZERO;
    for &coefficient in coefficients {
        if let Some(log) = field.log(coefficient) {
            sum = field.add(sum, field.exp(log + exponent));
        }
        exponent += step;
        exponent = exponent.min(exponent.wrapping_sub(order));
    }
    sum
}

/// The coefficient of x^power in a times b.
#[inline]
pub fn product_coefficient<F: Field>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
    power: usize,
) -> F::Element {
    let skipped = power.saturating_add(1).saturating_sub(b.len());
    let a: &[F::Element] = a.get(skipped..).unwrap_or(&[]);
    let b: &[F::Element] = &b[..power.saturating_add(1).min(b.len())];
    let pairs = a.iter().zip(b.iter().rev());
    if field.characteristic() > 2 && field.degree() == 1 {
        // These are integers, so one remainder serves the whole sum.
        let products = pairs.map(|(&a, &b)| u64::from(a.into()) * u64::from(b.into()));
        let sum: u64 = products.fold(0, u64::wrapping_add);
        return F::Element::truncate((sum % u64::from(field.q())) as u32);
    }
    pairs.fold(F::Element::ZERO, |sum, (&a, &b)| field.add(sum, field.mul(a, b)))
}

/// Multiplies in place by `constant + linear * x`. What grows past the end of the slice is dropped.
#[inline]
pub fn mul_linear<F: Field>(
    field: &F,
    coefficients: &mut [F::Element],
    constant: F::Element,
    linear: F::Element,
) {
    let mut lower = F::Element::ZERO;
    for coefficient in coefficients {
        let next = field.add(field.mul(*coefficient, constant), field.mul(lower, linear));
        lower = core::mem::replace(coefficient, next);
    }
}

/// Sets `product` to the product of the factors x - root. With room for exactly as many
/// coefficients as roots, the leading one is left out.
pub fn from_roots<F: Field>(
    field: &F,
    roots: impl IntoIterator<Item = F::Element>,
    product: &mut [F::Element],
) {
    for (power, coefficient) in product.iter_mut().enumerate() {
        *coefficient = F::Element::truncate((power == 0).into());
    }
    for (count, root) in roots.into_iter().enumerate() {
        let used = product.len().min(count + 2);
        mul_linear(field, &mut product[..used], field.neg(root), F::Element::ONE);
    }
}
