/// Why a code could not be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// A parameter is outside its range.
    #[error(transparent)]
    Range(#[from] block_code::RangeError),
    /// No code of this length has this dimension.
    #[error("no BCH code of length {n} has k = {k}; the nearest have k = {below} and k = {above}")]
    NoSuchDimension {
        /// The length.
        n: usize,
        /// The dimension asked for.
        k: usize,
        /// The next smaller dimension; if there is none, the smallest.
        below: usize,
        /// The next greater dimension; if there is none, the greatest.
        above: usize,
    },
    /// No element of the field has this order.
    #[error("the length {n} does not divide {order}, the order of the field's group")]
    NotADivisor {
        /// The unshortened length.
        n: usize,
        /// The size of the field, less one.
        order: usize,
    },
    /// The standard has no such frame.
    #[error("DVB-S2 has no such frame at rate {0}/{1}")]
    NoSuchFrame(u8, u8),
    /// The field or subfield does not exist.
    #[error(transparent)]
    Field(#[from] gf_core::FieldError),
    /// The lengths do not fit the field, or the CPU lacks the back end.
    #[error(transparent)]
    Code(#[from] cyclic::BuildError),
}
