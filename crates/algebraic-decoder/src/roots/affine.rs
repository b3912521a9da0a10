//! The roots of polynomials of degree 2 to 4 over GF(2^m), with no search.
//!
//! Squaring is linear over GF(2), so a x^4 + b x^2 + c x = d is a system of m equations in the bits
//! of x. Cubics and other quartics are brought to that form (Berlekamp, Rumsey and Solomon, 1967).

use gf_core::{Element, Field};

pub const MAX_DEGREE: usize = 4;

/// Fills `roots` for a polynomial whose highest power comes first. `None` unless it has as many
/// distinct roots as its degree.
#[inline]
pub fn solve<F: Field>(
    field: &F,
    polynomial: &[F::Element],
    roots: &mut [F::Element],
) -> Option<()> {
    let zero: F::Element = F::Element::ZERO;
    match *polynomial {
        [_] => {}
        [lead, a] => roots[0] = field.div(a, lead)?,
        [lead, a, b] => roots.copy_from_slice(&solutions::<F, 2>(field, [zero, lead, a], b)?),
        [lead, a, b, c] => roots.copy_from_slice(&cubic(field, monic(field, lead, [a, b, c])?)?),
        [lead, a, b, c, d] => {
            roots.copy_from_slice(&quartic(field, monic(field, lead, [a, b, c, d])?)?)
        }
        _ => return None,
    }
    Some(())
}

#[inline]
fn monic<F: Field, const N: usize>(
    field: &F,
    lead: F::Element,
    others: [F::Element; N],
) -> Option<[F::Element; N]> {
    let inverse: F::Element = field.inv(lead)?;
    Some(others.map(|coefficient| field.mul(coefficient, inverse)))
}

/// Times x + a, the cubic x^3 + a x^2 + b x + c has no term in x^3.
fn cubic<F: Field>(field: &F, [a, b, c]: [F::Element; 3]) -> Option<[F::Element; 3]> {
    let square_term: F::Element = field.add(field.mul(a, a), b);
    let linear_term: F::Element = field.add(field.mul(a, b), c);
    let [first, mut others @ ..] =
        solutions::<F, 4>(field, [F::Element::ONE, square_term, linear_term], field.mul(a, c))?;
    for root in &mut others {
        *root = if *root == a { first } else { *root };
    }
    Some(others)
}

/// With x = 1/y + e and e² = c/a, the quartic x^4 + a x^3 + b x^2 + c x + d has no term in y^3.
fn quartic<F: Field>(field: &F, [a, b, c, d]: [F::Element; 4]) -> Option<[F::Element; 4]> {
    let one: F::Element = F::Element::ONE;
    let Some(shift_squared) = field.div(c, a) else {
        return solutions::<F, 4>(field, [one, b, c], d);
    };
    // The order is odd, so one of log and log + order is even.
    let halved = |log: u32| field.exp((log + log % 2 * (field.q() - 1)) / 2);
    let shift: F::Element = field.log(shift_squared).map_or(F::Element::ZERO, halved);
    let value_at_shift: F::Element =
        field.add(field.mul(shift_squared, field.add(shift_squared, b)), d);
    let square_term: F::Element = field.add(field.mul(a, shift), b);
    let mut roots: [F::Element; 4] =
        solutions::<F, 4>(field, [value_at_shift, square_term, a], one)?;
    for root in &mut roots {
        *root = field.add(field.inv(*root)?, shift);
    }
    Some(roots)
}

/// The solutions of a x^4 + b x^2 + c x = d, if there are exactly `N`: two or four.
#[inline]
fn solutions<F: Field, const N: usize>(
    field: &F,
    [a, b, c]: [F::Element; 3],
    d: F::Element,
) -> Option<[F::Element; N]> {
    let bits: usize = (field.degree() as usize).min(16);
    // The low half of a column is the image of its high half, which starts as α^i.
    let mut columns: [u32; 16] = [0; 16];
    for (column, &power) in columns[..bits].iter_mut().zip(field.borrowed().tables().powers) {
        *column = u32::from(power) << 16;
    }
    for (coefficient, exponent) in [(a, 4), (b, 2), (c, 1)] {
        let Some(log) = field.log(coefficient) else { continue };
        for (index, column) in (0..).zip(&mut columns[..bits]) {
            *column ^= field.exp(log + exponent * index).into();
        }
    }

    let mut target: u32 = d.into();
    let mut kernel: [u32; 4] = [0; 4];
    let mut dimension: usize = 0;
    for index in 0..bits {
        let pivot: u32 = columns[index];
        let bit: u32 = pivot & pivot.wrapping_neg() & 0xffff;
        kernel[dimension % 4] = pivot;
        dimension += usize::from(bit == 0);
        let eliminated = |column: u32| column ^ if column & bit == 0 { 0 } else { pivot };
        columns = columns.map(eliminated);
        target = eliminated(target);
    }
    if target & 0xffff != 0 || 1 << dimension != N {
        return None;
    }
    let offsets: [u32; 4] = [0, kernel[0], kernel[1], kernel[0] ^ kernel[1]];
    Some(core::array::from_fn(|at| F::Element::truncate((target ^ offsets[at]) >> 16)))
}
