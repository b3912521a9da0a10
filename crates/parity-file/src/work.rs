//! The ways to go over the data: by stripes, by the branches of its hash, and from start to end.

use std::io::Write;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use erasure_shards::ShardCodec;
use rayon::prelude::*;

use crate::data::Data;
use crate::format::Layout;
use crate::{Error, ProtectedFile, hash};

/// Each worker holds up to 4 MiB, so this bounds the memory.
const MAX_WORKERS: usize = 16;

/// A buffer that starts on a cache line, where the kernels are fastest.
pub fn aligned(buffer: &mut Vec<u8>, len: usize) -> &mut [u8] {
    buffer.resize(len + 64, 0);
    let start = buffer.as_ptr().align_offset(64).min(64);
    &mut buffer[start..][..len]
}

pub struct Work<'a> {
    pub file: &'a ProtectedFile,
    pub layout: Layout,
    pub codec: ShardCodec,
    done: AtomicU64,
    planned: AtomicU64,
}

impl<'a> Work<'a> {
    pub fn new(file: &'a ProtectedFile, layout: Layout) -> Result<Self, Error> {
        let codec = ShardCodec::new(layout.data_rows, layout.parity_rows)
            .and_then(|codec| codec.with_backend(file.backend))
            .map_err(|_| Error::Backend(file.backend))?;
        Ok(Self { file, layout, codec, done: AtomicU64::new(0), planned: AtomicU64::new(0) })
    }

    /// Announces more passes over the data.
    pub fn plan(&self, passes: u64) {
        self.plan_bytes(passes * self.layout.len);
    }

    pub fn plan_bytes(&self, bytes: u64) {
        self.planned.fetch_add(bytes, Relaxed);
    }

    pub fn advance(&self, bytes: u64) {
        let planned = self.planned.load(Relaxed);
        (self.file.progress)(planned.min(self.done.fetch_add(bytes, Relaxed) + bytes), planned);
    }

    /// Visits every stripe with the state of one of several workers, and returns those states.
    pub fn each_stripe<S: Default + Send>(
        &self,
        visit: impl Fn(&mut S, u64) -> Result<(), Error> + Sync,
    ) -> Result<Vec<S>, Error> {
        let count: u64 = self.layout.stripes();
        let next = AtomicU64::new(0);
        let worker = |_: usize| {
            let mut state = S::default();
            while let Some(stripe) = Some(next.fetch_add(1, Relaxed)).filter(|&next| next < count) {
                visit(&mut state, stripe).inspect_err(|_| next.store(count, Relaxed))?;
                self.advance((self.layout.block_len(stripe) * self.layout.data_rows) as u64);
            }
            Ok(state)
        };
        (0..rayon::current_num_threads().min(MAX_WORKERS)).into_par_iter().map(worker).collect()
    }

    pub fn hash(&self, data: &dyn Data, range: Range<u64>) -> Result<[u8; 32], Error> {
        let fill = |offset: u64, bytes: &mut [u8]| {
            self.advance(bytes.len() as u64);
            data.read(offset, bytes)
        };
        Ok(hash::in_parallel(range, &fill)?.into())
    }

    /// Writes a range of the data, and returns its hash.
    pub fn copy(
        &self,
        data: &dyn Data,
        range: Range<u64>,
        mut output: impl Write,
    ) -> Result<[u8; 32], Error> {
        let fill = |offset: u64, bytes: &mut [u8]| {
            self.advance(bytes.len() as u64);
            data.read(offset, bytes)?;
            output.write_all(bytes).map_err(Error::Output)
        };
        let hasher = hash::in_order(blake3::Hasher::new(), range, fill)?;
        output.flush().map_err(Error::Output)?;
        Ok(hasher.finalize().into())
    }
}
