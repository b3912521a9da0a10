//! The codes of the catalogue, as the command builds them.

pub mod algebra;
pub mod rates;
pub mod steps;

use std::path::Path;

use anyhow::Result;
use catalogue::Settings;
pub use catalogue::{AnyCodec, Codec, Frames, Part, with_codec};
use gf_core::Backend;

use crate::text::read_matrix;

/// This keeps a stream within 32 MiB.
const MAX_BLOCK_BITS: usize = 1 << 24;

pub fn build(text: &str, backend: Backend) -> Result<AnyCodec> {
    build_part(text, backend, Part::Block)
}

pub fn build_part(text: &str, backend: Backend, part: Part) -> Result<AnyCodec> {
    let read_matrix = |path: &str| read_matrix(Path::new(path));
    catalogue::build(text, Settings { backend, max_block_bits: MAX_BLOCK_BITS, read_matrix }, part)
}
