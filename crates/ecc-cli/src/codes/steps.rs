//! The steps by which a word is decoded, as text.

use anyhow::Result;
use binary_codes::bitvec::vec::BitVec;
use binary_codes::{BitMatrix, LinearCode};
use block_code::prelude::*;
use catalogue::{Codec, Steps};
use cyclic::algebraic::Solver;
use gf_core::Element;

use crate::trace;

/// Wider matrices would not fit a screen.
const MAX_SHOWN_LEN: usize = 128;

/// The matrix whose column at each position counts that position from 1, if it is this code's.
fn counting_matrix(code: &LinearCode) -> Option<BitMatrix> {
    let checks: usize = code.n() - code.k();
    let row = |bit: usize| {
        (1..=code.n())
            .map(|column| column.checked_shr(bit as u32).unwrap_or(0) & 1 == 1)
            .collect::<BitVec>()
    };
    let matrix: BitMatrix = BitMatrix::from_rows((0..checks).rev().map(row)).ok()?;
    LinearCode::from_check(matrix.clone()).ok()?.has_same_words(code).then_some(matrix)
}

fn bytes<S: Element>(symbols: &[S]) -> Vec<u8> {
    symbols.iter().map(|&symbol| Into::<u32>::into(symbol) as u8).collect()
}

/// Shows the syndrome by the check matrix given, or else by one derived from the encoder.
fn linear<S: Element>(
    codec: &Codec<S>,
    check: Option<&BitMatrix>,
    word: &[S],
    erasures: &[usize],
) -> Result<String> {
    let code = &codec.code;
    if word.len() != code.n() || code.n() > MAX_SHOWN_LEN {
        return Ok(String::new());
    }
    // Some standards add a constant to their words.
    let offset = code.encode_to_vec(&vec![S::ZERO; code.k()])?;
    let plain = |word: &[S]| -> BitVec {
        word.iter().zip(&offset).map(|(bit, added)| bit != added).collect()
    };
    let mut rows = Vec::new();
    for one in 0..code.k() {
        let message: Vec<S> = (0..code.k()).map(|at| S::truncate((at == one).into())).collect();
        rows.push(plain(&code.encode_to_vec(&message)?));
    }
    let linear = LinearCode::from_generator(BitMatrix::from_rows(rows)?)?;
    let check = check
        .cloned()
        .or_else(|| counting_matrix(&linear).filter(|_| !code.starts_with_message()))
        .unwrap_or_else(|| linear.check_matrix().clone());

    let mut corrected = word.to_vec();
    let is_corrected = code.correct_with_erasures(&mut corrected, erasures).is_ok();
    let errors: Vec<usize> =
        block_code::changes(word, &corrected).map(|change| change.position).collect();
    Ok(trace::linear(&check, &bytes(&offset), &plain(word), is_corrected.then_some(&errors)))
}

/// Nothing for a code that has no such steps.
pub fn explain<S: Element>(
    codec: &Codec<S>,
    word: &[S],
    erasures: &[usize],
    solver: Solver,
) -> Result<String> {
    let (data_len, has_erasures) = (word.len() - codec.code.parity_len(), !erasures.is_empty());
    Ok(match (&codec.steps, &codec.reed_solomon) {
        (Some(Steps::ReedSolomon), Some(code)) => {
            let steps = code.shortened(data_len)?.trace(&mut word.to_vec(), erasures, solver)?;
            trace::algebraic(&steps, has_erasures)
        }
        (Some(Steps::Bch(code)), _) => {
            let steps = code.shortened(data_len)?.trace(&mut bytes(word), erasures, solver)?;
            trace::algebraic(&steps, has_erasures)
        }
        (Some(Steps::Linear(check)), _) => linear(codec, check.as_ref(), word, erasures)?,
        (Some(Steps::Golay), _) if !has_erasures && word.len() == 24 => {
            let number = word.iter().fold(0, |number, &bit| number << 1 | Into::<u32>::into(bit));
            trace::golay(&golay::textbook::trace(number)?)
        }
        _ => String::new(),
    })
}
