/// Why a code or interleaver could not be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The components of a product have different alphabets.
    #[error("the row code has {rows} symbols in its alphabet, but the column code has {columns}")]
    Alphabets {
        /// The alphabet size of the row code.
        rows: u32,
        /// The alphabet size of the column code.
        columns: u32,
    },
    /// A size is outside its range.
    #[error(transparent)]
    Range(#[from] block_code::RangeError),
    /// The polynomial gives no Fire code.
    #[error("{polynomial:#x} must be irreducible, with an order that does not divide {cycle}")]
    Polynomial {
        /// The polynomial given.
        polynomial: u64,
        /// Twice the burst length, less one.
        cycle: usize,
    },
    /// Two bursts would have the same syndrome.
    #[error(
        "this generator tells bursts of {burst_len} bits apart in words of at most {longest} bits"
    )]
    #[non_exhaustive]
    BurstsAlike {
        /// The burst length asked for.
        burst_len: usize,
        /// The longest word in which it does.
        longest: usize,
    },
}

/// Lets `?` serve building and coding in one function.
impl From<BuildError> for block_code::Error {
    fn from(error: BuildError) -> Self {
        match error {
            BuildError::Range(error) => error.into(),
            BuildError::Alphabets { .. } => Self::Build("rows and columns differ in alphabet"),
            BuildError::Polynomial { .. } => Self::Build("the polynomial gives no Fire code"),
            BuildError::BurstsAlike { .. } => {
                Self::Build("two bursts would have the same syndrome")
            }
        }
    }
}

block_code::into_io_error!(BuildError);
