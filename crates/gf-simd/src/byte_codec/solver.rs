//! Berlekamp-Massey without inversions or sums across lanes (Sarwate and Shanbhag, 2001).
//!
//! The state is Λ(x)·(S(x) + x^M), moved down one lane per step. Lane 0 is then always the next
//! discrepancy, and at the end the evaluator and the locator lie side by side.

use super::arithmetic::{Arithmetic, Vector};
use crate::vector::Simd;

pub struct Problem<'a> {
    pub syndromes: usize,
    /// The erased positions, and each position's locator.
    pub erasures: &'a [u8],
    pub locators: &'a [u8; 256],
    /// The most errors and erasures in all.
    pub max_degree: usize,
    pub one: u8,
}

pub struct Solution {
    pub degree: usize,
    /// The lane where the high part of Λ(x)S(x) starts. Λ itself is `max_degree` lanes higher.
    pub evaluator: usize,
}

/// Solves in place. `lanes` holds the syndromes, then zeros.
#[inline(always)]
pub fn solve<A: Arithmetic>(
    field: &A,
    problem: &Problem<'_>,
    lanes: &mut [u8; 512],
) -> Option<Solution> {
    let top = problem.syndromes + problem.max_degree;
    lanes[top] = problem.one;
    let zero = field.simd().zero();
    // A constant length keeps the state in registers.
    match top / A::Simd::LANES + 1 {
        1 => iterate(field, problem, lanes, &mut [zero; 1], &mut [zero; 1]),
        2 => iterate(field, problem, lanes, &mut [zero; 2], &mut [zero; 2]),
        3 => iterate(field, problem, lanes, &mut [zero; 3], &mut [zero; 3]),
        len => iterate(field, problem, lanes, &mut [zero; 16][..len], &mut [zero; 16][..len]),
    }
}

#[inline(always)]
fn shifted<S: Simd>(simd: S, state: &[S::Vector], at: usize) -> S::Vector {
    simd.shift_down(state[at], if at + 1 < state.len() { state[at + 1] } else { simd.zero() })
}

#[inline(always)]
fn leading_zeros<S: Simd>(simd: S, state: &[S::Vector]) -> usize {
    for (at, &vector) in state.iter().enumerate() {
        let nonzero = simd.nonzero(vector);
        if nonzero != 0 {
            return at * S::LANES + nonzero.trailing_zeros() as usize;
        }
    }
    state.len() * S::LANES
}

#[inline(always)]
fn iterate<A: Arithmetic>(
    field: &A,
    problem: &Problem<'_>,
    lanes: &mut [u8; 512],
    state: &mut [Vector<A>],
    auxiliary: &mut [Vector<A>],
) -> Option<Solution> {
    let simd = field.simd();
    for (at, vector) in state.iter_mut().enumerate() {
        *vector = simd.load(&lanes[at * A::Simd::LANES..]);
    }
    for &position in problem.erasures {
        let locator = field.scalar(problem.locators[usize::from(position)]);
        for at in 0..state.len() {
            state[at] = simd.xor(shifted(simd, state, at), field.times(state[at], locator));
        }
    }
    auxiliary.copy_from_slice(state);

    let erased = problem.erasures.len();
    let (mut step, mut degree) = (erased, erased);
    let mut last_discrepancy = field.scalar(problem.one);
    while step < problem.syndromes {
        let is_zero = simd.first(state[0]) == 0;
        // With few errors, all later discrepancies are zero too.
        if is_zero && leading_zeros(simd, state) >= problem.syndromes - step {
            break;
        }
        let discrepancy = field.first_scalar(state[0]);
        let lengthen = !is_zero && 2 * degree <= step + erased;
        // Two copies of the loop make this a predicted branch, off the chain of dependent steps.
        if lengthen {
            degree = step + 1 + erased - degree;
            if degree > problem.max_degree {
                return None;
            }
            advance::<A, true>(field, state, auxiliary, last_discrepancy, discrepancy);
            last_discrepancy = discrepancy;
        } else {
            advance::<A, false>(field, state, auxiliary, last_discrepancy, discrepancy);
        }
        step += 1;
    }
    for (at, &vector) in state.iter().enumerate() {
        simd.store(vector, &mut lanes[at * A::Simd::LANES..]);
    }
    Some(Solution { degree, evaluator: problem.syndromes - step })
}

#[inline(always)]
fn advance<A: Arithmetic, const LENGTHEN: bool>(
    field: &A,
    state: &mut [Vector<A>],
    auxiliary: &mut [Vector<A>],
    last_discrepancy: A::Scalar<'_>,
    discrepancy: A::Scalar<'_>,
) {
    let simd = field.simd();
    for at in 0..state.len() {
        let moved = shifted(simd, state, at);
        let update = field.times(auxiliary[at], discrepancy);
        state[at] = simd.xor(field.times(moved, last_discrepancy), update);
        if LENGTHEN {
            auxiliary[at] = moved;
        }
    }
}
