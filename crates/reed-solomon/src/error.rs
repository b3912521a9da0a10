use block_code::Error;
use block_code::internal::out_of_range;

/// Why a code could not be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The lengths do not fit the field, or the CPU lacks the back end.
    #[error(transparent)]
    Code(#[from] cyclic::BuildError),
    /// The basis is dependent, or the field is not GF(256).
    #[error("a symbol basis needs GF(256) and eight independent elements")]
    Basis,
    /// An inline code has room for fewer parity symbols.
    #[error("the code has {parity} parity symbols, but the type holds {capacity}")]
    Capacity {
        /// The parity symbols of the code.
        parity: usize,
        /// The const parameter of the type.
        capacity: usize,
    },
    /// A standard does not define this value.
    #[error("{parameter} is {value}, but the standard allows {allowed}")]
    NotInStandard {
        /// The name of the parameter.
        parameter: &'static str,
        /// The value given.
        value: usize,
        /// The values defined.
        allowed: &'static str,
    },
    /// A parameter is outside its range.
    #[error(transparent)]
    Range(#[from] block_code::RangeError),
    /// The field does not exist.
    #[error(transparent)]
    Field(#[from] gf_core::FieldError),
}

/// Keeps the numbers of the error where it has any, so that `?` serves building and coding at once.
impl From<BuildError> for Error {
    fn from(error: BuildError) -> Self {
        match error {
            BuildError::Code(error) => error.into(),
            BuildError::Range(error) => error.into(),
            BuildError::Capacity { parity, capacity } => {
                out_of_range("the parity", parity, 1, capacity)
            }
            BuildError::Basis => {
                Self::Build("a basis needs GF(256) and eight independent elements")
            }
            BuildError::NotInStandard { .. } => {
                Self::Build("the standard does not allow this parameter")
            }
            BuildError::Field(_) => Self::Build("there is no such field"),
        }
    }
}

block_code::into_io_error!(BuildError);
