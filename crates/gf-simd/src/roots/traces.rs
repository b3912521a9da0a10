//! The roots of a polynomial over GF(2^m) among the powers of one element, hundreds at a time.
//!
//! **Formula.** A value v is zero when the m traces Tr(α^b v) all are. The trace of one term, as a
//! function of the location, is a fixed bit sequence read from an offset that depends on the
//! coefficient; and as Tr(v²) = Tr(v), the even terms merge into the odd ones. So the search only
//! adds table rows.
//!
//! **Layout.** Each odd power of x has a sequence for each coset of the group that it runs through,
//! at one bit per location. A sequence has an odd period, so repeated eight times it shows every
//! phase on a byte boundary.
//!
//! **Equals** the evaluation at each point, as in the test below.

use alloc::{vec, vec::Vec};

use arrayvec::ArrayVec;

use crate::arch::{Backend, Immutable, Simd, with_simd};
use crate::field::Logarithms;
use crate::memory::Shared;

const MAX_DEGREE: usize = 256;
const MAX_TABLE_BYTES: usize = 16 << 20;
const MAX_BITS: usize = 16;
/// The most vectors of locations in one pass.
const MAX_TILE: usize = 9;
const MAX_TILE_BYTES: usize = MAX_TILE * 64;
/// The sequences start with a row of zeros, for a coefficient of zero.
const ZERO_ROW: u32 = 0;

/// One value for each trace.
type Planes<T> = [T; MAX_BITS];

/// Tables for the points α^(-step l), for the locations l of words of up to some length.
#[derive(Clone)]
pub struct RootSearch {
    kernel: Shared<dyn Kernel>,
    max_degree: usize,
}

impl RootSearch {
    /// Prepares for polynomials of up to `degree`, or less if the tables would grow too large.
    /// `None` if the CPU lacks the back end.
    pub fn new(
        backend: Backend,
        field: Logarithms<'_>,
        step: usize,
        len: usize,
        degree: usize,
    ) -> Option<Self> {
        let tables = Tables::new(field, step, len, degree.min(MAX_DEGREE));
        let max_degree: usize = (2 * tables.terms.len()).min(field.order() - 1);
        with_simd!(backend, |simd| Self { kernel: Shared::new((simd, tables)), max_degree })
    }

    /// The highest degree that the tables serve.
    #[inline]
    pub fn max_degree(&self) -> usize {
        self.max_degree
    }

    /// Lists the locations below `len` that give roots, rising, and returns their number. The
    /// coefficients start with the constant, which is not zero. `found` has room for the degree.
    #[inline]
    pub fn find(
        &self,
        field: Logarithms<'_>,
        coefficients: &[u16],
        len: usize,
        found: &mut [u16],
    ) -> usize {
        self.kernel.find(field, coefficients, len, found)
    }
}

/// Multiplication of 16-bit numbers by a constant fraction, in steps that fit vector lanes.
struct Fraction {
    numerator: u32,
    denominator: u32,
    /// The fraction times 2^16, rounded down.
    scaled: u32,
}

impl Fraction {
    /// It is at most one, and its terms have 16 bits.
    fn new(numerator: usize, denominator: usize) -> Self {
        let [numerator, denominator] = [numerator as u32, denominator as u32];
        Self { numerator, denominator, scaled: (numerator << 16) / denominator }
    }

    /// The whole part of the product, and the remainder.
    #[inline(always)]
    fn of(&self, number: u32) -> (u32, u32) {
        let estimate: u32 = number.wrapping_mul(self.scaled) >> 16;
        let taken: u32 = estimate.wrapping_mul(self.denominator);
        let rest: u32 = number.wrapping_mul(self.numerator).wrapping_sub(taken);
        (estimate + u32::from(rest >= self.denominator), reduced(rest, self.denominator))
    }
}

/// For a number below twice the modulus.
#[inline(always)]
fn reduced(number: u32, modulus: u32) -> u32 {
    number.min(number.wrapping_sub(modulus))
}

/// The logarithms of α^b times an element, for each plane b.
#[inline(always)]
fn multiples(field: Logarithms<'_>, element: u16) -> Planes<u32> {
    let log: u32 = field.logarithms[usize::from(element)].into();
    let mut logs: Planes<u32> = [0; MAX_BITS];
    for (plane, multiple) in (0..).zip(&mut logs) {
        *multiple = reduced(log + plane, field.order() as u32);
    }
    logs
}

