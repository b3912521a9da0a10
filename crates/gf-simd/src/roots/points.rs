//! The sums of Forney's formula over GF(2^m), at a few points of any kind.
//!
//! **Formula.** Horner's rule in x², on the even terms of the evaluator, its odd terms, and the
//! derivative, which has only even ones. A value times a point is the sum, over the bits i of the
//! value, of the point times α^i.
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

/// At each x whose square is given: the even terms of the evaluator, its odd terms over x, and the
/// derivative. Both are equally long, constant first. `None` if the CPU lacks the back end.
pub fn forney_sums(
    backend: Backend,
    modulus: u32,
    polynomials: [&[u16]; 2],
    squares: &Values,
) -> Option<[Values; 3]> {
    // Mask registers would put two more instructions into each link of the chain.
    with_width!(backend.without_gfni(), |simd| simd.enter(
        #[inline(always)]
        || horner(modulus, polynomials, squares)
    ))
}

/// All ones if the top bit is set.
#[inline(always)]
fn top_mask(lane: u16) -> u16 {
    (lane as i16 >> 15) as u16
}

#[inline(always)]
fn horner(modulus: u32, [evaluator, derivative]: [&[u16]; 2], points: &Values) -> [Values; 3] {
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

    let mut values = [[0; POINTS]; 3];
    for (pair, slopes) in evaluator.chunks(2).zip(derivative.chunks(2)).rev() {
        let mut unread = values;
        for (values, term) in
            values.iter_mut().zip([pair[0], *pair.get(1).unwrap_or(&0), slopes[0]])
        {
            *values = [term << raise; POINTS];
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
        let every_other =
            |terms: &[u16]| -> std::vec::Vec<u16> { terms.iter().step_by(2).copied().collect() };
        let parts = [&first[..], &first[1..], &second[..]].map(every_other);
        let plain = parts.map(|terms| points.map(|x| field.evaluate(&terms, x)));
        for backend in Backend::testable() {
            let found = forney_sums(backend, modulus, [&first, &second], &points);
            assert_eq!(found, Some(plain), "{backend:?} {modulus:x}");
        }
    }
}
