//! The roots of a polynomial over GF(2^m) among the powers of one element, hundreds at a time.
//!
//! A value v is zero when the m traces Tr(α^b v) all are. The trace of one term, as a function of
//! the position, is a fixed bit sequence read from an offset that depends on the coefficient; and
//! as Tr(v²) = Tr(v), the even terms merge into the odd ones. So the search only adds table rows.

use alloc::vec::Vec;

use arrayvec::ArrayVec;

use crate::arch::with_simd;
use crate::vector::Simd;
use crate::{Backend, Immutable, Shared};

const MAX_DEGREE: usize = 256;
const MAX_TABLE_BYTES: usize = 16 << 20;
const MAX_BITS: usize = 16;
/// The most vectors of positions in one pass.
const MAX_TILE: usize = 9;
const MAX_TILE_BYTES: usize = MAX_TILE * 64;
/// The sequences start with a row of zeros, for a coefficient of zero.
const ZERO_ROW: u32 = 0;

/// One value for each trace.
type Planes<T> = [T; MAX_BITS];

/// Tables for the points α^(-step * p), p < `positions`.
#[derive(Clone)]
pub struct RootSearch(Shared<dyn Kernel>);
crate::opaque_debug!(RootSearch);

impl RootSearch {
    /// Prepares for polynomials of up to `degree`, given `powers[i]` = α^i for the whole group.
    /// `None` if the CPU lacks the back end. Stops at the degree where the tables grow too large.
    pub fn new(
        backend: Backend,
        powers: &[u16],
        step: usize,
        positions: usize,
        degree: usize,
    ) -> Option<Self> {
        let tables = || Tables::new(powers, step, positions, degree.min(MAX_DEGREE));
        with_simd!(backend, |simd| Self(Shared::new((simd, tables()))))
    }

    /// Calls `found` with each p below `positions` that gives a root, in rising order. The coefficients, constant
    /// first, are logarithms, with `u16::MAX` for zero. Returns false if the degree is too high.
    #[inline]
    pub fn find(
        &self,
        logarithms: impl ExactSizeIterator<Item = u16>,
        positions: usize,
        found: &mut dyn FnMut(usize),
    ) -> bool {
        let mut listed = ArrayVec::<u16, { MAX_DEGREE + 1 }>::new();
        if logarithms.len() > listed.capacity() {
            return false;
        }
        listed.extend(logarithms);
        self.0.find(&listed, positions, found)
    }
}

/// Division of 32-bit numbers by a constant.
struct Divisor {
    value: u32,
    reciprocal: u64,
}

impl Divisor {
    fn new(value: usize) -> Self {
        Self { value: value as u32, reciprocal: u64::MAX / value as u64 }
    }

    #[inline(always)]
    fn div_rem(&self, number: u32) -> (u32, u32) {
        let quotient = ((u128::from(self.reciprocal) * (u128::from(number) + 1)) >> 64) as u32;
        (quotient, number - quotient * self.value)
    }
}

/// The sequences of one odd power of x: one per coset of the group that this power runs through.
/// Each has an odd period, so repeated eight times it shows every phase on a byte boundary.
struct Term {
    cosets: Divisor,
    period: Divisor,
    /// Turns a logarithm within the coset into a byte offset.
    phase: u32,
    start: u32,
    stride: u32,
}

struct Tables {
    bits: u32,
    positions: usize,
    powers: Vec<u16>,
    logarithms: Vec<u16>,
    /// Tr(α^i), running on a little past the order of α.
    traces: Vec<u8>,
    terms: Vec<Term>,
    sequences: Vec<u8>,
}

