//! Storage shards: k data buffers and m parity buffers of one length, any k of which give the rest.
//!
//! Beyond rebuilding shards known to be lost, [`ShardCodec::correct`] finds and mends shards that
//! are present but wrong.
//!
//! ```
//! use reed_solomon::shards::ShardCodec;
//!
//! let codec = ShardCodec::new(4, 3)?;
//! let mut shards = codec.split(b"four data shards, three of parity");
//! codec.encode(&mut shards)?;
//!
//! shards[0].fill(0); // lost, and we know it
//! shards[2][5] ^= 1; // wrong, and we do not
//! assert_eq!(codec.correct(&mut shards, &[0])?.corrupt, [2]);
//! assert_eq!(codec.join(&shards, 33)?, b"four data shards, three of parity");
//! # Ok::<(), reed_solomon::shards::ShardError>(())
//! ```

mod correct;
mod error;
mod plan;

use alloc::{vec, vec::Vec};

use gf_core::{Backend, Field, Gf256};
use gf_simd::field::ByteField;
use gf_simd::linear::rows::RowKernel;

pub use correct::Report;
pub use error::ShardError;
pub use plan::Plan;

/// The most shards, data and parity together.
pub const MAX_SHARDS: usize = 256;

const FIELD: Gf256 = Gf256::new();

/// Columns that are compared in one go.
const CHUNK: usize = 16 << 10;

/// The parity matrix. Stored shards can be read only with the one that wrote them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Construction {
    /// Shard r is the value at r of the polynomial through the data at 0 to k - 1: as in Backblaze's
    /// library, klauspost/reedsolomon and `reed-solomon-erasure`.
    #[default]
    Vandermonde,
    /// Data shard c enters shard r times 1 / (r + c): ISA-L's `gf_gen_cauchy1_matrix`.
    Cauchy,
}

/// Encodes, checks and mends shards in the caller's buffers. After an error no shard has changed.
///
/// ```
/// let codec = reed_solomon::shards::ShardCodec::new(2, 1)?;
/// let mut shards = [[1, 2], [3, 4], [0, 0]];
/// codec.encode(&mut shards)?;
/// shards[0] = [0, 0];
/// codec.rebuild(&mut shards, &[0])?;
/// assert_eq!(shards[0], [1, 2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ShardCodec {
    data: usize,
    backend: Backend,
    /// Shard i is `scales[i]` times the value at i of a polynomial of degree below k.
    scales: Vec<u8>,
    encoder: Plan,
}

/// The product of `point + other` over the other points.
fn vanishing(point: usize, others: impl Iterator<Item = usize>) -> u8 {
    others
        .filter(|&other| other != point)
        .fold(1, |product, other| FIELD.mul(product, (point ^ other) as u8))
}

/// The length that all `count` shards have.
#[inline]
fn common_len(
    mut lens: impl ExactSizeIterator<Item = usize>,
    count: usize,
) -> Result<usize, ShardError> {
    if lens.len() != count {
        return Err(ShardError::Count { expected: count, actual: lens.len() });
    }
    let expected = lens.next().unwrap_or(0);
    match lens.enumerate().find(|&(_, actual)| actual != expected) {
        Some((before, actual)) => Err(ShardError::Length { shard: before + 1, expected, actual }),
        None => Ok(expected),
    }
}

impl ShardCodec {
    /// A codec with the Vandermonde matrix and the fastest back end.
    ///
    /// # Errors
    /// No data shards, no parity shards, or more than [`MAX_SHARDS`] in all.
    pub fn new(data: usize, parity: usize) -> Result<Self, ShardError> {
        Self::with_construction(data, parity, Construction::Vandermonde)
    }

