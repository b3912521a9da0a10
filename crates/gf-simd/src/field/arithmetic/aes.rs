//! Arithmetic in the field of 0x11b, where GFNI multiplies whole vectors.
//!
//! All fields of 256 elements are isomorphic by a linear map, so one affine instruction carries a
//! vector of symbols there and one carries it back.

use super::ByteArithmetic;
use crate::arch::{COUNTING, Gfni};
use crate::field::{ByteField, ByteTables, COMMON, LinearMap};

static AES: ByteTables = ByteTables::generated(0x11b, true);

#[derive(Clone, Copy)]
struct Isomorphism {
    /// The logarithm, in the field of 0x11b, of the image of α.
    alpha: usize,
    enter: u64,
    leave: u64,
}

impl Isomorphism {
    /// α goes to an element that satisfies the same equation of degree 8.
    const fn from(field: &ByteTables) -> Self {
        let basis = LinearMap(*field.powers.first_chunk().expect("many powers"));
        let to_coordinates: LinearMap = basis.inverse().expect("α has degree 8");
        let equation: u8 = to_coordinates.apply(field.power(8));
        let mut alpha: usize = 1;
        loop {
            let mut images = LinearMap([0; 8]);
            let mut power: usize = 0;
            while power < 8 {
                images.0[power] = AES.power(alpha * power % 255);
                power += 1;
            }
            if images.apply(equation) == AES.power(alpha * 8 % 255) {
                let enter: LinearMap = to_coordinates.then(&images);
                let leave: LinearMap = enter.inverse().expect("an isomorphism");
                return Self { alpha, enter: enter.affine_matrix(), leave: leave.affine_matrix() };
            }
            // One of the root's eight conjugates has an odd logarithm.
            alpha += 2;
        }
    }
}

static FROM_COMMON: Isomorphism = Isomorphism::from(&COMMON);

/// A field of 256 elements on a back end with GFNI.
pub struct AesField<S> {
    simd: S,
    isomorphism: Isomorphism,
}

impl<S: Gfni> AesField<S> {
    pub(crate) fn new(simd: S, field: &ByteField) -> Self {
        let isomorphism = if field.is_common() { FROM_COMMON } else { Isomorphism::from(&field.0) };
        Self { simd, isomorphism }
    }

    #[inline(always)]
    fn image_of_log(&self, log: usize) -> usize {
        (log * self.isomorphism.alpha) as u16 as usize % 255
    }

    /// Each lane of `bases` to the power in its lane of `exponents`, which has at most `bits` bits.
    #[inline(always)]
    pub(crate) fn raise(&self, mut bases: S::Vector, exponents: S::Vector, bits: u32) -> S::Vector {
        let simd = self.simd;
        let mut powers = simd.splat(1);
        for bit in 0..bits {
            let is_clear = simd.equal(simd.and(exponents, simd.splat(1 << bit)), simd.zero());
            powers = simd.select(is_clear, powers, simd.mul(powers, bases));
            bases = simd.mul(bases, bases);
        }
        powers
    }
}

impl<S: Gfni> ByteArithmetic for AesField<S> {
    type Simd = S;
    type Scalar<'a> = S::Vector;

    const SCALARS_ARE_TABLES: bool = false;

    operations! {
        simd(&self) -> S = self.simd;
        order(&self) -> usize = 255;
        powers(&self, first: usize, step: usize) -> S::Vector = {
            if step == 0 {
                return self.simd.splat(self.power(first));
            }
            let ratio = self.simd.splat(self.power(step));
            let from_one = self.raise(ratio, self.simd.load(&COUNTING), S::LANES.ilog2());
            self.simd.mul(from_one, self.simd.splat(self.power(first)))
        };
        power(&self, log: usize) -> u8 = AES.power(self.image_of_log(log));
        to_elements(&self, symbols: S::Vector) -> S::Vector =
            self.simd.map(&symbols, &self.isomorphism.enter);
        to_symbols(&self, elements: S::Vector) -> S::Vector =
            self.simd.map(&elements, &self.isomorphism.leave);
        scalar(&self, element: u8) -> S::Vector = self.simd.splat(element);
        first_scalar(&self, vector: S::Vector) -> S::Vector = self.simd.splat_first(vector);
        tables(&self) -> &ByteTables = &AES;
        times(&self, vector: &S::Vector, scalar: S::Vector) -> S::Vector =
            self.simd.mul(*vector, scalar);
    }
}
