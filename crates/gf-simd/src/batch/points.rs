//! The elements of GF(256) in the order of an additive FFT, and its butterflies.
//!
//! Row r stands for the element with the coordinates r in a Cantor basis: 1, and then each vector a
//! root of x² + x = the one before. W_i, which is x² + x applied i times, vanishes on the first 2^i
//! rows and takes row r to row r >> i. Lin, Chung and Han's polynomial k is the product of the W_i
//! over the bits i of k. On the two halves of a block of rows, W_i is a constant s and s + 1; the
//! block's number b gives s as the element of row 2 b.

use crate::arch::Simd;
use crate::field::{ByteArithmetic, ByteTables, Vector};

/// Rows whose three levels of butterflies stay in registers.
pub const GROUP: usize = 8;

pub struct Points {
    /// The element of each row.
    elements: [u8; 256],
    /// The row of each element.
    pub rows: [u8; 256],
    /// The logarithm of β, in the tables of the elements.
    pub step: usize,
}

impl Points {
    pub fn new(field: &ByteTables, beta: u8) -> Self {
        let descend = |top: u8| {
            let mut basis = [top; 8];
            for at in (0..7).rev() {
                basis[at] = field.mul(basis[at + 1], basis[at + 1]) ^ basis[at + 1];
            }
            basis
        };
        // Seven steps down give the trace, which cannot be zero for every bit.
        let basis = (0..8).rev().map(|bit| descend(1 << bit)).find(|basis| basis[0] != 0);
        let mut points = Self { elements: [0; 256], rows: [0; 256], step: field.log(beta) };
        for (bit, vector) in basis.expect("some bit has the trace 1").into_iter().enumerate() {
            let (lower, upper) = points.elements.split_at_mut(1 << bit);
            upper.iter_mut().zip(lower).for_each(|(element, without)| *element = *without ^ vector);
        }
        for (row, &element) in (0..=255).zip(&points.elements) {
            points.rows[usize::from(element)] = row;
        }
        points
    }

    /// The logarithm of X^exponent for each location, in the tables of the elements.
    pub fn logs(&self, exponent: usize) -> [u8; 256] {
        let growth = (self.step * exponent % 255) as u16;
        core::array::from_fn(|location| (location as u16 * growth % 255) as u8)
    }

    /// One level of transposed butterflies, on blocks of `2 * half` rows from row `first` on. Each
    /// sets a += b, and then b += s a.
    #[inline(always)]
    pub fn level<A: ByteArithmetic>(
        &self,
        field: &A,
        rows: &mut [Vector<A>],
        first: usize,
        half: usize,
    ) {
        let simd = field.simd();
        for block in 0..rows.len() >> (half.trailing_zeros() + 1) {
            let skew =
                field.scalar(self.elements[((first >> half.trailing_zeros()) + 2 * block) % 256]);
            let (lower, upper) = rows[2 * half * block..][..2 * half].split_at_mut(half);
            for at in 0..half {
                lower[at] = simd.xor(lower[at], upper[at]);
                upper[at] = simd.xor(upper[at], field.times(&simd.split(lower[at]), skew));
            }
        }
    }
}

/// The powers of x below the highest in W_level. Their coefficients are binomial, modulo 2.
#[inline(always)]
pub fn lower_terms(level: u32) -> impl Iterator<Item = usize> {
    (0..level).filter(move |term| term & level == *term).map(|term| 1 << term)
}
