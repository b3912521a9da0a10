//! The extended algorithm of Euclid, row by row.

use alloc::{vec, vec::Vec};

use gf_core::Field;
use num_traits::{PrimInt, Signed};

use crate::Poly;

/// One row of the table for A and B: r = s A + t B.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EuclidRow<T> {
    /// The remainder.
    pub r: T,
    /// The quotient that left it; zero in the two opening rows.
    pub q: T,
    /// The multiple of A.
    pub s: T,
    /// The multiple of B.
    pub t: T,
}

/// The table, until `divide` declines. `None` if `step`, which is a - q b, overflows.
fn table<T: Clone>(
    [a, b, zero, one]: [T; 4],
    divide: impl Fn(&T, &T) -> Option<(T, T)>,
    step: impl Fn(&T, &T, &T) -> Option<T>,
) -> Option<Vec<EuclidRow<T>>> {
    let mut rows = vec![
        EuclidRow { r: a, q: zero.clone(), s: one.clone(), t: zero.clone() },
        EuclidRow { r: b, q: zero.clone(), s: zero, t: one },
    ];
    while let [.., older, last] = &rows[..] {
        let Some((q, r)) = divide(&older.r, &last.r) else { break };
        rows.push(EuclidRow {
            r,
            s: step(&older.s, &q, &last.s)?,
            t: step(&older.t, &q, &last.t)?,
            q,
        });
    }
    Some(rows)
}

/// The table for two integers: the rows of A and B, then down to a remainder of zero. `None` if
/// either is negative.
///
/// ```
/// let rows = gf_poly::euclid_integers(21, 15).unwrap();
/// let gcd = &rows[rows.len() - 2];
/// assert_eq!((gcd.r, gcd.s, gcd.t), (3, -2, 3));
/// ```
pub fn euclid_integers<T: PrimInt + Signed>(a: T, b: T) -> Option<Vec<EuclidRow<T>>> {
    if a.is_negative() || b.is_negative() {
        return None;
    }
    let divide = |a: &T, b: &T| a.checked_div(b).map(|quotient| (quotient, *a % *b));
    table([a, b, T::zero(), T::one()], divide, |a, q, b| a.checked_sub(&q.checked_mul(b)?))
}

impl<F: Field> Poly<F> {
    /// The table for A = `self` and B = `other`: their two rows, then further ones until the last
    /// remainder has a degree below `stop_degree`. With 0, that is the zero polynomial.
    pub fn euclid(&self, other: &Self, stop_degree: usize) -> Vec<EuclidRow<Self>> {
        let field = self.field();
        let start =
            [self.clone(), other.clone(), Self::zero(field.clone()), Self::one(field.clone())];
        let divide =
            |a: &Self, b: &Self| if b.degree() < Some(stop_degree) { None } else { a.div_rem(b) };
        table(start, divide, |a, q, b| Some(a - &(q * b))).expect("polynomials do not overflow")
    }
}
