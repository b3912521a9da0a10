#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "heap")]
extern crate alloc;

pub mod algebraic;
mod encoder;
mod error;
mod geometry;

#[cfg(feature = "heap")]
mod code;
#[cfg(feature = "heap")]
mod codec;
#[cfg(feature = "heap")]
mod polynomial;
#[cfg(feature = "heap")]
mod search;

pub use block_code::{self, Error, prelude};
pub use encoder::Order;
pub use error::BuildError;
#[cfg(feature = "heap")]
pub use {
    code::{CyclicCode, MAX_CODES, MAX_LEN},
    codec::CyclicCodec,
    polynomial::PolynomialCode,
    search::MAX_SEARCH,
};
pub use {gf_core, gf_poly};

/// The parts that the engines of `reed-solomon` and `bch` are made of. Not a stable interface.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "heap")]
    pub use crate::codec::encode_in_place;
    pub use crate::encoder::systematic_parity;
    pub use crate::geometry::Geometry;
}