impl Tables {
    fn new(powers: &[u16], step: usize, positions: usize, degree: usize) -> Self {
        let order = powers.len();
        let bits = order.count_ones();
        let mut logarithms = alloc::vec![0; order + 1];
        for (logarithm, &power) in powers.iter().enumerate() {
            logarithms[usize::from(power)] = logarithm as u16;
        }
        let trace = |log: usize| (0..bits).fold(0, |sum, bit| sum ^ powers[(log << bit) % order]);
        let mask = (0..bits).fold(0, |mask, bit| mask | trace(logarithms[1 << bit].into()) << bit);
        let wrapped = powers.iter().cycle().take(order + MAX_BITS);
        let traces = wrapped.map(|power| (power & mask).count_ones() as u8 & 1).collect();
        let sequences = alloc::vec![0; positions / 8 + MAX_TILE_BYTES];
        let (powers, terms) = (powers.to_vec(), Vec::new());
        let mut tables = Self { bits, positions, powers, logarithms, traces, terms, sequences };
        for power in (1..=degree).step_by(2) {
            if !tables.push_term((order - power * step % order) % order) {
                break;
            }
        }
        tables
    }

    /// Adds the term whose logarithm grows by `growth` per position, if it fits.
    fn push_term(&mut self, growth: usize) -> bool {
        let order = self.powers.len();
        let wrap = |log: usize| if log >= order { log - order } else { log };
        let per_byte = 8 * growth % order;
        let orbit =
            || core::iter::successors(Some(per_byte), move |log| Some(wrap(log + per_byte)));
        let period = 1 + orbit().take_while(|&log| log != 0).count();
        let cosets = order / period;
        let phase = 1 + orbit().take(period).take_while(|&log| log != cosets).count();
        let (start, stride) = (self.sequences.len(), period + self.positions / 8 + MAX_TILE_BYTES);
        if start + cosets * stride > MAX_TABLE_BYTES {
            return false;
        }
        for coset in 0..cosets {
            let mut log = coset;
            for _ in 0..period {
                self.sequences.push((0..8).fold(0, |byte, bit| {
                    let trace = self.traces[log];
                    log = wrap(log + growth);
                    byte | trace << bit
                }));
            }
            for _ in period..stride {
                self.sequences.push(self.sequences[self.sequences.len() - period]);
            }
        }
        let (cosets, period) = (Divisor::new(cosets), Divisor::new(period));
        let (phase, start, stride) = (phase as u32, start as u32, stride as u32);
        self.terms.push(Term { cosets, period, phase, start, stride });
        true
    }

    /// For each plane b, the start of the row that one odd power and its doubles add to
    /// Tr(α^b p(x)).
    #[inline(always)]
    fn rows(&self, logarithms: &[u16], odd: usize) -> Planes<u32> {
        let (order, term, planes) =
            (self.powers.len() as u32, &self.terms[odd / 2], self.bits as usize);
        let (mut merged, mut halvings): (Planes<u16>, u32) = ([0; MAX_BITS], 0);
        while let Some(&log) = logarithms.get(odd << halvings) {
            // A square root halves the logarithm, which rotates its bits.
            let halve = |log: u32| (log >> halvings | log << (self.bits - halvings)) & order;
            let (mut root, step) = (halve(log.into()), halve(1));
            for merged in &mut merged[..if log == u16::MAX { 0 } else { planes }] {
                *merged ^= self.powers[root as usize];
                root = (root + step).min((root + step).wrapping_sub(order));
            }
            halvings += 1;
        }
        let mut rows = [ZERO_ROW; MAX_BITS];
        for (row, &merged) in
            rows.iter_mut().zip(&merged[..planes]).filter(|(_, merged)| **merged != 0)
        {
            let (within, coset) = term.cosets.div_rem(self.logarithms[usize::from(merged)].into());
            *row = term.start + coset * term.stride + term.period.div_rem(within * term.phase).1;
        }
        rows
    }

    /// For each plane, a byte filled with the trace of the constant term.
    #[inline(always)]
    fn constants(&self, logarithm: u16) -> Planes<u8> {
        let mut constants = [0; MAX_BITS];
        if logarithm != u16::MAX {
            constants.copy_from_slice(&self.traces[usize::from(logarithm)..][..MAX_BITS]);
        }
        constants.map(u8::wrapping_neg)
    }
}

