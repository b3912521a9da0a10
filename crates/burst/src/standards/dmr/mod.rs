//! The block code of DMR (ETSI TS 102 361-1).

mod matrix;

use alloc::vec::Vec;

use block_code::{Code, CorrectErasures, Detect, Encode, Error, check};
use cyclic::{CyclicCode, CyclicCodec, Order};
use gf_core::Gf2;
use gf_poly::Poly;

use super::VALID;
use crate::Product;
use matrix::{CELLS, MESSAGE_POSITIONS, Matrix, POSITIONS};

/// The errors that are always corrected.
const RADIUS: usize = 4;

/// DMR's block product turbo code (196,96), on one bit per `u8` in the order sent.
///
/// It corrects any four errors and most patterns of more, up to 18: further from a codeword, noise
/// would pass too often. The encoder writes zeros for the three reserved bits of the matrix. Some
/// radios set them, so a block that is within four bits of such a one is corrected to that.
#[derive(Clone, Debug)]
pub struct DmrBptc(Product<CyclicCodec<Gf2>, CyclicCodec<Gf2>>);

/// Builds [`DmrBptc`]: Hamming (15,11) rows, Hamming (13,9) columns, and the interleaver.
pub fn dmr_bptc() -> DmrBptc {
    let hamming = CyclicCode::new(15, Poly::from_integer(Gf2::new(), 0x13)).expect(VALID);
    let codec =
        |k: usize| hamming.shortened(k).and_then(|code| code.codec(Order::HighFirst)).expect(VALID);
    DmrBptc(Product::new(codec(11), codec(9)).expect(VALID))
}

fn receive(word: &[u8]) -> Matrix {
    Matrix::from_fn(|cell| word[usize::from(POSITIONS[cell])])
}

/// The most errors that are believed beside some erasures, so that noise seldom passes.
fn believable(erased: usize) -> usize {
    81usize.saturating_sub(erased) * 2 / 9
}

impl DmrBptc {
    /// The general decoder of products: slow, but sure within the radius.
    fn by_product(&self, received: &Matrix, erased_cells: &[usize]) -> Option<Matrix> {
        let mut cells: [u8; CELLS] = core::array::from_fn(|cell| received.cell(cell));
        self.0.correct_with_erasures(&mut cells, erased_cells).ok()?;
        Some(Matrix::from_fn(|cell| cells[cell]))
    }

    /// The codeword within the radius, whatever its reserved bits.
    fn nearby(&self, received: &Matrix) -> Option<Matrix> {
        let is_near = |codeword: &Matrix| codeword.distance(received) <= RADIUS;
        let surely = || self.by_product(received, &[]).filter(is_near);
        received
            .iterated()
            .filter(is_near)
            .or_else(|| (received.bad_lines() <= RADIUS).then(surely)?)
    }

    fn decode(&self, received: &Matrix, erased_cells: &[usize]) -> Option<Matrix> {
        let has_no_reserved = |codeword: &Matrix| codeword.without_reserved() == *codeword;
        let cleared: Matrix = received.without_reserved();
        let quickly =
            || self.nearby(received).or_else(|| cleared.iterated().filter(has_no_reserved));
        let found: Option<Matrix> = if erased_cells.is_empty() { quickly() } else { None };
        found.or_else(|| self.by_product(&cleared, erased_cells).filter(has_no_reserved))
    }
}

impl Code for DmrBptc {
    type Symbol = u8;

    fn n(&self) -> usize {
        196
    }
    fn k(&self) -> usize {
        96
    }
    fn d(&self) -> usize {
        self.0.d()
    }
    fn q(&self) -> u32 {
        2
    }
}

impl Encode for DmrBptc {
    fn encode(&self, word: &mut [u8]) -> Result<(), Error> {
        check::word_len(word.len(), self.n())?;
        check::symbols(&word[..self.k()], 2)?;
        let matrix = Matrix::encode(&word[..self.k()]);
        word.copy_from_slice(&matrix.send());
        Ok(())
    }

    fn extract_message(&self, word: &[u8], message: &mut [u8]) -> Result<(), Error> {
        check::word_len(word.len(), self.n())?;
        check::message_len(message.len(), self.k())?;
        for (bit, position) in message.iter_mut().zip(MESSAGE_POSITIONS) {
            *bit = word[usize::from(position)];
        }
        Ok(())
    }

    fn starts_with_message(&self) -> bool {
        false
    }
}

impl Detect for DmrBptc {
    fn is_codeword(&self, word: &[u8]) -> Result<bool, Error> {
        check::received(word, self.n(), 2, &[])?;
        Ok(word[0] == 0 && receive(word).bad_lines() == 0)
    }
}

block_code::correct_without_erasures!([] DmrBptc);

impl CorrectErasures for DmrBptc {
    fn correct_with_erasures_capped(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        check::received(word, self.n(), 2, erasures)?;
        let is_erased = |&cell: &usize| erasures.contains(&POSITIONS[cell].into());
        let erased_cells: Vec<usize> =
            if erasures.is_empty() { Vec::new() } else { (0..CELLS).filter(is_erased).collect() };
        let codeword: Matrix =
            self.decode(&receive(word), &erased_cells).ok_or(Error::Uncorrectable)?;
        super::commit(
            word,
            &codeword.send(),
            erasures,
            max_errors.min(believable(erased_cells.len())),
        )
    }
}
