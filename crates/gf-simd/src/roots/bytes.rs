//! Chien's search and Forney's formula over a field of bytes, at all locations at once.
//!
//! **Formula.** With X = β^l, location l is in error if Λ(1/X) = 0, and its value is then
//! X^-e Ω(1/X) over the odd terms of Λ(1/X), for a constant exponent e.
//!
//! **Layout.** Row j of the table has X^-j, in vectors that count from the end of the word. Within
//! a vector the lanes are in the order of the word, so any shorter word uses the first vectors.
//!
//! **Equals** the errors that the tests of `byte_kernels.rs` put in.

use alloc::vec::Vec;

use super::bits::list_bits;
use crate::arch::{Aligned, Gfni, Nibbles, Simd};
use crate::field::{AesField, ByteArithmetic, Lookup, Split, Vector};

/// The powers of the locators, for words of up to some length.
pub struct RootTable<A: ByteArithmetic> {
    /// The vectors in a row.
    width: usize,
    /// Row after row.
    powers: Vec<Split<A>>,
    /// X^-e, in the order of a row.
    scales: [u8; 256],
}

/// The erased locations of a word.
pub struct Marks {
    /// Zero at each, in the order of a row.
    lanes: [u8; 256],
    count: usize,
}

impl Marks {
    /// No location.
    pub const NONE: Self = Self { lanes: [1; 256], count: 0 };

    /// Marks a location below 256, and says whether it is new.
    #[inline(always)]
    pub fn insert<S: Simd>(&mut self, location: usize) -> bool {
        let is_new: bool = core::mem::take(&mut self.lanes[(location ^ (S::LANES - 1)) % 256]) != 0;
        if is_new {
            self.count += 1;
        }
        is_new
    }
}

/// The vectors that the kernel takes for `len` locations. Each count is code of its own.
#[inline(always)]
fn width<S: Simd>(len: usize) -> usize {
    match len.div_ceil(S::LANES) {
        count @ ..=2 => count,
        count => count.next_multiple_of(2),
    }
}

/// Hands each vector of X^-exponent, from the end of the word, to `take`.
#[inline(always)]
fn each_vector_of_powers<A: ByteArithmetic>(
    field: &A,
    log_of_base: usize,
    len: usize,
    mut take: impl FnMut(Vector<A>),
) {
    let simd: A::Simd = field.simd();
    let lanes: usize = A::Simd::LANES;
    // Logarithms are small, and a short division is faster.
    let log = |location: usize| (location * log_of_base) as u32 % field.order() as u32;
    let inverse = |location: usize| {
        if log(location) == 0 { 0 } else { field.order() - log(location) as usize }
    };
    let mut first: [u8; 64] = [0; 64];
    let used: usize = len.min(lanes);
    field.fill_powers(inverse(used - 1), log_of_base, &mut first[lanes - used..lanes]);
    let mut powers: Vector<A> = simd.load(&first);
    take(powers);
    if len > lanes {
        let step: A::Scalar<'_> = field.scalar(field.power(inverse(lanes)));
        for _ in 1..width::<A::Simd>(len) {
            powers = field.times(&simd.split(powers), step);
            take(powers);
        }
    }
}

impl<A: ErrorValues> RootTable<A> {
    /// Prepares for β = α^step, locators of up to `degree`, and Forney's exponent e.
    #[inline(always)]
    pub fn new(field: &A, step: usize, len: usize, degree: usize, exponent: usize) -> Self {
        let simd: A::Simd = field.simd();
        let width: usize = width::<A::Simd>(len);
        let mut powers: Vec<Split<A>> = Vec::with_capacity(width * (degree + 1));
        let mut log: usize = 0;
        for _ in 0..=degree {
            each_vector_of_powers(
                field,
                log,
                len,
                #[inline(always)]
                |vector| powers.push(simd.split(vector)),
            );
            log = (log + step).min((log + step).wrapping_sub(field.order()));
        }
        let mut scales: [u8; 256] = [0; 256];
        let mut filled: usize = 0;
        each_vector_of_powers(
            field,
            step * exponent % field.order(),
            len,
            #[inline(always)]
            |vector| {
                simd.store(vector, &mut scales[filled..]);
                filled += A::Simd::LANES;
            },
        );
        Self { width, powers, scales }
    }

    /// Mends the word if the locator has all its roots there, which makes the result a codeword.
    /// Returns how many symbols changed. The locator is one term longer than the evaluator, and
    /// has the `erased` locations among its roots.
    #[inline(always)]
    pub fn mend(
        &self,
        field: &A,
        locator: &[u8],
        evaluator: &[u8],
        erased: Option<&Marks>,
        word: &mut [u8],
    ) -> Option<usize> {
        match width::<A::Simd>(word.len()) {
            6 if A::Simd::LANES == 32 => self.mend_in::<6>(field, locator, evaluator, erased, word),
            8 if A::Simd::LANES == 32 => self.mend_in::<8>(field, locator, evaluator, erased, word),
            1 => self.mend_in::<1>(field, locator, evaluator, erased, word),
            2 => self.mend_in::<2>(field, locator, evaluator, erased, word),
            _ => self.mend_in::<4>(field, locator, evaluator, erased, word),
        }
    }

    /// Adds the terms `first`, `first + stride` and so on of a polynomial.
    #[inline(always)]
    fn add_terms<const V: usize>(
        &self,
        field: &A,
        coefficients: &[u8],
        [first, stride]: [usize; 2],
        mut sums: [Vector<A>; V],
    ) -> [Vector<A>; V] {
        let mut power: usize = first;
        while let Some(&coefficient) = coefficients.get(power) {
            let scalar: A::Scalar<'_> = field.scalar(coefficient);
            let row: &[Split<A>] = &self.powers[power * self.width..power * self.width + V];
            for at in 0..V {
                sums[at] = field.simd().xor(sums[at], field.times(&row[at], scalar));
            }
            power += stride;
        }
        sums
    }

