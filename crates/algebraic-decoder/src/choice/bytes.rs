//! Reed-Solomon codes over binary fields of up to eight bits, on a back end with vectors.

#[cfg(feature = "batches")]
use gf_simd::arch::Backend;
use gf_simd::roots::bytes::RootMethods;

pub use super::wide::double_steps;
use super::{Method, choose, from};

/// The least data whose remainder is taken by halves, which share the loads of the matrix.
/// GAIN Halves
#[inline]
pub fn min_data_by_halves() -> usize {
    from(Method::Halves, 128)
}

/// The shortest word whose syndromes come from a third of its length, and not from its remainder.
/// GAIN SyndromesByThirds
#[inline]
pub fn min_len_by_thirds(parity: usize) -> usize {
    from(Method::SyndromesByThirds, parity + 400_usize.div_ceil(parity.div_ceil(16)))
}

/// For Chien's search with byte shuffles.
#[inline]
pub fn root_methods() -> RootMethods {
    RootMethods {
        // GAIN RootsByThirds
        min_len_by_thirds: from(Method::RootsByThirds, 129),
        // GAIN ConstantPowers
        constant_powers: choose(Method::ConstantPowers, true),
        // GAIN OneError
        one_error: choose(Method::OneError, true),
    }
}

/// Whether so many words go through the syndromes together, one to a lane. The FFT costs as much
/// for a short word as for a long one, and for half a vector of words as for a whole one. So short
/// words go there only for the solver, once many of the last vector's worth were damaged.
/// GAIN Lanes
#[cfg(feature = "batches")]
#[inline]
pub fn lanes(words: usize, len: usize, lanes: usize, last_damaged: usize) -> bool {
    let is_long = words.min(lanes) * len >= 72 * lanes;
    choose(Method::Lanes, 2 * words >= lanes && (is_long || 4 * last_damaged >= 3 * lanes))
}

/// Whether the damaged words of a batch go through the solver together.
/// GAIN LaneSolver
#[cfg(feature = "batches")]
#[inline]
pub fn lane_solver(damaged: usize) -> bool {
    choose(Method::LaneSolver, damaged >= 6)
}

/// Whether an interleaved block is a matrix times whole rows, and not a word for each column. Only
/// masked loads make a part-filled vector cheap, and each parity row pays for its waste.
/// GAIN Rows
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

/// Whether erased rows are restored by a matrix, which costs as much to prepare as decoding as many
/// columns as there is parity.
/// GAIN ErasedRows
#[cfg(feature = "batches")]
#[inline]
pub fn erased_rows(backend: Backend, depth: usize, parity: usize) -> bool {
    choose(Method::ErasedRows, rows(backend, depth, parity) && depth > 2 * parity)
}
