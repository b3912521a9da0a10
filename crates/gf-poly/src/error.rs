/// Why a polynomial could not be built or a job not done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PolyError {
    /// A coefficient or point is no element.
    #[error("{value} is not an element of GF({q})")]
    NotInField {
        /// The value given.
        value: u32,
        /// The size of the field.
        q: u32,
    },
    /// Two interpolation points have the same abscissa.
    #[error("the point {value} is given twice")]
    RepeatedPoint {
        /// The abscissa.
        value: u32,
    },
    /// Text that is no polynomial.
    #[error("no term can be read at byte {offset}")]
    Syntax {
        /// Where the term starts, from 0.
        offset: usize,
    },
    /// Cosets need a modulus above zero that is coprime to q.
    #[error("there are no cyclotomic cosets of {q} modulo {n}")]
    NotCoprime {
        /// The multiplier.
        q: u32,
        /// The modulus.
        n: u32,
    },
    /// A size is zero or past its limit.
    #[error("{what} is {size}, but must be from 1 to {limit}")]
    Limit {
        /// What was measured.
        what: &'static str,
        /// Its size; `u64::MAX` stands for anything larger.
        size: u64,
        /// The most that is accepted.
        limit: u64,
    },
    /// Two polynomials lie in different fields.
    #[error(transparent)]
    Fields(#[from] gf_core::FieldMismatch),
}

#[allow(dead_code, reason = "all that has limits needs a heap")]
pub fn within(what: &'static str, size: u64, limit: u64) -> Result<(), PolyError> {
    if (1..=limit).contains(&size) { Ok(()) } else { Err(PolyError::Limit { what, size, limit }) }
}
