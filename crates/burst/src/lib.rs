#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

#[cfg(feature = "alloc")]
mod convolutional;
mod error;
#[cfg(feature = "fire")]
mod fire;
#[cfg(feature = "joint")]
mod joint;
pub mod measures;
#[cfg(feature = "alloc")]
mod product;
pub mod standards;

pub use block_code::{self, Error, prelude};
pub use error::BuildError;
#[cfg(feature = "fire")]
pub use fire::Fire;
#[cfg(feature = "joint")]
pub use joint::Joint;
#[cfg(feature = "alloc")]
pub use {
    block_code::{Interleaved, MAX_BLOCK_LEN},
    convolutional::Convolutional,
    product::{BlockError, Product, Readout, Strategy},
};
