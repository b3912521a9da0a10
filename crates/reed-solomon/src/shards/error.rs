/// Why an operation on shards failed. No shard has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ShardError {
    /// No codec has these counts.
    #[error("{data} data and {parity} parity shards: each needs at least 1, and both at most 256")]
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
    /// A shard differs in length from the first.
    #[error("shard {shard} has {actual} bytes, but should have {expected}")]
    Length {
        /// Its index.
        shard: usize,
        /// The length of the first.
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
}

block_code::into_io_error!(ShardError);
