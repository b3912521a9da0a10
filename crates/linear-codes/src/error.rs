/// Why a code was not taken, or a search not made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The encoder is not linear over the field, even with a constant taken off.
    #[error("the code is not linear over this field")]
    NotLinear,
    /// The rows of a matrix are dependent, or those of a check matrix are not this code's.
    #[error("the rows of the matrix are no basis of the code or its dual")]
    NoBasis,
    /// A search would take too long.
    #[error("there are about 2^{bits} {what}, but the limit is 2^{limit}")]
    #[non_exhaustive]
    TooMany {
        /// What would be listed.
        what: &'static str,
        /// The binary logarithm of their number, rounded up.
        bits: u32,
        /// That of the most that are listed.
        limit: u32,
    },
    /// A length is out of range, or a word does not suit the code.
    #[error(transparent)]
    Code(#[from] block_code::Error),
    /// A matrix is too large.
    #[error(transparent)]
    Matrix(#[from] gf_core::MatrixError),
}

/// The binary logarithm of `factor` times q^`exponent`.
pub(crate) fn bits(q: u32, exponent: usize, factor: usize) -> f64 {
    use num_traits::Float;
    exponent as f64 * Float::log2(f64::from(q)) + Float::log2(factor.max(1) as f64)
}

pub(crate) fn within(what: &'static str, bits: f64, limit: u32) -> Result<(), Error> {
    let bits = num_traits::Float::ceil(bits - 1e-9) as u32;
    if bits <= limit { Ok(()) } else { Err(Error::TooMany { what, bits, limit }) }
}
