//! The roots of a polynomial over GF(2^m) among the powers of one element, hundreds at a time.
//!
//! **Formula.** A value v is zero when the m traces Tr(γ^b v) all are. The trace of one term, as a
//! function of the location, is a fixed bit sequence read from an offset that depends on the
//! coefficient; and as Tr(v²) = Tr(v), the even terms merge into the odd ones. So the search only
//! adds table rows.
//!
//! **Layout.** Each odd power of x has a sequence for each coset of the group that it runs through,
//! at one bit per location. A sequence has an odd period, so repeated eight times it shows every
//! phase on a byte boundary.
//!
//! **Equals** the evaluation at each point, as in the test below.

mod rows;
mod sequences;

use alloc::boxed::Box;
use core::ops::Range;

use arrayvec::ArrayVec;

use super::bits::{Places, list_bits};
use crate::arch::{Aligned, Backend, Immutable, Simd, with_width};
use crate::field::Logarithms;
use rows::Merger;
use sequences::{Sequences, ZERO_ROW};

const MAX_DEGREE: usize = 256;
const MAX_BITS: usize = 16;
/// With up to this many rows in a plane, a tile goes through all planes in registers.
const MAX_CACHED_ROWS: usize = 6;
/// The bytes of locations that go through all planes together.
const BLOCK: usize = 1280;

/// One value for each trace.
type Planes<T> = [T; MAX_BITS];

/// Tables for the points α^(-step l), for the locations l of words of up to some length.
pub trait RootSearch: Immutable {
    /// The highest degree that the tables serve.
    fn max_degree(&self) -> usize;

    /// Lists the locations below `len` that give roots, rising, and returns their number. The
    /// polynomial starts with its constant, which is not zero. `found` has room for the degree.
    fn find(&self, field: Logarithms<'_>, terms: &[u16], len: usize, found: &mut [u16]) -> usize;
}

impl dyn RootSearch {
    /// Prepares for polynomials of up to `degree`, or less if the tables would grow too large.
    /// `None` if the CPU lacks the back end.
    #[cfg(feature = "wide")]
    pub fn new(
        backend: Backend,
        field: Logarithms<'_>,
        step: usize,
        len: usize,
        degree: usize,
    ) -> Option<Box<Self>> {
        let sequences = Sequences::new(field, step, len, degree.min(MAX_DEGREE));
        let max_degree = (2 * sequences.terms.len()).min(field.order() - 1);
        let merger = Merger::new(field, step, max_degree);
        with_width!(backend, |simd| Box::new(Tracer { simd, sequences, merger, max_degree }) as _)
    }
}

struct Tracer<S> {
    simd: S,
    sequences: Sequences,
    merger: Merger,
    max_degree: usize,
}

impl<S: Simd> RootSearch for Tracer<S> {
    fn max_degree(&self) -> usize {
        self.max_degree
    }

    fn find(&self, field: Logarithms<'_>, terms: &[u16], len: usize, found: &mut [u16]) -> usize {
        self.simd.enter(
            #[inline(always)]
            || self.find_in(field, terms, len, found),
        )
    }
}

impl<S: Simd> Tracer<S> {
    #[inline(always)]
    fn find_in(
        &self,
        field: Logarithms<'_>,
        coefficients: &[u16],
        len: usize,
        found: &mut [u16],
    ) -> usize {
        let mut rows: ArrayVec<Planes<u32>, { MAX_DEGREE / 2 }> = ArrayVec::new();
        for (index, term) in self.sequences.terms[..coefficients.len() / 2].iter().enumerate() {
            rows.push(self.merger.rows(field, term, coefficients, 2 * index + 1));
        }
        let constants: Planes<u16> = self.merger.roots(coefficients[0], 0);
        let constants: Planes<u8> = self.sequences.traces(constants);
        let bits: usize = field.order().count_ones() as usize;
        let traces = |planes: Range<usize>| Traces { rows: &rows, constants: &constants, planes };
        // Many rows push each other out of the cache, unless each is read in one go.
        let planes_at_once: usize = if rows.len() <= MAX_CACHED_ROWS { bits } else { 1 };

        let mut count: usize = 0;
        let mut block = Aligned([0; BLOCK]);
        let mut start: usize = 0;
        while let Some(left @ 1..) = len.div_ceil(8).checked_sub(start) {
            let nonzero: &mut [u8] = &mut block.0[..left.next_multiple_of(S::LANES).min(BLOCK)];
            for first in (0..bits).step_by(planes_at_once) {
                self.add_traces(&traces(first..first + planes_at_once), start, nonzero);
            }
            count += self.list_zeros(nonzero, 8 * start..len, &mut found[count..]);
            start += BLOCK;
            if left > BLOCK {
                nonzero.fill(0);
            }
        }
        count
    }

    /// Sets the bits of `nonzero` where a trace is not zero, from the byte `start` of the word on.
    #[inline(always)]
    fn add_traces(&self, traces: &Traces<'_>, start: usize, nonzero: &mut [u8]) {
        let (simd, mut at) = (self.simd, 0);
        let realigns = traces.rows.len() > MAX_CACHED_ROWS && simd.realigns();
        // With one plane, only its sums need them. Gain: 1.03 with AVX2, on 40 errors in 1,024 bytes.
        let has_registers = S::LANES == 64 || traces.planes.len() == 1;
        while let Some(left @ 1..) = nonzero.len().checked_sub(at) {
            let (sequences, nonzero) = (&self.sequences.bytes[start + at..], &mut nonzero[at..]);
            at += match left / S::LANES {
                9.. if const { S::LANES == 64 } && realigns => {
                    traces.tile::<S, 9, true>(simd, sequences, nonzero)
                }
                9.. if const { S::WIDE_ROW_STEPS } && has_registers => {
                    traces.tile::<S, 9, false>(simd, sequences, nonzero)
                }
                6.. if const { S::WIDE_ROW_STEPS } => {
                    traces.tile::<S, 6, false>(simd, sequences, nonzero)
                }
                5 if const { S::WIDE_ROW_STEPS } => {
                    traces.tile::<S, 5, false>(simd, sequences, nonzero)
                }
                3.. => traces.tile::<S, 3, false>(simd, sequences, nonzero),
                2 => traces.tile::<S, 2, false>(simd, sequences, nonzero),
                _ => traces.tile::<S, 1, false>(simd, sequences, nonzero),
            };
        }
    }

