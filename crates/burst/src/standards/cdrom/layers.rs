//! The P and Q parity of a sector.
//!
//! After the sync, a sector is 26 rows of 43 byte pairs, and then the Q parity. Each byte column is
//! a (26,24) P word. Each diagonal of the pairs is two (45,43) Q words, which become columns too
//! once the rows are sheared. So both layers are coded as interleaved blocks.

use alloc::vec::Vec;

use block_code::{CorrectErasures, Detect, Encode, Error};
use reed_solomon::ReedSolomon;

use super::edc::SYNC;
use super::{SECTOR, VALID};

const P_WORDS: usize = 86;
const P_LEN: usize = 26;
const Q_WORDS: usize = 52;
const Q_LEN: usize = 45;

/// Where the Q parity starts.
const Q_AT: usize = SYNC.len() + P_WORDS * P_LEN;

const MAX_ROUNDS: usize = 16;

/// For each pair in the block of Q words, its number among the pairs after the sync.
static Q_PAIRS: [u16; Q_LEN * Q_WORDS / 2] = {
    const PAIRS: usize = P_WORDS * P_LEN / 2;
    let mut pairs: [u16; Q_LEN * Q_WORDS / 2] = [0; Q_LEN * Q_WORDS / 2];
    let mut at: usize = 0;
    while at < pairs.len() {
        pairs[at] = if at < PAIRS { (44 * (at / 26) + 43 * (at % 26)) % PAIRS } else { at } as u16;
        at += 1;
    }
    pairs
};

fn q_block(sector: &[u8]) -> [u8; Q_LEN * Q_WORDS] {
    let pairs: &[[u8; 2]] = sector[SYNC.len()..SECTOR].as_chunks().0;
    let mut block: [u8; Q_LEN * Q_WORDS] = [0; Q_LEN * Q_WORDS];
    for (slot, &source) in block.as_chunks_mut().0.iter_mut().zip(&Q_PAIRS) {
        *slot = pairs[usize::from(source)];
    }
    block
}

fn p_position(word: usize, row: usize) -> usize {
    SYNC.len() + row * P_WORDS + word
}

fn q_position(word: usize, row: usize) -> usize {
    SYNC.len() + 2 * usize::from(Q_PAIRS[(row * Q_WORDS + word) / 2]) + word % 2
}

#[derive(Clone, Debug)]
pub struct Layers {
    p: ReedSolomon,
    q: ReedSolomon,
}

/// A sector under repair.
struct Repair<'a> {
    sector: &'a mut [u8],
    /// Empty if there were no erasures.
    erased: Vec<bool>,
    has_changed: bool,
}

impl Repair<'_> {
    /// Corrects the words of a layer that are not intact, or that have erasures.
    fn mend(
        &mut self,
        code: &ReedSolomon,
        len: usize,
        intact: &[bool],
        position: impl Fn(usize, usize) -> usize,
    ) {
        let mut erased_rows: Vec<usize> = Vec::new();
        for (index, &is_intact) in intact.iter().enumerate() {
            erased_rows.clear();
            if !self.erased.is_empty() {
                erased_rows.extend((0..len).filter(|&row| self.erased[position(index, row)]));
            }
            if is_intact && erased_rows.is_empty() {
                continue;
            }
            let word: &mut [u8] = &mut [0; Q_LEN][..len];
            (0..len).for_each(|row| word[row] = self.sector[position(index, row)]);
            if code.correct_with_erasures(word, &erased_rows).is_ok() {
                (0..len).for_each(|row| self.sector[position(index, row)] = word[row]);
                erased_rows.iter().for_each(|&row| self.erased[position(index, row)] = false);
                self.has_changed = true;
            }
        }
    }
}

impl Layers {
    pub fn new() -> Self {
        let q: ReedSolomon = ReedSolomon::new(Q_LEN, Q_LEN - 2).expect(VALID);
        Self { p: q.shortened(P_LEN - 2).expect(VALID), q }
    }

    pub fn encode(&self, sector: &mut [u8]) -> Result<(), Error> {
        self.p.encode_columns(&mut sector[SYNC.len()..Q_AT], P_WORDS)?;
        let mut block: [u8; Q_LEN * Q_WORDS] = q_block(sector);
        self.q.encode_columns(&mut block, Q_WORDS)?;
        sector[Q_AT..].copy_from_slice(&block[Q_AT - SYNC.len()..]);
        Ok(())
    }

    fn intact_p_words(&self, sector: &[u8]) -> Result<[bool; P_WORDS], Error> {
        let mut intact: [bool; P_WORDS] = [false; P_WORDS];
        self.p.check_columns(&sector[SYNC.len()..Q_AT], &mut intact).map(|()| intact)
    }

    fn intact_q_words(&self, sector: &[u8]) -> Result<[bool; Q_WORDS], Error> {
        let mut intact: [bool; Q_WORDS] = [false; Q_WORDS];
        self.q.check_columns(&q_block(sector), &mut intact).map(|()| intact)
    }

    pub fn are_intact(&self, sector: &[u8]) -> Result<bool, Error> {
        Ok(self.intact_p_words(sector)? == [true; P_WORDS]
            && self.intact_q_words(sector)? == [true; Q_WORDS])
    }

    /// Decodes P and Q in turn while that changes anything, and says whether both then check.
    pub fn correct(&self, sector: &mut [u8], erasures: &[usize]) -> Result<bool, Error> {
        let erased: Vec<bool> = alloc::vec![false; if erasures.is_empty() { 0 } else { SECTOR }];
        let mut repair = Repair { sector, erased, has_changed: false };
        erasures.iter().for_each(|&at| repair.erased[at] = true);
        for _ in 0..MAX_ROUNDS {
            let p_words: [bool; P_WORDS] = self.intact_p_words(repair.sector)?;
            repair.mend(&self.p, P_LEN, &p_words, p_position);
            let q_words: [bool; Q_WORDS] = self.intact_q_words(repair.sector)?;
            repair.mend(&self.q, Q_LEN, &q_words, q_position);
            if !core::mem::take(&mut repair.has_changed) {
                return Ok(p_words == [true; P_WORDS] && q_words == [true; Q_WORDS]);
            }
        }
        // Damage to the Q parity can make Q undo, round after round, what P mends.
        let p_words: [bool; P_WORDS] = self.intact_p_words(repair.sector)?;
        repair.mend(&self.p, P_LEN, &p_words, p_position);
        self.are_intact(repair.sector)
    }
}
