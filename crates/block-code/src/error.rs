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
    #[error("the word has {actual} symbols, but the code needs {expected}{}", hint(*actual, *expected))]
    WordLength {
        /// The length that the code needs.
        expected: usize,
        /// The length given.
        actual: usize,
    },
    /// The message has the wrong length.
    #[error("the message has {actual} symbols, but the code needs {expected}{}", hint(*actual, *expected))]
    MessageLength {
        /// The length that the code needs.
        expected: usize,
        /// The length given.
        actual: usize,
    },
    /// A code that takes messages of any length up to a limit was given a longer one. Both numbers
    /// count what the slice holds: bytes for a method on bytes, and bits for one on bits.
    #[error(
        "the message has {actual} bytes (bits, in a bit slice), but the code takes at most {limit}"
    )]
    MessageTooLong {
        /// The most that the code takes.
        limit: usize,
        /// The length given.
        actual: usize,
    },
    /// The parity buffer has the wrong length. Both numbers count what the slice holds.
    #[error(
        "the parity has a length of {actual}, but the code needs {expected} (bytes, in a byte slice)"
    )]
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
    /// A word is longer than the code's, or has no room for data.
    #[error("the word has {actual} symbols, but the code takes from {least} to {most}")]
    #[non_exhaustive]
    ShortenedLength {
        /// The least length.
        least: usize,
        /// The greatest length.
        most: usize,
        /// The length given.
        actual: usize,
    },
    /// One block of a stream has no codeword within the decoding radius.
    #[error("block {block} has too much damage to correct")]
    #[non_exhaustive]
    UncorrectableBlock {
        /// Its number, from 0.
        block: u64,
    },
    /// A stream ends in a way that no message gives.
    #[error(
        "the input is cut short or of another code: it ends with {}, but a block has {}, {} of them parity",
        Size(*bits, block_bits | parity_bits), Size(*block_bits, *parity_bits), Size(*parity_bits, *block_bits)
    )]
    #[non_exhaustive]
    StreamLength {
        /// The bits after the last whole block.
        bits: usize,
        /// The bits in a block.
        block_bits: usize,
        /// How many of those are parity.
        parity_bits: usize,
    },
    /// A message ends inside a block of a code with a fixed frame.
    #[error(
        "the input ends with {} of data, but this code has only whole blocks of {}",
        Size(*bits, *block_bits), Size(*block_bits, *bits)
    )]
    #[non_exhaustive]
    PartialBlock {
        /// The bits of data in the last block.
        bits: usize,
        /// The bits of data in a whole one.
        block_bits: usize,
    },
    /// An erasure lies past the end of a stream.
    #[error("erasure {position} is outside the input of {len} symbols")]
    #[non_exhaustive]
    ErasurePastEnd {
        /// The position given.
        position: u64,
        /// The symbols in the stream.
        len: u64,
    },
    /// A stream of bytes needs an alphabet whose size is a power of two.
    #[error("symbols of GF({q}) do not pack into bytes")]
    #[non_exhaustive]
    SymbolsDoNotPack {
        /// The size of the alphabet.
        q: u32,
    },
    /// A parameter lies outside its range. The crates' build errors turn into this or into
    /// [`Build`](Self::Build), so that `?` serves building and coding in one function.
    #[error(transparent)]
    Range(#[from] RangeError),
    /// A code could not be built, for a reason that has no numbers.
    #[error("the code cannot be built: {0}")]
    Build(&'static str),
}

fn hint(actual: usize, expected: usize) -> &'static str {
    if actual < expected {
        "; `encode_shortened` and `correct_shortened` take shorter words"
    } else {
        ""
    }
}

/// A number of bits, shown in bytes if both it and the number beside it are whole ones.
struct Size(usize, usize);

impl core::fmt::Display for Size {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        match (self.0 | self.1).is_multiple_of(8) {
            true => write!(f, "{} bytes", self.0 / 8),
            false => write!(f, "{} bits", self.0),
        }
    }
}

impl Error {
    /// Whether the cause is damage beyond the code's reach, and not a mistake in the call.
    pub const fn is_uncorrectable(&self) -> bool {
        matches!(
            self,
            Self::Uncorrectable | Self::TooManyErasures { .. } | Self::UncorrectableBlock { .. }
        )
    }
}

/// The least and the most that are allowed, in words.
struct Bounds(usize, usize);

impl core::fmt::Display for Bounds {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        match *self {
            Self(least, usize::MAX) => write!(f, "at least {least}"),
            Self(least, most) if least == most => write!(f, "{least}"),
            Self(least, most) => write!(f, "from {least} to {most}"),
        }
    }
}

/// A parameter of a code that lies outside its range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{parameter} is {value}, but must be {}", Bounds(*least, *most))]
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

crate::into_io_error!(RangeError);
