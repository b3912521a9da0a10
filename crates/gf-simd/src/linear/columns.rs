//! One column of a shallow interleaved block.
//!
//! **Formula.** `column[i] = bytes[i * stride]`.
//!
//! **Layout.** A vector of the column is picked out of `stride` vectors of the block, by one masked
//! permute or one shuffle of each.
//!
//! **Equals** `gather_plainly`, which also does whatever the vectors leave.

use crate::arch::{Backend, Nibbles, Permutes, with_permutes, with_simd};

/// The greatest stride that has tables.
pub const MAX_STRIDE: usize = 19;

/// Fills a column. `bytes` reaches at least to its last entry.
#[inline]
pub fn gather(backend: Backend, bytes: &[u8], stride: usize, column: &mut [u8]) {
    let mut done: usize = 0;
    if let Some(places) = PLACES.get(stride.wrapping_sub(1)) {
        let permuted: Option<usize> =
            with_permutes!(backend, |simd| by_permutes(simd, places, bytes, stride, column));
        let shuffled = || {
            with_simd!(backend.without_gfni(), |_simd|
                gfni: 0,
                nibbles: by_shuffles(_simd, places, bytes, stride, column),
                portable: 0)
        };
        done = permuted.or_else(shuffled).unwrap_or(0);
    }
    gather_plainly(bytes, stride, column, done);
}

#[inline]
fn gather_plainly(bytes: &[u8], stride: usize, column: &mut [u8], first: usize) {
    for (row, symbol) in column.iter_mut().enumerate().skip(first) {
        *symbol = bytes[row * stride];
    }
}

fn by_permutes<S: Permutes>(
    simd: S,
    places: &Places,
    bytes: &[u8],
    stride: usize,
    column: &mut [u8],
) -> usize {
    simd.enter(
        #[inline(always)]
        || {
            let lanes: S::Vector = simd.load(&places.lanes);
            let mut left: &[u8] = bytes;
            for part in column.chunks_mut(64) {
                let mut gathered: S::Vector = simd.zero();
                for &mask in &places.masks[..stride] {
                    let Some((source, rest)) = left.split_first_chunk::<64>() else {
                        gathered =
                            simd.permute_into(gathered, mask, simd.load_partial(left), lanes);
                        break;
                    };
                    gathered = simd.permute_into(gathered, mask, simd.load(source), lanes);
                    left = rest;
                }
                simd.store_partial(gathered, part);
            }
        },
    );
    column.len()
}

/// Returns how many leading entries it did.
fn by_shuffles<S: Nibbles>(
    simd: S,
    places: &Places,
    bytes: &[u8],
    stride: usize,
    column: &mut [u8],
) -> usize {
    let shuffles: &[[u8; 32]] = &places.shuffles[..stride.div_ceil(2)];
    // A group reads whole vectors, a little past its last entry.
    let reach: usize = 32 * shuffles.len();
    simd.enter(
        #[inline(always)]
        || {
            let mut done: usize = 0;
            for part in column.as_chunks_mut::<16>().0 {
                let Some(source) = bytes.get(done * stride..done * stride + reach) else { break };
                let mut gathered: S::Vector = simd.zero();
                for (source, shuffle) in source.as_chunks::<32>().0.iter().zip(shuffles) {
                    gathered =
                        simd.or(gathered, simd.lookup(simd.load(source), simd.load(shuffle)));
                }
                *part = simd.fold(gathered);
                done += 16;
            }
            done
        },
    )
}

/// Where the bytes of a gathered vector come from, at one stride.
#[derive(Clone, Copy)]
struct Places {
    /// For each source vector of 64, the bytes that it holds.
    masks: [u64; MAX_STRIDE],
    /// For each of 64 bytes, its lane in that source.
    lanes: [u8; 64],
    /// For each source block of 16, the shuffle that puts its bytes in their places among 16.
    shuffles: [[u8; 32]; MAX_STRIDE.div_ceil(2)],
}

impl Places {
    const NONE: Self = Self {
        masks: [0; MAX_STRIDE],
        lanes: [0; 64],
        shuffles: [[0x80; 32]; MAX_STRIDE.div_ceil(2)],
    };

    const fn at_stride(stride: usize) -> Self {
        let mut places: Self = Self::NONE;
        let mut lane: usize = 0;
        while lane < 64 {
            let source: usize = lane * stride;
            places.masks[source / 64] |= 1 << lane;
            places.lanes[lane] = (source % 64) as u8;
            if lane < 16 {
                places.shuffles[source / 32][source % 32 / 16 * 16 + lane] = (source % 16) as u8;
            }
            lane += 1;
        }
        places
    }
}

static PLACES: [Places; MAX_STRIDE] = {
    let mut all: [Places; MAX_STRIDE] = [Places::NONE; MAX_STRIDE];
    let mut stride: usize = 1;
    while stride <= MAX_STRIDE {
        all[stride - 1] = Places::at_stride(stride);
        stride += 1;
    }
    all
};

#[cfg(test)]
#[test]
fn every_stride_and_length_equals_the_plain_copy() {
    let mut random = crate::testing::Random::new(6);
    for (stride, len) in (1..22).flat_map(|s| [1, 15, 16, 17, 64, 65, 255].map(|len| (s, len))) {
        let slack = random.below(stride);
        let bytes = random.bytes((len - 1) * stride + 1 + slack);
        for backend in Backend::testable() {
            let mut column = std::vec![0; len];
            gather(backend, &bytes, stride, &mut column);
            assert!(column.iter().eq(bytes.iter().step_by(stride)), "{backend:?} {stride} {len}");
        }
    }
}
