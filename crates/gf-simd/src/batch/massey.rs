//! Berlekamp-Massey in every lane, with masks in place of branches.
//!
//! With the discrepancy d, a step adds (d / b) B to Λ. Where it lengthens Λ, the old Λ becomes B and
//! d becomes b. Then B moves up by one power. Loops run only to the greatest degree in any lane.

use arrayvec::ArrayVec;

use super::{Batch, LaneProducts, MAX_DEGREE, MAX_PARITY, bytes_of, transpose};
use crate::arch::{ByteLanes, Simd};
use crate::field::{ByteArithmetic, Vector};

/// The solutions of all lanes.
pub struct Locators<A: ByteArithmetic> {
    /// Λ from x on, since it starts with 1.
    locator: Terms<A>,
    /// The terms of Λ(x) S(x) above the syndromes.
    evaluator: Terms<A>,
    degrees: [u8; 64],
    max_degree: usize,
}

/// Groups of 16 terms, transposed so that those of one lane lie together.
type Terms<A> = ArrayVec<[Vector<A>; 16], { MAX_DEGREE / 16 }>;

impl<A: ByteArithmetic> Locators<A> {
    /// The number of errors in a lane; `None` if it has too many.
    #[inline(always)]
    pub fn degree(&self, lane: usize) -> Option<usize> {
        Some(usize::from(self.degrees[lane])).filter(|&degree| degree <= self.max_degree)
    }

    /// Copies the locator and the evaluator of one lane, which has this degree. Constants come first.
    #[inline(always)]
    pub fn of_lane<'a>(
        &self,
        field: &A,
        lane: usize,
        degree: usize,
        [locator, evaluator]: &'a mut [[u8; MAX_DEGREE + 1]; 2],
    ) -> [&'a [u8]; 2] {
        let start = lane % 16 * A::Simd::LANES + lane / 16 * 16;
        locator[0] = field.power(0);
        for (terms, target) in [(&self.locator, &mut locator[1..]), (&self.evaluator, evaluator)] {
            for (group, target) in terms.iter().zip(target.as_chunks_mut::<16>().0) {
                target.copy_from_slice(&bytes_of::<A::Simd>(group)[start..start + 16]);
            }
        }
        [&locator[..degree + 1], &evaluator[..degree]]
    }
}

struct Solver<'a, A: LaneProducts> {
    field: &'a A,
    tables: &'a A::Tables,
    syndromes: ArrayVec<A::Operand, MAX_PARITY>,
    locator: ArrayVec<Vector<A>, { MAX_DEGREE + 1 }>,
    /// Λ again, as operands.
    operands: ArrayVec<A::Operand, { MAX_DEGREE + 1 }>,
    /// B. Its constant lies one place lower at each step.
    earlier: ArrayVec<A::Operand, { MAX_PARITY + MAX_DEGREE + 1 }>,
}

