//! For codes with few words: all their correlations, by the Hadamard transform.
//!
//! A message's bit at a position is the parity of what it shares with the generator's column there.
//! So if each confidence is filed under its column, the transform gives every correlation.

use alloc::vec::Vec;

use super::{Leaders, combination, hadamard, signed};

pub const MAX_ROWS: usize = 16;

/// The rows of one transform. The others are tried one combination at a time.
const INNER_ROWS: usize = 8;

#[derive(Clone, Debug)]
pub struct Transform {
    rows: Vec<u128>,
    /// Of the inner rows.
    columns: Vec<u8>,
}

impl Transform {
    pub fn new(rows: Vec<u128>, n: usize) -> Self {
        let inner: &[u128] = &rows[..rows.len().min(INNER_ROWS)];
        let column =
            |at: usize| inner.iter().rev().fold(0, |bits, row| bits << 1 | (row >> at) as u8 & 1);
        Self { columns: (0..n).map(column).collect(), rows }
    }

    pub fn search(&self, confidences: &[f32]) -> Leaders {
        let (inner, outer) = self.rows.split_at(self.rows.len().min(INNER_ROWS));
        let mut leaders = Leaders::NONE;
        for choice in 0..1 << outer.len() {
            let base: u128 = combination(outer, choice);
            let sums: &mut [f32] = &mut [0.0; 1 << INNER_ROWS][..1 << inner.len()];
            for (position, &column) in self.columns.iter().enumerate() {
                sums[usize::from(column)] += signed(confidences[position], base, position);
            }
            hadamard(sums, |a, b| (a + b, a - b));
            for (message, &sum) in sums.iter().enumerate() {
                if sum > leaders.best {
                    let word: u128 = base ^ combination(inner, message);
                    leaders = Leaders { word, best: sum, runner_up: leaders.best };
                } else if sum > leaders.runner_up {
                    leaders.runner_up = sum;
                }
            }
        }
        leaders
    }
}
