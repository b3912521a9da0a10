//! From syndromes to the locator of the errors.

#[cfg(feature = "words")]
pub mod bytes;
mod lanes;
mod massey;
mod regular;
pub mod wide;

pub use lanes::MAX_LANES;
pub use massey::Solution;
