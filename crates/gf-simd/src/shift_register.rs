/// Multiplies by x modulo the divisor, and returns the bit that this adds to the quotient.
///
/// Both are left-aligned in their words, highest first, and the divisor's leading one is left out.
#[inline]
pub fn times_x(value: &mut [u64], divisor: &[u64]) -> u64 {
    let overflow = value[0] >> 63;
    for at in 0..value.len() {
        let carry = value.get(at + 1).map_or(0, |below| below >> 63);
        value[at] = (value[at] << 1 | carry) ^ (divisor[at] & overflow.wrapping_neg());
    }
    overflow
}
