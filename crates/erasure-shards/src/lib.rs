#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(any(test, feature = "std"))]
extern crate std;

mod building;
mod correct;
mod error;
mod few;
mod fft;
mod lengths;
mod matrix;
pub mod packets;
mod plan;
mod planner;
mod points;
mod rebuild;
#[cfg(test)]
mod tests;
mod wide_field;

use alloc::{vec, vec::Vec};

use gf_core::{Field, Gf256};
use gf_simd::fft::{Program, Step};
use gf_simd::sink::Sink;

pub use building::Construction;
pub use correct::Report;
pub use error::ShardError;
pub use gf_core::{self, Backend};
use lengths::{check_count, common_len};
pub use plan::Plan;
use planner::{Generator, Planner};

/// The most shards, data and parity together, unless they are wide.
pub const MAX_SHARDS: usize = 256;

/// The most shards of [`Construction::Wide`].
pub const MAX_WIDE_SHARDS: usize = 1 << 16;

const FIELD: Gf256 = Gf256::new();

/// Columns that are compared in one go.
const CHUNK: usize = 16 << 10;

/// Encodes, checks and mends shards in the caller's buffers. After an error no shard has changed.
///
/// ```
/// let codec = erasure_shards::ShardCodec::new(2, 1)?;
/// let mut shards = [[1, 2], [3, 4], [0, 0]];
/// codec.encode(&mut shards)?;
/// shards[0] = [0, 0];
/// codec.rebuild(&mut shards, &[0])?;
/// assert_eq!(shards[0], [1, 2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct ShardCodec {
    backend: Backend,
    planner: Planner,
    encoder: Plan,
}

impl core::fmt::Debug for ShardCodec {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let mut fields = f.debug_struct("ShardCodec");
        fields.field("data", &self.data_shards()).field("parity", &self.parity_shards());
        fields.field("backend", &self.backend).finish_non_exhaustive()
    }
}

impl ShardCodec {
    /// The number of data shards.
    pub fn data_shards(&self) -> usize {
        self.planner.data
    }

    /// The number of parity shards.
    pub fn parity_shards(&self) -> usize {
        self.planner.count - self.planner.data
    }

    /// The back end in use.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// Overwrites the parity shards, which follow the data shards.
    ///
    /// # Errors
    /// A wrong number of shards, or unequal lengths.
    pub fn encode<T: AsMut<[u8]>>(&self, shards: &mut [T]) -> Result<(), ShardError> {
        check_count(shards.len(), self.planner.count)?;
        let (data, parity) = shards.split_at_mut(self.data_shards());
        self.encoder.multiply(
            data.iter_mut().map(|shard| &*shard.as_mut()),
            parity.iter_mut().map(AsMut::as_mut),
        )
    }

    /// Encodes with data and parity apart.
    ///
    /// # Errors
    /// As [`encode`](Self::encode).
    pub fn encode_split<D: AsRef<[u8]>, P: AsMut<[u8]>>(
        &self,
        data: &[D],
        parity: &mut [P],
    ) -> Result<(), ShardError> {
        check_count(data.len(), self.data_shards())?;
        check_count(parity.len(), self.parity_shards())?;
        self.encoder.multiply(data.iter().map(AsRef::as_ref), parity.iter_mut().map(AsMut::as_mut))
    }

    /// Whether the parity matches the data.
    ///
    /// # Errors
    /// As [`encode`](Self::encode).
    pub fn verify<T: AsRef<[u8]>>(&self, shards: &[T]) -> Result<bool, ShardError> {
        let len: usize = self.encoder.check(shards.iter().map(|shard| shard.as_ref().len()))?;
        let mut differences = [0; CHUNK / 4];
        Ok((0..len).step_by(differences.len()).all(|start| {
            let differences = &mut differences[..(len - start).min(CHUNK / 4)];
            !self.encoder.differs(|shard| &shards[shard].as_ref()[start..], differences)
        }))
    }

