//! How elements are multiplied: the tables that depend on the field alone.

mod factor;
mod linear_map;

pub use factor::Factor;
pub use linear_map::LinearMap;

#[cfg(feature = "byte-fields")]
mod bytes;
#[cfg(feature = "byte-fields")]
pub(crate) use bytes::COMMON;
#[cfg(feature = "byte-fields")]
pub use bytes::{ByteField, ByteTables, Factors};

#[cfg(feature = "words")]
mod arithmetic;
#[cfg(feature = "words")]
pub use arithmetic::{AesField, ByteArithmetic, ByteCode, Lookup, Split, Vector};

/// The tables of a field of q elements, with q entries each. The last power is 1 again.
#[derive(Clone, Copy)]
pub struct Logarithms<'a> {
    /// α^i.
    pub powers: &'a [u16],
    /// The inverse of `powers`.
    pub logarithms: &'a [u16],
}

impl Logarithms<'_> {
    /// q - 1.
    #[inline(always)]
    pub const fn order(&self) -> usize {
        self.powers.len() - 1
    }

    /// α^exponent.
    #[inline]
    pub const fn exp(&self, exponent: usize) -> u16 {
        self.powers[exponent % self.order()]
    }

    /// a times b.
    #[inline]
    pub const fn mul(&self, a: u16, b: u16) -> u16 {
        if a == 0 || b == 0 {
            return 0;
        }
        let log: usize =
            self.logarithms[a as usize] as usize + self.logarithms[b as usize] as usize;
        self.powers[if log > self.order() { log - self.order() } else { log }]
    }
}
