//! Words and matrices as text.
//!
//! Text is read in three steps. `lines` undoes the encoding. `records` recognises each line's
//! notation, with `dump`, `literal` and `heading`, and leaves only numbers and separators. `syntax`
//! and `words` then turn those into the symbols of a code.

mod ambiguity;
mod dump;
mod fault;
mod heading;
mod lines;
mod literal;
mod matrix;
mod records;
mod rows;
mod strings;
mod syntax;
mod tokens;
mod words;
mod wrapping;
mod write;

pub use ambiguity::resolve_numbers;
pub use fault::Malformed;
pub use matrix::read_matrix;
pub use records::{Grammar, Record, Records};
pub use syntax::{Side, Syntax};
pub use tokens::{Passage, Token};
pub use words::Words;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum TextFormat {
    Hex,
    Dec,
    Bits,
    Vector,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Reading {
    /// Every number is data as it stands, and every line ends a word
    Plain,
    /// Lines start with offsets, as in the output of xxd, hexdump and od
    Dump,
    /// 1,000 and 1.000 are a thousand
    Thousands,
    /// 1,000 and 1.000 are one
    Decimals,
}

/// How to read text that has more than one reading.
#[derive(Clone, Copy, Default, clap::Args)]
#[command(next_help_heading = "Text input")]
pub struct TextOptions {
    /// Line breaks mean nothing, as in the output of `xxd -p`
    #[arg(long)]
    pub join_lines: bool,
    /// Choose between the readings of ambiguous text
    #[arg(long, value_enum, ignore_case = true, value_name = "READING")]
    pub read_as: Option<Reading>,
    /// Skip this many lines at the start
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    pub skip_lines: usize,
    /// Skip this many cells at the start of each line
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    pub skip_columns: usize,
}

impl TextOptions {
    fn is_plain(&self) -> bool {
        self.read_as == Some(Reading::Plain)
    }
}

/// A regular expression that is compiled once.
macro_rules! pattern {
    ($($part:expr),+ $(,)?) => {{
        static PATTERN: std::sync::LazyLock<regex_lite::Regex> = std::sync::LazyLock::new(|| {
            regex_lite::Regex::new(concat!($($part),+)).expect("the pattern is valid")
        });
        &*PATTERN
    }};
}
pub(crate) use pattern;
