/// Why a decoder was not built, or a word not decoded.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is not one confidence for each bit.
    #[error("there are {actual} confidences, but a word has {expected} bits")]
    #[non_exhaustive]
    Length {
        /// The bits in a word.
        expected: usize,
        /// The confidences given.
        actual: usize,
    },
    /// A confidence is NaN.
    #[error("confidence {position} is not a finite number")]
    #[non_exhaustive]
    NotFinite {
        /// Where it stands, from 0.
        position: usize,
    },
    /// The best codeword does not pass the [`Threshold`](crate::Threshold).
    #[error("the best codeword is too doubtful")]
    #[non_exhaustive]
    Doubtful {
        /// As in a [`Decision`](crate::Decision).
        margin: f32,
    },
    /// No trial found a codeword, the buffer has the wrong length, or the decoder does not suit the
    /// code.
    #[error(transparent)]
    Code(#[from] block_code::Error),
}

impl Error {
    /// Whether the cause is the noise, and not a mistake in the call.
    pub const fn is_uncorrectable(&self) -> bool {
        match self {
            Self::Doubtful { .. } => true,
            Self::Code(error) => error.is_uncorrectable(),
            _ => false,
        }
    }
}

impl From<block_code::RangeError> for Error {
    fn from(error: block_code::RangeError) -> Self {
        Self::Code(error.into())
    }
}

block_code::into_io_error!(Error);
