//! From a locator to the places of the errors, and to their values.

mod bits;
#[cfg(feature = "words")]
pub mod bytes;
pub mod points;
pub mod traces;

pub use bits::Places;
