//! Linear maps: a constant, a vector or a matrix times symbols.

pub mod check_bits;
pub mod scale;

#[cfg(feature = "words")]
pub mod bytes;
#[cfg(feature = "batches")]
pub mod columns;
#[cfg(feature = "any-field")]
pub mod digits;
#[cfg(feature = "any-field")]
pub mod multiples;
#[cfg(feature = "wide-slices")]
pub mod phases;
#[cfg(feature = "any-field")]
pub mod prime;
#[cfg(feature = "rows")]
pub mod rows;
#[cfg(feature = "wide")]
pub mod wide;