    /// Lists the locations whose bits are clear, as far as `locations` reach, and counts them.
    #[inline(always)]
    fn list_zeros(&self, nonzero: &[u8], locations: Range<usize>, found: &mut [u16]) -> usize {
        let simd: S = self.simd;
        let mut with_roots: [u64; BLOCK / 64] = [0; BLOCK / 64];
        for (index, bytes) in nonzero.chunks_exact(S::LANES).enumerate() {
            let lanes: u64 = simd.nonzero(simd.xor(simd.load(bytes), simd.splat(0xff)));
            with_roots[index * S::LANES / 64] |= lanes << (index * S::LANES % 64);
        }
        let mut places = Places::new();
        list_bits::<3>(&with_roots[..nonzero.len().div_ceil(64)], 0, &mut places);
        let mut count: usize = 0;
        for place in places.iter().map(|&place| usize::from(place)) {
            let mut zeros: u8 = !nonzero[place];
            loop {
                let location: usize = locations.start + 8 * place + zeros.trailing_zeros() as usize;
                if location >= locations.end {
                    return count;
                }
                found[count] = location as u16;
                count += 1;
                zeros &= zeros - 1;
                if zeros == 0 {
                    break;
                }
            }
        }
        count
    }
}

#[inline(always)]
fn add_row<S: Simd, const V: usize, const REALIGNS: bool>(
    simd: S,
    sums: &mut [S::Vector; V],
    sequences: &[u8],
    start: usize,
) {
    let skew = if REALIGNS { (sequences.as_ptr().addr() + start) % S::LANES } else { 0 };
    let row = &sequences[start - skew..start - skew + (V + 1) * S::LANES];
    for at in 0..V {
        let mut term = simd.load(&row[at * S::LANES..]);
        if REALIGNS {
            term = simd.shift_down_by(term, simd.load(&row[(at + 1) * S::LANES..]), skew);
        }
        sums[at] = simd.xor(sums[at], term);
    }
}

/// Some planes of a polynomial.
struct Traces<'a> {
    rows: &'a [Planes<u32>],
    /// The trace of the constant term, in every bit.
    constants: &'a Planes<u8>,
    planes: Range<usize>,
}

impl Traces<'_> {
    /// Evaluates at `V` vectors of locations, one bit for each, and returns their bytes.
    #[inline(always)]
    fn tile<S: Simd, const V: usize, const REALIGNS: bool>(
        &self,
        simd: S,
        sequences: &[u8],
        nonzero: &mut [u8],
    ) -> usize {
        let nonzero: &mut [u8] = &mut nonzero[..V * S::LANES];
        let mut any: [S::Vector; V] = [simd.zero(); V];
        for (index, any) in any.iter_mut().enumerate() {
            *any = simd.load(&nonzero[index * S::LANES..]);
        }
        let (first, others) = self.rows.split_first().unwrap_or((&[ZERO_ROW; MAX_BITS], &[]));
        for plane in self.planes.clone().map(|plane| plane % MAX_BITS) {
            let mut sums: [S::Vector; V] = [simd.splat(self.constants[plane]); V];
            add_row::<S, V, REALIGNS>(simd, &mut sums, sequences, first[plane] as usize);
            for starts in others {
                add_row::<S, V, REALIGNS>(simd, &mut sums, sequences, starts[plane] as usize);
            }
            for (any, sum) in any.iter_mut().zip(sums) {
                *any = simd.or(*any, sum);
            }
        }
        for (index, any) in any.into_iter().enumerate() {
            simd.store(any, &mut nonzero[index * S::LANES..]);
        }
        V * S::LANES
    }
}

#[cfg(test)]
#[test]
fn roots_are_those_of_a_plain_search() {
    let mut random = crate::testing::Random::new(13);
    for (polynomial, step, len) in [
        (0x13, 1, 15),
        (0x409, 1, 544),
        (0x1053, 15, 273),
        (0x201b, 2, 4200),
        (0x402b, 5, 11_000),
        (0x1002d, 1, 40_000),
    ] {
        let field = crate::testing::PlainField::new(polynomial);
        let point = |location: usize| field.exp(-((step * location) as isize));
        for degree in [1, 2, 5, 12, 14, 41].into_iter().filter(|&degree| degree < len) {
            let locators = (0..degree).map(|_| field.exp((step * random.below(len + 3)) as isize));
            let locator = field.locator(locators);
            let shorter = len - random.below(9);
            let plain: std::vec::Vec<u16> = (0..shorter)
                .filter(|&l| field.evaluate(&locator, point(l)) == 0)
                .map(|l| l as u16)
                .collect();
            for backend in Backend::testable() {
                let search =
                    <dyn RootSearch>::new(backend, field.tables(), step, len, degree).unwrap();
                let mut found = std::vec![0; degree];
                let count = search.find(field.tables(), &locator, shorter, &mut found);
                assert_eq!(found[..count], plain, "{backend:?} {polynomial:x} {degree}");
            }
        }
    }
}
