/// Why a word could not be encoded, checked or corrected. The buffer is as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No codeword lies within the decoding radius.
    #[error("too much damage to correct")]
    Uncorrectable,
    /// More symbols are erased than the code can restore.
    #[error("more than {limit} symbols are erased")]
    TooManyErasures {
        /// The most that the code restores.
        limit: usize,
    },
    /// The word has the wrong length.
    #[error("the word has {actual} symbols, but the code needs {expected}")]
    WordLength {
        /// The length that the code needs.
        expected: usize,
        /// The length given.
        actual: usize,
    },
    /// The message has the wrong length.
    #[error("the message has {actual} symbols, but the code needs {expected}")]
    MessageLength {
        /// The length that the code needs.
        expected: usize,
        /// The length given.
        actual: usize,
    },
    /// A code that takes messages of any length up to a limit was given a longer one.
    #[error("the message has {actual} symbols, but the code takes at most {limit}")]
    MessageTooLong {
        /// The most that the code takes.
        limit: usize,
        /// The length given.
        actual: usize,
    },
    /// The parity buffer has the wrong length.
    #[error("the parity has {actual} symbols, but the code needs {expected}")]
    ParityLength {
        /// The length that the code needs.
        expected: usize,
        /// The length given.
        actual: usize,
    },
    /// A working or output buffer is too short.
    #[error("a buffer holds {actual} entries, but {needed} are needed")]
    BufferTooShort {
        /// The least length that serves.
        needed: usize,
        /// The length given.
        actual: usize,
    },
    /// A buffer of many words ends in the middle of one.
    #[error("{actual} symbols are not a whole number of {word_len}-symbol words")]
    PartialWord {
        /// The length of one word.
        word_len: usize,
        /// The length given.
        actual: usize,
    },
    /// A symbol is not in the code's alphabet.
    #[error("symbol {position} is {value}, but the code's symbols are below {q}")]
    SymbolOutOfRange {
        /// Where it stands, from 0.
        position: usize,
        /// Its value.
        value: u32,
        /// The size of the alphabet.
        q: u32,
    },
    /// An erasure lies outside the word.
    #[error("erasure {position} is outside the word of {len} symbols")]
    ErasureOutOfRange {
        /// The position given.
        position: usize,
        /// The length of the word.
        len: usize,
    },
    /// An integer has bits set above the word or message that it stands for.
    #[error("bit {bit} is set, but only the low {width} bits are used")]
    BitAboveWord {
        /// The highest bit set, from 0.
        bit: u32,
        /// The bits in use.
        width: u32,
    },
    /// An interleaving depth of zero, or one that makes the block too long.
    #[error("depth {depth} is not between 1 and {limit}")]
    Depth {
        /// The depth given.
        depth: usize,
        /// The greatest depth for this code.
        limit: usize,
    },
}

impl Error {
    /// Whether the cause is damage beyond the code's reach, and not a mistake in the call.
    pub const fn is_uncorrectable(&self) -> bool {
        matches!(self, Self::Uncorrectable | Self::TooManyErasures { .. })
    }
}

/// A parameter of a code that lies outside its range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{parameter} is {value}, but must be from {least} to {most}")]
#[non_exhaustive]
pub struct RangeError {
    /// Its name.
    pub parameter: &'static str,
    /// Its value.
    pub value: usize,
    /// The least allowed.
    pub least: usize,
    /// The most allowed.
    pub most: usize,
}
