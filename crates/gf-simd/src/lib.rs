#![doc = include_str!("../README.md")]
#![no_std]
// Each target and feature set uses its own part of the vector operations.
#![cfg_attr(
    not(all(feature = "alloc", target_arch = "x86_64", target_feature = "sse2")),
    allow(dead_code, unused_imports, unused_variables, unused_mut)
)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(test)]
extern crate std;

pub mod arch;
pub mod field;
#[cfg(feature = "alloc")]
pub mod memory;

pub mod division;
#[cfg(feature = "alloc")]
pub mod fft;
#[cfg(feature = "alloc")]
pub mod key_equation;
pub mod linear;
#[cfg(feature = "alloc")]
pub mod roots;

#[cfg(feature = "alloc")]
pub mod byte_kernels;
#[cfg(test)]
mod testing;
