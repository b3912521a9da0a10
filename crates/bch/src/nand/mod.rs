//! Pages as they come off a NAND chip: the data, then a spare area that holds the ECC of each step.
//!
//! ```
//! use bch::{nand::PageLayout, standards};
//!
//! let layout = PageLayout::new(standards::linux_nand(512, 4)?.build()?, 2048, 64)?;
//! let mut raw = [0xff; 2048 + 64];
//! raw[..5].copy_from_slice(b"UBI#\x01");
//! layout.encode_page(&mut raw)?;
//! raw[1] ^= 0x04;
//! assert_eq!(layout.correct_page(&mut raw, usize::MAX)?.corrected_bits, 1);
//! # Ok::<(), bch::Error>(())
//! ```

#[cfg(feature = "alloc")]
mod bits;

use core::ops::Range;

use block_code::check::{self, in_range};
use block_code::{Code, Error};

use crate::{BinaryBch, BuildError};

/// The most bytes in a page, and in its spare area.
pub const MAX_PAGE_BYTES: usize = 64 << 10;

/// What [`PageLayout::correct_page`] found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PageReport {
    /// The bits that changed, in data and ECC.
    pub corrected_bits: usize,
    /// The most of those in one step. Near t, the page is wearing out.
    pub worst_step_bits: usize,
    /// The steps with too many errors, which stay as they were.
    pub failed_steps: usize,
    /// Those of them whose ECC is blank, as when a page was written raw.
    pub steps_without_ecc: usize,
    /// Whether every step is all ones, once corrected.
    pub is_erased: bool,
    /// Whether the spare area has the mark of a bad block: zeros in its first byte, or its sixth
    /// for pages of up to 512 bytes, unless ECC lies there.
    pub is_marked_bad: bool,
}

/// Where the steps of a page and their ECC lie. Its methods need no heap.
///
/// With `alloc` it is also a code on the bits of a raw page, as `ByteLayout` is. The spare bytes that
/// hold no ECC are then filler: encoding sets them to ones, and correcting leaves them alone.
#[derive(Clone, Debug)]
pub struct PageLayout {
    code: BinaryBch,
    page_bytes: usize,
    spare_bytes: usize,
    /// Where the first ECC is in the spare area, and how far apart they start.
    offset: usize,
    stride: usize,
}

/// Whether all but at most `flips` bits are ones.
#[inline]
fn is_blank(parts: [&[u8]; 2], flips: usize) -> bool {
    let spend = |left: usize, byte: &u8| left.checked_sub(byte.count_zeros() as usize);
    parts.into_iter().flatten().try_fold(flips, spend).is_some()
}

impl PageLayout {
    /// A page whose steps each have the code's k bits. Their ECC lie end to end at the end of the
    /// spare area, where Linux puts them.
    ///
    /// # Errors
    /// A page that is no whole number of steps, a spare area too small for their ECC, or either
    /// above [`MAX_PAGE_BYTES`].
    pub fn new(code: BinaryBch, page_bytes: usize, spare_bytes: usize) -> Result<Self, BuildError> {
        let step: usize = in_range("the bytes in a step", code.k() / 8, 1, MAX_PAGE_BYTES)?;
        in_range("the bytes in a page", page_bytes, step, MAX_PAGE_BYTES)?;
        if !page_bytes.is_multiple_of(step) {
            return Err(BuildError::PartialStep { page_bytes, step_bytes: step });
        }
        let stride: usize = code.parity_bytes();
        let all_ecc: usize = page_bytes / step * stride;
        in_range("the bytes in the spare area", spare_bytes, all_ecc, MAX_PAGE_BYTES)?;
        Ok(Self { code, page_bytes, spare_bytes, offset: spare_bytes - all_ecc, stride })
    }

    /// Puts the first ECC at `offset` in the spare area, and each next one `stride` bytes further.
    ///
    /// # Errors
    /// ECC that would overlap, or reach past the spare area.
    pub fn with_ecc_at(self, offset: usize, stride: usize) -> Result<Self, BuildError> {
        let ecc_bytes: usize = self.code.parity_bytes();
        let room: usize = self.spare_bytes - ecc_bytes;
        let gaps: usize = self.steps() - 1;
        in_range(
            "the stride",
            stride,
            ecc_bytes,
            room.checked_div(gaps).unwrap_or(MAX_PAGE_BYTES),
        )?;
        in_range("the offset", offset, 0, room - gaps * stride)?;
        Ok(Self { offset, stride, ..self })
    }

