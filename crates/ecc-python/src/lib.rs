//! The native half of the Python package `ecc_codes`.

mod arrays;
mod bchlib;
mod code;
mod codec;
mod constructors;
mod errors;
mod field;
mod pickling;
mod reedsolo;
mod results;
mod shards;
mod standards;
mod words;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    use crate::{
        bchlib::BchControl,
        code::Code,
        constructors::{Bch, ReedSolomon},
        errors::{ReedSolomonError, UncorrectableError},
        field::BinaryField,
        reedsolo::ChunkCodec,
        results::{Decoded, DecodedMany},
        shards::ShardCodec,
        standards::standard,
        words::{Golay, WordCode},
    };
}
