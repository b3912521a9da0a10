//! The Golay codes, by their three-section trellis (Forney, 1988).
//!
//! The 24 positions split into three codewords of weight eight: a trio A, B, C. Any of them can be
//! added to a codeword, so each section counts with the better of its two signs, and 512 cosets
//! are left. Those are R(u) + P(i) + Q(j) for u, i and j below 8, where P is zero on B, Q is zero on
//! A, and the two agree on C. So a coset's correlation is
//!
//! ```text
//! |a(u, i)| + |b(u, j)| + |c(u, i ^ j)|
//! ```
//!
//! On a section the P or Q are a Reed-Muller code, so the eight values for each u are a Hadamard
//! transform. All work is on the eight u side by side. The (23,12) code is given its parity bit,
//! with a confidence of zero.

use alloc::vec::Vec;
use core::array::from_fn;

use super::{Leaders, combination, hadamard, signed};

/// A value for each u.
type Lanes = [f32; 8];

#[inline(always)]
fn each(a: Lanes, b: Lanes, operation: impl Fn(f32, f32) -> f32) -> Lanes {
    from_fn(|lane| operation(a[lane], b[lane]))
}

/// Unlike `f32::max`, one instruction.
#[inline(always)]
fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// The place of the largest value, that value, and the next largest.
#[inline(always)]
fn top_two(values: Lanes) -> (usize, f32, f32) {
    let mut place: usize = 0;
    let mut best: f32 = values[0];
    let mut second: f32 = f32::MIN;
    for (at, &value) in values.iter().enumerate().skip(1) {
        second = larger(second, -larger(-best, -value));
        place = core::hint::select_unpredictable(value > best, at, place);
        best = larger(value, best);
    }
    (place, best, second)
}

#[derive(Clone, Debug)]
struct Section {
    octad: u128,
    /// In the order in which the transform takes them.
    positions: [u8; 8],
    /// What each R(u) makes of the confidence at each of those.
    signs: [Lanes; 8],
}

impl Section {
    fn new(octad: u128, generators: &[u128], classes: &[u128; 8]) -> Self {
        let mut positions: [u8; 8] = [0; 8];
        for position in (0..24).filter(|position| octad >> position & 1 == 1) {
            let label: u128 =
                generators.iter().rev().fold(0, |label, word| label << 1 | word >> position & 1);
            positions[label as usize] = position;
        }
        let signs =
            positions.map(|position| classes.map(|class| signed(1.0, class, position.into())));
        Self { octad, positions, signs }
    }

    #[inline(always)]
    fn correlations(&self, confidences: &[f32; 128]) -> [Lanes; 8] {
        let mut sums: [Lanes; 8] = from_fn(|at| {
            let confidence: f32 = confidences[usize::from(self.positions[at]) % 128];
            self.signs[at].map(|sign| sign * confidence)
        });
        hadamard(&mut sums, |a, b| (each(a, b, |a, b| a + b), each(a, b, |a, b| a - b)));
        sums
    }
}

/// Three of `candidates` that are independent of each other and of `known`.
fn three_more(known: &[u128], candidates: impl Iterator<Item = u128>) -> Option<[u128; 3]> {
    let mut basis: Vec<u128> = Vec::new();
    let mut chosen: Vec<u128> = Vec::new();
    for word in known.iter().copied().chain(candidates) {
        let rest: u128 = basis.iter().fold(word, |rest, pivot| rest.min(rest ^ pivot));
        if rest != 0 {
            basis.push(rest);
            chosen.push(word);
        }
    }
    chosen.get(known.len()..)?.try_into().ok()
}

#[derive(Clone, Debug)]
pub struct Trio {
    sections: [Section; 3],
    /// R(u), P(i) and Q(j).
    parts: [[u128; 8]; 3],
    /// The positions of the code as it was given.
    mask: u128,
}

impl Trio {
    /// `None` unless the rows generate a Golay code, which its size and distance decide.
    pub fn new(rows: &[u128], n: usize) -> Option<Self> {
        if rows.len() != 12 || !(23..=24).contains(&n) {
            return None;
        }
        let extended = |word: u128| {
            if n == 23 { word | u128::from(word.count_ones() % 2) << 23 } else { word }
        };
        let words: Vec<u128> =
            (1..1 << 12).map(|message| extended(combination(rows, message))).collect();
        if words.iter().any(|word| word.count_ones() < 8) {
            return None;
        }
        let avoiding = |octad: u128| words.iter().copied().filter(move |word| word & octad == 0);
        let a: u128 = avoiding(0).find(|word| word.count_ones() == 8)?;
        let b: u128 = avoiding(a).find(|word| word.count_ones() == 8)?;
        let c: u128 = 0xff_ffff ^ a ^ b;

        let p: [u128; 3] = three_more(&[a, c], avoiding(b))?;
        let [q0, q1, q2] = p.map(|p| avoiding(a).find(|q| q & c == p & c));
        let q: [u128; 3] = [q0?, q1?, q2?];
        let r: [u128; 3] = three_more(&[[a, b, c], p, q].concat(), avoiding(0))?;
        let parts: [[u128; 8]; 3] =
            [r, p, q].map(|rows| from_fn(|choice| combination(&rows, choice)));
        let sections =
            [(a, p), (b, q), (c, p)].map(|(octad, rows)| Section::new(octad, &rows, &parts[0]));
        Some(Self { sections, parts, mask: (1 << n) - 1 })
    }

    pub fn search(&self, confidences: &[f32; 128]) -> Leaders {
        let sums: [[Lanes; 8]; 3] =
            from_fn(|section| self.sections[section].correlations(confidences));
        let [a, b, c] = sums.map(|section| section.map(|lanes| lanes.map(f32::abs)));
        let add = |x: Lanes, y: Lanes| each(x, y, |x, y| x + y);
        let best_j: [Lanes; 8] = from_fn(|i| {
            let rest: Lanes =
                (0..8).fold([0.0; 8], |best, j| each(best, add(b[j], c[i ^ j]), larger));
            add(a[i], rest)
        });
        let best_i: Lanes = best_j.iter().fold([0.0; 8], |best, &lanes| each(best, lanes, larger));

        // The runner-up differs from the best first in u, in i, in j, or only in a sign.
        let (u, best, other_u) = top_two(best_i);
        let (i, _, other_i) = top_two(from_fn(|i| best_j[i][u]));
        let (j, _, other_j) = top_two(from_fn(|j| b[j][u] + c[(i ^ j) % 8][u]));
        let mut runner_up: f32 = larger(larger(other_u, other_i), a[i][u] + other_j);
        let mut word: u128 = self.parts[0][u] ^ self.parts[1][i] ^ self.parts[2][j];
        for ((section, sums), index) in self.sections.iter().zip(&sums).zip([i, j, i ^ j]) {
            let sum: f32 = sums[index % 8][u];
            word ^= section.octad * u128::from(sum < 0.0);
            runner_up = larger(runner_up, best - 2.0 * sum.abs());
        }
        Leaders { word: word & self.mask, best, runner_up }
    }
}
