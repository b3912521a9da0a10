//! Shards, and the rows of interleaved blocks.

use gf_simd::arch::Backend;
use gf_simd::linear::rows::RowMethods;

use super::{Method, choose, from};

/// For a matrix times rows.
#[inline]
pub fn row_methods(backend: Backend) -> RowMethods {
    RowMethods {
        // Gain: 1.4 with GFNI and 1.06 with AVX2, on 10+4 shards of 1,280 bytes.
        min_listed: from(Method::Lists, 1024),
        // Rows that lie a multiple of 4 KiB apart share one set of the cache, which cannot hold a
        // line of each. Gain: 1.17 on Zen 3, on 10+4 shards of 64 KiB.
        min_staggered: from(
            Method::Stagger,
            if backend == Backend::Avx2 { 4096 } else { usize::MAX },
        ),
        // Large buffers from glibc all start 16 bytes into a line.
        // Gain: 1.37 on Zen 3, on 10+4 such shards of 64 KiB.
        min_aligned: from(Method::Alignment, 4096),
    }
}

/// Whether up to four shards of a small stripe are rebuilt with no plan.
/// Gain: 2.0, on two lost of 10+4 shards of 1,280 bytes.
#[inline]
pub fn few_losses() -> bool {
    choose(Method::FewLosses, true)
}

/// Whether a program of butterflies is written, to compare its cost. On bytes, none wins for few targets.
#[inline]
pub fn tries_transform(targets: usize, is_wide: bool) -> bool {
    is_wide || choose(Method::Transform, targets >= 5)
}

/// Whether a program of this cost is taken, in place of a sum with so many terms. With GFNI a
/// product is one instruction, so the loads and stores of a butterfly weigh more, and most with AVX-512.
/// Gain: 2.1, on 32+32 shards of 1 KiB.
#[inline]
pub fn transform(cost: usize, terms: usize, is_wide: bool, backend: Backend) -> bool {
    let cost_of_term = match backend {
        _ if is_wide => 10,
        _ if backend.has_permutes() => 2,
        _ if backend.without_gfni() != backend => 3,
        _ => 5,
    };
    choose(Method::Transform, cost < terms.saturating_mul(cost_of_term))
}

/// Whether two levels of butterflies are one pass over their rows, and not eight sums.
/// Gain: 2.5, on 32+32 shards of 1 KiB.
#[inline]
pub fn fusion() -> bool {
    choose(Method::Fusion, true)
}
