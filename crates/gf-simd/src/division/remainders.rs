//! The powers of x modulo a generator over a field of bytes: the rows of its parity matrix.
//!
//! **Formula.** Row i, counted from the last, is x^(p + i) modulo the generator of degree p.
//!
//! **Layout.** Rows are elements, highest power first, padded with zeros to whole vectors.
//!
//! **Equals** the shift register in the tests of `byte_kernels.rs`.

use crate::arch::Simd;
use crate::field::{ByteArithmetic, Split, Vector};

/// Fills `rows`, which lie `stride` apart. The last already holds the generator, less its leading one.
#[inline(always)]
pub fn fill_remainders<A: ByteArithmetic>(field: &A, rows: &mut [u8], stride: usize) {
    let zero: Vector<A> = field.simd().zero();
    let split: Split<A> = field.simd().split(zero);
    // A constant length keeps the row in a register.
    match stride / A::Simd::LANES {
        1 => fill(field, rows, &mut [zero; 1], &mut [split; 1]),
        len => fill(field, rows, &mut [zero; 8][..len], &mut [split; 8][..len]),
    }
}

#[inline(always)]
fn fill<A: ByteArithmetic>(
    field: &A,
    rows: &mut [u8],
    power: &mut [Vector<A>],
    taps: &mut [Split<A>],
) {
    let simd: A::Simd = field.simd();
    let mut rows = rows.rchunks_exact_mut(power.len() * A::Simd::LANES);
    let Some(generator) = rows.next() else { return };
    for at in 0..power.len() {
        power[at] = simd.load(&generator[at * A::Simd::LANES..]);
        taps[at] = simd.split(power[at]);
    }
    for row in rows {
        let overflow: A::Scalar<'_> = field.first_scalar(power[0]);
        for at in 0..power.len() {
            let next: Vector<A> = power.get(at + 1).copied().unwrap_or(simd.zero());
            power[at] =
                simd.xor(simd.shift_down(power[at], next), field.times(&taps[at], overflow));
            simd.store(power[at], &mut row[at * A::Simd::LANES..]);
        }
    }
}