/// The greatest common divisor of a and the modulus, and the factor that turns a into it.
fn bezout(a: usize, modulus: usize) -> (usize, usize) {
    let mut remainders: [i64; 2] = [modulus as i64, a as i64];
    let mut factors: [i64; 2] = [0, 1];
    while remainders[1] != 0 {
        let quotient: i64 = remainders[0] / remainders[1];
        remainders = [remainders[1], remainders[0] - quotient * remainders[1]];
        factors = [factors[1], factors[0] - quotient * factors[1]];
    }
    (remainders[0] as usize, factors[0].rem_euclid(modulus as i64) as usize)
}

/// Where the sequences of one odd power of x lie.
struct Term {
    /// Splits a logarithm into its place within a coset, and the coset.
    per_coset: Fraction,
    /// Turns that place into a byte offset, as its remainder.
    phase: Fraction,
    start: u32,
    stride: u32,
}

impl Term {
    /// The start of the row for each plane, from the logarithm of its coefficient.
    #[inline(always)]
    fn rows(&self, mut logs: Planes<u32>) -> Planes<u32> {
        for log in &mut logs {
            let (place, coset) = self.per_coset.of(*log);
            *log = self.start + coset * self.stride + self.phase.of(place).1;
        }
        logs
    }
}

struct Tables {
    bits: u32,
    len: usize,
    /// The bits of an element whose sum is its trace.
    trace_bits: u16,
    terms: Vec<Term>,
    sequences: Vec<u8>,
}

impl Tables {
    fn new(field: Logarithms<'_>, step: usize, len: usize, degree: usize) -> Self {
        let order: usize = field.order();
        let bits: u32 = order.count_ones();
        let mut trace_bits: u16 = 0;
        for bit in 0..bits {
            let log: usize = field.logarithms[1 << bit].into();
            let trace: u16 = (0..bits).fold(0, |sum, squarings| sum ^ field.exp(log << squarings));
            trace_bits |= trace << bit;
        }
        let sequences: Vec<u8> = vec![0; len / 8 + MAX_TILE_BYTES];
        let mut tables = Self { bits, len, trace_bits, terms: Vec::new(), sequences };
        for power in (1..=degree).step_by(2) {
            if !tables.push_term(field, (order - power * step % order) % order) {
                break;
            }
        }
        tables
    }

    #[inline(always)]
    fn trace(&self, element: u16) -> u8 {
        (element & self.trace_bits).count_ones() as u8 & 1
    }

    /// The 64 bits of a sequence that start at an element. They are linear in it, so they are the
    /// sum of those for its low byte and those for its high byte.
    fn words_by_byte(&self, field: Logarithms<'_>, growth: usize) -> [[u64; 256]; 2] {
        let mut words: [[u64; 256]; 2] = [[0; 256]; 2];
        for bit in 0..self.bits as usize {
            let mut log: usize = field.logarithms[1 << bit].into();
            let mut single: u64 = 0;
            for place in 0..64 {
                single |= u64::from(self.trace(field.powers[log])) << place;
                log = (log + growth).min((log + growth).wrapping_sub(field.order()));
            }
            let (lower, upper) = words[bit / 8].split_at_mut(1 << (bit % 8));
            upper
                .iter_mut()
                .zip(lower)
                .for_each(|(word, without_bit)| *word = *without_bit ^ single);
        }
        words
    }

    /// Adds the term whose logarithm grows by `growth` per location, if it fits.
    fn push_term(&mut self, field: Logarithms<'_>, growth: usize) -> bool {
        let order: usize = field.order();
        let (cosets, phase) = bezout(8 * growth % order, order);
        let period: usize = order / cosets;
        let start: usize = self.sequences.len();
        let stride: usize = (period + self.len / 8 + MAX_TILE_BYTES).next_multiple_of(8);
        if start + cosets * stride > MAX_TABLE_BYTES {
            return false;
        }
        let [low, high] = self.words_by_byte(field, growth);
        let per_word: usize = 64 * growth % order;
        self.sequences.resize(start + cosets * stride, 0);
        for (coset, sequence) in self.sequences[start..].chunks_exact_mut(stride).enumerate() {
            let mut log: usize = coset;
            for word in sequence.as_chunks_mut().0 {
                let element: usize = field.powers[log].into();
                *word = (low[element % 256] ^ high[element / 256]).to_le_bytes();
                log = (log + per_word).min((log + per_word).wrapping_sub(order));
            }
        }
        self.terms.push(Term {
            per_coset: Fraction::new(1, cosets),
            phase: Fraction::new(phase % period, period),
            start: start as u32,
            stride: stride as u32,
        });
        true
    }

