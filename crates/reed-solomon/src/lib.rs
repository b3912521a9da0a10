#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod builder;
#[cfg(feature = "alloc")]
mod code;
mod definition;
mod inline;
#[cfg(feature = "alloc")]
pub mod shards;
pub mod standards;
#[cfg(feature = "alloc")]
mod tuned;

pub use block_code::{self, Error, prelude};
pub use builder::{BuildError, Builder};
pub use cyclic::{Order, algebraic::Solver};
pub use gf_core::{self, Backend};
pub use gf_poly;
pub use inline::InlineReedSolomon;
#[cfg(feature = "alloc")]
pub use {
    block_code::Interleaved,
    code::ReedSolomon,
    cyclic::algebraic::{Erratum, Steps, Trace},
};