    #[inline(always)]
    fn mend_in<const V: usize>(
        &self,
        field: &A,
        locator: &[u8],
        evaluator: &[u8],
        erased: Option<&Marks>,
        word: &mut [u8],
    ) -> Option<usize> {
        let simd: A::Simd = field.simd();
        let lanes: usize = A::Simd::LANES;
        let zeros: [Vector<A>; V] = [simd.zero(); V];
        let odd: [Vector<A>; V] = self.add_terms(field, locator, [1, 2], zeros);
        let locator: [Vector<A>; V] = match erased.filter(|marks| marks.count == evaluator.len()) {
            // With no errors, the roots are known.
            Some(marks) => {
                let mut values: [Vector<A>; V] = zeros;
                for at in 0..V {
                    values[at] = simd.load(&marks.lanes[at * lanes..]);
                }
                values
            }
            None => self.add_terms(field, locator, [0, 2], odd),
        };

        let mut roots: [u64; 4] = [0; 4];
        let all_lanes: u64 = u64::MAX >> (64 - lanes);
        for at in 0..V {
            let mut zero_lanes: u64 = !simd.nonzero(locator[at]) & all_lanes;
            if at + 2 >= V {
                let outside: usize = ((at + 1) * lanes).saturating_sub(word.len());
                zero_lanes &= all_lanes.unbounded_shl(outside as u32);
            }
            roots[at * lanes / 64 % 4] |= zero_lanes << (at * lanes % 64);
        }
        if roots.iter().map(|bits| bits.count_ones() as usize).sum::<usize>() != evaluator.len() {
            return None;
        }
        let evaluator: [Vector<A>; V] = self.add_terms(field, evaluator, [0, 1], zeros);
        Some(field.add_errors(&Evaluated { roots, locator, odd, evaluator }, &self.scales, word))
    }
}

/// The polynomials of Forney's formula at `V` vectors of locations.
pub struct Evaluated<T, const V: usize> {
    /// A bit for each lane that lies in the word and has a root.
    roots: [u64; 4],
    locator: [T; V],
    odd: [T; V],
    evaluator: [T; V],
}

/// The last step, for one way to multiply.
pub trait ErrorValues: ByteArithmetic {
    /// Adds the error values to the word, and counts those that are not zero.
    fn add_errors<const V: usize>(
        &self,
        values: &Evaluated<Vector<Self>, V>,
        scales: &[u8; 256],
        word: &mut [u8],
    ) -> usize;
}

impl<S: Gfni> ErrorValues for AesField<S> {
    #[inline(always)]
    fn add_errors<const V: usize>(
        &self,
        values: &Evaluated<S::Vector, V>,
        scales: &[u8; 256],
        word: &mut [u8],
    ) -> usize {
        let simd: S = self.simd();
        let mut changed: usize = 0;
        let mut parts = word.rchunks_mut(S::LANES);
        for at in 0..V {
            let Some(symbols) = parts.next() else { break };
            let scaled: S::Vector =
                simd.mul(values.evaluator[at], simd.load(&scales[at * S::LANES..]));
            let quotients: S::Vector = simd.mul(scaled, simd.inverse(values.odd[at]));
            let errors: S::Vector = self.to_symbols(simd.where_zero(values.locator[at], quotients));
            changed += (simd.nonzero(errors) >> (S::LANES - symbols.len())).count_ones() as usize;
            if symbols.len() == S::LANES {
                simd.store(simd.xor(simd.load(symbols), errors), symbols);
            } else {
                simd.store_from_end(simd.xor(simd.load_at_end(symbols), errors), symbols);
            }
        }
        changed
    }
}

impl<S: Nibbles> ErrorValues for Lookup<S> {
    #[inline(always)]
    fn add_errors<const V: usize>(
        &self,
        values: &Evaluated<S::Vector, V>,
        scales: &[u8; 256],
        word: &mut [u8],
    ) -> usize {
        let simd: S = self.simd();
        let mut bytes = Aligned([[0u8; 256]; 2]);
        let [numerators, denominators] = &mut bytes.0;
        let mut errors: [u64; 4] = [0; 4];
        for at in 0..V {
            simd.store(values.evaluator[at], &mut numerators[32 * at..]);
            simd.store(values.odd[at], &mut denominators[32 * at..]);
            errors[at / 2] |= simd.nonzero(values.evaluator[at]) << (at % 2 * 32);
        }
        let mut total: u32 = 0;
        for (errors, roots) in errors.iter_mut().zip(values.roots) {
            *errors &= roots;
            total += roots.count_ones();
        }
        let mut lanes: [u16; 256 + 8] = [0; 256 + 8];
        let changed: usize = match total {
            ..=3 => list_bits::<2>(&errors[..V.div_ceil(2)], &mut lanes),
            _ => list_bits::<8>(&errors[..V.div_ceil(2)], &mut lanes),
        };
        let field = self.tables();
        for lane in lanes[..changed].iter().map(|&lane| usize::from(lane) % 256) {
            let numerator: usize =
                field.wrap(field.log(scales[lane]) + field.log(numerators[lane]));
            let value: u8 = field.power(numerator + field.order() - field.log(denominators[lane]));
            word[word.len() - 1 - (lane ^ 31)] ^= value;
        }
        changed
    }
}
