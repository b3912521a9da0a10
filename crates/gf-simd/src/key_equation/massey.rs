//! Berlekamp-Massey without inversions or sums across lanes (Sarwate and Shanbhag, 2001).
//!
//! **Formula.** It finds the shortest Λ, a multiple of the erasures' locator, that generates the
//! syndromes S. With d the next discrepancy, and b the last one that lengthened Λ while B was the
//! locator before that, a step sets Λ to b Λ + d x^k B.
//!
//! **Layout.** The state is Λ(x) (S(x) + x^M), where M leaves room for the greatest degree after the
//! syndromes. It moves down one lane per step, so lane 0 is always the next discrepancy, and at
//! the end the evaluator and the locator lie side by side.
//!
//! Where that is faster, `regular.rs` takes the first steps two at a time.
//!
//! **Equals** the product of 1 - X x over the errata, up to a factor, as `bytes.rs` and `wide.rs` use it.

use core::ops::Range;

use super::lanes::{Lanes, MAX_LANES};
use super::regular::Regular;

/// The most vectors in the state. Shorter states get code of their own, which keeps them in registers.
const ANY: usize = MAX_LANES / 32;

#[derive(Clone, Copy)]
pub struct Equation<L: Lanes> {
    pub lanes: L,
    pub syndromes: usize,
    /// The most errors and erasures in all.
    pub max_degree: usize,
    /// The element 1.
    pub one: usize,
}

/// Where the solver has left its polynomials, constant term first.
#[derive(Clone, Debug)]
pub struct Solution {
    /// The lanes of Λ.
    pub locator: Range<usize>,
    /// The lanes of the terms of Λ(x) S(x) above the syndromes, one for each erratum.
    pub evaluator: Range<usize>,
}

struct Solver<L: Lanes, const N: usize> {
    equation: Equation<L>,
    state: [L::Vector; N],
    /// The state of x^k B.
    auxiliary: [L::Operand; N],
    last_discrepancy: L::Scalar,
    erased: usize,
    degree: usize,
    step: usize,
    /// The step at which to stop.
    end: usize,
}

impl<L: Lanes> Equation<L> {
    #[inline(always)]
    fn vectors(&self) -> usize {
        (self.syndromes + self.max_degree) / L::LANES + 1
    }

    /// The vectors in use, of `N`.
    #[inline(always)]
    fn len<const N: usize>(&self) -> usize {
        if N == ANY { self.vectors().min(N) } else { N }
    }

    /// The most pairs of steps that [`Regular`] may take.
    #[inline(always)]
    fn regular_pairs(&self, erased: usize) -> usize {
        if L::DIVIDES { ((self.syndromes - erased) / 2).min(self.max_degree - erased) } else { 0 }
    }

    /// Solves in place. The buffer holds the syndromes, `max_degree` zeros, a one, and then zeros.
    /// `None` if the degree would be too high.
    #[inline(always)]
    pub fn solve(
        self,
        erasure_locators: impl Iterator<Item = L::Scalar>,
        buffer: &mut L::Buffer,
    ) -> Option<Solution> {
        match self.vectors() {
            1 => Solver::<L, 1>::solve(self, erasure_locators, buffer),
            2 => Solver::<L, 2>::solve(self, erasure_locators, buffer),
            3 => Solver::<L, 3>::solve(self, erasure_locators, buffer),
            _ => Solver::<L, ANY>::solve(self, erasure_locators, buffer),
        }
    }

    /// Solves for two words with no erasures. Each step waits for the one before, so a second word
    /// costs little more than the first.
    #[inline(always)]
    pub fn solve_pair(self, buffers: [&mut L::Buffer; 2]) -> [Option<Solution>; 2] {
        match self.vectors() {
            1 => Solver::<L, 1>::solve_pair(self, buffers),
            2 => Solver::<L, 2>::solve_pair(self, buffers),
            _ => Solver::<L, ANY>::solve_pair(self, buffers),
        }
    }
}

impl<L: Lanes, const N: usize> Solver<L, N> {
    #[inline(always)]
    fn solve(
        equation: Equation<L>,
        erasure_locators: impl Iterator<Item = L::Scalar>,
        buffer: &mut L::Buffer,
    ) -> Option<Solution> {
        let (mut start, erased) = Self::start(equation, erasure_locators, buffer);
        let most: usize = equation.regular_pairs(erased);
        while start.pairs < most && start.advance(equation.lanes, equation.len::<N>()) {}
        Self::resume(equation, &start, erased).finish(buffer)
    }

