//! Explaining a binary linear code by its syndrome.

use binary_codes::bitvec::vec::BitVec;
use binary_codes::{BitMatrix, LinearCode};
use block_code::prelude::*;

use super::codec::Explainer;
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

/// Shows the steps with the check matrix given, or else one derived from the encoder.
pub fn explainer<C>(code: C, check: Option<BitMatrix>) -> Explainer<u8>
where
    C: BlockCode<Symbol = u8> + Send + Sync + 'static,
{
    Box::new(move |word, erasures, _| {
        if word.len() != code.n() || code.n() > MAX_SHOWN_LEN {
            return Ok(String::new());
        }
        // Some standards add a constant to their words.
        let offset: Vec<u8> = code.encode_to_vec(&vec![0; code.k()])?;
        let plain = |word: &[u8]| -> BitVec {
            word.iter().zip(&offset).map(|(bit, added)| bit != added).collect()
        };
        let mut rows: Vec<BitVec> = Vec::new();
        for one in 0..code.k() {
            let message: Vec<u8> = (0..code.k()).map(|at| u8::from(at == one)).collect();
            rows.push(plain(&code.encode_to_vec(&message)?));
        }
        let linear = LinearCode::from_generator(BitMatrix::from_rows(rows)?)?;
        let check: BitMatrix = check
            .clone()
            .or_else(|| counting_matrix(&linear).filter(|_| !code.starts_with_message()))
            .unwrap_or_else(|| linear.check_matrix().clone());

        let mut corrected: Vec<u8> = word.to_vec();
        let is_corrected: bool = code.correct_with_erasures(&mut corrected, erasures).is_ok();
        let errors: Vec<usize> =
            block_code::changes(word, &corrected).map(|change| change.position).collect();
        Ok(trace::linear(&check, &offset, &plain(word), is_corrected.then_some(&errors)))
    })
}
