//! Berlekamp-Massey without inversions or sums across lanes (Sarwate and Shanbhag, 2001).
//!
//! The state is Λ(x)·(S(x) + x^M), moved down one lane per step. Lane 0 is then always the next
//! discrepancy, and at the end the evaluator and the locator lie side by side.

/// The most lanes in the state.
pub const MAX_LANES: usize = 512;

/// Vectors of field elements.
pub trait Lanes: Copy {
    type Vector: Copy;
    type Scalar: Copy;
    /// [`MAX_LANES`] elements in memory.
    type Buffer;

    const LANES: usize;

    fn zero(self) -> Self::Vector;
    fn load(self, buffer: &Self::Buffer, lane: usize) -> Self::Vector;
    fn store(self, vector: Self::Vector, buffer: &mut Self::Buffer, lane: usize);
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn times(self, vector: Self::Vector, scalar: Self::Scalar) -> Self::Vector;
    /// Drops lane 0, and appends lane 0 of `next`.
    fn shift_down(self, vector: Self::Vector, next: Self::Vector) -> Self::Vector;
    /// Bit i is set where lane i is not zero.
    fn nonzero(self, vector: Self::Vector) -> u64;
    /// Lane 0, and whether it is zero.
    fn first(self, vector: Self::Vector) -> (Self::Scalar, bool);
}

pub struct Problem<L: Lanes, I> {
    pub syndromes: usize,
    /// The locator of each erasure.
    pub erasures: I,
    /// The most errors and erasures in all.
    pub max_degree: usize,
    pub one: L::Scalar,
}

pub struct Solution {
    pub degree: usize,
    /// The lane where the high part of Λ(x)S(x) starts. Λ itself is `max_degree` lanes higher.
    pub evaluator: usize,
}

/// Solves in place. The buffer holds the syndromes, `max_degree` zeros, a one, and then zeros.
#[inline(always)]
pub fn solve<L: Lanes>(
    lanes: L,
    problem: Problem<L, impl Iterator<Item = L::Scalar>>,
    buffer: &mut L::Buffer,
) -> Option<Solution> {
    let zero = lanes.zero();
    // A constant length keeps the state in registers.
    match (problem.syndromes + problem.max_degree) / L::LANES + 1 {
        1 => iterate(lanes, problem, buffer, &mut [zero; 1], &mut [zero; 1]),
        2 => iterate(lanes, problem, buffer, &mut [zero; 2], &mut [zero; 2]),
        3 => iterate(lanes, problem, buffer, &mut [zero; 3], &mut [zero; 3]),
        len => iterate(lanes, problem, buffer, &mut [zero; 16][..len], &mut [zero; 16][..len]),
    }
}

#[inline(always)]
fn shifted<L: Lanes>(lanes: L, state: &[L::Vector], at: usize) -> L::Vector {
    lanes.shift_down(state[at], if at + 1 < state.len() { state[at + 1] } else { lanes.zero() })
}

#[inline(always)]
fn leading_zeros<L: Lanes>(lanes: L, state: &[L::Vector]) -> usize {
    for (at, &vector) in state.iter().enumerate() {
        let nonzero = lanes.nonzero(vector);
        if nonzero != 0 {
            return at * L::LANES + nonzero.trailing_zeros() as usize;
        }
    }
    state.len() * L::LANES
}

#[inline(always)]
fn iterate<L: Lanes>(
    lanes: L,
    problem: Problem<L, impl Iterator<Item = L::Scalar>>,
    buffer: &mut L::Buffer,
    state: &mut [L::Vector],
    auxiliary: &mut [L::Vector],
) -> Option<Solution> {
    for (at, vector) in state.iter_mut().enumerate() {
        *vector = lanes.load(buffer, at * L::LANES);
    }
    let mut erased = 0;
    for locator in problem.erasures {
        for at in 0..state.len() {
            state[at] = lanes.add(shifted(lanes, state, at), lanes.times(state[at], locator));
        }
        erased += 1;
    }
    auxiliary.copy_from_slice(state);

    let (mut step, mut degree, mut last_discrepancy) = (erased, erased, problem.one);
    while step < problem.syndromes {
        let (discrepancy, is_zero) = lanes.first(state[0]);
        if is_zero {
            // With few errors, all later discrepancies are zero too.
            if leading_zeros(lanes, state) >= problem.syndromes - step {
                break;
            }
            for at in 0..state.len() {
                state[at] = shifted(lanes, state, at);
            }
        } else if 2 * degree <= step + erased {
            // Two copies of the step make this a predicted branch, off the chain of dependent steps.
            degree = step + 1 + erased - degree;
            if degree > problem.max_degree {
                return None;
            }
            advance::<L, true>(lanes, state, auxiliary, last_discrepancy, discrepancy);
            last_discrepancy = discrepancy;
        } else {
            advance::<L, false>(lanes, state, auxiliary, last_discrepancy, discrepancy);
        }
        step += 1;
    }
    for (at, &vector) in state.iter().enumerate() {
        lanes.store(vector, buffer, at * L::LANES);
    }
    Some(Solution { degree, evaluator: problem.syndromes - step })
}

#[inline(always)]
fn advance<L: Lanes, const LENGTHEN: bool>(
    lanes: L,
    state: &mut [L::Vector],
    auxiliary: &mut [L::Vector],
    last_discrepancy: L::Scalar,
    discrepancy: L::Scalar,
) {
    for at in 0..state.len() {
        let moved = shifted(lanes, state, at);
        let update = lanes.times(auxiliary[at], discrepancy);
        state[at] = lanes.add(lanes.times(moved, last_discrepancy), update);
        if LENGTHEN {
            auxiliary[at] = moved;
        }
    }
}