    /// A codec with a given matrix.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn with_construction(
        data: usize,
        parity: usize,
        construction: Construction,
    ) -> Result<Self, ShardError> {
        if data == 0 || parity == 0 || data.saturating_add(parity) > MAX_SHARDS {
            return Err(ShardError::Shape { data, parity });
        }
        let scale = |shard: usize| match construction {
            Construction::Vandermonde => 1,
            Construction::Cauchy => FIELD.inv(vanishing(shard, 0..data)).unwrap_or(1),
        };
        Ok(Self::from_scales(data, (0..data + parity).map(scale).collect(), Backend::best()))
    }

    fn from_scales(data: usize, scales: Vec<u8>, backend: Backend) -> Self {
        let kernel =
            backend.kernels().and_then(|kernels| RowKernel::new(kernels, &ByteField::common()));
        let encoder =
            Plan::new(&scales, (0..data).collect(), (data..scales.len()).collect(), kernel);
        Self { data, backend, scales, encoder }
    }

    /// The same codec on a forced back end.
    ///
    /// # Errors
    /// A back end that this CPU lacks.
    pub fn with_backend(self, backend: Backend) -> Result<Self, ShardError> {
        if backend.is_available() {
            Ok(Self::from_scales(self.data, self.scales, backend))
        } else {
            Err(ShardError::Backend(backend))
        }
    }

    /// The number of data shards.
    pub fn data_shards(&self) -> usize {
        self.data
    }

    /// The number of parity shards.
    pub fn parity_shards(&self) -> usize {
        self.scales.len() - self.data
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
        let Some(kernel) = self.encoder.kernel() else { return self.encoder.apply(shards) };
        // The sources come first here, so small packets need not pay for sorting them out.
        common_len(shards.iter_mut().map(|shard| shard.as_mut().len()), self.scales.len())?;
        let (data, parity) = shards.split_at_mut(self.data);
        kernel.multiply(
            self.encoder.matrix(),
            data.iter_mut().map(|shard| &*shard.as_mut()),
            parity.iter_mut().map(AsMut::as_mut),
        );
        Ok(())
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
        let expected = common_len(data.iter().map(|shard| shard.as_ref().len()), self.data)?;
        self.check_parity(parity, expected)?;
        self.encoder.multiply(data.iter().map(AsRef::as_ref), parity.iter_mut().map(AsMut::as_mut));
        Ok(())
    }

    fn check_parity<P: AsMut<[u8]>>(
        &self,
        parity: &mut [P],
        expected: usize,
    ) -> Result<(), ShardError> {
        let mut lens = parity.iter_mut().map(|shard| shard.as_mut().len());
        if lens.len() != self.parity_shards() {
            return Err(ShardError::Count { expected: self.parity_shards(), actual: lens.len() });
        }
        let unequal = lens.by_ref().zip(self.data..).find(|&(actual, _)| actual != expected);
        unequal
            .map_or(Ok(()), |(actual, shard)| Err(ShardError::Length { shard, expected, actual }))
    }

    /// Whether the parity matches the data.
    ///
    /// # Errors
    /// As [`encode`](Self::encode).
    pub fn verify<T: AsRef<[u8]>>(&self, shards: &[T]) -> Result<bool, ShardError> {
        let len = common_len(shards.iter().map(|shard| shard.as_ref().len()), self.scales.len())?;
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
        if shard >= self.data {
            return Err(ShardError::Index { shard, count: self.data });
        }
        if new.len() != old.len() {
            return Err(ShardError::Length { shard, expected: old.len(), actual: new.len() });
        }
        self.check_parity(parity, old.len())?;
        for (index, (old, new)) in old.chunks(CHUNK / 4).zip(new.chunks(CHUNK / 4)).enumerate() {
            let change = &mut [0; CHUNK / 4][..old.len()];
            change
                .iter_mut()
                .zip(old.iter().zip(new))
                .for_each(|(change, (old, new))| *change = old ^ new);
            for (output, target) in parity.iter_mut().enumerate() {
                FIELD.add_scaled(
                    &mut target.as_mut()[index * CHUNK / 4..],
                    self.encoder.coefficient(output, shard),
                    change,
                );
            }
        }
        Ok(())
    }

    /// Marks the listed shards, each once.
    fn flags(&self, shards: &[usize]) -> Result<Vec<bool>, ShardError> {
        let (mut flags, count) = (vec![false; self.scales.len()], self.scales.len());
        for &shard in shards {
            *flags.get_mut(shard).ok_or(ShardError::Index { shard, count })? = true;
        }
        Ok(flags)
    }

    /// Prepares to rebuild the `wanted` shards of many stripes that lack the `missing` ones.
    /// Wanted shards count as missing.
    ///
    /// # Errors
    /// An index out of range, or fewer than k shards left.
    pub fn plan(&self, missing: &[usize], wanted: &[usize]) -> Result<Plan, ShardError> {
        let (missing, wanted) = (self.flags(missing)?, self.flags(wanted)?);
        let sources: Vec<usize> = (0..missing.len())
            .filter(|&shard| !missing[shard] && !wanted[shard])
            .take(self.data)
            .collect();
        if sources.len() < self.data {
            return Err(ShardError::TooFew { present: sources.len(), needed: self.data });
        }
        Ok(Plan::new(
            &self.scales,
            sources,
            (0..wanted.len()).filter(|&shard| wanted[shard]).collect(),
            self.encoder.kernel().cloned(),
        ))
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
        self.plan(missing, missing)?.apply(shards)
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
        let wanted: Vec<usize> =
            missing.iter().copied().filter(|&shard| shard < self.data).collect();
        self.plan(missing, &wanted)?.apply(shards)
    }

    /// Cuts bytes into equal data shards, padded with zeros, followed by zeroed parity shards.
    pub fn split(&self, bytes: &[u8]) -> Vec<Vec<u8>> {
        let len = bytes.len().div_ceil(self.data);
        let mut shards = vec![vec![0; len]; self.scales.len()];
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
        let data = || shards.iter().take(self.data).map(AsRef::as_ref);
        let available = common_len(data().map(<[u8]>::len), self.data)? * self.data;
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
