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
    /// A page is no whole number of steps.
    #[error("a page of {page_bytes} bytes is no whole number of steps of {step_bytes}")]
    #[non_exhaustive]
    PartialStep {
        /// The bytes in a page.
        page_bytes: usize,
        /// The bytes in a step.
        step_bytes: usize,
    },
    /// The field or subfield does not exist.
    #[error(transparent)]
    Field(#[from] gf_core::FieldError),
    /// The lengths do not fit the field, or the CPU lacks the back end.
    #[error(transparent)]
    Code(#[from] cyclic::BuildError),
}

/// Keeps the numbers of the error where it has any, so that `?` serves building and coding at once.
impl From<BuildError> for block_code::Error {
    fn from(error: BuildError) -> Self {
        match error {
            BuildError::Range(error) => error.into(),
            BuildError::Code(error) => error.into(),
            BuildError::NoSuchDimension { .. } => {
                Self::Build("no BCH code has this length and dimension")
            }
            BuildError::NotADivisor { .. } => {
                Self::Build("the length does not divide the order of the field's group")
            }
            BuildError::NoSuchFrame(..) => Self::Build("DVB-S2 has no such frame"),
            BuildError::PartialStep { .. } => Self::Build("the page is no whole number of steps"),
            BuildError::Field(_) => Self::Build("there is no such field"),
        }
    }
}

block_code::into_io_error!(BuildError);
