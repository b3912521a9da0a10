//! Remainders of long polynomials: parity, and the test for a codeword.

pub mod shift_register;

#[cfg(feature = "binary")]
pub mod binary;
#[cfg(feature = "binary")]
mod folding;
#[cfg(feature = "words")]
pub(crate) mod remainders;
#[cfg(any(feature = "binary", feature = "slices"))]
pub mod slicing;
