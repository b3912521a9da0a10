//! Damage with a structure. Kernels work on bytes, vectors and blocks, so their edge cases lie at
//! regular distances and round counts, which uniform noise all but never meets.

use std::vec::Vec;

use super::Noise;
use crate::Symbol;
use crate::internal::symbol;

/// A run, and one place in each byte, pair, machine word or vector of a bitmap.
const STRIDES: [usize; 8] = [8, 1, 64, 2, 16, 32, 3, 4];

/// Evenly spaced places that are all damaged alike.
pub struct Pattern {
    pub positions: Vec<usize>,
    /// What happens to each symbol: a bit flips, or the like in a field of odd size.
    difference: u32,
}

impl Pattern {
    /// `count` places below `len`, which each `trial` spaces and places in another way.
    pub fn new(noise: &mut Noise, trial: usize, count: usize, len: usize, q: u32) -> Self {
        let count = count.min(len);
        let stride = STRIDES[trial % STRIDES.len()].min(len / count.max(1));
        let last_start = len - 1 - count.saturating_sub(1) * stride;
        let start = match trial % 3 {
            0 => noise.up_to(last_start),
            1 => 0,
            _ => last_start,
        };
        let difference = 1 << noise.up_to((q - 1).ilog2() as usize);
        Self { positions: (start..).step_by(stride).take(count).collect(), difference }
    }

    pub fn apply<S: Symbol>(&self, word: &[S], q: u32) -> Vec<S> {
        let mut word = word.to_vec();
        for &at in &self.positions {
            let value: u32 = word[at].into();
            word[at] = symbol(match q.is_power_of_two() {
                true => value ^ self.difference,
                false => add_modulo(value, self.difference, q),
            });
        }
        word
    }
}

pub fn add_modulo(value: u32, difference: u32, q: u32) -> u32 {
    ((u64::from(value) + u64::from(difference)) % u64::from(q)) as u32
}

/// A power of two up to `most`, or 0 if there is none. The first trials get the highest.
pub fn round_count(trial: usize, most: usize) -> usize {
    let Some(highest) = most.checked_ilog2() else { return 0 };
    1 << (highest - (trial / 2) as u32 % (highest + 1))
}
