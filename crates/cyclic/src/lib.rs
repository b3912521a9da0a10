#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod algebraic;
mod encoder;
mod error;
mod geometry;
mod stages;

#[cfg(feature = "alloc")]
mod code;
#[cfg(feature = "alloc")]
mod codec;
#[cfg(feature = "alloc")]
mod joint;
#[cfg(feature = "alloc")]
#[allow(missing_debug_implementations, reason = "no stable type holds its tables in sight")]
mod prepared;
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

/// The parts that the engines of `reed-solomon` and `bch` are made of. Not a stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::encoder::systematic_parity;
    pub use crate::geometry::Geometry;
    pub use crate::stages::{binary, massey::berlekamp_massey, progression::add_values};
    #[cfg(feature = "alloc")]
    pub use crate::{
        codec::encode_in_place,
        joint::{common_locator, without_erasures},
        prepared::{Correlator, Few, FewErrors, Finder, MAX_FEW, Searches},
    };
}
