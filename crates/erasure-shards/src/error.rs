/// Why an operation on shards failed. No shard has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ShardError {
    /// No codec has these counts.
    #[error(
        "{data} data and {parity} parity shards: each needs at least 1, and both at most 256; \
         `Construction::Wide` takes more"
    )]
    Shape {
        /// The data shards asked for.
        data: usize,
        /// The parity shards asked for.
        parity: usize,
    },
    /// A wrong number of shards was given.
    #[error("{actual} shards were given, but {expected} are needed")]
    Count {
        /// The number needed.
        expected: usize,
        /// The number given.
        actual: usize,
    },
    /// A shard differs in length from most others.
    #[error("shard {shard} has {actual} bytes, but should have {expected}")]
    Length {
        /// Its index.
        shard: usize,
        /// The length of those.
        expected: usize,
        /// Its length.
        actual: usize,
    },
    /// An index names no shard.
    #[error("shard {shard} is not among the first {count}")]
    Index {
        /// The index given.
        shard: usize,
        /// The number of shards that it may name.
        count: usize,
    },
    /// Too many shards are missing.
    #[error("only {present} shards are left, but {needed} are needed")]
    TooFew {
        /// The shards left.
        present: usize,
        /// The number of data shards.
        needed: usize,
    },
    /// The data shards hold fewer bytes than were asked for.
    #[error("{wanted} bytes were asked for, but the data shards hold {available}")]
    TooShort {
        /// The bytes asked for.
        wanted: usize,
        /// The bytes there are.
        available: usize,
    },
    /// Too many shards are wrong at one offset.
    #[error("too many shards are wrong at byte {offset}")]
    Uncorrectable {
        /// The offset within each shard.
        offset: usize,
    },
    /// This CPU lacks the back end.
    #[error("this CPU cannot run the {0} back end")]
    Backend(gf_core::Backend),
    /// No wide codec has these counts.
    #[error(
        "{data} data and {parity} parity shards: each needs at least 1, and with the lesser \
         rounded up to a power of two, both at most 65,536"
    )]
    #[non_exhaustive]
    WideShape {
        /// The data shards asked for.
        data: usize,
        /// The parity shards asked for.
        parity: usize,
    },
    /// Wide symbols take two bytes each.
    #[error("the shards have {len} bytes, but wide shards need an even number")]
    #[non_exhaustive]
    OddLength {
        /// The length given.
        len: usize,
    },
    /// Two shards were given the same point.
    #[error("shard {shard} has the same point as an earlier one")]
    #[non_exhaustive]
    RepeatedPoint {
        /// The later of the two.
        shard: usize,
    },
    /// A row of the caller's matrix differs in length from the first.
    #[error("row {row} of the matrix has {actual} entries, but the first has {expected}")]
    #[non_exhaustive]
    RaggedMatrix {
        /// The row, from 0.
        row: usize,
        /// The length of the first.
        expected: usize,
        /// Its length.
        actual: usize,
    },
    /// The caller's matrix cannot recover this loss.
    #[error("with this matrix, shard {shard} does not follow from those that are left")]
    #[non_exhaustive]
    Unrecoverable {
        /// The first wanted shard that does not.
        shard: usize,
    },
    /// Wrong shards can be found only where shards are the values of a polynomial.
    #[error("a codec built from a matrix can rebuild and verify, but cannot find wrong shards")]
    NoPoints,
    /// The shards are wrong in such like ways that other sets of shards could explain it.
    #[error("the errors are too alike to tell which shards have them")]
    Ambiguous,
}

#[cfg(feature = "std")]
impl From<ShardError> for std::io::Error {
    fn from(error: ShardError) -> Self {
        Self::new(std::io::ErrorKind::InvalidInput, error)
    }
}
