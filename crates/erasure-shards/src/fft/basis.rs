//! The polynomial basis of Lin, Chung and Han.
//!
//! W_j vanishes on the points below 2^j, is 1 at the point 2^j, and is linear over GF(2). Basis
//! polynomial i is the product of the W_j over the bits j of i, and has degree i.

use alloc::vec::Vec;

use gf_core::{Field, Gf};

pub enum Basis {
    /// The points are coordinates in a Cantor basis, where W_j shifts them by j bits.
    Cantor,
    /// For each level j: W_j at the points 1, 2, 4 and so on, and its derivative, which is a constant.
    Bytes(Vec<([u16; 8], u16)>),
}

impl Basis {
    /// For a field of 256 elements.
    pub fn new(field: &Gf<u16>) -> Self {
        let mut levels = Vec::with_capacity(8);
        let mut images: [u16; 8] = core::array::from_fn(|bit| 1 << bit);
        let mut slope: u16 = 1;
        for level in 0..8 {
            let scale: u16 = field.inv(images[level]).expect("the point 2^j is no root of W_j");
            images.iter_mut().for_each(|image| *image = field.mul(*image, scale));
            slope = field.mul(slope, scale);
            levels.push((images, slope));
            // W_j (W_j + 1) vanishes on twice as many points, and has the same derivative.
            images.iter_mut().for_each(|image| *image = field.mul(*image, *image ^ 1));
        }
        Self::Bytes(levels)
    }

    /// W_j at a point, where `half` is 2^j.
    #[inline]
    pub fn skew(&self, half: u32, point: u32) -> u16 {
        let Self::Bytes(levels) = self else { return (point >> half.ilog2()) as u16 };
        let (images, _) = &levels[half.ilog2() as usize];
        let mut sum: u16 = 0;
        let mut bits: u32 = point;
        while bits != 0 {
            sum ^= images[bits.trailing_zeros() as usize];
            bits &= bits - 1;
        }
        sum
    }

    /// The derivative of W_j, where `half` is 2^j.
    #[inline]
    pub fn slope(&self, half: u32) -> u16 {
        match self {
            Self::Cantor => 1,
            Self::Bytes(levels) => levels[half.ilog2() as usize].1,
        }
    }
}
