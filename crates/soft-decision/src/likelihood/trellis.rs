//! For codes with few checks: Viterbi's algorithm on Wolf's trellis.
//!
//! The state after some positions is their part of the syndrome. Each keeps the two best ways to
//! reach it, and the codewords are the ways that end at zero.

use alloc::{vec, vec::Vec};

use super::Leaders;
use crate::Error;

pub const MAX_CHECKS: usize = 12;

#[derive(Clone, Debug)]
pub struct Trellis {
    /// Of a check matrix.
    columns: Vec<usize>,
    states: usize,
}

impl Trellis {
    /// With the rows reduced, each position without a pivot is a check on the pivots.
    pub fn new(mut rows: Vec<u128>, n: usize) -> Result<Self, Error> {
        let mut pivots: Vec<usize> = Vec::new();
        for index in 0..rows.len() {
            let row: u128 = rows[index];
            let dependent = block_code::Error::Build("two messages have the same codeword");
            let pivot: usize = row.checked_ilog2().ok_or(dependent)? as usize;
            rows.iter_mut()
                .filter(|other| **other >> pivot & 1 == 1)
                .for_each(|other| *other ^= row);
            rows[index] = row;
            pivots.push(pivot);
        }
        let mut columns: Vec<usize> = vec![0; n];
        for (check, position) in (0..n).filter(|position| !pivots.contains(position)).enumerate() {
            columns[position] = 1 << check;
            for (row, &pivot) in rows.iter().zip(&pivots) {
                columns[pivot] |= ((row >> position) as usize & 1) << check;
            }
        }
        Ok(Self { columns, states: 1 << (n - rows.len()) })
    }

    pub fn search(&self, confidences: &[f32]) -> Leaders {
        let mut sums: Vec<[f32; 2]> = vec![[f32::MIN; 2]; self.states];
        sums[0][0] = 0.0;
        let mut next: Vec<[f32; 2]> = sums.clone();
        // For each position and state, whether the best way there has a one.
        let mut ones: Vec<bool> = vec![false; self.columns.len() * self.states];
        for ((&column, &confidence), ones) in
            self.columns.iter().zip(confidences).zip(ones.chunks_mut(self.states))
        {
            for (state, (leaders, has_one)) in next.iter_mut().zip(ones).enumerate() {
                let by_zero: [f32; 2] = sums[state].map(|sum| sum + confidence);
                let by_one: [f32; 2] = sums[state ^ column].map(|sum| sum - confidence);
                *has_one = by_one[0] > by_zero[0];
                let (winner, loser) = if *has_one { (by_one, by_zero) } else { (by_zero, by_one) };
                *leaders = [winner[0], winner[1].max(loser[0])];
            }
            core::mem::swap(&mut sums, &mut next);
        }
        let mut word: u128 = 0;
        let mut state: usize = 0;
        for (position, &column) in self.columns.iter().enumerate().rev() {
            if ones[position * self.states + state] {
                word |= 1 << position;
                state ^= column;
            }
        }
        Leaders { word, best: sums[0][0], runner_up: sums[0][1] }
    }
}
