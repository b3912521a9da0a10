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
//! Where that is faster, `double_steps.rs` takes the first steps two at a time.
//!
//! **Equals** the product of 1 - X x over the errata, up to a factor, as `bytes.rs` and `wide.rs` use it.

use core::ops::Range;

use super::double_steps::Progress;
use super::lanes::{Lanes, MAX_LANES};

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
    pub takes_double_steps: bool,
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

    /// Solves in place. The buffer holds the syndromes, `max_degree` zeros, a one, and then zeros.
    /// `None` if the degree would be too high.
    #[inline(always)]
    pub fn solve(
        self,
        erasure_locators: impl Iterator<Item = L::Scalar>,
        buffer: &mut L::Buffer,
    ) -> Option<Solution> {
        match self.vectors() {
            1 => self.solve_in::<1>(erasure_locators, buffer),
            2 if const { L::IS_TUNED } => self.solve_in::<2>(erasure_locators, buffer),
            3 if const { L::IS_TUNED } => self.solve_in::<3>(erasure_locators, buffer),
            _ => self.solve_in::<ANY>(erasure_locators, buffer),
        }
    }

    #[inline(always)]
    fn solve_in<const N: usize>(
        self,
        erasure_locators: impl Iterator<Item = L::Scalar>,
        buffer: &mut L::Buffer,
    ) -> Option<Solution> {
        let (lanes, len) = (self.lanes, self.len::<N>());
        let mut state = [lanes.zero(); N];
        for at in 0..len {
            state[at] = lanes.load(buffer, at * L::LANES);
        }
        let mut erased = 0;
        for locator in erasure_locators {
            for at in 0..len {
                let scaled = lanes.scaled(state[at], &locator);
                state[at] = lanes.add(lanes.shifted(&state[..len], at), scaled);
            }
            erased += 1;
        }

        let last_discrepancy = lanes.multiplier(self.one);
        let mut progress = Progress { state, auxiliary: state, last_discrepancy, pairs: 0 };
        let pairs = ((self.syndromes - erased) / 2).min(self.max_degree - erased);
        let most = if self.takes_double_steps { pairs } else { 0 };
        if const { L::DIVIDES } {
            progress.by_quotients(lanes, len, most);
        } else if const { N != ANY } {
            progress.by_products(lanes, most);
        }
        Solver::resume(self, &progress, erased).finish(buffer)
    }
}

impl<L: Lanes, const N: usize> Solver<L, N> {
    #[inline(always)]
    fn resume(equation: Equation<L>, from: &Progress<L, N>, erased: usize) -> Self {
        let lanes = equation.lanes;
        let mut solver = Self {
            equation,
            state: from.state,
            auxiliary: [lanes.operand(lanes.zero()); N],
            last_discrepancy: from.last_discrepancy,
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
            Some(discrepancy) => {
                let lengthens = 2 * self.degree <= self.step + self.erased;
                if lengthens {
                    self.degree = self.step + 1 + self.erased - self.degree;
                    if self.degree > self.equation.max_degree {
                        return self.end = self.step;
                    }
                }
                self.update(&discrepancy, lengthens);
            }
        }
        self.step += 1;
    }

    #[inline(always)]
    fn update(&mut self, discrepancy: &L::Scalar, lengthens: bool) {
        let lanes = self.equation.lanes;
        for at in 0..self.len() {
            let moved = lanes.operand(self.shifted(at));
            let correction = lanes.times(&self.auxiliary[at], discrepancy);
            self.state[at] = lanes.add(lanes.times(&moved, &self.last_discrepancy), correction);
            if lengthens {
                self.auxiliary[at] = moved;
            }
        }
        if lengthens {
            self.last_discrepancy = *discrepancy;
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