impl<A: LaneProducts> Solver<'_, A> {
    #[inline(always)]
    fn operand(&self, row: Vector<A>) -> A::Operand {
        self.field.operand(self.tables, row)
    }

    #[inline(always)]
    fn product(&self, a: &A::Operand, b: &A::Operand) -> Vector<A> {
        self.field.lane_product(self.tables, a, b)
    }

    #[inline(always)]
    fn select(&self, mask: Vector<A>, chosen: &A::Operand, others: &mut A::Operand) {
        let (chosen, others) = (chosen.as_ref(), others.as_mut());
        for part in 0..chosen.len() {
            others[part] = self.field.simd().select(mask, chosen[part], others[part]);
        }
    }

    /// The coefficient of x^power in Λ(x) S(x).
    #[inline(always)]
    fn coefficient(&self, power: usize) -> Vector<A> {
        let simd = self.field.simd();
        let mut sum = simd.zero();
        let lowest = (power + 1).saturating_sub(self.syndromes.len());
        for term in lowest..self.operands.len().min(power + 1) {
            sum = simd.xor(sum, self.product(&self.operands[term], &self.syndromes[power - term]));
        }
        sum
    }

    #[inline(always)]
    fn solve(&mut self, found: &mut Locators<A>) {
        let simd = self.field.simd();
        let count = self.syndromes.len();
        let one = simd.splat(self.field.power(0));
        let (zero_operand, one_operand) = (self.operand(simd.zero()), self.operand(one));
        self.locator.push(one);
        self.operands.push(one_operand);
        for place in 0..count + count / 2 + 1 {
            self.earlier.push(if place == count { one_operand } else { zero_operand });
        }
        let mut reciprocal = one_operand;
        let mut degrees = simd.zero();

        for step in 0..count {
            let discrepancy = self.coefficient(step);
            if simd.nonzero(discrepancy) == 0 {
                continue;
            }
            let lengthens = simd.select(
                simd.equal(discrepancy, simd.zero()),
                simd.zero(),
                simd.equal(excess(simd, degrees, step / 2), simd.zero()),
            );
            // The complement of a degree is its negative, less one.
            let longer = simd.add(simd.splat(step as u8 + 2), simd.xor(degrees, simd.splat(0xff)));
            degrees = simd.select(lengthens, longer, degrees);
            while self.operands.len() <= count / 2
                && simd.nonzero(excess(simd, degrees, self.operands.len() - 1)) != 0
            {
                self.locator.push(simd.zero());
                self.operands.push(zero_operand);
            }

            let quotient = self.operand(self.product(&self.operand(discrepancy), &reciprocal));
            let any_lengthens = simd.nonzero(lengthens) != 0;
            if any_lengthens {
                let inverse = self.operand(self.field.lane_inverse(self.tables, discrepancy));
                self.select(lengthens, &inverse, &mut reciprocal);
            }
            for term in 0..self.operands.len() {
                let place = count - 1 - step + term;
                let mut earlier = self.earlier[place];
                let sum = simd.xor(self.locator[term], self.product(&quotient, &earlier));
                if any_lengthens {
                    self.select(lengthens, &self.operands[term], &mut earlier);
                    self.earlier[place] = earlier;
                }
                (self.locator[term], self.operands[term]) = (sum, self.operand(sum));
            }
        }
        simd.store(degrees, &mut found.degrees);
        found.max_degree = self.operands.len() - 1;
        for first in (0..found.max_degree).step_by(16) {
            let [mut locator, mut evaluator] = [[simd.zero(); 16]; 2];
            for (at, term) in (first..found.max_degree).take(16).enumerate() {
                (locator[at], evaluator[at]) =
                    (self.locator[term + 1], self.coefficient(count + term));
            }
            found.locator.push(transpose(simd, locator));
            found.evaluator.push(transpose(simd, evaluator));
        }
    }
}

/// Not zero in the lanes that are above a limit. They are at most 64, and it is less.
#[inline(always)]
fn excess<S: ByteLanes>(simd: S, row: S::Vector, limit: usize) -> S::Vector {
    const { assert!(MAX_PARITY <= 64) };
    simd.and(simd.add(row, simd.splat(63 - limit as u8)), simd.splat(64))
}

impl<A: LaneProducts> Batch<'_, A> {
    /// Solves the key equations of the words that were loaded.
    pub fn solve(&mut self) -> Locators<A> {
        let mut found = Locators {
            locator: ArrayVec::new(),
            evaluator: ArrayVec::new(),
            degrees: [0; 64],
            max_degree: 0,
        };
        let mut solver = Solver {
            field: self.field,
            tables: self.tables.get_or_insert_with(|| self.field.lane_tables()),
            syndromes: ArrayVec::new(),
            locator: ArrayVec::new(),
            operands: ArrayVec::new(),
            earlier: ArrayVec::new(),
        };
        self.field.simd().enter(
            #[inline(always)]
            || {
                for &syndrome in &self.syndromes {
                    solver.syndromes.push(solver.operand(syndrome));
                }
                solver.solve(&mut found);
            },
        );
        found
    }
}
