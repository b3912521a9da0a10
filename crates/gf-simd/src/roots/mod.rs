//! From a locator to the places of the errors, and for bytes to their values too.

mod bits;
pub mod bytes;
pub mod traces;
