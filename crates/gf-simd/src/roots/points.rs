//! Polynomials over GF(2^m) at a few points of any kind, such as the sums of Forney's formula.
//!
//! **Formula.** Horner's rule. A value times a point is the sum, over the bits i of the value, of
//! the point times x^i.
//!
//! **Layout.** One point to a lane of 16 bits. The loops are simple enough for the compiler to turn
//! into the back end's vectors.
//!
//! **Equals** the plain evaluation in the test below.

use crate::arch::{Backend, Simd, with_width};

/// The points in one call.
pub const POINTS: usize = 16;

/// An element for each point.
pub type Values = [u16; POINTS];

/// The values of two equally long polynomials, constant first, in the field of `modulus`. `None`
/// if the CPU lacks the back end.
pub fn evaluate_both(
    backend: Backend,
    modulus: u32,
    polynomials: [&[u16]; 2],
    points: &Values,
) -> Option<[Values; 2]> {
    with_width!(backend, |simd| simd.enter(
        #[inline(always)]
        || horner(modulus, polynomials, points)
    ))
}

/// All ones if the top bit is set.
#[inline(always)]
fn top_mask(lane: u16) -> u16 {
    (lane as i16 >> 15) as u16
}

#[inline(always)]
fn horner(modulus: u32, polynomials: [&[u16]; 2], points: &Values) -> [Values; 2] {
    let bits: usize = modulus.ilog2() as usize;
    // Elements are held with their highest bit at the top of the lane.
    let raise: usize = 16 - bits;
    let overflow: u16 = (modulus << raise) as u16;
    let mut multiples = [[0; POINTS]; 16];
    let mut multiple = *points;
    multiple.iter_mut().for_each(|lane| *lane <<= raise);
    for slot in multiples[..bits].iter_mut().rev() {
        *slot = multiple;
        multiple.iter_mut().for_each(|lane| *lane = *lane << 1 ^ overflow & top_mask(*lane));
    }

    let mut values = [[0; POINTS]; 2];
    for term in (0..polynomials[0].len()).rev() {
        let mut unread = values;
        for (values, polynomial) in values.iter_mut().zip(polynomials) {
            *values = [polynomial[term] << raise; POINTS];
        }
        for multiple in &multiples[..bits] {
            for (values, unread) in values.iter_mut().zip(&mut unread) {
                for lane in 0..POINTS {
                    values[lane] ^= multiple[lane] & top_mask(unread[lane]);
                    unread[lane] <<= 1;
                }
            }
        }
    }
    values.as_flattened_mut().iter_mut().for_each(|lane| *lane >>= raise);
    values
}

#[cfg(test)]
#[test]
fn values_equal_the_plain_ones() {
    let mut random = crate::testing::Random::new(14);
    for (modulus, terms) in [(0x7, 3), (0x11d, 1), (0x409, 15), (0x1002d, 40)] {
        let field = crate::testing::PlainField::new(modulus);
        let [first, second] = [(); 2].map(|()| random.symbols(terms, field.q));
        let points: Values = random.symbols(POINTS, field.q).try_into().unwrap();
        let plain = [&first, &second].map(|terms| points.map(|x| field.evaluate(terms, x)));
        for backend in Backend::testable() {
            let found = evaluate_both(backend, modulus, [&first, &second], &points);
            assert_eq!(found, Some(plain), "{backend:?} {modulus:x}");
        }
    }
}
