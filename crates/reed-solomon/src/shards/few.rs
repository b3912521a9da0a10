//! Rebuilding a few shards of bytes with no plan and no heap. On packets, making a [`Plan`] would
//! take as long as using it.
//!
//! [`Plan`]: super::Plan

use arrayvec::ArrayVec;
use gf_simd::linear::rows::Coefficients;
use gf_simd::memory::Scratch;

use super::MAX_SHARDS;
use super::planner::{Generator, MIN_TRANSFORM_TARGETS, Planner};

const FEW: usize = MIN_TRANSFORM_TARGETS - 1;

impl Planner {
    /// Overwrites the missing shards among the first `wanted`. Returns `None`, with nothing changed,
    /// for all else, bad arguments included: that is left to a plan.
    #[inline]
    pub fn rebuild_few<T: AsMut<[u8]>>(
        &self,
        shards: &mut [T],
        missing: &[usize],
        wanted: usize,
    ) -> Option<()> {
        let (Generator::Points(points), Some(kernel)) = (&*self.generator, &self.rows) else {
            return None;
        };
        if self.is_wide || shards.len() != self.count || missing.len() > FEW {
            return None;
        }
        let mut is_missing: [bool; MAX_SHARDS] = [false; MAX_SHARDS];
        for &shard in missing {
            *is_missing[..self.count].get_mut(shard)? = true;
        }

        let len: usize = shards.first_mut()?.as_mut().len();
        let mut inputs: ArrayVec<&[u8], MAX_SHARDS> = ArrayVec::new();
        let mut sources: ArrayVec<usize, MAX_SHARDS> = ArrayVec::new();
        let mut outputs: ArrayVec<&mut [u8], FEW> = ArrayVec::new();
        let mut targets: ArrayVec<usize, FEW> = ArrayVec::new();
        let mut lost_points: ArrayVec<u16, FEW> = ArrayVec::new();
        let mut spare_points: ArrayVec<u16, FEW> = ArrayVec::new();
        for (shard, row) in shards.iter_mut().map(AsMut::as_mut).enumerate() {
            if row.len() != len {
                return None;
            }
            if is_missing[shard] {
                if shard < self.data {
                    lost_points.push(points.points[shard]);
                }
                if shard < wanted {
                    outputs.push(row);
                    targets.push(shard);
                }
            } else if inputs.len() < self.data {
                if shard >= self.data {
                    spare_points.push(points.points[shard]);
                }
                inputs.push(row);
                sources.push(shard);
            }
        }
        if inputs.len() < self.data {
            return None;
        }

        let mut weights: Scratch<u32, MAX_SHARDS> = Scratch::new();
        let weights: &mut [u32] = weights.zeroed(self.count);
        points.weigh_directly(&spare_points, &lost_points, weights);
        let mut entries: Scratch<u8, { FEW * MAX_SHARDS }> = Scratch::new();
        let entries: &mut [u8] = entries.zeroed(sources.len() * targets.len());
        points.write_byte_coefficients(weights, &sources, &targets, entries);
        let matrix = Coefficients { entries, stride: targets.len() };
        kernel.multiply_listed(matrix, &inputs, &mut outputs);
        Some(())
    }
}
