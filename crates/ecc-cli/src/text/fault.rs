//! Faults in text, and where they are.

use std::fmt;

/// Text that cannot be read. The lines after it may still be.
#[derive(Clone, Debug)]
pub struct Malformed {
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    pub cause: String,
}

impl Malformed {
    /// A fault `offset` bytes into the line with this number.
    pub fn at(number: usize, line: &str, offset: usize, cause: impl Into<String>) -> Self {
        Self { line: number, column: 1 + line[..offset].chars().count(), cause: cause.into() }
    }
}

impl fmt::Display for Malformed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: {}", self.line, self.column, self.cause)
    }
}

impl std::error::Error for Malformed {}
