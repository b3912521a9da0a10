/// Why a code or table could not be built, or a job not done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// A row differs in length from the first.
    #[error("row {row} has {actual} bits, but the first has {expected}")]
    Ragged {
        /// The row, from 0.
        row: usize,
        /// The length of the first row.
        expected: usize,
        /// The length of this row.
        actual: usize,
    },
    /// A row is a sum of earlier ones.
    #[error("row {row} is zero or a sum of earlier rows")]
    Dependent {
        /// The row, from 0.
        row: usize,
    },
    /// Text holds something other than 0, 1 and spaces.
    #[error("byte {offset} is not 0 or 1")]
    NotABit {
        /// Where, from 0.
        offset: usize,
    },
    /// A parameter is outside its range.
    #[error(transparent)]
    Range(#[from] block_code::RangeError),
    /// A table or enumeration would be too large.
    #[error("this needs 2^{log_size} {what}, but the limit is 2^{log_limit}")]
    TooLarge {
        /// What would be listed.
        what: &'static str,
        /// The logarithm of how many, rounded up.
        log_size: usize,
        /// The logarithm of the limit.
        log_limit: usize,
    },
    /// A proposed coset leader is not among the lightest words of its coset.
    #[error("a word of weight {weight} cannot lead a coset whose least weight is {least}")]
    NotALeader {
        /// The weight of the word.
        weight: usize,
        /// The least weight in its coset.
        least: usize,
    },
    /// A word has the wrong length.
    #[error(transparent)]
    Word(#[from] block_code::Error),
}

/// Lets `?` serve building and coding in one function.
impl From<BuildError> for block_code::Error {
    fn from(error: BuildError) -> Self {
        match error {
            BuildError::Word(error) => error,
            BuildError::Range(error) => error.into(),
            BuildError::Ragged { .. } => Self::Build("the rows differ in length"),
            BuildError::Dependent { .. } => Self::Build("a row is zero or a sum of earlier rows"),
            BuildError::NotABit { .. } => Self::Build("the text holds more than 0 and 1"),
            BuildError::TooLarge { .. } => Self::Build("its tables would be too large"),
            BuildError::NotALeader { .. } => {
                Self::Build("a leader is not the lightest of its coset")
            }
        }
    }
}

block_code::into_io_error!(BuildError);

#[cfg(feature = "alloc")]
pub fn within(what: &'static str, log_size: usize, log_limit: usize) -> Result<(), BuildError> {
    if log_size <= log_limit {
        Ok(())
    } else {
        Err(BuildError::TooLarge { what, log_size, log_limit })
    }
}

#[cfg(feature = "alloc")]
pub fn log_ceil(size: usize) -> usize {
    (usize::BITS - size.saturating_sub(1).leading_zeros()) as usize
}
