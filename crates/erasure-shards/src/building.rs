//! The ways to define a codec.

use alloc::vec::Vec;

use gf_core::Backend;
use gf_simd::memory::Shared;

use super::matrix::ParityMatrix;
use super::planner::{Generator, Planner};
use super::points::Points;
use super::{MAX_SHARDS, MAX_WIDE_SHARDS, ShardCodec, ShardError};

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
    /// As `Vandermonde`, at the points 0, 1, 2, 4, 8 and so on: the shares of zfec.
    Zfec,
    /// Symbols of two bytes, for up to [`MAX_WIDE_SHARDS`] shards of even length: the bytes of
    /// `reed-solomon-simd` 3. The lesser count takes the room of the next power of two.
    #[doc(alias = "leopard")]
    #[doc(alias = "galois_16")]
    Wide,
}

fn check_shape(data: usize, parity: usize) -> Result<(), ShardError> {
    let fits: bool = data > 0 && parity > 0 && data.saturating_add(parity) <= MAX_SHARDS;
    if fits { Ok(()) } else { Err(ShardError::Shape { data, parity }) }
}

fn check_wide_shape(data: usize, parity: usize) -> Result<(), ShardError> {
    let lesser: usize = data.min(parity);
    let greater: usize = data.max(parity);
    let fits: bool = lesser > 0
        && greater < MAX_WIDE_SHARDS
        && lesser.next_power_of_two() + greater <= MAX_WIDE_SHARDS;
    if fits { Ok(()) } else { Err(ShardError::WideShape { data, parity }) }
}

impl ShardCodec {
    /// A codec with the Vandermonde matrix and the fastest back end.
    ///
    /// # Errors
    /// No data shards, no parity shards, or more than [`MAX_SHARDS`] in all.
    pub fn new(data: usize, parity: usize) -> Result<Self, ShardError> {
        Self::with_construction(data, parity, Construction::Vandermonde)
    }

    /// A codec with a named matrix.
    ///
    /// # Errors
    /// As [`new`](Self::new), but for the higher limit of [`Construction::Wide`].
    pub fn with_construction(
        data: usize,
        parity: usize,
        construction: Construction,
    ) -> Result<Self, ShardError> {
        match construction {
            Construction::Wide => check_wide_shape(data, parity)?,
            _ => check_shape(data, parity)?,
        }
        Ok(Self::fastest(Generator::Points(Points::of(construction, data, parity))))
    }

    /// Shard i is the value at `points[i]` of the polynomial through the first `data` shards, in
    /// GF(256) from 0x11d.
    ///
    /// # Errors
    /// As [`new`](Self::new), or a point that is given twice.
    pub fn with_points(data: usize, points: &[u8]) -> Result<Self, ShardError> {
        check_shape(data, points.len().saturating_sub(data))?;
        if let Some(shard) = (0..points.len()).find(|&at| points[..at].contains(&points[at])) {
            return Err(ShardError::RepeatedPoint { shard });
        }
        Ok(Self::fastest(Generator::Points(Points::given(data, points))))
    }

    /// Each row gives a parity shard: a factor for each data shard, in GF(256) from 0x11d. A loss
    /// that the matrix cannot recover is an error, and a plan reads only the shards that it needs.
    ///
    /// ```
    /// let codec = erasure_shards::ShardCodec::with_matrix(&[[1, 1, 0, 0], [0, 0, 1, 1]])?;
    /// assert_eq!(codec.plan(&[0], &[0])?.sources(), [1, 4]);
    /// assert!(codec.plan(&[0, 1], &[0]).is_err());
    /// # Ok::<(), erasure_shards::ShardError>(())
    /// ```
    ///
    /// # Errors
    /// As [`new`](Self::new), or rows of unequal length.
    pub fn with_matrix<R: AsRef<[u8]>>(rows: &[R]) -> Result<Self, ShardError> {
        let data: usize = rows.first().map_or(0, |row| row.as_ref().len());
        check_shape(data, rows.len())?;
        let mut entries: Vec<u8> = Vec::with_capacity(data * rows.len());
        for (row, factors) in rows.iter().map(AsRef::as_ref).enumerate() {
            if factors.len() != data {
                return Err(ShardError::RaggedMatrix {
                    row,
                    expected: data,
                    actual: factors.len(),
                });
            }
            entries.extend_from_slice(factors);
        }
        Ok(Self::fastest(Generator::Matrix(ParityMatrix { data, entries })))
    }

    /// The same codec on a forced back end.
    ///
    /// # Errors
    /// A back end that this CPU lacks.
    pub fn with_backend(self, backend: Backend) -> Result<Self, ShardError> {
        if !backend.is_available() {
            return Err(ShardError::Backend(backend));
        }
        if backend == self.backend {
            return Ok(self);
        }
        Ok(Self::planned(Planner::new(self.planner.generator, backend.kernels()), backend))
    }

    fn fastest(generator: Generator) -> Self {
        let backend: Backend = Backend::best();
        Self::planned(Planner::new(Shared::new(generator), backend.kernels()), backend)
    }

    pub(super) fn planned(planner: Planner, backend: Backend) -> Self {
        Self { backend, encoder: planner.encoder().for_keeping(), planner }
    }
}
