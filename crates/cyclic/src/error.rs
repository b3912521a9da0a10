/// Why a code or decoder could not be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The length is zero or above what the field and the roots allow.
    #[error("length {n} is not between 1 and {limit}, the most that these parameters allow")]
    Length {
        /// The length given.
        n: usize,
        /// The greatest length.
        limit: usize,
    },
    /// The code would have no data, or no parity.
    #[error("a code of length {n} cannot have {k} data symbols")]
    Dimension {
        /// The length.
        n: usize,
        /// The dimension given.
        k: usize,
    },
    /// The generator does not divide x^n - 1.
    #[error("the generator does not divide x^{n} - 1")]
    NotCyclic {
        /// The length given.
        n: usize,
    },
    /// An exhaustive job would be too large.
    #[error("this needs more than the limit of {limit} {what}")]
    TooLarge {
        /// What would be enumerated.
        what: &'static str,
        /// How many; `u64::MAX` stands for anything larger.
        size: u64,
        /// The most that is accepted.
        limit: u64,
    },
    /// This CPU lacks the back end.
    #[error("this CPU cannot run the {0} back end")]
    Backend(gf_core::Backend),
    /// A polynomial could not be formed.
    #[error(transparent)]
    Poly(#[from] gf_poly::PolyError),
    /// A shortened code would be longer than the cyclic one.
    #[error(
        "the generator does not divide x^{n} - 1, and can be shortened only from its period, {period}"
    )]
    #[non_exhaustive]
    PastPeriod {
        /// The length given.
        n: usize,
        /// The least length at which the code is cyclic.
        period: usize,
    },
    /// Two patterns of up to t errors have the same syndrome.
    #[error("t is {t}, but at this length the generator tells apart only {most} errors")]
    #[non_exhaustive]
    ErrorsAlike {
        /// The errors asked for.
        t: usize,
        /// The most that the code corrects.
        most: usize,
    },
}

/// Keeps the numbers of the error where it has any, so that `?` serves building and coding at once.
impl From<BuildError> for block_code::Error {
    fn from(error: BuildError) -> Self {
        use block_code::internal::out_of_range;
        match error {
            BuildError::Length { n, limit } => out_of_range("the length n", n, 1, limit),
            BuildError::Dimension { n, k } if k == 0 || k >= n => {
                out_of_range("the number of data symbols k", k, 1, n.saturating_sub(1))
            }
            BuildError::Dimension { .. } => {
                Self::Build("the parity symbols are too few for the roots")
            }
            BuildError::NotCyclic { .. } => Self::Build("the generator does not divide x^n - 1"),
            BuildError::PastPeriod { n, period } => out_of_range("the length n", n, 1, period),
            BuildError::ErrorsAlike { t, most } => out_of_range("t", t, 0, most),
            BuildError::TooLarge { what, size, limit } => {
                let [size, limit] =
                    [size, limit].map(|count| count.try_into().unwrap_or(usize::MAX));
                out_of_range(what, size, 1, limit)
            }
            BuildError::Backend(_) => Self::Build("this CPU cannot run the back end"),
            BuildError::Poly(_) => Self::Build("its polynomial cannot be formed"),
        }
    }
}

block_code::into_io_error!(BuildError);
