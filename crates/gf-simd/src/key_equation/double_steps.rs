//! Two steps of `massey.rs` at once, for as long as each pair lengthens the locator by one.
//!
//! That is so until the locator is right, but for an accidental zero. Let s be the state, a the
//! auxiliary, b the last discrepancy, and ↓ a move down by one lane. Up to a factor, the pair gives
//!
//! ↓↓s + (s₀ / b) ↓a + (s₁ / s₀ + a₀ / b) ↓s,
//!
//! and the auxiliary becomes ↓s. So it waits once, not twice, for a lane to become a scalar.

use super::lanes::Lanes;

/// A state of up to `N` vectors, after some pairs of steps.
pub struct Progress<L: Lanes, const N: usize> {
    pub state: [L::Vector; N],
    pub auxiliary: [L::Vector; N],
    pub last_discrepancy: L::Scalar,
    pub pairs: usize,
}

impl<L: Lanes, const N: usize> Progress<L, N> {
    /// Takes up to `most` pairs from the start, in the first `len` vectors, by the formula as it
    /// stands. That has half the products of single steps. Its a₀ / b is the s₁ / s₀ of the pair
    /// before, and in a binary code its last term is always zero.
    #[inline(always)]
    pub fn by_quotients(&mut self, lanes: L, len: usize, most: usize) {
        let (state, auxiliary) = (&mut self.state[..len], &mut self.auxiliary[..len]);
        let [mut last_ratio, _] = lanes.first_two(state[0]);
        let mut last_log = 0;
        while self.pairs < most {
            let [discrepancy, next] = lanes.first_two(state[0]);
            if discrepancy == 0 {
                break;
            }
            let log = lanes.log(discrepancy);
            let of_auxiliary = lanes.multiplier(lanes.quotient([log, last_log]));
            let ratio = if next == 0 { 0 } else { lanes.quotient([lanes.log(next), log]) };

            for at in 0..len {
                let moved = lanes.operand(lanes.shifted(auxiliary, at));
                let next = if at + 1 < len { state[at + 1] } else { lanes.zero() };
                auxiliary[at] = lanes.shift_down(state[at], next);
                let twice = lanes.shift_down_two(state[at], next);
                state[at] = lanes.add(twice, lanes.times(&moved, &of_auxiliary));
            }
            if ratio != last_ratio {
                let of_state = lanes.multiplier(ratio ^ last_ratio);
                for at in 0..len {
                    let term = lanes.times(&lanes.operand(auxiliary[at]), &of_state);
                    state[at] = lanes.add(state[at], term);
                }
            }
            (last_log, last_ratio) = (log, ratio);
            self.pairs += 1;
        }
        self.last_discrepancy = lanes.multiplier(lanes.quotient([last_log, 0]));
    }

    /// The same times b s₀, which needs no division: s₀ (b ↓↓s + s₀ ↓a + a₀ ↓s) + s₁ b ↓s.
    #[inline(always)]
    pub fn by_products(&mut self, lanes: L, most: usize) {
        let (state, auxiliary) = (&mut self.state, &mut self.auxiliary);
        let mut a0 = lanes.first_scalar(auxiliary[0]);
        while self.pairs < most {
            let Some(s0) = lanes.first(state[0]) else { break };
            let s1 = lanes.first_scalar(lanes.shifted(state, 0));
            let b = self.last_discrepancy;
            for at in 0..N {
                let next = if at + 1 < N { state[at + 1] } else { lanes.zero() };
                let once = lanes.shift_down(state[at], next);
                let twice = lanes.shift_down_two(state[at], next);
                let inner = lanes.add(
                    lanes.add(lanes.scaled(twice, &b), lanes.scaled(once, &a0)),
                    lanes.scaled(lanes.shifted(auxiliary, at), &s0),
                );
                let outer = lanes.scaled(lanes.scaled(once, &b), &s1);
                state[at] = lanes.add(lanes.scaled(inner, &s0), outer);
                auxiliary[at] = once;
            }
            (self.last_discrepancy, a0) = (s0, s1);
            self.pairs += 1;
        }
    }
}
