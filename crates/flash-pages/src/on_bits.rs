//! The traits of `block-code`, on the bits of a raw page.

use alloc::{vec, vec::Vec};

use block_code::internal::{packed, unpacked};
use block_code::{Code, CorrectErasures, Detect, Encode, Error, changes, check};

use crate::Layout;
use crate::layout::{Word, distance};
use crate::pieces::{gather, reorder, scatter};
use crate::placement::Step;

impl Layout {
    /// Corrects a step in which the bits of `erased` are unknown. Filled with zeros or with ones, at
    /// most half of them are wrong. Both pages are in the code's order.
    fn restore_step(
        &self,
        step: &Step,
        page: &mut [u8],
        erased: &[u8],
        cap: usize,
    ) -> Result<(), Error> {
        let mut received = Word::new();
        self.read_step(step, page, &mut received);
        let mut unknown = vec![0; received.len()];
        gather(&step.message, erased, &mut unknown);
        gather(&step.ecc, erased, &mut unknown);
        let erasures = unknown.iter().map(|byte| byte.count_ones() as usize).sum();
        let radius = check::radius(self.d(), erasures, cap)?;
        let filled = |word: &[u8], filling: u8| -> Vec<u8> {
            word.iter()
                .zip(&unknown)
                .map(|(byte, unknown)| byte & !unknown | filling & unknown)
                .collect()
        };
        let attempt = |filling: u8| {
            let mut word = filled(&received, filling);
            let cap = if erasures == 0 { cap } else { usize::MAX };
            self.correct_step(step, &mut word, cap).ok()?;
            (erasures == 0 || distance(&filled(&word, 0), &filled(&received, 0)) <= radius)
                .then_some(word)
        };
        let word = attempt(0).or_else(|| attempt(0xff)).ok_or(Error::Uncorrectable)?;
        scatter(&step.message, &word, page);
        scatter(&step.ecc, &word, page);
        Ok(())
    }
}

impl Code for Layout {
    type Symbol = u8;

    fn n(&self) -> usize {
        8 * self.raw_bytes()
    }

    fn k(&self) -> usize {
        8 * self.page_bytes()
    }

    fn d(&self) -> usize {
        self.code.d()
    }

    fn q(&self) -> u32 {
        2
    }
}

impl Encode for Layout {
    fn encode(&self, word: &mut [u8]) -> Result<(), Error> {
        check::word_len(word.len(), self.n())?;
        check::symbols(&word[..self.k()], 2)?;
        let mut raw = vec![0xff; self.raw_bytes()];
        self.encode_page(&packed(&word[..self.k()]), &mut raw)?;
        word.copy_from_slice(&unpacked(&raw));
        Ok(())
    }

    fn extract_message(&self, word: &[u8], message: &mut [u8]) -> Result<(), Error> {
        check::word_len(word.len(), self.n())?;
        check::message_len(message.len(), self.k())?;
        let mut data = vec![0; self.page_bytes()];
        self.read_data(&packed(word), &mut data)?;
        message.copy_from_slice(&unpacked(&data));
        Ok(())
    }

    fn starts_with_message(&self) -> bool {
        self.placement.data.iter().all(|piece| piece.raw == piece.own)
    }
}

/// Erased steps count as valid.
impl Detect for Layout {
    fn is_codeword(&self, word: &[u8]) -> Result<bool, Error> {
        check::received(word, self.n(), 2, &[])?;
        Ok(self.correct_page(&mut packed(word), 0)?.failed_steps == 0)
    }
}

block_code::correct_without_erasures!([] Layout);

impl CorrectErasures for Layout {
    fn correct_with_erasures_capped(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        check::received(word, self.n(), 2, erasures)?;
        let mut page = packed(word);
        let mut erased = vec![0; page.len()];
        erasures.iter().for_each(|&at| erased[at / 8] |= 0x80 >> (at % 8));
        reorder(self.swap, &mut page);
        reorder(self.swap, &mut erased);
        for step in &self.placement.steps {
            self.restore_step(step, &mut page, &erased, max_errors)?;
        }
        reorder(self.swap, &mut page);
        let received = word.to_vec();
        word.copy_from_slice(&unpacked(&page));
        Ok(changes(&received, word).count())
    }
}
