//! Sums of scaled rows with almost no multiplying.
//!
//! Each row is added to one bucket per digit of its coefficient. The buckets then give, for each
//! bit, the sum of the rows whose coefficient has it; only those few sums need to be scaled.

use crate::vector::Simd;

/// For each bit of the coefficients, the sum of the rows (of `V` vectors) that have it. The
/// coefficients have `DIGITS` digits in base `BASE`, a power of two.
#[inline(always)]
pub fn sums_by_bit<S: Simd, const V: usize, const DIGITS: usize, const BASE: usize>(
    simd: S,
    coefficients: &[impl Copy + Into<usize>],
    rows: &[u8],
) -> [[S::Vector; V]; 16] {
    let digit_bits = BASE.ilog2() as usize;
    let mut buckets = [[[simd.zero(); V]; BASE]; DIGITS];
    for (&coefficient, bytes) in coefficients.iter().zip(rows.chunks_exact(V * S::LANES)) {
        let mut row = [simd.zero(); V];
        for (index, vector) in row.iter_mut().enumerate() {
            *vector = simd.load(&bytes[index * S::LANES..]);
        }
        for (digit, buckets) in buckets.iter_mut().enumerate() {
            add(simd, &mut buckets[(coefficient.into() >> (digit * digit_bits)) % BASE], row);
        }
    }
    let mut sums = [[simd.zero(); V]; 16];
    for (digit, buckets) in buckets.iter_mut().enumerate() {
        // The upper half of the buckets has the top bit; folded onto the lower half, it is gone.
        for bit in (0..digit_bits).rev() {
            let mut sum = [simd.zero(); V];
            for lower in 0..1 << bit {
                let upper = buckets[lower + (1 << bit)];
                add(simd, &mut sum, upper);
                add(simd, &mut buckets[lower], upper);
            }
            sums[digit * digit_bits + bit] = sum;
        }
    }
    sums
}

#[inline(always)]
fn add<S: Simd, const V: usize>(simd: S, sum: &mut [S::Vector; V], row: [S::Vector; V]) {
    for (sum, vector) in sum.iter_mut().zip(row) {
        *sum = simd.xor(*sum, vector);
    }
}
