//! Binary BCH codes. Above four errors they share the solver and the search of wide symbols.

#[cfg(feature = "binary")]
use gf_simd::division::binary::DivisionMethods;

use super::{Method, choose};

/// For the remainder of the data.
#[cfg(feature = "binary")]
#[inline]
pub fn division_methods() -> DivisionMethods {
    DivisionMethods {
        // Gain: 14, on a clean sector of 512 bytes.
        carryless: choose(Method::Carryless, true),
        // Gain: 1.18, on 16 bytes.
        max_by_words: if choose(Method::ByWords, true) { 63 } else { 0 },
        // Gain: 1.7, on 4 bytes.
        max_looked_up: if choose(Method::ByteTables, true) { 12 } else { 0 },
    }
}

/// Whether up to four errors come from Peterson's formulas, with no solver and no search.
/// Gain: 2.3, on two errors in 512 bytes.
#[inline]
pub fn few_errors() -> bool {
    choose(Method::FewErrors, true)
}

/// Whether the solver for up to eight errors is unrolled.
/// Gain: 1.30, on eight errors in 512 bytes.
#[inline]
pub fn unrolled() -> bool {
    choose(Method::Unrolled, true)
}

/// With no tables: whether the roots come from Berlekamp's trace algorithm. For each root a search
/// takes `len` steps, and that about 3 m times the degree.
/// Gain: 8.5, on eight errors in 512 bytes.
#[inline]
pub fn splitting(bits: u32, degree: usize, len: usize) -> bool {
    choose(Method::Splitting, len > (3 * bits as usize * degree).max(16))
}
