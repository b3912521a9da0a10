//! The traits of `block-code`, on the bits of a raw page.

use alloc::vec::Vec;
use core::ops::Range;

use block_code::internal::{packed, unpacked};
use block_code::{Code, CorrectErasures, Detect, Encode, Error, changes, check};

use super::PageLayout;
use crate::ByteLayout;

impl PageLayout {
    /// Corrects the steps that have erasures, which only the decoder on bits takes.
    #[inline]
    fn correct_erased_steps(
        &self,
        page: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<(), Error> {
        let step_code = ByteLayout::new(self.code.clone())?;
        let bits =
            |bytes: Range<usize>, start: usize| 8 * (start + bytes.start)..8 * (start + bytes.end);
        let mut is_erased: Vec<bool> = alloc::vec![false; page.len()];
        erasures.iter().for_each(|&at| is_erased[at] = true);
        for (data, ecc) in self.places() {
            let positions: Vec<usize> = bits(data, 0).chain(bits(ecc, self.page_bytes)).collect();
            let erased: Vec<usize> =
                (0..positions.len()).filter(|&at| is_erased[positions[at]]).collect();
            if !erased.is_empty() {
                let mut word: Vec<u8> = positions.iter().map(|&at| page[at]).collect();
                step_code.correct_with_erasures_capped(&mut word, &erased, max_errors)?;
                positions.iter().zip(word).for_each(|(&at, bit)| page[at] = bit);
            }
        }
        Ok(())
    }
}

impl Code for PageLayout {
    type Symbol = u8;

    fn n(&self) -> usize {
        8 * self.raw_bytes()
    }
    fn k(&self) -> usize {
        8 * self.page_bytes
    }
    #[inline]
    fn d(&self) -> usize {
        self.code.d()
    }
    fn q(&self) -> u32 {
        2
    }
}

impl Encode for PageLayout {
    #[inline]
    fn encode(&self, word: &mut [u8]) -> Result<(), Error> {
        check::word_len(word.len(), self.n())?;
        check::symbols(&word[..self.k()], 2)?;
        let mut raw: Vec<u8> = packed(&word[..self.k()]);
        raw.resize(self.raw_bytes(), 0xff);
        self.encode_page(&mut raw)?;
        word.copy_from_slice(&unpacked(&raw));
        Ok(())
    }
}

/// Erased steps count as valid.
impl Detect for PageLayout {
    #[inline]
    fn is_codeword(&self, word: &[u8]) -> Result<bool, Error> {
        check::received(word, self.n(), 2, &[])?;
        Ok(self.correct_page(&mut packed(word), 0)?.failed_steps == 0)
    }
}

block_code::correct_without_erasures!([] PageLayout);

/// A cap on errors applies to each step.
impl CorrectErasures for PageLayout {
    #[inline]
    fn correct_with_erasures_capped(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        check::received(word, self.n(), 2, erasures)?;
        let mut page: Vec<u8> = word.to_vec();
        if !erasures.is_empty() {
            self.correct_erased_steps(&mut page, erasures, max_errors)?;
        }
        let mut raw: Vec<u8> = packed(&page);
        if self.correct_page(&mut raw, max_errors)?.failed_steps > 0 {
            return Err(Error::Uncorrectable);
        }
        let corrected: Vec<u8> = unpacked(&raw);
        let changed: usize = changes(word, &corrected).count();
        word.copy_from_slice(&corrected);
        Ok(changed)
    }
}
