//! Reed-Solomon codes over binary fields of up to eight bits, on a back end with vectors.

#[cfg(feature = "batches")]
use gf_simd::arch::Backend;
use gf_simd::roots::bytes::RootMethods;

pub use super::wide::double_steps;
use super::{Method, choose, from};

/// Whether a parity that fits one block of 16 takes functions with no loop over blocks.
/// Gain: 1.48 to encode RS(26,16) and 1.79 to check it, with AVX2.
#[inline]
pub fn short_parity(parity: usize) -> bool {
    parity <= 16 && choose(Method::ShortParity, true)
}

/// Whether the two halves of the data share the loads of the rows, for a parity of two blocks.
/// Gain: 1.22 on Zen 5 and 0.98 on Ice Lake, on encoding RS(255,223) with AVX2.
#[inline]
pub fn halves(data: usize, parity: usize) -> bool {
    data >= 32 && (17..=32).contains(&parity) && choose(Method::Halves, data >= 128)
}

/// The shortest word whose syndromes come from a third of its length, and not from its remainder.
/// Gain: 1.18 on RS(255,223) with one error and 1.06 with none, with AVX2.
#[inline]
pub fn min_len_by_thirds(parity: usize) -> usize {
    from(Method::SyndromesByThirds, parity + 400_usize.div_ceil(parity.div_ceil(16)))
}

/// For Chien's search with byte shuffles.
#[inline]
pub fn root_methods() -> RootMethods {
    RootMethods {
        // Gain: 1.29, on RS(255,223) with 16 errors and AVX2.
        min_len_by_thirds: from(Method::RootsByThirds, 129),
        // Gain: 1.21, on RS(26,16) built and used once, with AVX2.
        constant_powers: choose(Method::ConstantPowers, true),
        // Gain: 1.30, on RS(26,16) with AVX2.
        one_error: choose(Method::OneError, true),
    }
}

/// Whether erasures, with no errors allowed beside them, are filled with no locator. It needs GFNI.
/// Gain: 1.25, on RS(255,223) with 32 erasures.
#[inline]
pub fn filling() -> bool {
    choose(Method::Filling, true)
}

/// Whether the changed positions come from the decoder's own list, and not from a copy of the word.
/// Gain: 1.2 on Zen 3, on RS(255,223) with 16 errors.
#[inline]
pub fn places() -> bool {
    choose(Method::Places, true)
}

/// Whether so many words go through the syndromes together, one to a lane. The FFT costs as much
/// for a short word as for a long one, and for half a vector of words as for a whole one. So short
/// words go there only for the solver, once many of the last vector's worth were damaged.
/// Gain: 2.6 with AVX2 and 1.4 with GFNI, on clean words of RS(255,223).
#[cfg(feature = "batches")]
#[inline]
pub fn lanes(words: usize, len: usize, lanes: usize, last_damaged: usize) -> bool {
    let is_long = words.min(lanes) * len >= 72 * lanes;
    choose(Method::Lanes, 2 * words >= lanes && (is_long || 4 * last_damaged >= 3 * lanes))
}

/// Whether the damaged words of a batch go through the solver together.
/// Gain: 1.8 with AVX2 and 2.4 with GFNI, on RS(255,223) with 16 errors.
#[cfg(feature = "batches")]
#[inline]
pub fn lane_solver(damaged: usize) -> bool {
    choose(Method::LaneSolver, damaged >= 6)
}

/// Whether an interleaved block is a matrix times whole rows, and not a word for each column. Only
/// masked loads make a part-filled vector cheap, and each parity row pays for its waste.
/// Gain: 5.4 with AVX2 and 17 with GFNI, on encoding 256 words of RS(204,188).
#[cfg(feature = "batches")]
#[inline]
pub fn rows(backend: Backend, depth: usize, parity: usize) -> bool {
    let least = match backend.has_permutes() {
        true if parity <= 16 => 16,
        true => 20,
        false => 32,
    };
    choose(Method::Rows, depth >= least)
}

/// The back end that picks a column out of a shallower block. The portable one takes a byte at a time.
/// Gain: 3.0 to encode RS(255,223) at depth 5, with GFNI.
#[cfg(feature = "batches")]
#[inline]
pub fn gathering(backend: Backend) -> Backend {
    if choose(Method::Gather, true) { backend } else { Backend::Portable }
}

/// Whether erased rows are restored by a matrix, which costs as much to prepare as decoding as many
/// columns as there is parity.
/// Gain: 7.5, on 182 words of RS(208,192).
#[cfg(feature = "batches")]
#[inline]
pub fn erased_rows(backend: Backend, depth: usize, parity: usize) -> bool {
    choose(Method::ErasedRows, rows(backend, depth, parity) && depth > 2 * parity)
}
