#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

#[cfg(feature = "alloc")]
mod binary;
mod cosets;
mod error;
#[cfg(feature = "alloc")]
mod euclid;
#[cfg(feature = "alloc")]
mod factor;
#[cfg(feature = "alloc")]
mod irreducible;
#[cfg(feature = "alloc")]
mod operators;
#[cfg(feature = "alloc")]
mod poly;
pub mod slices;
#[cfg(feature = "alloc")]
mod text;

pub use cosets::Cosets;
pub use error::PolyError;
pub use gf_core;
#[cfg(feature = "alloc")]
pub use {
    binary::BinaryPoly,
    euclid::{EuclidRow, euclid_integers},
    factor::{MAX_FACTOR_LEN, factor_x_n_minus_1, minimal_polynomial},
    irreducible::{MAX_CANDIDATES, irreducible_polynomials, primitive_polynomials},
    poly::{MAX_DEGREE, Poly},
};
