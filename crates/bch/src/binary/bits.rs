//! Words as bit slices, and short ones as integers.

use bitvec::{field::BitField, order::Msb0, slice::BitSlice};
use block_code::{Code, Error};

use super::{BinaryBch, Engine};

type Bits = BitSlice<u8, Msb0>;

impl BinaryBch {
    #[inline]
    fn data_bits(&self, word: &Bits) -> Result<usize, Error> {
        match word.len().checked_sub(self.parity_len()) {
            None => Err(Error::ParityLength { expected: self.parity_len(), actual: word.len() }),
            Some(actual) if actual > self.k => Err(Error::MessageTooLong { limit: self.k, actual }),
            Some(len) => Ok(len),
        }
    }

    /// Encodes a word of any length up to n in place: its last n - k bits become the parity.
    ///
    /// # Errors
    /// A word shorter than the parity, or longer than n.
    #[inline]
    pub fn encode_bits(&self, word: &mut BitSlice<u8, Msb0>) -> Result<(), Error> {
        let k: usize = self.data_bits(word)?;
        self.with_remainder(|remainder| {
            self.divide_unpacked(k, |bits| word[bits].load_be(), remainder);
            for (bits, &parity) in word[k..].chunks_mut(64).zip(&*remainder) {
                bits.store_be((parity ^ self.bit_order().mask()) >> (64 - bits.len()));
            }
        });
        Ok(())
    }

    /// Corrects at most `max_errors` bits of a word of any length up to n.
    ///
    /// # Errors
    /// Too many errors, or a length as for [`encode_bits`](Self::encode_bits).
    #[inline]
    pub fn correct_bits(
        &self,
        word: &mut BitSlice<u8, Msb0>,
        max_errors: usize,
    ) -> Result<usize, Error> {
        self.correct_bits_and_report(word, max_errors, &mut |_| ())
    }

    /// As [`correct_bits`](Self::correct_bits), and tells `report` the position of each bit that it flips.
    ///
    /// # Errors
    /// As there. Nothing is reported then.
    #[inline]
    pub fn correct_bits_and_report(
        &self,
        word: &mut BitSlice<u8, Msb0>,
        max_errors: usize,
        report: &mut dyn FnMut(usize),
    ) -> Result<usize, Error> {
        let k: usize = self.data_bits(word)?;
        self.with_remainder(|remainder| {
            self.divide_unpacked(k, |bits| word[bits].load_be(), remainder);
            let received =
                word[k..].chunks(64).map(|bits| bits.load_be::<u64>() << (64 - bits.len()));
            if !self.differs(remainder, received.map(|word| word ^ self.bit_order().mask())) {
                return Ok(0);
            }
            self.flip_errors(remainder, word.len(), max_errors, |position| {
                let bit: bool = word[position];
                word.set(position, !bit);
                report(position);
            })
        })
    }

    /// For a code of at most 128 bits: the parity of a right-aligned message, left-aligned.
    #[inline]
    fn aligned_parity(&self, message: u128) -> u128 {
        let ones: u128 = if self.bit_order().inverted { u128::MAX } else { 0 };
        let message: u128 = message ^ ones >> (128 - self.k);
        let words: [u64; 2] = [(message >> 64) as u64, message as u64];
        let mut remainder: [u64; 2] = [0; 2];
        let data = words[usize::from(self.k <= 64)..].iter().copied();
        self.inline.remainder_of_words(data, &mut remainder[..self.inline.words()]);
        (u128::from(remainder[0]) << 64 | u128::from(remainder[1])) ^ ones
    }

    /// For such a code: the codeword of a message.
    #[inline]
    pub(crate) fn encode_number(&self, message: u128) -> u128 {
        message << self.parity_len() | self.aligned_parity(message) >> (128 - self.parity_len())
    }

    /// For such a code: the codeword within t bits of a word, if there is one.
    #[inline]
    pub(crate) fn correct_number(&self, mut word: u128) -> Option<u128> {
        let difference: u128 =
            (word ^ self.encode_number(word >> self.parity_len())) << (128 - self.parity_len());
        if difference != 0 {
            let difference: [u64; 2] = [(difference >> 64) as u64, difference as u64];
            let engine: &dyn Engine = self.engine();
            engine.locate(
                &difference[..self.inline.words()],
                self.n(),
                usize::MAX,
                &mut |locations| {
                    locations.iter().for_each(|location| word ^= 1 << location);
                },
            )?;
        }
        Some(word)
    }
}
