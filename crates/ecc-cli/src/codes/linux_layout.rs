//! A BCH word as Linux stores it: whole bytes, with filler bits and perhaps each byte reversed.

use bch::BinaryBch;
use block_code::{Code, CorrectErasures, Detect, Encode, Error, check};

pub struct LinuxLayout {
    pub code: BinaryBch,
    pub reflected: bool,
    pub filler: u8,
}

impl LinuxLayout {
    /// Swaps between the stored order and the order of powers.
    fn reflect(&self, word: &mut [u8]) {
        if self.reflected {
            word.chunks_exact_mut(8).for_each(<[u8]>::reverse);
        }
    }

    /// Runs `action` on the code's own word and the filler.
    fn unwrapped<T>(
        &self,
        word: &mut [u8],
        action: impl FnOnce(&mut [u8], &mut [u8]) -> Result<T, Error>,
    ) -> Result<T, Error> {
        check::word_len(word.len(), self.n())?;
        self.reflect(word);
        let (inner, filler) = word.split_at_mut(self.code.n());
        let outcome = action(inner, filler);
        self.reflect(word);
        outcome
    }
}

impl Code for LinuxLayout {
    type Symbol = u8;

    fn n(&self) -> usize {
        self.code.k() + 8 * self.code.parity_bytes()
    }
    fn k(&self) -> usize {
        self.code.k()
    }
    fn d(&self) -> usize {
        self.code.d()
    }
    fn q(&self) -> u32 {
        2
    }
}

impl Encode for LinuxLayout {
    fn encode(&self, word: &mut [u8]) -> Result<(), Error> {
        self.unwrapped(word, |inner, filler| {
            self.code.encode(inner).map(|()| filler.fill(self.filler))
        })
    }
}

impl Detect for LinuxLayout {
    fn is_codeword(&self, word: &[u8]) -> Result<bool, Error> {
        self.unwrapped(&mut word.to_vec(), |inner, _| self.code.is_codeword(inner))
    }
}

block_code::correct_without_erasures!([] LinuxLayout);

impl CorrectErasures for LinuxLayout {
    fn correct_with_erasures_capped(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        let places = erasures.iter().map(|&at| if self.reflected { at ^ 7 } else { at });
        let erasures: Vec<usize> = places.filter(|&at| at < self.code.n()).collect();
        self.unwrapped(word, |inner, _| {
            self.code.correct_with_erasures_capped(inner, &erasures, max_errors)
        })
    }
}
