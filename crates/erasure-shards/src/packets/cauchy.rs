//! The code of a group. Shard i has the point i, and parity j is f(128 + j), where f(z) is the sum of
//! each shard over z + i. No factor depends on the size of the group, so groups of any size share
//! them, and neither encoding nor rebuilding needs a plan or a heap.

use alloc::{vec, vec::Vec};

use algebraic_decoder::choice::shards::row_methods;
use arrayvec::ArrayVec;
use gf_core::{Backend, Field};
use gf_simd::field::ByteField;
use gf_simd::linear::rows::{Line, RowKernel};

use super::{MAX_DATA, MAX_PARITY};
use crate::FIELD;

const ORDER: u32 = 255;

/// Shards are added in whole lines.
pub const LINE: usize = size_of::<Line>();

/// Zeroes the last line of a shard of `len` bytes, before that is written to the start of the slot.
#[inline]
pub fn clear_padding(slot: &mut [u8], len: usize) {
    if let Some(last) = slot[..len.next_multiple_of(LINE)].last_chunk_mut() {
        *last = [0; LINE];
    }
}

/// The shard at the start of a slot, in whole lines.
pub fn padded(slot: &[u8], len: usize) -> &[u8] {
    &slot[..len.next_multiple_of(LINE)]
}

pub fn parity_point(index: u8) -> u8 {
    MAX_DATA as u8 + index
}

/// The logarithm of a + b, or 0 if they are the same point.
fn log_sum(a: u8, b: u8) -> u32 {
    FIELD.log(a ^ b).unwrap_or(0)
}

#[derive(Clone)]
pub struct Cauchy {
    kernel: RowKernel,
    /// By source, and then by target.
    factors: Vec<u8>,
}

impl Cauchy {
    /// With the factors that encode.
    pub fn new() -> Self {
        let kernels = Backend::best().kernels().unwrap_or(gf_simd::arch::Backend::Portable);
        let kernel = RowKernel::new(kernels, &ByteField::common(), row_methods(kernels));
        let mut factors = vec![0; MAX_DATA * MAX_PARITY];
        for (shard, row) in (0..).zip(factors.chunks_mut(MAX_PARITY)) {
            (0..).zip(row).for_each(|(index, factor)| {
                *factor = FIELD.inv(parity_point(index) ^ shard).unwrap_or(0)
            });
        }
        Self { kernel, factors }
    }

    /// Sets the factors that give the `lost` shards from those at `sources`, among which is as much
    /// `parity`. With w(z) the product of z + y over the lost points, over that of z + x over the
    /// parity's, the residues of f(z) w(z) / (z + y) add up to zero. So source z enters shard y
    /// times w(z) / (w(y) (z + y)).
    pub fn solve(&mut self, sources: &[u8], lost: &[u8], parity: &[u8]) {
        let log_weight = |z: u8| {
            let pairs = lost.iter().zip(parity);
            pairs.map(|(&y, &x)| log_sum(z, y) + ORDER - log_sum(z, x)).sum::<u32>() % ORDER
        };
        let of_lost: ArrayVec<u32, MAX_PARITY> = lost.iter().map(|&y| log_weight(y)).collect();
        for (&z, row) in sources.iter().zip(self.factors.chunks_mut(MAX_PARITY)) {
            let of_source = log_weight(z);
            for ((&y, of_lost), factor) in lost.iter().zip(&of_lost).zip(row) {
                *factor = FIELD.exp((of_source + 2 * ORDER - of_lost - log_sum(z, y)) % ORDER);
            }
        }
    }

    /// Adds the share of one source to `count` sums, which start `slot_len` apart. Its shard is in
    /// whole lines, and no more is read.
    /// Gain: 1.3 with AVX2 over a product of padded shards, on packets of up to 1,200 bytes in groups of 10+4.
    pub fn add(&self, source: usize, shard: &[u8], sums: &mut [u8], count: usize, slot_len: usize) {
        let factors = &self.factors[source * MAX_PARITY..][..count];
        self.kernel.spread(shard.as_chunks().0, factors, sums.as_chunks_mut().0, slot_len / LINE);
    }
}
