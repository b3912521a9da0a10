//! BCH codes over any subfield, as in section 2.8 of Blaum's notes: the words of a Reed-Solomon code
//! whose symbols all lie in a smaller field. The generator has the conjugates of its roots too.

mod builder;
mod code;
mod subfield;

pub use builder::{Builder, Design};
pub use code::Bch;
