#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod algebraic;
#[cfg(feature = "alloc")]
mod code;
#[cfg(feature = "alloc")]
mod codec;
mod encoder;
mod error;
#[cfg(feature = "alloc")]
mod search;

pub use block_code::{Error, prelude};
pub use encoder::{Order, systematic_parity};
pub use error::BuildError;
#[cfg(feature = "alloc")]
pub use {
    code::{CyclicCode, MAX_CODES, MAX_LEN},
    codec::CyclicCodec,
    encoder::encode_in_place,
    search::MAX_SEARCH,
};
