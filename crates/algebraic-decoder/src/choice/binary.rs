//! Binary BCH codes. Above four errors they share the solver and the search of wide symbols.

#[cfg(feature = "binary")]
use gf_simd::division::binary::DivisionMethods;

use super::{Method, choose};

/// For the remainder of the data.
#[cfg(feature = "binary")]
#[inline]
pub fn division_methods() -> DivisionMethods {
    DivisionMethods {
        // GAIN Carryless
        carryless: choose(Method::Carryless, true),
        // GAIN ByWords
        max_by_words: if choose(Method::ByWords, true) { 63 } else { 0 },
        // GAIN ByteTables
        max_looked_up: if choose(Method::ByteTables, true) { 12 } else { 0 },
        // From here on, eight tables would pass 256 KiB.
        // GAIN OneTable
        min_long_divisor: super::from(Method::OneTable, 17),
    }
}

/// Whether up to four errors come from Peterson's formulas, with no solver and no search.
/// GAIN FewErrors
#[inline]
pub fn few_errors() -> bool {
    choose(Method::FewErrors, true)
}

/// Whether the solver for up to eight errors is unrolled.
/// GAIN Unrolled
#[inline]
pub fn unrolled() -> bool {
    choose(Method::Unrolled, true)
}

/// With no tables: whether the roots come from Berlekamp's trace algorithm. For each root a search
/// takes `len` steps, and that about 3 m times the degree.
/// GAIN Splitting
#[inline]
pub fn splitting(bits: u32, degree: usize, len: usize) -> bool {
    choose(Method::Splitting, len > (3 * bits as usize * degree).max(16))
}
