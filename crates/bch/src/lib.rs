#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(test)]
extern crate std;

mod binary;
mod error;
pub mod nand;
pub mod standards;
mod word;

#[cfg(feature = "alloc")]
mod general;
#[cfg(feature = "alloc")]
mod layout;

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
    block_code::stream,
    cyclic::algebraic::{Erratum, Steps, Trace},
    general::{Bch, Builder, Design},
    layout::ByteLayout,
};
