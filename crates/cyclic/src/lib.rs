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

pub use block_code::{self, Error, prelude};
pub use encoder::Order;
pub use error::BuildError;
#[cfg(feature = "alloc")]
pub use {
    code::{CyclicCode, MAX_CODES, MAX_LEN},
    codec::CyclicCodec,
    search::MAX_SEARCH,
};
pub use {gf_core, gf_poly};

/// What the sibling crates call. Not part of the stable interface.
#[doc(hidden)]
pub mod __private {
    pub use crate::algebraic::massey::berlekamp_massey;
    #[cfg(feature = "alloc")]
    pub use crate::encoder::encode_in_place;
    pub use crate::encoder::systematic_parity;
}
