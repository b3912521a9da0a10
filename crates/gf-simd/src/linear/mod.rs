//! Linear maps: a constant, a vector or a matrix times symbols.

pub mod check_bits;
pub mod scale;

#[cfg(feature = "alloc")]
pub mod bytes;
#[cfg(feature = "alloc")]
pub mod columns;
#[cfg(feature = "alloc")]
pub mod digits;
#[cfg(feature = "alloc")]
pub mod multiples;
#[cfg(feature = "alloc")]
pub mod prime;
#[cfg(feature = "alloc")]
pub mod rows;
#[cfg(feature = "alloc")]
pub mod wide;
