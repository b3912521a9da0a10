#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod code;
mod cosets;
mod error;
mod weights;

pub use code::{Linear, MAX_LEN};
pub use error::Error;
pub use gf_core;
pub use weights::Weights;