    #[inline(always)]
    fn solve_pair(
        equation: Equation<L>,
        [left, right]: [&mut L::Buffer; 2],
    ) -> [Option<Solution>; 2] {
        let (mut first, _) = Self::start(equation, core::iter::empty(), left);
        let (mut second, _) = Self::start(equation, core::iter::empty(), right);
        // A word that has met a zero meets it again, and so stays where it is.
        for _ in 0..equation.regular_pairs(0) {
            let first_moved: bool = first.advance(equation.lanes, equation.len::<N>());
            if !second.advance(equation.lanes, equation.len::<N>()) && !first_moved {
                break;
            }
        }
        let mut first = Self::resume(equation, &first, 0);
        let mut second = Self::resume(equation, &second, 0);
        while !L::DIVIDES && first.step < first.end && second.step < second.end {
            first.advance();
            second.advance();
        }
        [first.finish(left), second.finish(right)]
    }

    /// The state times the erasures' locator, and their number.
    #[inline(always)]
    fn start(
        equation: Equation<L>,
        erasure_locators: impl Iterator<Item = L::Scalar>,
        buffer: &L::Buffer,
    ) -> (Regular<L, N>, usize) {
        let lanes: L = equation.lanes;
        let mut vectors: [L::Vector; N] = [lanes.zero(); N];
        let state: &mut [L::Vector] = &mut vectors[..equation.len::<N>()];
        for (at, vector) in state.iter_mut().enumerate() {
            *vector = lanes.load(buffer, at * L::LANES);
        }
        let mut erased: usize = 0;
        for locator in erasure_locators {
            for at in 0..state.len() {
                let scaled: L::Vector = lanes.times(&lanes.operand(state[at]), &locator);
                state[at] = lanes.add(lanes.shifted(state, at), scaled);
            }
            erased += 1;
        }
        (Regular::new(lanes, vectors, equation.one), erased)
    }

    /// Goes on after some regular pairs of steps.
    #[inline(always)]
    fn resume(equation: Equation<L>, from: &Regular<L, N>, erased: usize) -> Self {
        let lanes: L = equation.lanes;
        let mut solver = Self {
            equation,
            state: from.state,
            auxiliary: [lanes.operand(lanes.zero()); N],
            last_discrepancy: lanes.multiplier(from.last_discrepancy),
            erased,
            degree: erased + from.pairs,
            step: erased + 2 * from.pairs,
            end: equation.syndromes,
        };
        for at in 0..solver.len() {
            solver.auxiliary[at] = lanes.operand(from.auxiliary[at]);
        }
        solver
    }

    #[inline(always)]
    fn len(&self) -> usize {
        self.equation.len::<N>()
    }

    #[inline(always)]
    fn shifted(&self, at: usize) -> L::Vector {
        self.equation.lanes.shifted(&self.state[..self.len()], at)
    }

    #[inline(always)]
    fn leading_zeros(&self) -> usize {
        for at in 0..self.len() {
            let nonzero: u64 = self.equation.lanes.nonzero(self.state[at]);
            if nonzero != 0 {
                return at * L::LANES + nonzero.trailing_zeros() as usize;
            }
        }
        self.len() * L::LANES
    }

    #[inline(always)]
    fn advance(&mut self) {
        match self.equation.lanes.first(self.state[0]) {
            // With few errors, all later discrepancies are zero too.
            None if self.leading_zeros() >= self.end - self.step => return self.end = self.step,
            None => {
                for at in 0..self.len() {
                    self.state[at] = self.shifted(at);
                }
            }
            // Two copies of the update make this a predicted branch, off the chain of steps.
            Some(discrepancy) if 2 * self.degree <= self.step + self.erased => {
                self.degree = self.step + 1 + self.erased - self.degree;
                if self.degree > self.equation.max_degree {
                    return self.end = self.step;
                }
                self.update::<true>(&discrepancy);
                self.last_discrepancy = discrepancy;
            }
            Some(discrepancy) => self.update::<false>(&discrepancy),
        }
        self.step += 1;
    }

    #[inline(always)]
    fn update<const LENGTHENS: bool>(&mut self, discrepancy: &L::Scalar) {
        let lanes: L = self.equation.lanes;
        for at in 0..self.len() {
            let moved: L::Operand = lanes.operand(self.shifted(at));
            let correction: L::Vector = lanes.times(&self.auxiliary[at], discrepancy);
            self.state[at] = lanes.add(lanes.times(&moved, &self.last_discrepancy), correction);
            if LENGTHENS {
                self.auxiliary[at] = moved;
            }
        }
    }

    /// Takes the steps that are left, and stores the state.
    #[inline(always)]
    fn finish(&mut self, buffer: &mut L::Buffer) -> Option<Solution> {
        while self.step < self.end {
            self.advance();
        }
        if self.degree > self.equation.max_degree {
            return None;
        }
        for at in 0..self.len() {
            self.equation.lanes.store(self.state[at], buffer, at * L::LANES);
        }
        let evaluator: usize = self.equation.syndromes - self.step;
        let locator: usize = evaluator + self.equation.max_degree;
        Some(Solution {
            locator: locator..locator + self.degree + 1,
            evaluator: evaluator..evaluator + self.degree,
        })
    }
}
