use bitvec::prelude::*;
use block_code::{Code, CorrectErasures, Detect, Encode, Error, check};

use crate::error::{log_ceil, within};
use crate::{BuildError, LinearCode, SyndromeTable};

/// A linear code with a bounded decoder, on one bit per `u8`. From [`LinearCode::codec`].
///
/// It allocates for each word; [`Hamming`](crate::Hamming) and the SECDED codes do not.
///
/// ```
/// use binary_codes::{LinearCode, prelude::*};
///
/// let codec = LinearCode::from_generator("10011; 01110".parse()?)?.codec()?;
/// let mut word = [1, 0, 1, 1, 1];
/// codec.correct(&mut word)?;
/// assert_eq!(word, [1, 0, 0, 1, 1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct LinearCodec {
    code: LinearCode,
    distance: usize,
    /// `None` where the codewords are few, and are searched instead.
    table: Option<SyndromeTable>,
}

impl LinearCode {
    /// A decoder for errors and erasures, by syndrome table or by search.
    ///
    /// # Errors
    /// Too many syndromes for [`SyndromeTable::new`], and also more than 2^22 bits of codewords.
    pub fn codec(&self) -> Result<LinearCodec, BuildError> {
        let few_words = within("bits of codewords", self.k() + log_ceil(self.n()), 22).is_ok();
        let table = match SyndromeTable::new(self.clone()) {
            Err(_) if few_words => None,
            table => Some(table?),
        };
        Ok(LinearCodec { code: self.clone(), distance: self.minimum_distance()?, table })
    }
}

fn pack(word: &[u8]) -> BitVec {
    word.iter().map(|&bit| bit == 1).collect()
}

fn unpack(bits: &BitSlice, word: &mut [u8]) {
    word.iter_mut().zip(bits.iter().by_vals()).for_each(|(symbol, bit)| *symbol = bit.into());
}

impl LinearCodec {
    /// The code's algebra.
    pub fn code(&self) -> &LinearCode {
        &self.code
    }

    fn nearest(&self, word: &BitSlice) -> Option<BitVec> {
        match &self.table {
            Some(table) => table.decode(word, self.t()).ok(),
            None => self.code.nearest_codewords(word).ok()?.pop(),
        }
    }
}

impl Code for LinearCodec {
    type Symbol = u8;

    fn n(&self) -> usize {
        self.code.n()
    }
    fn k(&self) -> usize {
        self.code.k()
    }
    fn d(&self) -> usize {
        self.distance
    }
    fn q(&self) -> u32 {
        2
    }
}

impl Encode for LinearCodec {
    fn encode(&self, word: &mut [u8]) -> Result<(), Error> {
        check::word_len(word.len(), self.n())?;
        check::symbols(&word[..self.k()], 2)?;
        unpack(&self.code.encode_bits(&pack(&word[..self.k()]))?, word);
        Ok(())
    }

    fn extract_message(&self, word: &[u8], message: &mut [u8]) -> Result<(), Error> {
        check::message_len(message.len(), self.k())?;
        unpack(&self.code.message(&pack(word))?, message);
        Ok(())
    }

    fn starts_with_message(&self) -> bool {
        let mut rows = self.code.generator_matrix().rows().enumerate();
        rows.all(|(index, row)| row[..self.k()].iter_ones().eq([index]))
    }
}

impl Detect for LinearCodec {
    fn is_codeword(&self, word: &[u8]) -> Result<bool, Error> {
        check::received(word, self.n(), 2, &[])?;
        Ok(self.code.syndrome(&pack(word))?.not_any())
    }
}

block_code::correct_without_erasures!([] LinearCodec);

impl CorrectErasures for LinearCodec {
    fn correct_with_erasures_capped(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        check::received(word, self.n(), 2, erasures)?;
        let received: BitVec = pack(word);
        let mut known: BitVec = BitVec::repeat(true, self.n());
        erasures.iter().for_each(|&position| known.set(position, false));
        let radius = check::radius(self.d(), known.count_zeros(), max_errors)?;
        // Filled with zeros or with ones, at most half of the erased bits are wrong.
        let fillings = [known.clone() & &received, !known.clone() | &received];
        let codeword = fillings[..erasures.len().min(1) + 1]
            .iter()
            .filter_map(|filled| self.nearest(filled))
            .find(|codeword| ((codeword.clone() ^ &received) & &known).count_ones() <= radius)
            .ok_or(Error::Uncorrectable)?;
        let changed = word
            .iter()
            .zip(codeword.iter().by_vals())
            .filter(|&(&old, new)| old != u8::from(new))
            .count();
        unpack(&codeword, word);
        Ok(changed)
    }
}
