//! The polynomial basis of Lin, Chung and Han.
//!
//! W_j vanishes on the points below 2^j, is 1 at the point 2^j, and is linear over GF(2). Basis
//! polynomial i is the product of the W_j over the bits j of i, and has degree i.

use alloc::vec::Vec;

use gf_core::{Field, Gf};

pub struct Basis {
    /// For each level j, W_j at the points 1, 2, 4 and so on.
    images: Vec<[u16; 16]>,
    /// The derivative of each W_j, which is a constant.
    slopes: Vec<u16>,
}

impl Basis {
    pub fn new(field: &Gf<u16>) -> Self {
        let bits: usize = field.degree() as usize;
        let mut basis = Self { images: Vec::with_capacity(bits), slopes: Vec::with_capacity(bits) };
        let mut images: [u16; 16] = core::array::from_fn(|bit| 1 << bit);
        let mut slope: u16 = 1;
        for level in 0..bits {
            let scale: u16 = field.inv(images[level]).expect("the point 2^j is no root of W_j");
            images[..bits].iter_mut().for_each(|image| *image = field.mul(*image, scale));
            slope = field.mul(slope, scale);
            basis.images.push(images);
            basis.slopes.push(slope);
            // W_j (W_j + 1) vanishes on twice as many points, and has the same derivative.
            images[..bits].iter_mut().for_each(|image| *image = field.mul(*image, *image ^ 1));
        }
        basis
    }

    /// W_j at a point, where `half` is 2^j.
    #[inline]
    pub fn skew(&self, half: u32, point: u32) -> u16 {
        let images: &[u16; 16] = &self.images[half.ilog2() as usize];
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
        self.slopes[half.ilog2() as usize]
    }
}
