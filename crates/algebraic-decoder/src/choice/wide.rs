//! Codes over fields of more than eight bits or of odd size, and bytes on the portable back end.

#[cfg(feature = "wide-dividers")]
use gf_simd::{arch::Backend, division::slicing::Digits};

use super::{Method, choose};

/// Whether the parity comes from a shift register with tables, and not from a correlation.
/// GAIN Slices
#[inline]
pub fn slices() -> bool {
    choose(Method::Slices, true)
}

/// The digits of that register. Wider ones take half the rows, while their tables fit the first cache.
/// GAIN WideDigits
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
/// GAIN Pairs
#[inline]
pub fn pairs() -> bool {
    choose(Method::Pairs, true)
}

/// Whether the parity is the data times a matrix, which pays where one vector holds a row of it.
/// GAIN Matrix
#[cfg(feature = "wide-dividers")]
#[inline]
pub fn matrix(backend: Backend, data: usize, parity: usize) -> bool {
    choose(Method::Matrix, backend.has_permutes() && parity >= 9 && data >= 64)
}

/// With fewer products of a term and a point, plain code is done before a kernel has started.
const MIN_PRODUCTS: usize = 160;

/// Whether a polynomial is evaluated by one correlation, for syndromes or for Chien's search.
/// GAIN Chirp
#[inline]
pub fn chirp(terms: usize, points: usize) -> bool {
    choose(Method::Chirp, terms * points >= MIN_PRODUCTS)
}

/// Whether a correlation in portable code adds multiples of its sequence, and takes no logarithms.
/// GAIN Multiples
#[inline]
pub fn multiples(are_kept: bool, inputs: usize, outputs: usize) -> bool {
    choose(Method::Multiples, are_kept || inputs.min(outputs) >= 24)
}

/// Whether Berlekamp-Massey runs in vectors.
/// GAIN VectorSolver
#[inline]
pub fn vector_solver(steps: usize) -> bool {
    choose(Method::VectorSolver, steps >= 10)
}

/// Whether it takes two steps at once, here and on bytes.
/// GAIN DoubleSteps
#[inline]
pub fn double_steps() -> bool {
    choose(Method::DoubleSteps, true)
}

/// Whether up to four roots come from a system of linear equations, with no search.
/// GAIN Formulas
#[inline]
pub fn formulas(len: usize) -> bool {
    choose(Method::Formulas, len > 16)
}

/// Whether the tables of traces are built. They are as large as the field.
/// GAIN Traces
#[inline]
pub fn trace_tables(q: u32, len: usize) -> bool {
    choose(Method::Traces, q > 256 && len >= 128.max(q as usize / 64))
}

/// Whether a search uses those tables, here and in binary codes.
#[inline]
pub fn traces(degree: usize, len: usize) -> bool {
    choose(Method::Traces, degree * len >= MIN_PRODUCTS)
}

/// Whether such a search tries its last few candidates one by one.
/// GAIN Candidates
#[inline]
pub fn candidates() -> bool {
    choose(Method::Candidates, true)
}

/// Whether Forney's sums are taken at 16 roots at once.
/// GAIN VectorValues
#[inline]
pub fn vector_values(errata: usize) -> bool {
    choose(Method::VectorValues, errata >= 6)
}
