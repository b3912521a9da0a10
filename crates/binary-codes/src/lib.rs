#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

#[cfg(feature = "alloc")]
mod bits;
pub mod channel;
#[cfg(feature = "alloc")]
mod codec;
#[cfg(feature = "alloc")]
mod cosets;
mod error;
#[cfg(feature = "alloc")]
mod exact;
mod hamming;
#[cfg(feature = "alloc")]
mod linear;
#[cfg(feature = "alloc")]
mod matrix;
pub mod secded;
pub mod standards;
#[cfg(feature = "alloc")]
mod weights;

pub use bitvec;
pub use block_code::{self, Decoded, Error, WordCode, prelude};
pub use error::BuildError;
pub use hamming::Hamming;
#[cfg(feature = "alloc")]
pub use {
    bits::{distance, format_bits, parse_bits, sphere},
    block_code::bounds,
    codec::LinearCodec,
    cosets::{StandardArray, SyndromeTable},
    exact::{ErrorCounts, Probabilities},
    linear::{LinearCode, MAX_LEN},
    matrix::BitMatrix,
};
