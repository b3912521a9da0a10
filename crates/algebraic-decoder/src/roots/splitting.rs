//! The roots of a polynomial over GF(2^m) by Berlekamp's trace algorithm, which needs no tables
//! and no search: about m d² products for the degree d, however long the word.
//!
//! Tr(γ x) is 0 on half of the field and 1 on the rest, so its gcd with f parts the roots of f.
//! Taking γ = 1, α, α², ... parts any two, and factors of degree up to 4 are solved by formula.
//!
//! Polynomials here have their highest power first, and a monic one leaves out its leading one.

use gf_core::{Element, Field};

use super::affine;
use crate::logs::{add_logs, index};

/// The elements of scratch for a degree.
pub const fn scratch_len(degree: usize) -> usize {
    (16 + 6) * degree + 2
}

/// Adds `factor` times `source` to the start of `target`.
#[inline(always)]
fn add_scaled<F: Field>(field: &F, target: &mut [F::Element], factor: u32, source: &[F::Element]) {
    for (sum, &term) in target.iter_mut().zip(source) {
        if let Some(log) = field.log(term) {
            *sum = field.add(*sum, field.exp(factor + log));
        }
    }
}

/// Divides by a monic polynomial in place: the quotient is left first, and the remainder last.
fn divide<F: Field>(field: &F, dividend: &mut [F::Element], monic: &[F::Element]) {
    for top in 0..dividend.len().saturating_sub(monic.len()) {
        if let Some(factor) = field.log(dividend[top]) {
            add_scaled(field, &mut dividend[top + 1..], factor, monic);
        }
    }
}

/// The monic form of a polynomial that may start with zeros; `None` if it is all zeros.
fn make_monic<'a, F: Field>(
    field: &F,
    polynomial: &'a mut [F::Element],
) -> Option<&'a mut [F::Element]> {
    let lead: usize = polynomial.iter().position(|&term| term != F::Element::ZERO)?;
    let inverse: F::Element = field.inv(polynomial[lead])?;
    polynomial[lead..].iter_mut().for_each(|term| *term = field.mul(*term, inverse));
    Some(&mut polynomial[lead..])
}

/// Euclid's algorithm, in the operands' own space. `a` and the result keep their leading one.
fn gcd<'a, F: Field>(
    field: &F,
    mut a: &'a mut [F::Element],
    mut b: &'a mut [F::Element],
) -> &'a [F::Element] {
    loop {
        divide(field, b, &a[1..]);
        let quotient_len: usize = b.len().saturating_sub(a.len() - 1);
        let Some(remainder) = make_monic(field, &mut b[quotient_len..]) else { return a };
        b = a;
        a = remainder;
    }
}

/// Fills row i of `powers` with x^(2^i) modulo f. `None` unless x^q = x, which says that f has
/// distinct roots, all in the field.
fn fill_powers<F: Field>(
    field: &F,
    monic: &[F::Element],
    powers: &mut [F::Element],
    square: &mut [F::Element],
) -> Option<()> {
    let degree: usize = monic.len();
    let square: &mut [F::Element] = &mut square[..2 * degree - 1];
    square.fill(F::Element::ZERO);
    square[2 * degree - 3] = F::Element::ONE;
    for power in powers.chunks_exact_mut(degree) {
        power.copy_from_slice(&square[degree - 1..]);
        square.fill(F::Element::ZERO);
        for (slot, &term) in square.iter_mut().step_by(2).zip(power.iter()) {
            *slot = field.mul(term, term);
        }
        divide(field, square, monic);
    }
    (square[degree - 1..] == powers[..degree]).then_some(())
}

/// Replaces a factor by its gcd with `trace` and the cofactor. Returns the degree of the first.
fn split<F: Field>(
    field: &F,
    factor: &mut [F::Element],
    trace: &[F::Element],
    scratch: &mut [F::Element],
) -> usize {
    let (whole, rest) = scratch.split_at_mut(factor.len() + 1);
    let (a, rest) = rest.split_at_mut(factor.len() + 1);
    let b: &mut [F::Element] = &mut rest[..trace.len()];
    whole[0] = F::Element::ONE;
    whole[1..].copy_from_slice(factor);
    a.copy_from_slice(whole);
    b.copy_from_slice(trace);
    let part: &[F::Element] = &gcd(field, a, b)[1..];
    divide(field, whole, part);
    let (first, second) = factor.split_at_mut(part.len());
    first.copy_from_slice(part);
    second.copy_from_slice(&whole[1..=second.len()]);
    part.len()
}

/// Fills `roots` for a polynomial of degree 2 or more. `None` unless it has that many distinct ones.
pub fn solve<F: Field>(
    field: &F,
    polynomial: &[F::Element],
    roots: &mut [F::Element],
    scratch: &mut [F::Element],
) -> Option<()> {
    let degree: usize = roots.len();
    let (powers, scratch) = scratch.split_at_mut(field.degree() as usize * degree);
    let (trace, scratch) = scratch.split_at_mut(degree);
    // The factors lie end to end in `roots`, and each has its degree here at its start.
    let (degrees, scratch) = scratch.split_at_mut(degree);
    let inverse: F::Element = field.inv(polynomial[0])?;
    roots
        .iter_mut()
        .zip(&polynomial[1..])
        .for_each(|(slot, &term)| *slot = field.mul(term, inverse));
    degrees[0] = F::Element::truncate(degree as u32);
    fill_powers(field, roots, powers, scratch)?;

    let mut largest: usize = degree;
    let mut log_of_gamma: u32 = 0;
    while largest > affine::MAX_DEGREE {
        trace.fill(F::Element::ZERO);
        let mut log: u32 = log_of_gamma;
        for power in powers.chunks_exact(degree) {
            add_scaled(field, trace, log, power);
            log = add_logs(log, log, field.q() - 1);
        }
        largest = 0;
        let mut start: usize = 0;
        while start < degree {
            let len: usize = index(degrees[start]);
            let first: usize = match len > affine::MAX_DEGREE {
                true => split(field, &mut roots[start..start + len], trace, scratch),
                false => len,
            };
            if first > 0 && first < len {
                degrees[start] = F::Element::truncate(first as u32);
                degrees[start + first] = F::Element::truncate((len - first) as u32);
            }
            largest = largest.max(first).max(len - first);
            start += len;
        }
        log_of_gamma += 1;
    }

    let mut start: usize = 0;
    while start < degree {
        let factor: &mut [F::Element] = &mut roots[start..start + index(degrees[start])];
        let mut whole: [F::Element; affine::MAX_DEGREE + 1] =
            [F::Element::ONE; affine::MAX_DEGREE + 1];
        whole[1..=factor.len()].copy_from_slice(factor);
        affine::solve(field, &whole[..=factor.len()], factor)?;
        start += factor.len();
    }
    Some(())
}
