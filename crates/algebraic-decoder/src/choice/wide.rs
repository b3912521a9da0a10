//! Codes over fields of more than eight bits or of odd size, and bytes on the portable back end.

#[cfg(feature = "wide-dividers")]
use gf_simd::{arch::Backend, division::slicing::Digits};

use super::{Method, choose};

/// Whether the parity comes from a shift register with tables, and not from a correlation.
/// Gain: 1.9, on encoding RS(544,514) with AVX2.
#[inline]
pub fn slices() -> bool {
    choose(Method::Slices, true)
}

/// The digits of that register. Wider ones take half the rows, while their tables fit the first cache.
/// Gain: 1.5, on encoding RS(544,514) and RS(2000,1976) with AVX2.
#[cfg(feature = "wide-dividers")]
#[inline]
pub fn digits(bits: u32, register_bytes: usize) -> Digits {
    match bits {
        _ if cfg!(target_endian = "big") => Digits::Nibbles,
        ..=10 if choose(Method::WideDigits, true) => Digits::Fives,
        11..=12 if choose(Method::WideDigits, register_bytes <= 64) => Digits::Sixes,
        _ => Digits::Nibbles,
    }
}

/// Whether two words go through registers at once.
/// Gain: 1.8, on encoding RS(544,514) with AVX2.
#[inline]
pub fn pairs() -> bool {
    choose(Method::Pairs, true)
}

/// Whether the parity is the data times a matrix.
/// Gain: 2.5, on encoding RS(74,64) with symbols of 15 bits.
#[cfg(feature = "wide-dividers")]
#[inline]
pub fn matrix(backend: Backend, data: usize, parity: usize) -> bool {
    let least_data = if parity > 8 { 40 } else { 112 };
    choose(Method::Matrix, backend.has_permutes() && data >= least_data)
}

/// With more data, that product is taken on eight phases, by matrices of bits.
/// Gain: 2.0, on encoding RS(544,514).
#[cfg(feature = "wide-dividers")]
#[inline]
pub fn most_unphased_data() -> usize {
    super::from(Method::Phases, 128)
}

/// Whether the syndromes are the remainder times their own matrix, which needs no logarithms.
/// Gain: 1.20 on RS(544,514) with one error and GFNI, and 1.14 on RS(80,64) with AVX2.
#[inline]
pub fn syndrome_matrix(count: usize) -> bool {
    choose(Method::SyndromeMatrix, (12..=128).contains(&count))
}

/// With fewer products of a term and a point, plain code is done before a kernel has started.
const MIN_PRODUCTS: usize = 160;

/// Whether a polynomial is evaluated by one correlation, for syndromes or for Chien's search.
/// Gain: 3.9, on RS(1023,823) with 4 errors.
#[inline]
pub fn chirp(terms: usize, points: usize) -> bool {
    choose(Method::Chirp, terms * points >= MIN_PRODUCTS)
}

/// Whether a correlation in portable code adds multiples of its sequence, and takes no logarithms.
/// Gain: 2.2, on RS(255,223) with 16 errors.
#[inline]
pub fn multiples(are_kept: bool, inputs: usize, outputs: usize) -> bool {
    choose(Method::Multiples, are_kept || inputs.min(outputs) >= 24)
}

/// Whether Berlekamp-Massey runs in vectors.
/// Gain: 1.53, on RS(544,514) with 15 errors.
#[inline]
pub fn vector_solver(steps: usize) -> bool {
    choose(Method::VectorSolver, steps >= 10)
}

/// Whether it takes two steps at once, here and on bytes.
/// Gain: 1.22 with AVX2 and 1.07 with GFNI, on RS(255,223) with 16 errors.
#[inline]
pub fn double_steps() -> bool {
    choose(Method::DoubleSteps, true)
}

/// Whether up to four roots come from a system of linear equations, with no search.
/// Gain: 1.33, on four errors in a sector of 512 bytes with no heap.
#[inline]
pub fn formulas(len: usize) -> bool {
    choose(Method::Formulas, len > 16)
}

/// Whether the tables of traces are built. They are as large as the field.
/// Gain: 1.57, on RS(544,514) with 15 errors.
#[inline]
pub fn trace_tables(q: u32, len: usize) -> bool {
    choose(Method::Traces, q > 256 && len >= 128.max(q as usize / 64))
}

/// Whether a search uses those tables, here and in binary codes.
#[inline]
pub fn traces(degree: usize, len: usize) -> bool {
    choose(Method::Traces, degree * len >= MIN_PRODUCTS)
}

/// Whether Forney's sums are taken at 16 roots at once.
/// Gain: 1.30 on RS(1023,923) with 50 errors, and 1.10 on RS(544,514) with 15.
#[inline]
pub fn vector_values(errata: usize) -> bool {
    choose(Method::VectorValues, errata >= 6)
}