trait Kernel: Immutable {
    fn find(&self, logarithms: &[u16], positions: usize, found: &mut dyn FnMut(usize)) -> bool;
}

impl<S: Simd> Kernel for (S, Tables) {
    fn find(&self, logarithms: &[u16], positions: usize, found: &mut dyn FnMut(usize)) -> bool {
        let (simd, tables) = (self.0, &self.1);
        if logarithms.len() / 2 > tables.terms.len() || logarithms.len() > tables.powers.len() {
            return false;
        }
        simd.enter(
            #[inline(always)]
            || {
                let mut rows = ArrayVec::<Planes<u32>, { MAX_DEGREE / 2 }>::new();
                for odd in (1..logarithms.len()).step_by(2) {
                    rows.push(tables.rows(logarithms, odd));
                }
                let constants = &tables.constants(logarithms[0])[..tables.bits as usize];
                let (mut zeros, mut at) = (Zeros::new(), 0);
                while let Some(left @ 1..) = positions.div_ceil(8).checked_sub(at) {
                    let tile = Tile { sequences: &tables.sequences[at..], rows: &rows, constants };
                    at += S::LANES
                        * match left.div_ceil(S::LANES) {
                            7.. if S::LANES == 64 => tile.run::<S, MAX_TILE>(simd, &mut zeros),
                            3.. => tile.run::<S, 3>(simd, &mut zeros),
                            _ => tile.run::<S, 2>(simd, &mut zeros),
                        };
                    if zeros.vectors.remaining_capacity() < MAX_TILE {
                        zeros.report::<S>(positions, found);
                    }
                }
                zeros.report::<S>(positions, found);
            },
        );
        true
    }
}

struct Tile<'a> {
    sequences: &'a [u8],
    rows: &'a [Planes<u32>],
    constants: &'a [u8],
}

impl Tile<'_> {
    /// Evaluates at `V` vectors of positions, one bit for each, and returns `V`.
    #[inline(always)]
    fn run<S: Simd, const V: usize>(&self, simd: S, zeros: &mut Zeros) -> usize {
        let mut nonzero = [simd.zero(); V];
        for (plane, &constant) in self.constants.iter().enumerate() {
            let mut trace = [simd.splat(constant); V];
            for starts in self.rows {
                let start = starts[plane % MAX_BITS] as usize;
                let row = &self.sequences[start..start + V * S::LANES];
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
    /// The vectors that were reported before these.
    reported: usize,
}

impl Zeros {
    #[inline(always)]
    fn new() -> Self {
        Self { vectors: ArrayVec::new(), occupied: 0, reported: 0 }
    }

    #[inline(always)]
    fn push<S: Simd>(&mut self, simd: S, nonzero: S::Vector) {
        let (zeros, mut bytes) = (simd.xor(nonzero, simd.splat(0xff)), [0; 64]);
        simd.store(zeros, &mut bytes);
        self.occupied |= u64::from(simd.nonzero(zeros) != 0) << self.vectors.len();
        self.vectors.push((bytes, simd.nonzero(zeros)));
    }

    #[inline(always)]
    fn report<S: Simd>(&mut self, positions: usize, found: &mut dyn FnMut(usize)) {
        while self.occupied != 0 {
            let index = self.occupied.trailing_zeros() as usize;
            let (bytes, lanes) = &mut self.vectors[index];
            let lane = lanes.trailing_zeros() as usize % 64;
            let byte = (self.reported + index) * S::LANES + lane;
            let position = 8 * byte + bytes[lane].trailing_zeros() as usize;
            bytes[lane] &= bytes[lane] - 1;
            *lanes ^= u64::from(bytes[lane] == 0) << lane;
            self.occupied ^= u64::from(*lanes == 0) << index;
            if position < positions {
                found(position);
            }
        }
        self.reported += self.vectors.len();
        self.vectors.clear();
    }
}
