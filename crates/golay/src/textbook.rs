//! The Golay codes as in section 1.6 of Blaum's *A Short Course on Error-Correcting Codes*, and its
//! table-free Algorithm 1.6.1. Bit 0 of a vector there is the highest bit here.

use block_code::{Error, check};

use crate::code::{Golay, Tables};
use crate::rows::{Rows, combine, from_masks, punctured};

/// The rows of Q, where the check matrix is (Q | I). The first eleven are the matrix P.
pub const Q: [u16; 12] = {
    let mut rows: [u16; 12] = [0xffe; 12];
    let mut rotating: u16 = 0b101_0001_1101;
    let mut row: usize = 0;
    while row < 11 {
        rows[row] = rotating << 1 | 1;
        rotating = rotating >> 1 | (rotating & 1) << 10;
        row += 1;
    }
    rows
};

/// The rows of Qᵀ, last first.
const COLUMNS: Rows = from_masks(Q);

/// The (24,12) code with the check matrix (Q | I).
pub const GOLAY24: Golay = Golay::data_first(&Tables::new(COLUMNS, 12, 12));

/// The (23,12) code with the check matrix (P | I).
pub const GOLAY23: Golay = Golay::data_first(&Tables::new(punctured(COLUMNS), 12, 11));

/// The test of the algorithm that succeeded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// s₁ weighs at most 3: the data is right.
    FirstSyndrome,
    /// s₂ weighs at most 3, and is the error in the data.
    SecondSyndrome,
    /// s₁ plus a row of Qᵀ weighs at most 2: that one data bit is wrong.
    OneDataError {
        /// The row, from 0.
        row: usize,
        /// The sum.
        sum: u16,
    },
    /// s₂ plus a row of Q weighs at most 2, and is the error in the data.
    OneCheckError {
        /// The row, from 0.
        row: usize,
        /// The sum.
        sum: u16,
    },
}

/// One run of the algorithm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace {
    /// s₁, by (Q | I).
    pub first_syndrome: u16,
    /// s₂, by (I | Qᵀ).
    pub second_syndrome: u16,
    /// The test that succeeded and the message; `None` if four errors were detected.
    pub found: Option<(Step, u16)>,
}

/// The first row that differs from a syndrome in at most two bits, and those bits.
fn nearby_row<'a>(rows: impl Iterator<Item = &'a u16>, syndrome: u16) -> Option<(usize, u16)> {
    rows.map(|row| row ^ syndrome).enumerate().find(|(_, sum)| sum.count_ones() <= 2)
}

/// Runs the algorithm on a word of [`GOLAY24`].
///
/// # Errors
/// A bit set above the word.
pub fn trace(word: u32) -> Result<Trace, Error> {
    check::width(word.into(), 24)?;
    let data: u16 = (word >> 12) as u16;
    let checks: u16 = word as u16 % 4096;
    let first_syndrome = combine(&COLUMNS, data) ^ checks;
    let second_syndrome = data ^ combine(&Q, checks.reverse_bits() >> 4);
    let one_data_error = || {
        let (row, sum) = nearby_row(COLUMNS.iter().rev(), first_syndrome)?;
        Some((Step::OneDataError { row, sum }, data ^ 0x800 >> row))
    };
    let one_check_error = || {
        let (row, sum) = nearby_row(Q.iter(), second_syndrome)?;
        Some((Step::OneCheckError { row, sum }, data ^ sum))
    };
    let found: Option<(Step, u16)> = if first_syndrome.count_ones() <= 3 {
        Some((Step::FirstSyndrome, data))
    } else if second_syndrome.count_ones() <= 3 {
        Some((Step::SecondSyndrome, data ^ second_syndrome))
    } else {
        one_data_error().or_else(one_check_error)
    };
    Ok(Trace { first_syndrome, second_syndrome, found })
}

/// The message of a word of [`GOLAY24`]. For [`GOLAY23`], append the bit that makes the weight odd.
///
/// # Errors
/// Four errors, or a bit set above the word.
pub fn decode(word: u32) -> Result<u16, Error> {
    trace(word)?.found.map(|(_, message)| message).ok_or(Error::Uncorrectable)
}
