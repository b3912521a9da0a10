//! Remainders of long polynomials: parity, and the test for a codeword.

pub mod shift_register;

#[cfg(feature = "alloc")]
pub mod binary;
#[cfg(feature = "alloc")]
mod folding;
#[cfg(feature = "alloc")]
mod long;
#[cfg(feature = "alloc")]
pub mod remainders;
#[cfg(feature = "alloc")]
pub mod slicing;
