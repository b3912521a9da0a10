//! From syndromes to the locator of the errors.

pub mod bytes;
mod massey;
pub mod wide;

pub use massey::{MAX_LANES, Solution};
