//! With GFNI, erasures alone need no polynomial: one lane for each solves their Vandermonde system.
//!
//! Taking the locators X_k out of the syndromes one by one leaves, as the first of those that remain,
//! d_k = Σ e X^first Π (X + X_j) over j < k (Björck and Pereyra, 1970). So the value e at X is
//! Σ d_k Π (X + X_j) over j > k, divided by X^first Π (X + X_j) over the other erasures.

use crate::arch::Gfni;
use crate::field::{AesField, ByteArithmetic, ByteCode};

/// The parity fits one vector.
#[inline(always)]
pub fn fill<S: Gfni>(
    field: &AesField<S>,
    code: &ByteCode,
    mut syndromes: S::Vector,
    erased: &[u8],
    word: &mut [u8],
) -> Option<usize> {
    let simd = field.simd();
    let points = field.raise(simd.splat(field.power(code.step)), simd.load_partial(erased), 8);
    let mut lanes = [0; 64];
    simd.store(points, &mut lanes);
    let first = field.reduce(code.first) as u8;
    let mut denominators = field.raise(points, simd.splat(first), u8::BITS - first.leading_zeros());
    let mut numerators = simd.zero();
    for &point in &lanes[..erased.len()] {
        let (point, term) = (simd.splat(point), simd.splat_first(syndromes));
        syndromes = simd.xor(simd.shift_down(syndromes, simd.zero()), simd.mul(syndromes, point));
        let differences = simd.xor(points, point);
        numerators = simd.xor(simd.mul(numerators, differences), term);
        denominators = simd.select(
            simd.equal(points, point),
            denominators,
            simd.mul(denominators, differences),
        );
    }
    if (simd.nonzero(syndromes).trailing_zeros() as usize) < code.parity - erased.len() {
        return None;
    }
    let values = field.to_symbols(simd.mul(numerators, simd.inverse(denominators)));
    simd.store(values, &mut lanes);
    for (&location, value) in erased.iter().zip(&lanes) {
        word[word.len() - 1 - usize::from(location)] ^= value;
    }
    Some(simd.nonzero(values).unbounded_shl(64 - erased.len() as u32).count_ones() as usize)
}
