#![doc = include_str!("../README.md")]
#![no_std]
// Each target and feature set uses its own part of the vector operations.
#![cfg_attr(
    not(all(
        feature = "binary",
        feature = "fft",
        feature = "wide",
        feature = "words",
        target_arch = "x86_64",
        target_feature = "sse2"
    )),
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
#[cfg(feature = "fft")]
pub mod fft;
#[cfg(feature = "any-field")]
pub mod key_equation;
pub mod linear;
#[cfg(feature = "any-field")]
pub mod roots;

#[cfg(feature = "words")]
pub mod byte_kernels;
#[cfg(test)]
mod testing;
