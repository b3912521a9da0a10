//! The traits of `block-code`, on one bit per `u8`.

use block_code::{Code, CorrectErasures, Detect, Encode, Error, check};
use cyclic::algebraic::Alphabet;

use super::{BinaryBch, sized};

struct Bit;

impl Alphabet<u16> for Bit {
    type Symbol = u8;

    fn size(&self) -> u32 {
        2
    }
    fn element(&self, symbol: u8) -> u16 {
        symbol.into()
    }
    fn symbol(&self, element: u16) -> Option<u8> {
        (element < 2).then_some(element as u8)
    }
}

fn pack(bits: &[u8]) -> u64 {
    bits.iter().fold(0, |word, &bit| word << 1 | u64::from(bit))
}

impl BinaryBch {
    fn parity_of_symbols<const W: usize>(&self, word: &[u8]) -> [u64; W] {
        self.parity_of(word[..self.k()].rchunks(8).rev().map(|bits| pack(bits) as u8), self.k())
    }

    #[inline(never)]
    fn encode_in<const W: usize>(&self, word: &mut [u8]) {
        let parity = self.parity_of_symbols::<W>(word);
        word[self.k()..]
            .iter_mut()
            .enumerate()
            .for_each(|(at, bit)| *bit = (parity[at / 64] << (at % 64) >> 63) as u8);
    }

    /// The word's remainder, unless that is zero.
    fn difference<const W: usize>(&self, word: &[u8]) -> Option<[u64; W]> {
        let mut difference = self.parity_of_symbols::<W>(word);
        let received = word[self.k()..].chunks(64).map(|bits| pack(bits) << (64 - bits.len()));
        (!self.subtract(&mut difference, received)).then_some(difference)
    }

    #[inline(never)]
    fn is_codeword_in<const W: usize>(&self, word: &[u8]) -> bool {
        self.difference::<W>(word).is_none()
    }

    #[inline(never)]
    fn correct_in<const W: usize>(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        if erasures.is_empty() {
            let Some(difference) = self.difference::<W>(word) else { return Ok(0) };
            return self.flip_errors(&difference, word.len(), max_errors, &mut |at| word[at] ^= 1);
        }
        // Erasures need the general decoder, which knows only the plain code.
        let complement =
            |word: &mut [u8]| word.iter_mut().for_each(|bit| *bit ^= u8::from(self.inverted));
        complement(word);
        let outcome = self.decoder.correct(
            &Bit,
            [word, &mut []],
            erasures,
            max_errors,
            [[0; 41]; W].as_flattened_mut(),
        );
        complement(word);
        outcome
    }
}

impl Code for BinaryBch {
    type Symbol = u8;

    #[inline]
    fn n(&self) -> usize {
        self.decoder.n()
    }
    #[inline]
    fn k(&self) -> usize {
        self.decoder.k()
    }
    fn d(&self) -> usize {
        self.decoder.roots().count + 1
    }
    fn q(&self) -> u32 {
        2
    }
}

impl Encode for BinaryBch {
    fn encode(&self, word: &mut [u8]) -> Result<(), Error> {
        check::word_len(word.len(), self.n())?;
        check::symbols(&word[..self.k()], 2)?;
        sized!(self.encode_in(word));
        Ok(())
    }
}

impl Detect for BinaryBch {
    fn is_codeword(&self, word: &[u8]) -> Result<bool, Error> {
        check::received(word, self.n(), 2, &[])?;
        Ok(sized!(self.is_codeword_in(word)))
    }
}

block_code::correct_without_erasures!([] BinaryBch);

impl CorrectErasures for BinaryBch {
    fn correct_with_erasures_capped(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        check::received(word, self.n(), 2, erasures)?;
        sized!(self.correct_in(word, erasures, max_errors))
    }
}
