//! The packed forms: bytes and bit slices.

use bitvec::{field::BitField, order::Msb0, slice::BitSlice};
use block_code::{Code, Error, check};

use super::{BinaryBch, sized};

type Bits = BitSlice<u8, Msb0>;

impl BinaryBch {
    #[inline]
    fn check_data(&self, actual: usize, unit: usize) -> Result<(), Error> {
        let limit = self.k() / unit;
        if actual <= limit { Ok(()) } else { Err(Error::MessageTooLong { limit, actual }) }
    }

    /// Computes the parity of up to k / 8 bytes. Filler bits are zeros, or ones if the code is inverted.
    ///
    /// # Errors
    /// Too much data, or parity that is not [`parity_bytes`](Self::parity_bytes) long.
    pub fn encode_bytes(&self, data: &[u8], parity: &mut [u8]) -> Result<(), Error> {
        self.check_data(data.len(), 8)?;
        check::parity_len(parity.len(), self.parity_bytes)?;
        sized!(self.encode_bytes_in(data, parity));
        Ok(())
    }

    /// Corrects at most `max_errors` bits of data and parity, and returns how many changed. Filler
    /// bits are ignored and left as they are.
    ///
    /// # Errors
    /// Too many errors, too much data, or parity of the wrong length.
    pub fn correct_bytes(
        &self,
        data: &mut [u8],
        parity: &mut [u8],
        max_errors: usize,
    ) -> Result<usize, Error> {
        self.check_data(data.len(), 8)?;
        check::parity_len(parity.len(), self.parity_bytes)?;
        sized!(self.correct_bytes_in(data, parity, max_errors))
    }

    /// Encodes a word of any length up to n in place: its last n - k bits become the parity.
    ///
    /// # Errors
    /// A word shorter than the parity, or longer than n.
    pub fn encode_bits(&self, word: &mut BitSlice<u8, Msb0>) -> Result<(), Error> {
        let k = self.data_len(word)?;
        sized!(self.encode_bits_in(word, k));
        Ok(())
    }

    /// Corrects at most `max_errors` bits of a word of any length up to n.
    ///
    /// # Errors
    /// Too many errors, or a length as for [`encode_bits`](Self::encode_bits).
    pub fn correct_bits(
        &self,
        word: &mut BitSlice<u8, Msb0>,
        max_errors: usize,
    ) -> Result<usize, Error> {
        let k = self.data_len(word)?;
        sized!(self.correct_bits_in(word, k, max_errors))
    }

    fn data_len(&self, word: &Bits) -> Result<usize, Error> {
        let short = Error::ParityLength { expected: self.degree(), actual: word.len() };
        let k = word.len().checked_sub(self.degree()).ok_or(short)?;
        self.check_data(k, 1).map(|()| k)
    }

    /// Swaps between stored bytes and the order of powers, within each byte of a word.
    #[inline]
    fn reflect(&self, word: u64) -> u64 {
        if self.reflected { word.reverse_bits().swap_bytes() } else { word }
    }

    #[inline]
    fn parity_of_bytes<const W: usize>(&self, data: &[u8]) -> [u64; W] {
        #[cfg(feature = "alloc")]
        if let Some(kernels) = self
            .kernels
            .as_ref()
            .filter(|k| k.mask.as_ref().is_none_or(|mask| mask.0 == data.len()))
        {
            let mut parity = [if self.inverted { u64::MAX } else { 0 }; W];
            kernels.divider.remainder(data, &mut parity[..self.words()]);
            if let Some((_, mask)) = &kernels.mask {
                parity.iter_mut().zip(mask).for_each(|(word, mask)| *word ^= mask);
            }
            return parity;
        }
        self.parity_of(data.iter().map(|&byte| self.reflect(byte.into()) as u8), 8 * data.len())
    }

    #[inline(never)]
    fn encode_bytes_in<const W: usize>(&self, data: &[u8], parity: &mut [u8]) {
        let words = self.parity_of_bytes::<W>(data).map(|word| self.reflect(word).to_be_bytes());
        parity.copy_from_slice(&words.as_flattened()[..parity.len()]);
    }

    #[inline(never)]
    fn correct_bytes_in<const W: usize>(
        &self,
        data: &mut [u8],
        parity: &mut [u8],
        max_errors: usize,
    ) -> Result<usize, Error> {
        let mut received = [[0; 8]; W];
        received.as_flattened_mut()[..parity.len()].copy_from_slice(parity);
        let mut difference = self.parity_of_bytes::<W>(data);
        if self.subtract(
            &mut difference,
            received.iter().map(|&bytes| self.reflect(u64::from_be_bytes(bytes))),
        ) {
            return Ok(0);
        }
        let len = data.len();
        self.flip_errors(&difference, 8 * len + self.degree(), max_errors, &mut |at| {
            let byte = data.get_mut(at / 8).unwrap_or_else(|| &mut parity[at / 8 - len]);
            *byte ^= if self.reflected { 1 << (at % 8) } else { 0x80 >> (at % 8) };
        })
    }

    fn parity_of_bits<const W: usize>(&self, data: &Bits) -> [u64; W] {
        self.parity_of(data.rchunks(8).rev().map(BitField::load_be), data.len())
    }

    #[inline(never)]
    fn encode_bits_in<const W: usize>(&self, word: &mut Bits, k: usize) {
        let parity = self.parity_of_bits::<W>(&word[..k]);
        word[k..]
            .chunks_mut(64)
            .zip(parity)
            .for_each(|(bits, word)| bits.store_be(word >> (64 - bits.len())));
    }

    #[inline(never)]
    fn correct_bits_in<const W: usize>(
        &self,
        word: &mut Bits,
        k: usize,
        max_errors: usize,
    ) -> Result<usize, Error> {
        let mut difference = self.parity_of_bits::<W>(&word[..k]);
        if self.subtract(
            &mut difference,
            word[k..].chunks(64).map(|bits| bits.load_be::<u64>() << (64 - bits.len())),
        ) {
            return Ok(0);
        }
        self.flip_errors(&difference, word.len(), max_errors, &mut |at| {
            let bit = word[at];
            word.set(at, !bit);
        })
    }
}
