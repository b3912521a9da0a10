//! Chapter 1: binary codes. Vectors are written with bit 0 first.

mod golay_code;
mod hamming_codes;
mod introduction;
mod linear_codes;
mod probabilities;
mod syndromes;

use anyhow::Result;
use binary_codes::bitvec::prelude::{BitSlice, BitVec};
use binary_codes::{BitMatrix, LinearCode, SyndromeTable, format_bits, parse_bits};

use crate::Item;
use crate::check::list;

pub const SECTIONS: &[&[Item]] = &[
    introduction::ITEMS,
    linear_codes::ITEMS,
    syndromes::ITEMS,
    hamming_codes::ITEMS,
    probabilities::ITEMS,
    golay_code::ITEMS,
];

const CRATE: &str = "binary-codes";

fn bits(text: &str) -> BitVec {
    parse_bits(text).expect("a literal of zeros and ones")
}

fn words(words: impl IntoIterator<Item = impl AsRef<BitSlice>>) -> String {
    list(words.into_iter().map(|word| format_bits(word.as_ref())))
}

fn sorted(words: impl IntoIterator<Item = BitVec>) -> String {
    let mut words: Vec<String> = words.into_iter().map(|word| format_bits(&word)).collect();
    words.sort();
    list(words)
}

fn rows(matrix: &BitMatrix) -> String {
    words(matrix.rows())
}

fn parameters(code: &LinearCode) -> Result<String> {
    Ok(list([code.n(), code.k(), code.minimum_distance()?]))
}

/// The code of Example 1.1.1.
fn first_code() -> Result<LinearCode> {
    Ok(LinearCode::from_generator("00111; 11100".parse()?)?)
}

/// The same code in the systematic form of Eq. (1.3).
fn systematic_code() -> Result<LinearCode> {
    Ok(LinearCode::from_generator("10011; 01110".parse()?)?)
}

/// Its standard array, with the leaders that Example 1.3.2 picks among ties.
fn five_bit_table() -> Result<SyndromeTable> {
    Ok(SyndromeTable::new(systematic_code()?)?
        .with_leader(&bits("11000"))?
        .with_leader(&bits("10100"))?)
}

/// The standard array of Problem 1.4.2.
fn six_bit_table() -> Result<SyndromeTable> {
    let code = LinearCode::from_check("011100; 101010; 110001".parse()?)?;
    Ok(SyndromeTable::new(code.systematic().0)?.with_leader(&bits("100100"))?)
}
