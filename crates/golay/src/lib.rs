#![doc = include_str!("../README.md")]
#![no_std]

mod code;
mod rows;
pub mod standards;
pub mod textbook;

pub use block_code::{self, Decoded, Error, WordCode, prelude};
pub use code::Golay;
