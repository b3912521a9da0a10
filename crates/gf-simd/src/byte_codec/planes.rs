//! The root search for CPUs with no byte shuffles, on bit planes: plane b holds bit b of a value at
//! each of 256 positions. A product with a constant then only adds planes.

use alloc::{vec, vec::Vec};

use super::ByteCode;
use super::arithmetic::Evaluated;
use crate::LinearMap;
use crate::arch::portable::Portable;
use crate::vector::Simd;

type Plane = [u64; 4];

pub struct Planes {
    /// Row j holds X^-j. Past the word only row 0 is set, so no root lies there.
    rows: Vec<[Plane; 8]>,
    /// For each element and each bit of its products, the planes to add.
    selections: [[u8; 8]; 256],
}

/// The sum of each subset of four planes.
#[inline(always)]
fn subset_sums(planes: &[Plane]) -> [Plane; 16] {
    let mut sums = [Portable.zero(); 16];
    for (bit, &plane) in planes[..4].iter().enumerate() {
        for lower in 0..1 << bit {
            sums[lower + (1 << bit)] = Portable.xor(sums[lower], plane);
        }
    }
    sums
}

fn value_at(planes: &[Plane; 8], position: usize) -> u8 {
    planes
        .iter()
        .rev()
        .fold(0, |value, plane| value << 1 | (plane[position / 64] >> (position % 64)) as u8 & 1)
}

impl Planes {
    pub fn new(code: &ByteCode<'_>, times: impl Fn(usize) -> LinearMap) -> Self {
        let mut rows = vec![[Portable.zero(); 8]; code.parity + 1];
        for (power, row) in rows.iter_mut().enumerate() {
            for position in 0..if power == 0 { 256 } else { code.locators.len() } {
                let value = if power == 0 {
                    code.powers[0]
                } else {
                    code.power(position, -(power as isize))
                };
                for (bit, plane) in row.iter_mut().enumerate() {
                    plane[position / 64] |= u64::from(value >> bit & 1) << (position % 64);
                }
            }
        }
        Self {
            rows,
            selections: core::array::from_fn(|element| {
                times(element).affine_matrix().to_be_bytes()
            }),
        }
    }

    /// The values at the locator's roots. Elsewhere the locator reads as 1, and the others as 0.
    pub fn evaluate(&self, locator: &[u8], evaluator: &[u8]) -> Evaluated<[u8; 256]> {
        // The locator's even terms, its odd terms, and the evaluator.
        let mut sums = [[Portable.zero(); 8]; 3];
        for (power, (row, &coefficient)) in self.rows.iter().zip(locator).enumerate() {
            let (low, high) = (subset_sums(&row[..4]), subset_sums(&row[4..]));
            for (target, coefficient) in
                [(power % 2, coefficient), (2, *evaluator.get(power).unwrap_or(&0))]
            {
                for (sum, &selection) in
                    sums[target].iter_mut().zip(&self.selections[usize::from(coefficient)])
                {
                    let term = Portable
                        .xor(low[usize::from(selection % 16)], high[usize::from(selection / 16)]);
                    *sum = Portable.xor(*sum, term);
                }
            }
        }
        let [even, odd, value] = &sums;
        let nonzero = even
            .iter()
            .zip(odd)
            .fold(Portable.zero(), |any, (&even, &odd)| Portable.or(any, Portable.xor(even, odd)));
        let mut values = Evaluated { locator: [1; 256], odd: [0; 256], evaluator: [0; 256] };
        for (index, mut roots) in nonzero.map(|word| !word).into_iter().enumerate() {
            while roots != 0 {
                let at = 64 * index + roots.trailing_zeros() as usize;
                (values.locator[at], values.odd[at], values.evaluator[at]) =
                    (0, value_at(odd, at), value_at(value, at));
                roots &= roots - 1;
            }
        }
        values
    }
}
