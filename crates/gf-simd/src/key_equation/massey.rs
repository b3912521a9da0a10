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
//! **Equals** the product of 1 - X x over the errata, up to a factor, as `bytes.rs` and `wide.rs` use it.

use core::ops::Range;

/// The most lanes in the state.
pub const MAX_LANES: usize = 512;

/// The most vectors in the state. Shorter states get code of their own, which keeps them in registers.
const ANY: usize = MAX_LANES / 32;

/// Vectors of field elements.
pub trait Lanes: Copy {
    type Vector: Copy;
    /// A vector, ready to be multiplied.
    type Operand: Copy;
    type Scalar: Copy;
    /// [`MAX_LANES`] elements in memory.
    type Buffer;

    const LANES: usize;

    fn zero(self) -> Self::Vector;
    fn load(self, buffer: &Self::Buffer, lane: usize) -> Self::Vector;
    fn store(self, vector: Self::Vector, buffer: &mut Self::Buffer, lane: usize);
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn operand(self, vector: Self::Vector) -> Self::Operand;
    fn times(self, operand: &Self::Operand, scalar: &Self::Scalar) -> Self::Vector;
    /// Drops lane 0, and appends lane 0 of `next`.
    fn shift_down(self, vector: Self::Vector, next: Self::Vector) -> Self::Vector;
    /// Bit i is set where lane i is not zero.
    fn nonzero(self, vector: Self::Vector) -> u64;
    /// Lane 0, unless it is zero.
    fn first(self, vector: Self::Vector) -> Option<Self::Scalar>;
}

#[derive(Clone, Copy)]
pub struct Equation<L: Lanes> {
    pub lanes: L,
    pub syndromes: usize,
    /// The most errors and erasures in all.
    pub max_degree: usize,
    pub one: L::Scalar,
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
        let mut solver = Self::new(equation, erasure_locators, buffer);
        while solver.step < solver.end {
            solver.advance();
        }
        solver.finish(buffer)
    }

    #[inline(always)]
    fn solve_pair(
        equation: Equation<L>,
        [left, right]: [&mut L::Buffer; 2],
    ) -> [Option<Solution>; 2] {
        let mut first = Self::new(equation, core::iter::empty(), left);
        let mut second = Self::new(equation, core::iter::empty(), right);
        while first.step < first.end || second.step < second.end {
            if first.step < first.end {
                first.advance();
            }
            if second.step < second.end {
                second.advance();
            }
        }
        [first.finish(left), second.finish(right)]
    }

    #[inline(always)]
    fn new(
        equation: Equation<L>,
        erasure_locators: impl Iterator<Item = L::Scalar>,
        buffer: &L::Buffer,
    ) -> Self {
        let lanes: L = equation.lanes;
        let mut solver = Self {
            equation,
            state: [lanes.zero(); N],
            auxiliary: [lanes.operand(lanes.zero()); N],
            last_discrepancy: equation.one,
            erased: 0,
            degree: 0,
            step: 0,
            end: equation.syndromes,
        };
        for at in 0..solver.len() {
            solver.state[at] = lanes.load(buffer, at * L::LANES);
        }
        for locator in erasure_locators {
            for at in 0..solver.len() {
                let scaled: L::Vector = lanes.times(&lanes.operand(solver.state[at]), &locator);
                solver.state[at] = lanes.add(solver.shifted(at), scaled);
            }
            solver.erased += 1;
        }
        for at in 0..solver.len() {
            solver.auxiliary[at] = lanes.operand(solver.state[at]);
        }
        solver.degree = solver.erased;
        solver.step = solver.erased;
        solver
    }

    #[inline(always)]
    fn len(&self) -> usize {
        if N == ANY { self.equation.vectors().min(N) } else { N }
    }

    #[inline(always)]
    fn shifted(&self, at: usize) -> L::Vector {
        let lanes: L = self.equation.lanes;
        let next: L::Vector = if at + 1 < self.len() { self.state[at + 1] } else { lanes.zero() };
        lanes.shift_down(self.state[at], next)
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

    #[inline(always)]
    fn finish(&self, buffer: &mut L::Buffer) -> Option<Solution> {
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
