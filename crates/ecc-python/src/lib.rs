//! The native half of the Python package `ecc_codes`.

mod arrays;
mod code;
mod codec;
mod constructors;
mod errors;
mod reedsolo;
mod results;
mod shards;
mod standards;
mod words;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        code::Code,
        constructors::{Bch, ReedSolomon},
        errors::{ReedSolomonError, UncorrectableError},
        reedsolo::ChunkCodec,
        results::{Decoded, DecodedMany},
        shards::ShardCodec,
        standards::standard,
        words::{Golay, WordCode},
    };
}