    /// For each plane b, the coefficient of x^odd once Tr(α^b p(x)) has only odd terms.
    #[inline(always)]
    fn merged(&self, field: Logarithms<'_>, coefficients: &[u16], odd: usize) -> Planes<u16> {
        let order: u32 = field.order() as u32;
        let mut merged: Planes<u16> = [0; MAX_BITS];
        let mut halvings: u32 = 0;
        while let Some(&coefficient) = coefficients.get(odd << halvings) {
            if coefficient != 0 {
                // A square root halves the logarithm, which rotates its bits.
                let mut roots: Planes<u32> = multiples(field, coefficient);
                for log in &mut roots {
                    *log = (*log >> halvings | *log << (self.bits - halvings)) & order;
                }
                for (merged, &root) in merged[..self.bits as usize].iter_mut().zip(&roots) {
                    *merged ^= field.powers[root as usize];
                }
            }
            halvings += 1;
        }
        merged
    }

    /// For each plane, the start of the row that one odd power and its doubles add.
    #[inline(always)]
    fn rows(&self, field: Logarithms<'_>, coefficients: &[u16], odd: usize) -> Planes<u32> {
        let term: &Term = &self.terms[odd / 2];
        if 2 * odd >= coefficients.len() {
            return match coefficients[odd] {
                0 => [ZERO_ROW; MAX_BITS],
                coefficient => term.rows(multiples(field, coefficient)),
            };
        }
        let merged: Planes<u16> = self.merged(field, coefficients, odd);
        let mut logs: Planes<u32> = [0; MAX_BITS];
        for (log, &merged) in logs.iter_mut().zip(&merged[..self.bits as usize]) {
            *log = field.logarithms[usize::from(merged)].into();
        }
        let mut rows: Planes<u32> = term.rows(logs);
        for (row, merged) in rows.iter_mut().zip(merged) {
            *row = if merged == 0 { ZERO_ROW } else { *row };
        }
        rows
    }

    /// For each plane, a byte filled with the trace of the constant term.
    #[inline(always)]
    fn constants(&self, field: Logarithms<'_>, constant: u16) -> Planes<u8> {
        let mut constants: Planes<u8> = [0; MAX_BITS];
        let logs: Planes<u32> = multiples(field, constant);
        for (constant, &log) in constants[..self.bits as usize].iter_mut().zip(&logs) {
            *constant = self.trace(field.powers[log as usize]).wrapping_neg();
        }
        constants
    }
}

trait Kernel: Immutable {
    fn find(
        &self,
        field: Logarithms<'_>,
        coefficients: &[u16],
        len: usize,
        found: &mut [u16],
    ) -> usize;
}

impl<S: Simd> Kernel for (S, Tables) {
    fn find(
        &self,
        field: Logarithms<'_>,
        coefficients: &[u16],
        len: usize,
        found: &mut [u16],
    ) -> usize {
        let simd: S = self.0;
        let tables: &Tables = &self.1;
        simd.enter(
            #[inline(always)]
            || {
                let mut rows: ArrayVec<Planes<u32>, { MAX_DEGREE / 2 }> = ArrayVec::new();
                for odd in (1..coefficients.len()).step_by(2) {
                    rows.push(tables.rows(field, coefficients, odd));
                }
                let constants: &[u8] =
                    &tables.constants(field, coefficients[0])[..tables.bits as usize];
                let mut zeros =
                    Zeros { vectors: ArrayVec::new(), occupied: 0, listed: 0, count: 0 };
                let mut at: usize = 0;
                while let Some(left @ 1..) = len.div_ceil(8).checked_sub(at) {
                    let tile = Tile { sequences: &tables.sequences[at..], rows: &rows, constants };
                    let vectors: usize = match left.div_ceil(S::LANES) {
                        7.. if S::LANES == 64 => tile.run::<S, MAX_TILE>(simd, &mut zeros),
                        5.. if S::WIDE_ROW_STEPS => tile.run::<S, 6>(simd, &mut zeros),
                        3.. => tile.run::<S, 3>(simd, &mut zeros),
                        2 => tile.run::<S, 2>(simd, &mut zeros),
                        _ => tile.run::<S, 1>(simd, &mut zeros),
                    };
                    at += vectors * S::LANES;
                    if zeros.vectors.remaining_capacity() < MAX_TILE {
                        zeros.list::<S>(len, found);
                    }
                }
                zeros.list::<S>(len, found);
                zeros.count
            },
        )
    }
}

