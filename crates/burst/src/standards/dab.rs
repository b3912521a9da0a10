//! The Fire code in the header of a DAB+ superframe (ETSI TS 102 563).

use alloc::vec::Vec;

use block_code::{Code, CorrectErasures, Detect, Encode, Error, check};

use super::VALID;
use crate::Fire;

const N: usize = 88;
const CHECKS: usize = 16;

/// The first 11 bytes of a DAB+ superframe, on one bit per `u8`: 16 checks, then the 72 bits that
/// they cover. It corrects one burst of 5 bits within either part. Check: `123456789` in ASCII has
/// `f8 fa` before it.
#[derive(Clone, Copy, Debug)]
pub struct DabFire(Fire);

/// Builds [`DabFire`], from the generator 0x1782f.
pub fn dab_fire() -> DabFire {
    DabFire(Fire::with_generator(0x1_782f, N, 5).expect(VALID))
}

impl DabFire {
    /// The same code with its checks last.
    pub fn fire(&self) -> Fire {
        self.0
    }
}

impl Code for DabFire {
    type Symbol = u8;

    fn n(&self) -> usize {
        N
    }
    fn k(&self) -> usize {
        N - CHECKS
    }
    fn d(&self) -> usize {
        self.0.d()
    }
    fn q(&self) -> u32 {
        2
    }
}

impl Encode for DabFire {
    fn encode(&self, word: &mut [u8]) -> Result<(), Error> {
        self.0.encode(word)?;
        word.rotate_right(CHECKS);
        Ok(())
    }

    fn extract_message(&self, word: &[u8], message: &mut [u8]) -> Result<(), Error> {
        check::word_len(word.len(), N)?;
        check::message_len(message.len(), self.k())?;
        message.copy_from_slice(&word[CHECKS..]);
        Ok(())
    }

    fn starts_with_message(&self) -> bool {
        false
    }
}

impl Detect for DabFire {
    fn is_codeword(&self, word: &[u8]) -> Result<bool, Error> {
        check::received(word, N, 2, &[])?;
        self.0.is_codeword(&[&word[CHECKS..], &word[..CHECKS]].concat())
    }
}

block_code::correct_without_erasures!([] DabFire);

impl CorrectErasures for DabFire {
    fn correct_with_erasures_capped(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        check::received(word, N, 2, erasures)?;
        let erasures: Vec<usize> = erasures.iter().map(|at| (at + N - CHECKS) % N).collect();
        word.rotate_left(CHECKS);
        let outcome = self.0.correct_with_erasures_capped(word, &erasures, max_errors);
        word.rotate_right(CHECKS);
        outcome
    }
}
