//! A linear map in the form that an instruction set applies fastest.

use super::LinearMap;
use crate::arch::{Aligned, Immutable};

/// The polynomial of the field whose tables the compiler builds: that of most standards.
pub const COMMON_POLYNOMIAL: u16 = 0x11d;

/// A prepared [`LinearMap`].
pub trait Factor: Copy + Immutable {
    /// The map of every byte to zero.
    const ZERO: Self;

    /// Prepares a map.
    fn of(map: &LinearMap) -> Self;

    /// The map to the sum of both images.
    fn plus(&self, other: &Self) -> Self;

    /// Multiplication by each element of the common field.
    #[cfg(feature = "byte-fields")]
    fn common() -> &'static Aligned<[Self; 256]>;

    /// For each byte, the low and the high half of its product with another as binary polynomials.
    #[cfg(feature = "wide")]
    fn carryless() -> &'static [[Self; 2]; 256];
}

/// Multiplication by a byte as a binary polynomial, modulo `polynomial` unless that is zero, with
/// the product moved down by `shift` bits.
const fn times(byte: usize, polynomial: u16, shift: u32) -> LinearMap {
    let mut images: [u8; 8] = [0; 8];
    let mut product: u16 = byte as u16;
    let mut bit: usize = 0;
    while bit < 8 {
        images[bit] = (product >> shift) as u8;
        product = (product << 1) ^ ((product >> 7 & 1) * polynomial);
        bit += 1;
    }
    LinearMap(images)
}

const fn images(map: &LinearMap) -> [u8; 8] {
    map.0
}

#[inline(always)]
fn sum<const N: usize>(a: &[u8; N], b: &[u8; N]) -> [u8; N] {
    let mut sum: [u8; N] = *a;
    for at in 0..N {
        sum[at] ^= b[at];
    }
    sum
}

macro_rules! factor {
    ($form:ty, $of:path, $plus:path) => {
        impl Factor for $form {
            const ZERO: Self = $of(&LinearMap([0; 8]));

            #[inline]
            fn of(map: &LinearMap) -> Self {
                $of(map)
            }

            #[inline(always)]
            fn plus(&self, other: &Self) -> Self {
                $plus(self, other)
            }

            #[inline]
            #[cfg(feature = "byte-fields")]
            fn common() -> &'static Aligned<[Self; 256]> {
                static COMMON: Aligned<[$form; 256]> = {
                    let mut factors: [$form; 256] = [<$form>::ZERO; 256];
                    let mut byte: usize = 0;
                    while byte < 256 {
                        factors[byte] = $of(&times(byte, COMMON_POLYNOMIAL, 0));
                        byte += 1;
                    }
                    Aligned(factors)
                };
                &COMMON
            }

            #[inline]
            #[cfg(feature = "wide")]
            fn carryless() -> &'static [[Self; 2]; 256] {
                static HALVES: Aligned<[[$form; 2]; 256]> = {
                    let mut halves: [[$form; 2]; 256] = [[<$form>::ZERO; 2]; 256];
                    let mut byte: usize = 0;
                    while byte < 256 {
                        halves[byte] = [$of(&times(byte, 0, 0)), $of(&times(byte, 0, 8))];
                        byte += 1;
                    }
                    Aligned(halves)
                };
                &HALVES.0
            }
        }
    };
}

factor!([u8; 32], LinearMap::nibble_tables, sum);
factor!(u64, LinearMap::affine_matrix, core::ops::BitXor::bitxor);
factor!([u8; 8], images, sum);