    /// The code of each step.
    pub fn code(&self) -> &BinaryBch {
        &self.code
    }

    /// The bytes of data in a page.
    pub fn page_bytes(&self) -> usize {
        self.page_bytes
    }

    /// The bytes of a page with its spare area.
    pub fn raw_bytes(&self) -> usize {
        self.page_bytes + self.spare_bytes
    }

    /// The steps in a page.
    #[inline]
    pub fn steps(&self) -> usize {
        self.page_bytes / (self.code.k() / 8)
    }

    /// The bytes of each step in the page, and those of its ECC in the spare area.
    fn places(&self) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
        let step_bytes: usize = self.code.k() / 8;
        (0..self.steps()).map(move |step| {
            let ecc: usize = self.offset + step * self.stride;
            (step * step_bytes..(step + 1) * step_bytes, ecc..ecc + self.code.parity_bytes())
        })
    }

    /// Writes the ECC of a raw page. The rest of the spare area stays as it is.
    ///
    /// # Errors
    /// A wrong length.
    #[inline]
    pub fn encode_page(&self, raw: &mut [u8]) -> Result<(), Error> {
        check::word_len(raw.len(), self.raw_bytes())?;
        let (page, spare) = raw.split_at_mut(self.page_bytes);
        self.places()
            .try_for_each(|(data, ecc)| self.code.encode_bytes(&page[data], &mut spare[ecc]))
    }

    /// An erased step was never encoded. It is valid only in an inverted code, and in others would
    /// fail, or be miscorrected.
    #[inline]
    fn correct_step(&self, data: &mut [u8], ecc: &mut [u8], cap: usize) -> Result<usize, Error> {
        let is_erased: bool =
            !self.code.bit_order().inverted && is_blank([data, ecc], cap.min(self.code.t()));
        if !is_erased {
            return self.code.correct_bytes(data, ecc, cap);
        }
        self.code.correct_bytes(data, ecc, 0).or_else(|_| {
            let bytes = data.iter_mut().chain(ecc);
            Ok(bytes.map(|byte| core::mem::replace(byte, 0xff).count_zeros() as usize).sum())
        })
    }

    #[inline]
    fn is_marked_bad(&self, spare: &[u8]) -> bool {
        let place: usize = if self.page_bytes <= 512 { 5 } else { 0 };
        // One zero is more likely a flipped bit.
        spare.get(place).is_some_and(|mark| mark.count_zeros() > 1)
            && !self.places().any(|(_, ecc)| ecc.contains(&place))
    }

    /// Corrects every step that can be, with at most `max_errors` errors in each. Erased steps
    /// with flipped bits become all ones again.
    ///
    /// # Errors
    /// A wrong length. Steps that fail are counted in the report.
    #[inline]
    pub fn correct_page(&self, raw: &mut [u8], max_errors: usize) -> Result<PageReport, Error> {
        check::word_len(raw.len(), self.raw_bytes())?;
        let (page, spare) = raw.split_at_mut(self.page_bytes);
        let is_marked_bad: bool = self.is_marked_bad(spare);
        let mut report = PageReport { is_erased: true, is_marked_bad, ..PageReport::default() };
        for (data, ecc) in self.places() {
            let data: &mut [u8] = &mut page[data];
            let ecc: &mut [u8] = &mut spare[ecc];
            let has_blank_ecc = |ecc: &[u8]| is_blank([&[], ecc], self.code.t());
            match self.correct_step(data, ecc, max_errors) {
                Ok(bits) => {
                    report.corrected_bits += bits;
                    report.worst_step_bits = report.worst_step_bits.max(bits);
                    report.is_erased =
                        report.is_erased && has_blank_ecc(ecc) && is_blank([data, &[]], 0);
                }
                Err(_) => {
                    report.failed_steps += 1;
                    report.steps_without_ecc += usize::from(has_blank_ecc(ecc));
                    report.is_erased = false;
                }
            }
        }
        Ok(report)
    }
}
