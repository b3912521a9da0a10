#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "words")]
extern crate alloc;
#[cfg(test)]
extern crate std;

mod builder;
mod contract;
mod definition;
mod engine;
mod error;
mod inline;
pub mod standards;

#[cfg(feature = "words")]
mod code;
#[cfg(feature = "words")]
mod message;
#[cfg(feature = "shards")]
pub mod shards;

pub use block_code::{self, Error, prelude};
pub use builder::Builder;
pub use cyclic::{Order, algebraic::Solver};
pub use error::BuildError;
pub use gf_core::{self, Backend};
pub use gf_poly;
pub use inline::InlineReedSolomon;
#[cfg(feature = "words")]
pub use {
    block_code::{Interleaved, Masked, stream},
    code::ReedSolomon,
    cyclic::algebraic::{Erratum, Steps, Trace},
    message::MessageCodec,
};
