//! Storage shards. These are the types of the crate `erasure-shards`, which is lighter to depend on
//! if shards are all that is needed.

pub use erasure_shards::{
    Construction, MAX_SHARDS, MAX_WIDE_SHARDS, Plan, Report, ShardCodec, ShardError,
};
