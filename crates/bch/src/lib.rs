#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod binary;
#[cfg(feature = "alloc")]
mod builder;
#[cfg(feature = "alloc")]
mod code;
mod error;
pub mod standards;
#[cfg(feature = "alloc")]
mod subfield;
mod word;

pub use binary::{BinaryBch, BinaryBuilder, MAX_ERRORS};
pub use bitvec;
pub use block_code::{self, Decoded, Error, WordCode, prelude};
pub use cyclic::{Order, algebraic::Solver};
pub use error::BuildError;
pub use gf_core::{self, Backend};
pub use gf_poly;
pub use word::WordBch;
#[cfg(feature = "alloc")]
pub use {
    builder::{Builder, Design},
    code::Bch,
    cyclic::algebraic::{Erratum, Steps, Trace},
};
