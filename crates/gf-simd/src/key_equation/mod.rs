//! From syndromes to the locator of the errors.

#[cfg(feature = "words")]
pub mod bytes;
mod double_steps;
mod lanes;
mod massey;
pub mod wide;

pub use lanes::MAX_LANES;
pub use massey::Solution;