struct Tile<'a> {
    sequences: &'a [u8],
    rows: &'a [Planes<u32>],
    constants: &'a [u8],
}

impl Tile<'_> {
    /// Evaluates at `V` vectors of locations, one bit for each, and returns `V`.
    #[inline(always)]
    fn run<S: Simd, const V: usize>(&self, simd: S, zeros: &mut Zeros) -> usize {
        let mut nonzero: [S::Vector; V] = [simd.zero(); V];
        for (plane, &constant) in self.constants.iter().enumerate() {
            let mut trace: [S::Vector; V] = [simd.splat(constant); V];
            for starts in self.rows {
                let start: usize = starts[plane % MAX_BITS] as usize;
                let row: &[u8] = &self.sequences[start..start + V * S::LANES];
                for (index, trace) in trace.iter_mut().enumerate() {
                    *trace = simd.xor(*trace, simd.load(&row[index * S::LANES..]));
                }
            }
            for (nonzero, trace) in nonzero.iter_mut().zip(trace) {
                *nonzero = simd.or(*nonzero, trace);
            }
        }
        for nonzero in nonzero {
            zeros.push(simd, nonzero);
        }
        V
    }
}

/// Bitmaps of roots, held back so that one loop can list them all with few mispredicted branches.
struct Zeros {
    /// Each vector's bits, and its lanes that have any.
    vectors: ArrayVec<([u8; 64], u64), 64>,
    /// The vectors that have any.
    occupied: u64,
    /// The vectors that were listed before these.
    listed: usize,
    /// The roots in those.
    count: usize,
}

impl Zeros {
    #[inline(always)]
    fn push<S: Simd>(&mut self, simd: S, nonzero: S::Vector) {
        let zeros: S::Vector = simd.xor(nonzero, simd.splat(0xff));
        let mut bytes: [u8; 64] = [0; 64];
        simd.store(zeros, &mut bytes);
        self.occupied |= u64::from(simd.nonzero(zeros) != 0) << self.vectors.len();
        self.vectors.push((bytes, simd.nonzero(zeros)));
    }

    #[inline(always)]
    fn list<S: Simd>(&mut self, len: usize, found: &mut [u16]) {
        while self.occupied != 0 {
            let index: usize = self.occupied.trailing_zeros() as usize;
            let (bytes, lanes) = &mut self.vectors[index];
            let lane: usize = lanes.trailing_zeros() as usize % 64;
            let byte: usize = (self.listed + index) * S::LANES + lane;
            let location: usize = 8 * byte + bytes[lane].trailing_zeros() as usize;
            bytes[lane] &= bytes[lane] - 1;
            *lanes ^= u64::from(bytes[lane] == 0) << lane;
            self.occupied ^= u64::from(*lanes == 0) << index;
            if location < len {
                found[self.count] = location as u16;
                self.count += 1;
            }
        }
        self.listed += self.vectors.len();
        self.vectors.clear();
    }
}

#[cfg(test)]
#[test]
fn roots_are_those_of_a_plain_search() {
    let mut random = crate::testing::Random::new(13);
    for (polynomial, step, len) in
        [(0x13, 1, 15), (0x409, 1, 544), (0x1053, 15, 273), (0x201b, 2, 4200), (0x1002d, 1, 40_000)]
    {
        let field = crate::testing::PlainField::new(polynomial);
        let point = |location: usize| field.exp(-((step * location) as isize));
        for degree in [1, 2, 5, 12] {
            let locators = (0..degree).map(|_| field.exp((step * random.below(len + 3)) as isize));
            let locator = field.locator(locators);
            let shorter = len - random.below(9);
            let plain: Vec<u16> = (0..shorter)
                .filter(|&l| field.evaluate(&locator, point(l)) == 0)
                .map(|l| l as u16)
                .collect();
            for backend in Backend::testable() {
                let search = RootSearch::new(backend, field.tables(), step, len, degree).unwrap();
                let mut found = vec![0; degree];
                let count = search.find(field.tables(), &locator, shorter, &mut found);
                assert_eq!(found[..count], plain, "{backend:?} {polynomial:x} {degree}");
            }
        }
    }
}
