//! The stages of encoding and decoding, for any way to multiply.

use super::ByteCode;
use super::arithmetic::{Arithmetic, Evaluated, Vector};
use crate::Immutable;
use crate::aligned::{Aligned, Table};
use crate::solver::{MAX_LANES, Problem, solve};
use crate::vector::Simd;

/// Vectors of positions evaluated in one pass over the coefficients.
const TILE: usize = 4;

pub trait Kernel: Immutable {
    fn encode(&self, data: &[u8], parity: &mut [u8]);
    fn is_codeword(&self, word: &[u8]) -> bool;
    fn correct(&self, word: &mut [u8], erasures: &[u8], max_errors: usize) -> Option<usize>;
}

pub struct Engine<A: Arithmetic> {
    field: A,
    parity: usize,
    one: u8,
    parity_matrix: A::Matrix,
    syndrome_matrix: A::Matrix,
    locators: [u8; 256],
    /// Row j holds X^-j for 256 positions. Past the word only row 0 is set, so no root lies there.
    inverse_powers: Table,
}

impl<A: Arithmetic> Engine<A> {
    pub fn new(field: A, code: &ByteCode<'_>) -> Self {
        let (n, parity) = (code.locators.len(), code.parity);
        let one = field.to_working(code.powers[0]);
        let parity_matrix =
            field.matrix(n - parity, parity, &|i, j| code.parity_rows[i * parity + j]);
        let syndrome_matrix =
            field.matrix(n, parity, &|i, j| code.power(i, (code.first_root + j) as isize));
        let mut locators = [0; 256];
        let mut inverse_powers = Table::zeroed(256 * (parity + 1));
        inverse_powers[..256].fill(one);
        for position in 0..n {
            locators[position] = field.to_working(code.power(position, 1));
            for j in 1..=parity {
                inverse_powers[256 * j + position] =
                    field.to_working(code.power(position, -(j as isize)));
            }
        }
        Self { field, parity, one, parity_matrix, syndrome_matrix, locators, inverse_powers }
    }

    /// Writes the syndromes to the start of `lanes`, and says whether all are zero.
    #[inline(always)]
    fn syndromes(&self, word: &[u8], lanes: &mut [u8]) -> bool {
        let blocks = &mut lanes.as_chunks_mut().0[..self.parity.div_ceil(16)];
        self.field.product::<false>(&self.syndrome_matrix, word, blocks);
        blocks.iter().fold(0, |any, &block| any | u128::from_ne_bytes(block)) == 0
    }

    /// Adds coefficient times X^-power at a tile of positions.
    #[inline(always)]
    fn add_term(&self, sums: &mut [Vector<A>; TILE], coefficient: u8, powers: &[u8]) {
        let (simd, scalar) = (self.field.simd(), self.field.scalar(coefficient));
        for (index, sum) in sums.iter_mut().enumerate() {
            let powers = simd.load(&powers[index * A::Simd::LANES..]);
            *sum = simd.xor(*sum, self.field.times(powers, scalar));
        }
    }

    /// Evaluates at the tile of positions from `start` on. The locator is one term longer.
    #[inline(always)]
    fn evaluate(
        &self,
        locator: &[u8],
        evaluator: &[u8],
        start: usize,
    ) -> [Evaluated<Vector<A>>; TILE] {
        let simd = self.field.simd();
        let rows = &self.inverse_powers.as_chunks::<256>().0[..locator.len()];
        let [mut even, mut odd, mut value] = [[simd.zero(); TILE]; 3];
        let mut power = 0;
        loop {
            self.add_term(&mut even, locator[power], &rows[power][start..]);
            let Some(&coefficient) = evaluator.get(power) else { break };
            self.add_term(&mut value, coefficient, &rows[power][start..]);
            self.add_term(&mut odd, locator[power + 1], &rows[power + 1][start..]);
            let Some(&coefficient) = evaluator.get(power + 1) else { break };
            self.add_term(&mut value, coefficient, &rows[power + 1][start..]);
            power += 2;
        }
        let mut tile =
            [Evaluated { locator: simd.zero(), odd: simd.zero(), evaluator: simd.zero() }; TILE];
        for (at, lanes) in tile.iter_mut().enumerate() {
            *lanes = Evaluated {
                locator: simd.xor(even[at], odd[at]),
                odd: odd[at],
                evaluator: value[at],
            };
        }
        tile
    }

    /// Mends the word if the locator has all its roots there, which makes the result a codeword.
    #[inline(always)]
    fn mend(&self, locator: &[u8], evaluator: &[u8], word: &mut [u8]) -> Option<usize> {
        let (simd, lanes) = (self.field.simd(), A::Simd::LANES);
        let has_high = TILE * lanes < 256 && word.len() > TILE * lanes;
        let tiles = if let Some(all) = self.field.evaluate_all(locator, evaluator) {
            let vector = |at: usize| Evaluated {
                locator: simd.load(&all.locator[at * lanes % 256..]),
                odd: simd.load(&all.odd[at * lanes % 256..]),
                evaluator: simd.load(&all.evaluator[at * lanes % 256..]),
            };
            [core::array::from_fn(vector), core::array::from_fn(|at| vector(TILE + at))]
        } else {
            let low = self.evaluate(locator, evaluator, 0);
            [low, if has_high { self.evaluate(locator, evaluator, TILE * lanes) } else { low }]
        };
        let vectors = &tiles.as_flattened()[..if has_high { 2 * TILE } else { TILE }];
        let mut roots = 0;
        for values in vectors {
            roots += lanes - simd.nonzero(values.locator).count_ones() as usize;
        }
        if roots != evaluator.len() {
            return None;
        }
        let mut changed = 0;
        for (at, values) in vectors.iter().enumerate() {
            if at * lanes < word.len() {
                changed += self.field.mend(values, word, at * lanes);
            }
        }
        Some(changed)
    }
}

impl<A: Arithmetic> Kernel for Engine<A> {
    fn encode(&self, data: &[u8], parity: &mut [u8]) {
        self.field.simd().enter(
            #[inline(always)]
            || {
                let mut padded = Aligned([[0; 16]; 16]);
                let whole = parity.len().is_multiple_of(16);
                let blocks = match whole {
                    true => parity.as_chunks_mut().0,
                    false => &mut padded.0[..parity.len().div_ceil(16)],
                };
                self.field.product::<true>(&self.parity_matrix, data, blocks);
                if !whole {
                    parity.copy_from_slice(&padded.0.as_flattened()[..parity.len()]);
                }
            },
        );
    }

    fn is_codeword(&self, word: &[u8]) -> bool {
        self.field.simd().enter(
            #[inline(always)]
            || self.syndromes(word, &mut [0; 256]),
        )
    }

    fn correct(&self, word: &mut [u8], erasures: &[u8], max_errors: usize) -> Option<usize> {
        self.field.simd().enter(
            #[inline(always)]
            || {
                let lanes = &mut Aligned([0; MAX_LANES]).0;
                if self.syndromes(word, lanes) {
                    return Some(0);
                }
                let (syndromes, max_degree) = (self.parity, erasures.len() + max_errors);
                lanes[syndromes + max_degree] = self.one;
                let erasures = erasures.iter().map(
                    #[inline(always)]
                    |&position| self.field.scalar(self.locators[usize::from(position)]),
                );
                let problem =
                    Problem { syndromes, erasures, max_degree, one: self.field.scalar(self.one) };
                let solution = solve(&self.field, problem, lanes)?;
                let lanes = &lanes[solution.evaluator..];
                self.mend(&lanes[max_degree..][..=solution.degree], &lanes[..solution.degree], word)
            },
        )
    }
}
