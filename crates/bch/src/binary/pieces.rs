//! Encoding and decoding in parts, for callers that never hold a whole word, or whose hardware has
//! done some of the work.

use block_code::{Code, Error, check};
use gf_core::Field;

use super::bytes::{stored_bit, stored_word};
use super::{BinaryBch, MAX_WORDS, with_zeros};

/// The most data that is copied at a time.
const PIECE_LEN: usize = 256;

impl BinaryBch {
    /// Goes on from the parity of some data to that of the same with `data` after it. The parity of
    /// no data is zeros, or ones if the code is inverted. A word with more than k / 8 bytes in all
    /// cannot be corrected.
    ///
    /// ```
    /// let code = bch::standards::linux(13, 4)?.build()?;
    /// let (mut whole, mut in_pieces) = ([0; 7], [0; 7]);
    /// code.encode_bytes(b"one and two", &mut whole)?;
    /// code.encode_more_bytes(b"one", &mut in_pieces)?;
    /// code.encode_more_bytes(b" and two", &mut in_pieces)?;
    /// assert_eq!(in_pieces, whole);
    /// # Ok::<(), bch::Error>(())
    /// ```
    ///
    /// # Errors
    /// Parity that is not [`parity_bytes`](Self::parity_bytes) long.
    #[inline]
    pub fn encode_more_bytes(&self, data: &[u8], parity: &mut [u8]) -> Result<(), Error> {
        check::parity_len(parity.len(), self.parity_bytes)?;
        let order = self.bit_order();
        let empty = order.mask() as u8;
        if data.len() <= self.k / 8 && parity.iter().all(|&byte| byte == empty) {
            self.write_parity(data, parity);
            return Ok(());
        }
        with_zeros::<u8, { PIECE_LEN + 8 * MAX_WORDS }, ()>(PIECE_LEN + 8 * MAX_WORDS, |sum| {
            for piece in data.chunks((self.k / 8).clamp(1, PIECE_LEN)) {
                // The remainder so far lines up with the start of the piece, and may reach past its end.
                sum[..piece.len()].copy_from_slice(piece);
                sum[piece.len()..][..parity.len()].fill(0);
                parity.iter().zip(&mut *sum).for_each(|(byte, slot)| *slot ^= byte ^ empty);
                for (index, mask) in
                    (self.parity_len()..8 * parity.len()).map(|filler| stored_bit(order, filler))
                {
                    sum[index] ^= (parity[index] ^ empty) & mask;
                }
                self.write_parity(&sum[..piece.len()], parity);
                parity
                    .iter_mut()
                    .zip(&sum[piece.len()..])
                    .for_each(|(byte, beyond)| *byte ^= beyond);
            }
        });
        Ok(())
    }

    /// The bits in a word with so many bytes of data.
    #[inline]
    fn word_bits(&self, data_len: usize) -> Result<usize, Error> {
        match data_len <= self.k / 8 {
            true => Ok(8 * data_len + self.parity_len()),
            false => Err(Error::MessageTooLong { limit: self.k / 8, actual: data_len }),
        }
    }

    /// Lends `work` a difference of two parities as a remainder, and whether it is other than zero.
    #[inline(always)]
    fn with_difference<R>(
        &self,
        difference: &[u8],
        work: impl FnOnce(&[u64], bool) -> R,
    ) -> Result<R, Error> {
        check::parity_len(difference.len(), self.parity_bytes)?;
        Ok(self.with_remainder(|remainder| {
            let words = (0..remainder.len())
                .map(|index| self.bit_order().reflect(stored_word(difference, index)));
            let differs = self.differs(remainder, words);
            work(remainder, differs)
        }))
    }

    /// Tells `report` of the errors that a difference names, if it is other than zero.
    #[inline(always)]
    fn report_errors(
        &self,
        difference: Option<&[u64]>,
        len: usize,
        max_errors: usize,
        report: &mut dyn FnMut(usize, u8),
    ) -> Result<usize, Error> {
        let Some(difference) = difference else { return Ok(0) };
        self.flip_errors(difference, len, max_errors, |position| {
            let (index, mask) = stored_bit(self.bit_order(), position);
            report(index, mask);
        })
    }

    /// As [`correct_bytes_and_report`](Self::correct_bytes_and_report), but changes nothing.
    ///
    /// # Errors
    /// As there.
    #[inline]
    pub fn locate_bytes(
        &self,
        data: &[u8],
        parity: &[u8],
        max_errors: usize,
        report: &mut dyn FnMut(usize, u8),
    ) -> Result<usize, Error> {
        self.check_bytes(data, parity)?;
        let len = 8 * data.len() + self.parity_len();
        self.with_remainder(
            #[inline(always)]
            |remainder| {
                let differs = self.has_wrong_parity(data, parity, remainder);
                self.report_errors(differs.then_some(remainder), len, max_errors, report)
            },
        )
    }

    /// The same for a word with `data_len` bytes of data, from the XOR of its received parity and
    /// that of its received data.
    ///
    /// # Errors
    /// Too many errors, too much data, or a difference that is not as long as the parity.
    #[inline]
    pub fn locate_by_difference(
        &self,
        difference: &[u8],
        data_len: usize,
        max_errors: usize,
        report: &mut dyn FnMut(usize, u8),
    ) -> Result<usize, Error> {
        let len = self.word_bits(data_len)?;
        self.with_difference(difference, |remainder, differs| {
            self.report_errors(differs.then_some(remainder), len, max_errors, report)
        })?
    }

    /// Writes the 2t syndromes of such a difference: the word's values at α, α², and so on.
    ///
    /// # Errors
    /// A wrong length.
    #[inline]
    pub fn syndromes_of_difference(
        &self,
        difference: &[u8],
        syndromes: &mut [u16],
    ) -> Result<(), Error> {
        check::in_range("the number of syndromes", syndromes.len(), 2 * self.t(), 2 * self.t())?;
        self.with_difference(difference, |remainder, _| {
            syndromes.fill(0);
            self.inline.add_syndromes(remainder, syndromes);
        })
    }

    /// As [`locate_by_difference`](Self::locate_by_difference), from the 2t syndromes. Those at even
    /// powers of α follow from the others, and are not read.
    ///
    /// # Errors
    /// Too many errors, too much data, or syndromes that are too few, too many or outside the field.
    #[inline]
    pub fn locate_by_syndromes(
        &self,
        syndromes: &[u16],
        data_len: usize,
        max_errors: usize,
        report: &mut dyn FnMut(usize, u8),
    ) -> Result<usize, Error> {
        let len = self.word_bits(data_len)?;
        check::in_range("the number of syndromes", syndromes.len(), 2 * self.t(), 2 * self.t())?;
        let odd = syndromes
            .iter()
            .enumerate()
            .map(|(at, &syndrome)| if at % 2 == 0 { syndrome } else { 0 });
        check::unerased_symbols(odd, self.root_field().q(), &[])?;
        let fill = |own: &mut [u16]| {
            own.copy_from_slice(syndromes);
            self.inline.fill_even_syndromes(own);
        };
        let mut tell = |locations: &[u16]| {
            let bits = locations
                .iter()
                .map(|&location| stored_bit(self.bit_order(), len - 1 - usize::from(location)));
            bits.for_each(|(index, mask)| report(index, mask));
        };
        self.inline.locate_by(&fill, len, max_errors, &mut tell).ok_or(Error::Uncorrectable)
    }
}
