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
/// Vectors of positions in one pass.
const TILE: usize = 3;
const MAX_TILE_BYTES: usize = TILE * 64;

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
    /// Tr(α^i).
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
        let traces = powers.iter().map(|power| (power & mask).count_ones() as u8 & 1).collect();
        let (powers, terms, sequences) = (powers.to_vec(), Vec::new(), Vec::new());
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

    /// Pushes the start of each row that adds up to Tr(α^plane p(x)), less its constant term.
    #[inline(always)]
    fn push_rows(&self, logarithms: &[u16], plane: u32, rows: &mut Rows) {
        let order = self.powers.len() as u32;
        for (term, odd) in self.terms.iter().zip((1..logarithms.len()).step_by(2)) {
            let (mut merged, mut halvings) = (0, 0);
            while let Some(&log) = logarithms.get(odd << halvings) {
                if log != u16::MAX {
                    let log = u32::from(log) + plane;
                    let log = if log >= order { log - order } else { log };
                    // A square root halves the logarithm, which rotates its bits.
                    let root = (log >> halvings | log << (self.bits - halvings)) & order;
                    merged ^= self.powers[root as usize];
                }
                halvings += 1;
            }
            if merged != 0 {
                let (within, coset) =
                    term.cosets.div_rem(self.logarithms[usize::from(merged)].into());
                let offset = term.period.div_rem(within * term.phase).1;
                rows.push(term.start + coset * term.stride + offset);
            }
        }
    }
}

type Rows = ArrayVec<u32, { 16 * MAX_DEGREE / 2 }>;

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
                let mut rows = Rows::new();
                let mut planes = [(0, 0); 16];
                let planes = &mut planes[..tables.bits as usize];
                for (plane, (end, constant)) in planes.iter_mut().enumerate() {
                    tables.push_rows(logarithms, plane as u32, &mut rows);
                    *end = rows.len();
                    if logarithms[0] != u16::MAX {
                        let log = usize::from(logarithms[0]) + plane;
                        let wrapped = log.checked_sub(tables.traces.len()).unwrap_or(log);
                        *constant = tables.traces[wrapped].wrapping_neg();
                    }
                }
                for at in (0..positions.div_ceil(8)).step_by(TILE * S::LANES) {
                    let nonzero = evaluate(simd, &tables.sequences[at..], &rows, planes);
                    report_zeros(simd, nonzero, 8 * at, positions, found);
                }
            },
        );
        true
    }
}

/// One bit per position of a tile, set where the polynomial is not zero.
#[inline(always)]
fn evaluate<S: Simd>(
    simd: S,
    sequences: &[u8],
    rows: &[u32],
    planes: &[(usize, u8)],
) -> [S::Vector; TILE] {
    let mut nonzero = [simd.zero(); TILE];
    let mut start = 0;
    for &(end, constant) in planes {
        let mut trace = [simd.splat(constant); TILE];
        for &row in &rows[start..end] {
            let row = &sequences[row as usize..row as usize + TILE * S::LANES];
            for (index, trace) in trace.iter_mut().enumerate() {
                *trace = simd.xor(*trace, simd.load(&row[index * S::LANES..]));
            }
        }
        for (nonzero, trace) in nonzero.iter_mut().zip(trace) {
            *nonzero = simd.or(*nonzero, trace);
        }
        start = end;
    }
    nonzero
}

#[inline(always)]
fn report_zeros<S: Simd>(
    simd: S,
    nonzero: [S::Vector; TILE],
    first: usize,
    positions: usize,
    found: &mut dyn FnMut(usize),
) {
    for (index, vector) in nonzero.into_iter().enumerate() {
        let zeros = simd.xor(vector, simd.splat(0xff));
        let mut bytes = [0; 64];
        simd.store(zeros, &mut bytes);
        let mut lanes = simd.nonzero(zeros);
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            let mut bits = bytes[lane];
            while bits != 0 {
                let position =
                    first + 8 * (index * S::LANES + lane) + bits.trailing_zeros() as usize;
                if position < positions {
                    found(position);
                }
                bits &= bits - 1;
            }
            lanes &= lanes - 1;
        }
    }
}
