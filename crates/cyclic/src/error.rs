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
    #[error("this needs at least {size} {what}, but the limit is {limit}")]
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
}
