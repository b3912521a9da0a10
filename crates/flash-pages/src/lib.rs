#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod builder;
mod controllers;
mod error;
mod hamming;
mod layout;
mod on_bits;
mod pieces;
mod placement;
mod step_code;

pub use bch::nand::{MAX_PAGE_BYTES, PageReport};
pub use block_code::{self, Error, Swap};
pub use builder::{Builder, Controller, Ecc, Filler, Mark};
pub use error::BuildError;
pub use layout::Layout;
