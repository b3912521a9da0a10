//! The steps by which a word is decoded, as text.

use anyhow::Result;
use binary_codes::BitMatrix;
use binary_codes::bitvec::vec::BitVec;
use block_code::prelude::*;
use catalogue::{Codec, Steps};
use cyclic::algebraic::Solver;
use gf_core::Element;

use crate::trace;

/// Wider matrices would not fit a screen.
const MAX_SHOWN_LEN: usize = 128;

fn bytes<S: Element>(symbols: &[S]) -> Vec<u8> {
    symbols.iter().map(|&symbol| Into::<u32>::into(symbol) as u8).collect()
}

/// Shows the syndrome.
fn linear<S: Element>(codec: &Codec<S>, word: &[S], erasures: &[usize]) -> Result<String> {
    if word.len() != codec.code.n() || word.len() > MAX_SHOWN_LEN {
        return Ok(String::new());
    }
    let code = super::algebra::linear(codec)?;
    let bits = |row: &[S]| -> BitVec { row.iter().map(|&bit| bit != S::ZERO).collect() };
    let check = BitMatrix::from_rows(code.check_matrix().rows().map(bits))?;
    let mut corrected = word.to_vec();
    let is_corrected = codec.code.correct_with_erasures(&mut corrected, erasures).is_ok();
    let errors: Vec<usize> =
        block_code::changes(word, &corrected).map(|change| change.position).collect();
    let plain = bits(word) ^ bits(code.offset());
    Ok(trace::linear(&check, &bytes(code.offset()), &plain, is_corrected.then_some(&errors)))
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
        (Some(Steps::Linear(_)), _) => linear(codec, word, erasures)?,
        (Some(Steps::Golay), _) if !has_erasures && word.len() == 24 => {
            let number = word.iter().fold(0, |number, &bit| number << 1 | Into::<u32>::into(bit));
            trace::golay(&golay::textbook::trace(number)?)
        }
        _ => String::new(),
    })
}
