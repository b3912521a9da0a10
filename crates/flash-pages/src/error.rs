/// Why a description gives no layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// A parameter is outside its range.
    #[error(transparent)]
    Range(#[from] block_code::RangeError),
    /// There is no such field.
    #[error(transparent)]
    Field(#[from] gf_core::FieldError),
    /// There is no such BCH code.
    #[error(transparent)]
    Bch(#[from] bch::BuildError),
    /// There is no such Reed-Solomon code.
    #[error(transparent)]
    ReedSolomon(#[from] reed_solomon::BuildError),
    /// A setting is missing, or two contradict each other.
    #[error("{0}")]
    Settings(&'static str),
    /// The steps and their ECC reach past the spare area.
    #[error("the layout needs a spare area of {needed} bytes, but it has {actual}")]
    #[non_exhaustive]
    SpareTooSmall {
        /// The least that serves.
        needed: usize,
        /// The bytes given.
        actual: usize,
    },
}

block_code::into_io_error!(BuildError);

/// Refuses settings that do not go together.
pub(crate) fn require(holds: bool, otherwise: &'static str) -> Result<(), BuildError> {
    if holds { Ok(()) } else { Err(BuildError::Settings(otherwise)) }
}