    /// Updates the parity after data shard `shard` changed from `old` to `new`.
    ///
    /// # Errors
    /// An index that is no data shard's, a wrong number of parity shards, or unequal lengths.
    pub fn update<P: AsMut<[u8]>>(
        &self,
        shard: usize,
        old: &[u8],
        new: &[u8],
        parity: &mut [P],
    ) -> Result<(), ShardError> {
        let data: usize = self.data_shards();
        if shard >= data {
            return Err(ShardError::Index { shard, count: data });
        }
        if new.len() != old.len() {
            return Err(ShardError::Length { shard, expected: old.len(), actual: new.len() });
        }
        check_count(parity.len(), self.parity_shards())?;
        let lens = (data..).zip(parity.iter_mut().map(|target| target.as_mut().len()));
        common_len(core::iter::once((shard, old.len())).chain(lens), self.planner.is_wide)?;

        let factor = |output: usize| match &*self.planner.generator {
            Generator::Points(points) => points.parity_coefficient(shard, output),
            Generator::Matrix(matrix) => matrix.entries[output * data + shard].into(),
        };
        if let Some(kernel) = self.planner.transformer.as_ref().filter(|_| self.planner.is_wide) {
            let change: Vec<u8> = old.iter().zip(new).map(|(old, new)| old ^ new).collect();
            let mut scaled = vec![0; change.len()];
            for (output, target) in parity.iter_mut().enumerate() {
                kernel.run(
                    &scaling(factor(output)),
                    &[&change],
                    Sink::Overwrite(&mut [&mut scaled]),
                );
                target.as_mut().iter_mut().zip(&scaled).for_each(|(byte, term)| *byte ^= term);
            }
            return Ok(());
        }
        for start in (0..old.len()).step_by(CHUNK / 4) {
            let change: &mut [u8] = &mut [0; CHUNK / 4][..(old.len() - start).min(CHUNK / 4)];
            change.copy_from_slice(&old[start..][..change.len()]);
            FIELD.add_scaled(change, 1, &new[start..]);
            for (output, target) in parity.iter_mut().enumerate() {
                FIELD.add_scaled(&mut target.as_mut()[start..], factor(output) as u8, change);
            }
        }
        Ok(())
    }

    /// Cuts bytes into equal data shards, padded with zeros, followed by zeroed parity shards.
    pub fn split(&self, bytes: &[u8]) -> Vec<Vec<u8>> {
        let symbol_len: usize = if self.planner.is_wide { 2 } else { 1 };
        let len: usize = bytes.len().div_ceil(self.data_shards()).next_multiple_of(symbol_len);
        let mut shards: Vec<Vec<u8>> = vec![vec![0; len]; self.planner.count];
        shards
            .iter_mut()
            .zip(bytes.chunks(len.max(1)))
            .for_each(|(shard, part)| shard[..part.len()].copy_from_slice(part));
        shards
    }

    /// The first `len` bytes of the data shards. Parity shards may follow them or be left out.
    ///
    /// # Errors
    /// Fewer than k shards, unequal lengths, or fewer than `len` bytes in them.
    pub fn join<T: AsRef<[u8]>>(&self, shards: &[T], len: usize) -> Result<Vec<u8>, ShardError> {
        let data = || shards.iter().take(self.data_shards()).map(AsRef::as_ref);
        check_count(data().len(), self.data_shards())?;
        let available: usize =
            common_len(data().map(<[u8]>::len).enumerate(), false)? * self.data_shards();
        if len > available {
            return Err(ShardError::TooShort { wanted: len, available });
        }
        let mut bytes = Vec::with_capacity(len);
        data().for_each(|shard| {
            bytes.extend_from_slice(&shard[..shard.len().min(len - bytes.len())])
        });
        Ok(bytes)
    }
}

/// The program that stores its input times a factor.
fn scaling(factor: u16) -> Program {
    let mut program = Program::default();
    program.push(Step::Load { row: 0, input: 0, factor });
    program.push(Step::Store { row: 0, output: 0, factor: 1 });
    program
}
