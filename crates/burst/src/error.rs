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
    #[error("{parameter} is {value}, but must be from {least} to {most}")]
    Range {
        /// The name of the size.
        parameter: &'static str,
        /// The value given; `usize::MAX` stands for anything larger.
        value: usize,
        /// The least value allowed.
        least: usize,
        /// The greatest value allowed.
        most: usize,
    },
    /// The polynomial gives no Fire code.
    #[error("{polynomial:#x} must be irreducible, with an order that does not divide {cycle}")]
    Polynomial {
        /// The polynomial given.
        polynomial: u64,
        /// Twice the burst length, less one.
        cycle: usize,
    },
}

#[cfg(feature = "alloc")]
pub fn in_range(
    parameter: &'static str,
    value: usize,
    least: usize,
    most: usize,
) -> Result<usize, BuildError> {
    (least..=most).contains(&value).then_some(value).ok_or(BuildError::Range {
        parameter,
        value,
        least,
        most,
    })
}
