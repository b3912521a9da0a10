//! Words as stored bytes.

use core::hint::select_unpredictable;

use block_code::{Code, Error, check};
use gf_simd::arch::{read_short, write_short};
use gf_simd::division::shift_register::BitOrder;

use super::BinaryBch;

/// Eight bytes of parity, the first highest.
#[inline(always)]
pub(super) fn stored_word(parity: &[u8], index: usize) -> u64 {
    (read_short(&parity[8 * index..parity.len().min(8 * index + 8)]) as u64).swap_bytes()
}

/// The byte that holds a position of the word, and the bit's mask in it.
#[inline(always)]
pub(super) fn stored_bit(order: BitOrder, position: usize) -> (usize, u8) {
    (position / 8, if order.reflected { 1 << (position % 8) } else { 0x80 >> (position % 8) })
}

impl BinaryBch {
    #[inline]
    pub(super) fn check_bytes(&self, data: &[u8], parity: &[u8]) -> Result<(), Error> {
        if data.len() > self.k / 8 {
            return Err(Error::MessageTooLong { limit: self.k / 8, actual: data.len() });
        }
        check::parity_len(parity.len(), self.parity_bytes)
    }

    /// Computes the parity of up to k / 8 bytes. Filler bits are zeros, or ones if the code is inverted.
    ///
    /// # Errors
    /// Too much data, or parity that is not [`parity_bytes`](Self::parity_bytes) long.
    #[doc(alias = "encode_bch")]
    #[doc(alias = "bch_encode")]
    pub fn encode_bytes(&self, data: &[u8], parity: &mut [u8]) -> Result<(), Error> {
        self.check_bytes(data, parity)?;
        self.write_parity(data, parity);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn write_parity(&self, data: &[u8], parity: &mut [u8]) {
        self.with_remainder(
            #[inline(always)]
            move |remainder| {
                self.divide(data, remainder);
                let stored = |index: usize| -> u64 {
                    self.bit_order().convert(remainder.get(index).copied().unwrap_or(0))
                };
                let (whole, rest) = parity.as_chunks_mut::<8>();
                for (index, bytes) in whole.iter_mut().enumerate() {
                    *bytes = stored(index).to_be_bytes();
                }
                write_short(stored(whole.len()).swap_bytes().into(), rest);
            },
        );
    }

    /// Corrects at most `max_errors` bits of data and parity, and returns how many changed. Filler
    /// bits are ignored and left as they are.
    ///
    /// # Errors
    /// Too many errors, too much data, or parity of the wrong length.
    #[doc(alias = "decode")]
    #[doc(alias = "decode_bch")]
    #[doc(alias = "bch_decode")]
    pub fn correct_bytes(
        &self,
        data: &mut [u8],
        parity: &mut [u8],
        max_errors: usize,
    ) -> Result<usize, Error> {
        self.flip_bytes(data, parity, max_errors, |_, _| ())
    }

    /// As [`correct_bytes`](Self::correct_bytes), and tells `report` of each bit that it flips: the
    /// byte, counted through the data and then the parity, and the bit's mask in it.
    ///
    /// # Errors
    /// As there. Nothing is reported then.
    ///
    /// ```
    /// let code = bch::standards::linux(8, 2)?.build()?;
    /// let mut flips = Vec::new();
    /// code.correct_bytes_and_report(&mut [0, 0, 0x10], &mut [0, 0], 2, &mut |byte, mask| flips.push((byte, mask)))?;
    /// assert_eq!(flips, [(2, 0x10)]);
    /// # Ok::<(), bch::Error>(())
    /// ```
    #[inline]
    pub fn correct_bytes_and_report(
        &self,
        data: &mut [u8],
        parity: &mut [u8],
        max_errors: usize,
        report: &mut dyn FnMut(usize, u8),
    ) -> Result<usize, Error> {
        self.flip_bytes(data, parity, max_errors, report)
    }

    /// Sets `difference` from a received word, and says whether there is any.
    #[inline(always)]
    pub(super) fn has_wrong_parity(
        &self,
        data: &[u8],
        parity: &[u8],
        difference: &mut [u64],
    ) -> bool {
        self.divide(data, difference);
        let received =
            (0..difference.len()).map(|index| self.bit_order().convert(stored_word(parity, index)));
        self.differs(difference, received)
    }

    #[inline(always)]
    fn flip_bytes(
        &self,
        data: &mut [u8],
        parity: &mut [u8],
        max_errors: usize,
        mut report: impl FnMut(usize, u8),
    ) -> Result<usize, Error> {
        self.check_bytes(data, parity)?;
        let order = self.bit_order();
        self.with_remainder(
            #[inline(always)]
            move |remainder| {
                if !self.has_wrong_parity(data, parity, remainder) {
                    return Ok(0);
                }
                self.flip_errors(
                    remainder,
                    8 * data.len() + self.parity_len(),
                    max_errors,
                    move |position| {
                        let (index, mask) = stored_bit(order, position);
                        // In a short word, an error is as likely in one part as in the other.
                        let (in_parity, is_in_data) = index.overflowing_sub(data.len());
                        let part: &mut [u8] =
                            select_unpredictable(is_in_data, &mut *data, &mut *parity);
                        part[select_unpredictable(is_in_data, index, in_parity)] ^= mask;
                        report(index, mask);
                    },
                )
            },
        )
    }
}
