use alloc::vec::Vec;

use block_code::{Code, CorrectErasures, Detect, Encode, Error, check};
use cyclic::{CyclicCode, CyclicCodec, Order};
use gf_core::Gf2;
use gf_poly::Poly;

use super::VALID;
use crate::Product;

/// The zeros that come before the message in the matrix.
const RESERVED: usize = 3;

/// DMR's block product turbo code (196,96), on one bit per `u8` in the order sent.
#[derive(Clone, Debug)]
pub struct DmrBptc(Product<CyclicCodec<Gf2>, CyclicCodec<Gf2>>);

/// Builds [`DmrBptc`]: Hamming (15,11) rows, Hamming (13,9) columns, and the interleaver.
pub fn dmr_bptc() -> DmrBptc {
    let hamming = CyclicCode::new(15, Poly::from_integer(Gf2::new(), 0x13)).expect(VALID);
    let codec =
        |k: usize| hamming.shortened(k).and_then(|code| code.codec(Order::HighFirst)).expect(VALID);
    DmrBptc(Product::new(codec(11), codec(9)).expect(VALID))
}

/// Where a cell of the matrix is sent. Position 0 holds one more zero.
fn position(cell: usize) -> usize {
    181 * (cell + 1) % 196
}

fn cells(word: &[u8]) -> Vec<u8> {
    (0..195).map(|cell| word[position(cell)]).collect()
}

fn send(cells: &[u8]) -> [u8; 196] {
    let mut word = [0; 196];
    cells.iter().enumerate().for_each(|(cell, &bit)| word[position(cell)] = bit);
    word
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
        let cells = self.0.encode_to_vec(&[&[0; RESERVED], &word[..self.k()]].concat())?;
        word.copy_from_slice(&send(&cells));
        Ok(())
    }

    fn extract_message(&self, word: &[u8], message: &mut [u8]) -> Result<(), Error> {
        check::word_len(word.len(), self.n())?;
        check::message_len(message.len(), self.k())?;
        message
            .iter_mut()
            .zip(RESERVED..)
            .for_each(|(bit, at)| *bit = word[position(at / 11 * 15 + at % 11)]);
        Ok(())
    }

    fn starts_with_message(&self) -> bool {
        false
    }
}

impl Detect for DmrBptc {
    fn is_codeword(&self, word: &[u8]) -> Result<bool, Error> {
        check::received(word, self.n(), 2, &[])?;
        let cells = cells(word);
        Ok(word[0] == 0 && cells[..RESERVED] == [0; RESERVED] && self.0.is_codeword(&cells)?)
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
        let (mut cells, erased) =
            (cells(word), (0..195).filter(|&cell| erasures.contains(&position(cell))));
        cells[..RESERVED].fill(0);
        self.0.correct_with_erasures(&mut cells, &erased.collect::<Vec<_>>())?;
        if cells[..RESERVED] != [0; RESERVED] {
            return Err(Error::Uncorrectable);
        }
        super::commit(word, &send(&cells), erasures, max_errors)
    }
}
