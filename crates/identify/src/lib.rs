#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod bch_codes;
mod dump;
mod layout;
mod rearranged;
mod reed_solomon_codes;
mod reed_solomon_parameters;
mod roots;
mod sample;
mod standards;
mod stream;
mod tables;

use alloc::string::String;
use core::fmt;

pub use bch_codes::BchParameters;
pub use dump::in_dump;
pub use layout::Layout;
pub use reed_solomon_parameters::{Basis, ReedSolomonParameters};
pub use sample::{MAX_WORD_BITS, MAX_WORDS, Sample};
pub use stream::in_stream;

/// A code that was found. It is displayed as the CODE of the `ecc` command.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Description {
    /// A standard, with its keys.
    Named(String),
    /// A Reed-Solomon code over GF(2^m).
    ReedSolomon(ReedSolomonParameters),
    /// A binary BCH code.
    Bch(BchParameters),
}

impl Description {
    /// The code that has the same words, but their parity first. Words cannot tell the two apart.
    /// `None` if that is not so, or for a standard.
    pub fn with_parity_first(&self) -> Option<Self> {
        match self {
            Self::Named(_) => None,
            Self::ReedSolomon(code) => {
                let layout =
                    code.layout.turned(code.is_shortened()).filter(|_| code.mask.is_empty())?;
                Some(Self::ReedSolomon(ReedSolomonParameters { layout, ..code.clone() }))
            }
            Self::Bch(code) => {
                let is_plain = !code.in_bytes && !code.inverted && code.mask.is_empty();
                let layout = code.layout.turned(code.is_shortened()).filter(|_| is_plain)?;
                Some(Self::Bch(BchParameters { layout, ..code.clone() }))
            }
        }
    }

    fn is_shortened(&self) -> bool {
        match self {
            Self::Named(_) => false,
            Self::ReedSolomon(code) => code.is_shortened(),
            Self::Bch(code) => code.is_shortened(),
        }
    }
}

impl fmt::Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Named(name) => f.write_str(name),
            Self::ReedSolomon(parameters) => parameters.fmt(f),
            Self::Bch(parameters) => parameters.fmt(f),
        }
    }
}

/// A code that all the words fit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidate {
    /// The code.
    pub code: Description,
    /// The check bits that it explains, less the bits that it takes to name it. Random words fit so
    /// well with a chance of about one in two to this power.
    pub evidence: usize,
}

impl Candidate {
    fn new(code: Description, check_bits: usize, naming_bits: usize) -> Self {
        Self { code, evidence: check_bits.saturating_sub(naming_bits) }
    }

    fn is_sure(&self) -> bool {
        self.evidence >= 20
    }
}

/// Why the search has no answer. That no code fits is an answer: an empty list.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The words are too few, too short or too regular to tell a code from chance.
    #[error("there is too little evidence; give more words, with different data in them")]
    #[non_exhaustive]
    TooLittleEvidence {
        /// The code that fits best, if any does.
        hint: Option<Description>,
    },
    /// A word is longer than [`MAX_WORD_BITS`].
    #[error("a word has {0} bits, and the limit is {MAX_WORD_BITS}")]
    TooLong(usize),
}
