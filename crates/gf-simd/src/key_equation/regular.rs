//! Two steps of `massey.rs` at once, for as long as each pair lengthens the locator by one.
//!
//! That is so until the locator is right, but for an accidental zero. Let s be the state, a the
//! auxiliary, b the last discrepancy, and ↓ a move down by one lane. Up to a factor, the pair gives
//!
//! ↓↓s + (s₀ / b) ↓a + (s₁ / s₀ + a₀ / b) ↓s,
//!
//! and the auxiliary becomes ↓s. So a₀ / b is the s₁ / s₀ of the pair before. This has half the
//! products of two steps, and waits once for a lane to become a scalar. In a binary code the last
//! term is always zero.

use super::lanes::Lanes;

/// A state of up to `N` vectors.
pub struct Regular<L: Lanes, const N: usize> {
    pub state: [L::Vector; N],
    pub auxiliary: [L::Vector; N],
    pub last_discrepancy: usize,
    /// The pairs of steps so far.
    pub pairs: usize,
    last_log: usize,
    /// a₀ / b.
    last_ratio: usize,
}

impl<L: Lanes, const N: usize> Regular<L, N> {
    /// Starts where the auxiliary is the state, and b is one.
    #[inline(always)]
    pub fn new(lanes: L, state: [L::Vector; N], one: usize) -> Self {
        let [last_ratio, _] = lanes.first_two(state[0]);
        Self { state, auxiliary: state, last_discrepancy: one, pairs: 0, last_log: 0, last_ratio }
    }

    /// Takes two steps in the first `len` vectors, unless the next discrepancy is zero.
    #[inline(always)]
    pub fn advance(&mut self, lanes: L, len: usize) -> bool {
        let state: &mut [L::Vector] = &mut self.state[..len];
        let auxiliary: &mut [L::Vector] = &mut self.auxiliary[..len];
        let [discrepancy, next] = lanes.first_two(state[0]);
        if discrepancy == 0 {
            return false;
        }
        let log: usize = lanes.log(discrepancy);
        let of_auxiliary: L::Scalar = lanes.multiplier(lanes.quotient([log, self.last_log]));
        let ratio: usize = if next == 0 { 0 } else { lanes.quotient([lanes.log(next), log]) };

        for at in 0..len {
            let moved: L::Operand = lanes.operand(lanes.shifted(auxiliary, at));
            auxiliary[at] = lanes.shifted(state, at);
            state[at] = lanes.times(&moved, &of_auxiliary);
        }
        for (at, sum) in state.iter_mut().enumerate() {
            *sum = lanes.add(*sum, lanes.shifted(auxiliary, at));
        }
        if ratio != self.last_ratio {
            let of_state: L::Scalar = lanes.multiplier(ratio ^ self.last_ratio);
            for (sum, &moved) in state.iter_mut().zip(&*auxiliary) {
                *sum = lanes.add(*sum, lanes.times(&lanes.operand(moved), &of_state));
            }
        }
        self.last_discrepancy = discrepancy;
        self.pairs += 1;
        self.last_log = log;
        self.last_ratio = ratio;
        true
    }
}
