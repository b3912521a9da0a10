//! Rebuilding shards that are known to be lost.

use alloc::{vec, vec::Vec};

use gf_simd::memory::Scratch;

use super::lengths::{check_count, common_len};
use super::{MAX_SHARDS, Plan, ShardCodec, ShardError};

#[allow(clippy::slow_vector_initialization, reason = "glibc's calloc skips its fast cache")]
fn zeros(len: usize) -> Vec<u8> {
    // Fresh pages from the system are zero already.
    if len > 4096 {
        return vec![0; len];
    }
    let mut bytes = Vec::with_capacity(len);
    bytes.resize(len, 0);
    bytes
}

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
        if let Some(few) = &self.planner.few_losses
            && let Some(missing) = few.losses(shards.len(), missing.iter().copied())
        {
            self.encoder.check(shards.iter_mut().map(|shard| shard.as_mut().len()))?;
            few.rebuild(shards.iter_mut().map(AsMut::as_mut), missing, wanted);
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
        fn bytes<T: AsMut<[u8]>>(shard: &mut Option<T>) -> &mut [u8] {
            shard.as_mut().map_or(&mut [], AsMut::as_mut)
        }
        let make_room = |shards: &mut [Option<T>]| {
            shards[..wanted]
                .iter_mut()
                .for_each(|shard| _ = shard.get_or_insert_with(|| zeros(len).into()));
        };
        let absent = (0..shards.len()).filter(|&shard| shards[shard].is_none());
        if let Some(few) = &self.planner.few_losses
            && let Some(missing) = few.losses(shards.len(), absent.clone())
        {
            make_room(shards);
            few.rebuild(shards.iter_mut().map(bytes), missing, wanted);
            return Ok(());
        }
        let is_absent: Vec<bool> = shards.iter().map(Option::is_none).collect();
        let plan =
            self.planner.plan(&is_absent, absent.filter(|&shard| shard < wanted).collect())?;
        make_room(shards);
        plan.apply_to(shards.iter_mut().map(bytes));
        Ok(())
    }
}
