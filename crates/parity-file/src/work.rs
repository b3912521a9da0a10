//! The two ways to go over a file: by stripes in parallel, and from start to end.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;
use reed_solomon::shards::ShardCodec;

use crate::format::Layout;
use crate::{Error, ProtectedFile};

/// Each worker holds up to 4 MiB, so this bounds the memory.
const MAX_WORKERS: usize = 16;

/// The bytes that are read in one go, when going from start to end.
pub const PIECE_LEN: usize = 256 << 10;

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

    /// Announces more passes over the file.
    pub fn plan(&self, passes: u64) {
        self.planned.fetch_add(passes * self.layout.len, Relaxed);
    }

    fn advance(&self, bytes: u64) {
        let planned = self.planned.load(Relaxed);
        (self.file.progress)(planned.min(self.done.fetch_add(bytes, Relaxed) + bytes), planned);
    }

    /// Visits every stripe with the state of one of several workers, and returns those states.
    pub fn each_stripe<S: Default + Send>(
        &self,
        visit: impl Fn(&mut S, u64) -> Result<(), Error> + Sync,
    ) -> Result<Vec<S>, Error> {
        let (next, count) = (AtomicU64::new(0), self.layout.stripes());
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

    /// Lets `fill` supply the file piece by piece, from each offset in order, and returns the hash
    /// of it all.
    pub fn hash<E>(
        &self,
        mut fill: impl FnMut(u64, &mut [u8]) -> Result<(), E>,
    ) -> Result<[u8; 32], E> {
        let mut hasher = blake3::Hasher::new();
        let mut buffer: Vec<u8> = vec![0; self.layout.len.min(PIECE_LEN as u64) as usize];
        for offset in (0..self.layout.len).step_by(PIECE_LEN) {
            let len: usize = (self.layout.len - offset).min(PIECE_LEN as u64) as usize;
            fill(offset, &mut buffer[..len])?;
            hasher.update(&buffer[..len]);
            self.advance(len as u64);
        }
        Ok(hasher.finalize().into())
    }
}
