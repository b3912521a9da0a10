//! The traits of `block-code`, on one bit per `u8`.

use block_code::internal::pack_byte;
use block_code::{Code, CorrectErasures, Detect, Encode, Error, Shorten, check};

use super::{BinaryBch, MAX_WORDS, with_zeros};

#[inline]
fn pack(bits: &[u8]) -> u64 {
    match bits.try_into() {
        Ok(eight) => pack_byte(eight).into(),
        Err(_) => bits.iter().fold(0, |word, &bit| word << 1 | u64::from(bit)),
    }
}

impl BinaryBch {
    #[inline]
    fn check_shortened(&self, word: &[u8]) -> Result<usize, Error> {
        check::shortened_len(word.len(), self.parity_len() + 1, self.n())?;
        Ok(word.len() - self.parity_len())
    }

    /// Sets `difference` from a word of bits, and says whether there is any.
    #[inline]
    fn has_difference(&self, word: &[u8], difference: &mut [u64]) -> bool {
        let (data, parity) = word.split_at(word.len() - self.parity_len());
        self.divide_unpacked(data.len(), |bits| pack(&data[bits]) as u8, difference);
        let received =
            parity.chunks(64).map(|bits| pack(bits) << (64 - bits.len()) ^ self.bit_order().mask());
        self.differs(difference, received)
    }

    /// Corrects up to `radius` errors that are not erased, after the erasures were given a value.
    /// Returns how many of those there were; with `None`, the word is as it was.
    #[inline]
    fn correct_filled(&self, word: &mut [u8], erased: &[usize], radius: usize) -> Option<usize> {
        self.with_remainder(|difference| {
            if !self.has_difference(word, difference) {
                return Some(0);
            }
            let mut outcome: Option<usize> = None;
            let len: usize = word.len();
            self.engine().locate(difference, len, radius + erased.len(), &mut |locations| {
                let positions = locations.iter().map(|&location| len - 1 - usize::from(location));
                let errors: usize =
                    positions.clone().filter(|position| !erased.contains(position)).count();
                if errors <= radius {
                    positions.for_each(|position| word[position] ^= 1);
                    outcome = Some(errors);
                }
            });
            outcome
        })
    }

    /// Filled with zeros or with ones, at most half of the erased bits are wrong, which leaves
    /// no more than t errors in all. `store` has two places for each erasure that fits.
    #[inline]
    fn correct_erased(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
        store: &mut [usize],
    ) -> Result<usize, Error> {
        let (positions, received) = store.split_at_mut(store.len() / 2);
        let erased: &[usize] = check::distinct(erasures, positions)?;
        let radius: usize = check::radius(self.d(), erased.len(), max_errors)?;
        received.iter_mut().zip(erased).for_each(|(slot, &position)| *slot = word[position].into());
        let before = || erased.iter().copied().zip(received.iter().map(|&value| value as u8));
        for filling in [0, 1] {
            erased.iter().for_each(|&position| word[position] = filling);
            if let Some(errors) = self.correct_filled(word, erased, radius) {
                return Ok(
                    errors + before().filter(|&(position, value)| word[position] != value).count()
                );
            }
        }
        before().for_each(|(position, value)| word[position] = value);
        Err(Error::Uncorrectable)
    }
}

impl Code for BinaryBch {
    type Symbol = u8;

    #[inline]
    fn n(&self) -> usize {
        self.k + self.inline.degree
    }
    #[inline]
    fn k(&self) -> usize {
        self.k
    }
    fn d(&self) -> usize {
        2 * self.inline.t + 1
    }
    fn q(&self) -> u32 {
        2
    }
}

impl Shorten for BinaryBch {
    #[inline]
    fn encode_shortened(&self, word: &mut [u8]) -> Result<(), Error> {
        let (data, parity) = word.split_at_mut(self.check_shortened(word)?);
        check::symbols(data, 2)?;
        self.with_remainder(|remainder| {
            self.divide_unpacked(data.len(), |bits| pack(&data[bits]) as u8, remainder);
            for (at, bit) in parity.iter_mut().enumerate() {
                *bit = ((remainder[at / 64] ^ self.bit_order().mask()) << (at % 64) >> 63) as u8;
            }
        });
        Ok(())
    }

    #[inline]
    fn is_shortened_codeword(&self, word: &[u8]) -> Result<bool, Error> {
        self.check_shortened(word)?;
        check::symbols(word, 2)?;
        Ok(!self.with_remainder(|difference| self.has_difference(word, difference)))
    }

    #[inline]
    fn correct_shortened_with_erasures_capped(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        self.check_shortened(word)?;
        check::received(word, word.len(), 2, erasures)?;
        if erasures.is_empty() {
            return self
                .correct_filled(word, &[], max_errors.min(self.t()))
                .ok_or(Error::Uncorrectable);
        }
        let work: &mut dyn FnMut(&mut [usize]) -> Result<usize, Error> =
            &mut |store| self.correct_erased(word, erasures, max_errors, store);
        match 4 * self.t() {
            len @ ..=32 => with_zeros::<usize, 32, _>(len, work),
            len @ ..=256 => with_zeros::<usize, 256, _>(len, work),
            len => with_zeros::<usize, { 16 * MAX_WORDS }, _>(len, work),
        }
    }
}

impl Encode for BinaryBch {
    #[inline]
    fn encode(&self, word: &mut [u8]) -> Result<(), Error> {
        check::word_len(word.len(), self.n())?;
        self.encode_shortened(word)
    }
}

impl Detect for BinaryBch {
    #[inline]
    fn is_codeword(&self, word: &[u8]) -> Result<bool, Error> {
        check::word_len(word.len(), self.n())?;
        self.is_shortened_codeword(word)
    }
}

block_code::correct_without_erasures!([] BinaryBch);

impl CorrectErasures for BinaryBch {
    #[inline]
    fn correct_with_erasures_capped(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        check::word_len(word.len(), self.n())?;
        self.correct_shortened_with_erasures_capped(word, erasures, max_errors)
    }
}
