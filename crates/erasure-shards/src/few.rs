//! Rebuilding a few shards of a small stripe with no plan and no heap. On packets, making a `Plan`
//! would take half as long as using it.
//!
//! The formula is that of `points.rs`. With the logarithm of every difference of points in a table,
//! the weights of all shards are a few sums of whole rows.

use core::hint::select_unpredictable;

use arrayvec::ArrayVec;
use gf_core::{Field, Gf256};
use gf_simd::arch::set_bits;
use gf_simd::linear::rows::{Coefficients, RowKernel};
use gf_simd::memory::Shared;
use gf_simd::sink::Sink;

use super::points::Points;

const MAX_LOSSES: usize = 4;
const MAX_COUNT: usize = ShardSet::BITS as usize;

/// A bit for each shard.
type ShardSet = u32;

/// A logarithm for each shard. They count modulo 255, so the complement of one is its negative.
type Logs = [u8; MAX_COUNT];

#[inline(always)]
fn add(a: u8, b: u8) -> u8 {
    let sum: u8 = a.wrapping_add(b);
    sum.wrapping_add(u8::from(sum < a))
}

#[inline(always)]
fn members(set: ShardSet) -> impl Iterator<Item = usize> {
    set_bits(set.into()).map(|shard| shard % MAX_COUNT)
}

fn first_shards(count: usize) -> ShardSet {
    ((1_u64 << count) - 1) as ShardSet
}

pub struct FewLosses {
    data: usize,
    count: usize,
    /// When the data shards are known.
    weights: Logs,
    /// Of the sum of two shards' points; 0 for a shard and itself.
    differences: [Logs; MAX_COUNT],
    kernel: RowKernel,
}

impl FewLosses {
    /// `None` if the shards are wide, or too many.
    pub fn shared(points: &Points, kernel: &RowKernel) -> Option<Shared<Self>> {
        let count: usize = points.points.len();
        if points.is_wide() || count > MAX_COUNT {
            return None;
        }
        let mut weights: Logs = [0; MAX_COUNT];
        let mut differences: [Logs; MAX_COUNT] = [[0; MAX_COUNT]; MAX_COUNT];
        for (shard, &point) in points.points.iter().enumerate() {
            weights[shard] = points.weights[shard] as u8;
            for (difference, &other) in differences[shard].iter_mut().zip(&points.points) {
                *difference = Gf256::new().log((point ^ other) as u8).unwrap_or(0) as u8;
            }
        }
        Some(Shared::new(Self {
            data: points.data,
            count,
            weights,
            differences,
            kernel: kernel.clone(),
        }))
    }

    /// The first k shards that are not missing, and the weights when those are known. Nothing here
    /// branches on which are missing, since that cannot be predicted.
    #[inline(always)]
    fn sources(&self, missing: ShardSet) -> (ShardSet, Logs) {
        let mut sources: ShardSet = first_shards(self.data);
        let mut spares: ShardSet = !sources & !missing;
        let mut weights: Logs = self.weights;
        for lost in members(missing) {
            // A lost parity shard is replaced by itself, which changes nothing.
            let is_data: bool = lost < self.data;
            let spare: usize = spares.trailing_zeros() as usize % MAX_COUNT;
            let replacement: usize = select_unpredictable(is_data, spare, lost);
            spares &= spares.wrapping_sub(is_data.into());
            sources ^= 1 << lost ^ 1 << replacement;
            let [added, removed] = [&self.differences[replacement], &self.differences[lost]];
            weights = core::array::from_fn(|at| add(weights[at], add(added[at], !removed[at])));
        }
        (sources, weights)
    }

    /// By source, and then by target. `stride` is the number of targets.
    #[inline(always)]
    fn write_coefficients(
        &self,
        weights: &Logs,
        sources: ShardSet,
        targets: ShardSet,
        stride: usize,
        coefficients: &mut [u8; MAX_LOSSES * MAX_COUNT],
    ) {
        let field = Gf256::new();
        let powers: &[u16] = field.borrowed().tables().powers;
        for (column, target) in members(targets).enumerate().take(MAX_LOSSES) {
            let differences: &Logs = &self.differences[target];
            let logs: Logs =
                core::array::from_fn(|at| add(weights[target], !add(weights[at], differences[at])));
            for (row, source) in members(sources).enumerate() {
                // The remainder only spares a bounds check.
                let at: usize = (row * stride + column) % coefficients.len();
                coefficients[at] = powers[usize::from(logs[source])] as u8;
            }
        }
    }

    /// The set of some shards. `None` for more losses and for bad arguments, which are left to a plan.
    #[inline]
    pub fn losses(&self, count: usize, missing: impl Iterator<Item = usize>) -> Option<ShardSet> {
        let mut set: ShardSet = 0;
        for shard in missing {
            set |= (shard < self.count).then(|| 1 << shard)?;
        }
        (count == self.count && set.count_ones() as usize <= MAX_LOSSES.min(self.count - self.data))
            .then_some(set)
    }

    /// Overwrites the missing shards among the first `wanted`. Those and the others have one length.
    #[inline]
    pub fn rebuild<'a>(
        &self,
        shards: impl Iterator<Item = &'a mut [u8]>,
        missing: ShardSet,
        wanted: usize,
    ) {
        let mut rows: ArrayVec<&mut [u8], MAX_COUNT> = ArrayVec::new();
        rows.extend(shards);
        self.rebuild_rows(&mut rows, missing, missing & first_shards(wanted));
    }

    fn rebuild_rows(&self, rows: &mut [&mut [u8]], missing: ShardSet, targets: ShardSet) {
        let (sources, weights) = self.sources(missing);
        let mut outputs: ArrayVec<&mut [u8], MAX_LOSSES> = ArrayVec::new();
        outputs.extend(members(targets).map(|shard| core::mem::take(&mut rows[shard])));
        let (mut coefficients, stride) = ([0; MAX_LOSSES * MAX_COUNT], outputs.len());
        self.write_coefficients(&weights, sources, targets, stride, &mut coefficients);
        let mut inputs: ArrayVec<&[u8], MAX_COUNT> = ArrayVec::new();
        inputs.extend(members(sources).map(|shard| &*rows[shard]));
        let matrix = Coefficients { entries: &coefficients, stride };
        self.kernel.run(matrix, &inputs, Sink::Overwrite(&mut outputs));
    }
}
