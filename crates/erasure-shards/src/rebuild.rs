//! Rebuilding shards that are known to be lost.

use alloc::{vec, vec::Vec};

use gf_simd::memory::Scratch;

use super::few::FewLosses;
use super::lengths::{check_count, common_len};
use super::{MAX_SHARDS, Plan, ShardCodec, ShardError};

impl ShardCodec {
    fn checked(&self, shard: usize) -> Result<usize, ShardError> {
        let count: usize = self.planner.count;
        if shard < count { Ok(shard) } else { Err(ShardError::Index { shard, count }) }
    }

    /// The listed shards, rising, each once.
    pub(super) fn distinct(&self, shards: &[usize]) -> Result<Vec<usize>, ShardError> {
        shards.iter().try_for_each(|&shard| self.checked(shard).map(drop))?;
        let mut shards: Vec<usize> = shards.to_vec();
        shards.sort_unstable();
        shards.dedup();
        Ok(shards)
    }

    /// Prepares to rebuild the `wanted` shards of many stripes that lack the `missing` ones.
    /// Wanted shards count as missing.
    ///
    /// # Errors
    /// An index out of range, fewer than k shards left, or a loss that the caller's matrix cannot
    /// recover.
    pub fn plan(&self, missing: &[usize], wanted: &[usize]) -> Result<Plan, ShardError> {
        self.plan_once(missing, wanted).map(Plan::for_keeping)
    }

    /// As [`plan`](Self::plan), for one stripe.
    pub(super) fn plan_once(
        &self,
        missing: &[usize],
        wanted: &[usize],
    ) -> Result<Plan, ShardError> {
        let mut scratch: Scratch<bool, MAX_SHARDS> = Scratch::new();
        let is_absent: &mut [bool] = scratch.zeroed(self.planner.count);
        for &shard in missing.iter().chain(wanted) {
            is_absent[self.checked(shard)?] = true;
        }
        self.planner.plan(is_absent, self.distinct(wanted)?)
    }

    /// Overwrites the missing shards, whose buffers may hold anything. The others are trusted and
    /// **not checked**; [`correct`](Self::correct) checks them.
    ///
    /// # Errors
    /// As [`plan`](Self::plan) and [`encode`](Self::encode).
    pub fn rebuild<T: AsMut<[u8]>>(
        &self,
        shards: &mut [T],
        missing: &[usize],
    ) -> Result<(), ShardError> {
        self.rebuild_among(shards, missing, self.planner.count)
    }

    /// As [`rebuild`](Self::rebuild), but leaves missing parity shards alone.
    ///
    /// # Errors
    /// As there.
    pub fn rebuild_data<T: AsMut<[u8]>>(
        &self,
        shards: &mut [T],
        missing: &[usize],
    ) -> Result<(), ShardError> {
        self.rebuild_among(shards, missing, self.planner.data)
    }

    /// Overwrites those that are missing among the first `wanted` shards.
    fn rebuild_among<T: AsMut<[u8]>>(
        &self,
        shards: &mut [T],
        missing: &[usize],
        wanted: usize,
    ) -> Result<(), ShardError> {
        let shortcut: Option<&FewLosses> = self.planner.few_losses.as_deref();
        if shortcut.and_then(|few| few.rebuild(shards, missing, wanted)).is_some() {
            return Ok(());
        }
        let targets: Vec<usize> = missing.iter().copied().filter(|&shard| shard < wanted).collect();
        self.plan_once(missing, &targets)?.apply(shards)
    }

    /// As [`rebuild`](Self::rebuild), where a missing shard is `None` and gets a new buffer.
    ///
    /// ```
    /// let mut shards = vec![None, Some(vec![3, 4]), Some(vec![5, 14])];
    /// erasure_shards::ShardCodec::new(2, 1)?.reconstruct(&mut shards)?;
    /// assert_eq!(shards[0], Some(vec![1, 2]));
    /// # Ok::<(), erasure_shards::ShardError>(())
    /// ```
    ///
    /// # Errors
    /// As there.
    pub fn reconstruct<T: AsMut<[u8]> + From<Vec<u8>>>(
        &self,
        shards: &mut [Option<T>],
    ) -> Result<(), ShardError> {
        self.fill_in(shards, self.planner.count)
    }

    /// As [`reconstruct`](Self::reconstruct), but missing parity shards stay `None`.
    ///
    /// # Errors
    /// As there.
    pub fn reconstruct_data<T: AsMut<[u8]> + From<Vec<u8>>>(
        &self,
        shards: &mut [Option<T>],
    ) -> Result<(), ShardError> {
        self.fill_in(shards, self.planner.data)
    }

    /// Rebuilds those that are missing among the first `wanted` shards.
    fn fill_in<T: AsMut<[u8]> + From<Vec<u8>>>(
        &self,
        shards: &mut [Option<T>],
        wanted: usize,
    ) -> Result<(), ShardError> {
        check_count(shards.len(), self.planner.count)?;
        let indexed_len =
            |(index, shard): (usize, &mut Option<T>)| Some((index, shard.as_mut()?.as_mut().len()));
        let len: usize = common_len(
            shards.iter_mut().enumerate().filter_map(indexed_len),
            self.planner.is_wide,
        )?;
        let is_absent: Vec<bool> = shards.iter().map(Option::is_none).collect();
        let plan: Plan = self
            .planner
            .plan(&is_absent, (0..wanted).filter(|&shard| is_absent[shard]).collect())?;
        for &shard in plan.targets() {
            shards[shard] = Some(vec![0; len].into());
        }
        plan.apply_to(
            shards.iter_mut().map(|shard| shard.as_mut().map_or(&mut [][..], AsMut::as_mut)),
        );
        Ok(())
    }
}
