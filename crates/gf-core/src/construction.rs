//! Builds a field's tables from its polynomial, at compile time or at run time.

use crate::generated::{polynomials::DEFAULT_POLYNOMIALS, tables::COMMON_FIELDS};

/// The most elements in a field.
pub const MAX_FIELD_SIZE: u32 = 1 << 16;

/// Why a field or a map between fields does not exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FieldError {
    /// The size is not a prime power, or is above the limit.
    #[error("{}", SizeFault(*q))]
    Size {
        /// The size given.
        q: u32,
    },
    /// The element type cannot hold every element.
    #[error("the elements of GF({q}) do not fit {bits} bits")]
    ElementTooNarrow {
        /// The size of the field.
        q: u32,
        /// The width of the type.
        bits: u32,
    },
    /// The polynomial has the wrong degree or leading coefficient.
    #[error("polynomial {polynomial:#x} is not monic of degree {degree}")]
    Degree {
        /// The polynomial given.
        polynomial: u32,
        /// The degree that the size calls for.
        degree: u32,
    },
    /// The polynomial has a factor.
    #[error("polynomial {polynomial:#x} is reducible: {factor:#x} divides it")]
    Reducible {
        /// The polynomial given.
        polynomial: u32,
        /// Its least factor.
        factor: u32,
    },
    /// The generator is zero or no element.
    #[error("generator {generator} is not a non-zero element of GF({q})")]
    GeneratorOutOfRange {
        /// The generator given.
        generator: u32,
        /// The size of the field.
        q: u32,
    },
    /// The generator's powers miss some elements.
    #[error("generator {generator} has order {order}, but a primitive element has order {needed}")]
    NotPrimitive {
        /// The generator given.
        generator: u32,
        /// Its multiplicative order.
        order: u32,
        /// The size of the field, less one.
        needed: u32,
    },
    /// The smaller field is not contained in the larger.
    #[error("GF({small}) is not a subfield of GF({large})")]
    NotASubfield {
        /// The size of the would-be subfield.
        small: u32,
        /// The size of the field.
        large: u32,
    },
}

/// The polynomial that GF(q) is built from by default: the least primitive one, or x for a prime.
///
/// # Errors
/// [`FieldError::Size`] if there is no such field.
pub const fn default_polynomial(q: u32) -> Result<u32, FieldError> {
    let mut at = 0;
    while at < DEFAULT_POLYNOMIALS.len() {
        if DEFAULT_POLYNOMIALS[at].0 == q {
            return Ok(DEFAULT_POLYNOMIALS[at].1);
        }
        at += 1;
    }
    match Shape::new(q, q) {
        Ok(_) => Ok(q),
        Err(error) => Err(error),
    }
}

/// The committed powers and logarithms of a field, if it is a common one.
pub const fn common_tables(
    shape: Shape,
    generator: u32,
) -> Option<(&'static [u16], &'static [u16])> {
    let mut at = 0;
    while at < COMMON_FIELDS.len() {
        let (polynomial, powers, logarithms) = COMMON_FIELDS[at];
        if shape.p == 2 && polynomial == shape.polynomial && generator == 2 {
            return Some((powers, logarithms));
        }
        at += 1;
    }
    None
}

/// Polynomials over GF(p) modulo one of degree m.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub q: u32,
    pub p: u32,
    pub m: u32,
    pub polynomial: u32,
}

impl Shape {
    pub const fn new(q: u32, polynomial: u32) -> Result<Self, FieldError> {
        if q < 2 || q > MAX_FIELD_SIZE {
            return Err(FieldError::Size { q });
        }
        let mut p = 2;
        while !q.is_multiple_of(p) {
            p = if p * p > q { q } else { p + 1 };
        }
        let m = q.ilog(p);
        if p.pow(m) != q {
            return Err(FieldError::Size { q });
        }
        if polynomial / q != 1 {
            return Err(FieldError::Degree { polynomial, degree: m });
        }
        Ok(Self { q, p, m, polynomial })
    }

    /// a + scale * b, digit by digit.
    #[inline]
    pub const fn add_multiple(&self, mut a: u32, scale: u32, mut b: u32) -> u32 {
        if self.p == 2 {
            return a ^ (scale % 2 * b);
        }
        let mut sum: u32 = 0;
        let mut place: u32 = 1;
        while a != 0 || b != 0 {
            sum += (a % self.p + scale * (b % self.p)) % self.p * place;
            (a, b, place) = (a / self.p, b / self.p, place.wrapping_mul(self.p));
        }
        sum
    }

    /// The product, without tables.
    const fn product(&self, mut a: u32, mut b: u32) -> u32 {
        if self.m == 1 {
            return a * b % self.p;
        }
        let mut sum: u32 = 0;
        while self.p == 2 && b != 0 {
            sum ^= a * (b & 1);
            a = (a << 1) ^ ((a >> (self.m - 1)) * self.polynomial);
            b >>= 1;
        }
        while b != 0 {
            sum = self.add_multiple(sum, b % self.p, a);
            a = self.add_multiple(a * self.p, self.p - a * self.p / self.q, self.polynomial);
            b /= self.p;
        }
        sum
    }

    /// Refuses a polynomial that has a monic factor of up to half its degree.
    pub const fn check_irreducible(&self) -> Result<(), FieldError> {
        let mut lead = self.p;
        while lead * lead <= self.q {
            let mut factor = lead;
            while factor < 2 * lead {
                let mut rest: u32 = self.polynomial;
                let mut place: u32 = self.q;
                while place >= lead {
                    rest = self.add_multiple(rest, self.p - rest / place, factor * (place / lead));
                    place /= self.p;
                }
                if rest == 0 {
                    return Err(FieldError::Reducible { polynomial: self.polynomial, factor });
                }
                factor += 1;
            }
            lead *= self.p;
        }
        Ok(())
    }

    /// Fills q entries of each table. The polynomial is irreducible.
    pub const fn fill(
        &self,
        generator: u32,
        powers: &mut [u16],
        logarithms: &mut [u16],
    ) -> Result<(), FieldError> {
        if generator == 0 || generator >= self.q {
            return Err(FieldError::GeneratorOutOfRange { generator, q: self.q });
        }
        let mut power: u32 = 1;
        let mut order: u32 = 0;
        while order == 0 || power != 1 {
            powers[order as usize] = power as u16;
            logarithms[power as usize] = order as u16;
            (power, order) = (self.product(power, generator), order + 1);
        }
        powers[order as usize] = 1;
        if order == self.q - 1 {
            Ok(())
        } else {
            Err(FieldError::NotPrimitive { generator, order, needed: self.q - 1 })
        }
    }
}

/// Why no field of this size is built.
struct SizeFault(u32);

impl core::fmt::Display for SizeFault {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        match self.0 {
            q if q > MAX_FIELD_SIZE => {
                write!(f, "a field of {q} elements is above the limit of {MAX_FIELD_SIZE}")
            }
            q => write!(f, "{q} is not a prime power, so no field has that many elements"),
        }
    }
}
