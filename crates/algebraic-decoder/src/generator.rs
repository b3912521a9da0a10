//! The generator of a binary code: the product of the minimal polynomials of α, α^3, ..., α^(2t - 1).

use core::ops::Range;

use gf_simd::field::Logarithms;

/// The minimal polynomial of α^exponent, with the coefficient of x^i in bit i. `None` if a
/// conjugate has an odd exponent from `first` up to this one, and so has brought it already.
const fn minimal_polynomial(field: Logarithms<'_>, first: usize, exponent: usize) -> Option<u32> {
    // Constant first. It is multiplied by x + root for each conjugate root.
    let mut coefficients: [u16; 17] = [0; 17];
    coefficients[0] = 1;
    let mut degree: usize = 0;
    let mut conjugate: usize = exponent;
    while degree == 0 || conjugate != exponent {
        if conjugate % 2 == 1 && first <= conjugate && conjugate < exponent {
            return None;
        }
        let root: u16 = field.powers[conjugate];
        degree += 1;
        let mut power: usize = degree;
        while power > 0 {
            coefficients[power] = coefficients[power - 1] ^ field.mul(coefficients[power], root);
            power -= 1;
        }
        coefficients[0] = field.mul(coefficients[0], root);
        conjugate = 2 * conjugate % field.order();
    }
    let mut bits: u32 = 0;
    let mut power: usize = 0;
    while power <= degree {
        bits |= (coefficients[power] as u32) << power;
        power += 1;
    }
    Some(bits)
}

/// Multiplies a left-aligned polynomial, whose leading one is left out, by a monic factor. Each
/// lower term of the factor adds a copy that lies further to the right.
const fn multiply(words: &mut [u64], factor: u32) {
    let degree: u32 = factor.ilog2();
    let mut at: usize = words.len();
    while at > 0 {
        at -= 1;
        let above: u64 = if at == 0 { 1 } else { words[at - 1] };
        let own: u64 = words[at];
        let mut shift: u32 = 1;
        while shift <= degree {
            if factor >> (degree - shift) & 1 == 1 {
                words[at] ^= above << (64 - shift) | own >> shift;
            }
            shift += 1;
        }
    }
}

/// Writes the least polynomial that has the odd `exponents` as roots into zeros, left-aligned and
/// without its leading one. Returns its degree.
pub const fn write_generator(
    field: Logarithms<'_>,
    exponents: Range<usize>,
    words: &mut [u64],
) -> usize {
    let mut degree: usize = 0;
    let mut exponent: usize = exponents.start;
    while exponent < exponents.end {
        if let Some(factor) = minimal_polynomial(field, exponents.start, exponent) {
            degree += factor.ilog2() as usize;
            multiply(words.split_at_mut(degree.div_ceil(64)).0, factor);
        }
        exponent += 2;
    }
    degree
}
