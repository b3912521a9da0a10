//! Encoding and correcting whole pages.

use alloc::{vec, vec::Vec};

use bch::BinaryBch;
use block_code::check::{self, in_range};
use block_code::{Error, Swap};
use smallvec::SmallVec;

use crate::pieces::{Piece, gather, reorder, scatter};
use crate::placement::{Placement, Step};
use crate::step_code::StepCode;
use crate::{BuildError, Builder, Ecc, MAX_PAGE_BYTES, PageReport};

/// Room for the word of a step.
pub(crate) type Word = SmallVec<[u8; 2304]>;

/// Where the data and the ECC of a page lie, with their code. From [`Builder`].
///
/// It is also a code of `block-code` on the bits of a raw page, each byte highest bit first. The bytes
/// that hold neither data nor ECC are then ones, and a cap on errors applies to each step.
#[derive(Clone, Debug)]
pub struct Layout {
    page: usize,
    spare: usize,
    pub(crate) placement: Placement,
    pub(crate) code: StepCode,
    pub(crate) swap: Option<Swap>,
    ecc_bits: usize,
    /// In the code's order of bits, and as long as an ECC.
    xor: Vec<u8>,
    /// The byte that the zeros of the code make: all ones where it is complemented.
    zeros: u8,
    pad: Option<u8>,
    /// Where the bad-block mark is, unless data or ECC lies there.
    mark: Option<usize>,
}

impl Builder {
    /// Builds the layout.
    ///
    /// # Errors
    /// Settings that are missing, out of range or at odds, or a spare area too small for them. The
    /// page and the spare area may each have [`MAX_PAGE_BYTES`].
    pub fn build(mut self) -> Result<Layout, BuildError> {
        in_range("the bytes in a page", self.page, 1, MAX_PAGE_BYTES)?;
        in_range("the bytes in the spare area", self.spare, 1, MAX_PAGE_BYTES)?;
        in_range("step", self.step.unwrap_or(2), 2, 8191)?;
        self.fill_code_defaults();
        let is_hamming = matches!(self.ecc, Some(Ecc::Hamming | Ecc::SmartMedia));
        let step = self.step.unwrap_or(if is_hamming { 256 } else { 512 });
        let ecc_bits = self.ecc_bits(step)?;
        let ecc_bytes = ecc_bits.div_ceil(8);
        self.fill_place_defaults(step, ecc_bytes);
        let placement = self.place(step, ecc_bits)?;
        let longest = placement.steps.iter().map(|step| step.message_bytes).max().unwrap_or(0);
        let code = self.step_code(step, longest)?;

        let swap = self.swap.flatten();
        in_range("the bytes of xor", self.xor.len(), 0, ecc_bytes)?;
        let mut xor = [vec![0; ecc_bytes - self.xor.len()], self.xor].concat();
        reorder(swap, &mut xor);

        let mark = self.page + if self.page <= 512 { 5 } else { 0 };
        let mut taken = placement.steps.iter().flat_map(|step| &step.ecc).chain(&placement.data);
        let is_taken = taken.any(|piece| piece.cut(8 * mark..8 * mark + 8)[1].len > 0);
        Ok(Layout {
            mark: (!is_taken && mark < self.page + self.spare).then_some(mark),
            page: self.page,
            spare: self.spare,
            zeros: if self.masked == Some(false) { 0 } else { 0xff },
            pad: self.pad,
            placement,
            code,
            swap,
            ecc_bits,
            xor,
        })
    }
}

/// The zeros among some bytes, unless there are more than `most`.
fn few_zeros(bytes: &[u8], most: usize) -> Option<usize> {
    let add = |count: usize, part: &[u8]| match part.iter().fold(0xff, |all, byte| all & byte) {
        0xff => Some(count),
        _ => {
            let zeros = part.iter().map(|byte| byte.count_zeros() as usize).sum::<usize>();
            Some(count + zeros).filter(|&count| count <= most)
        }
    };
    let (first, rest) = bytes.split_at(bytes.len().min(8));
    rest.chunks(64).try_fold(add(0, first)?, add)
}

/// The bits in which two words differ.
pub(crate) fn distance(word: &[u8], other: &[u8]) -> usize {
    let differing = word.chunks(32).zip(other.chunks(32)).filter(|(part, other)| part != other);
    let bytes = differing.flat_map(|(part, other)| part.iter().zip(other));
    bytes.map(|(byte, other)| (byte ^ other).count_ones() as usize).sum()
}

impl Layout {
    /// The bytes of data in a page.
    pub fn page_bytes(&self) -> usize {
        self.page
    }

    /// The bytes of a page with its spare area.
    pub fn raw_bytes(&self) -> usize {
        self.page + self.spare
    }

    /// The steps in a page, each with an ECC of its own.
    pub fn steps(&self) -> usize {
        self.placement.steps.len()
    }

    /// The bits in each ECC, without filler.
    pub fn ecc_bits(&self) -> usize {
        self.ecc_bits
    }

    /// The bit of the raw page at which the first ECC begins.
    pub fn ecc_start(&self) -> usize {
        self.placement.steps[0].ecc[0].raw
    }

    /// The code of each step if it is a BCH code. It takes each byte after the swap.
    pub fn bch(&self) -> Option<&BinaryBch> {
        if let StepCode::Bch(code) = &self.code { Some(code) } else { None }
    }

    /// Whether a raw page has zeros in its bad-block mark: the first byte of the spare area, or the
    /// sixth for pages of up to 512 bytes. A layout with data or ECC there has no mark.
    pub fn is_marked_bad(&self, raw: &[u8]) -> bool {
        // One zero is more likely a flipped bit.
        self.mark.and_then(|at| raw.get(at)).is_some_and(|mark| mark.count_zeros() > 1)
    }

    /// Copies a step out of a page that is in the code's order. Bits that are not stored are ones.
    pub(crate) fn read_step(&self, step: &Step, page: &[u8], word: &mut Word) {
        word.resize(step.message_bytes + self.xor.len(), 0);
        word[0] = 0xff;
        word[step.message_bytes..].fill(0xff);
        gather(&step.message, page, word);
        gather(&step.ecc, page, word);
    }

    /// Changes between a word as it is stored and as the code has it.
    fn toggle(&self, step: &Step, word: &mut [u8]) {
        word[0] ^= !self.zeros & !(0xff >> step.lead);
        word[step.message_bytes..]
            .iter_mut()
            .zip(&self.xor)
            .for_each(|(byte, added)| *byte ^= added);
    }

    /// Returns whether the word changed. After an error it may hold anything.
    pub(crate) fn decode_step(
        &self,
        step: &Step,
        word: &mut [u8],
        cap: usize,
    ) -> Result<bool, Error> {
        self.toggle(step, word);
        let (message, ecc) = word.split_at_mut(step.message_bytes);
        let outcome = self.code.correct(message, ecc, cap);
        self.toggle(step, word);
        let has_changed_lead = (word[0].leading_ones() as usize) < step.lead;
        if has_changed_lead { Err(Error::Uncorrectable) } else { outcome }
    }

    /// An erased step was never encoded. Unless the code is complemented it is no codeword, and
    /// would fail or be miscorrected.
    pub(crate) fn correct_step(
        &self,
        step: &Step,
        word: &mut [u8],
        cap: usize,
    ) -> Result<bool, Error> {
        let is_erased_valid = match self.code {
            StepCode::ReedSolomon(_) => false,
            _ => self.zeros == 0xff && self.xor.iter().all(|&byte| byte == 0),
        };
        match few_zeros(word, cap.min(self.most_errors())) {
            Some(0) => Ok(false),
            Some(_) if !is_erased_valid => self.decode_step(step, word, 0).or_else(|_| {
                word.fill(0xff);
                Ok(true)
            }),
            _ => self.decode_step(step, word, cap),
        }
    }

    fn most_errors(&self) -> usize {
        (self.code.d() - 1) / 2
    }

    /// Whole bytes are copied as they are, whatever the order of their bits.
    fn data_swap(&self) -> Option<Swap> {
        self.swap.filter(|_| !self.placement.data.iter().all(Piece::is_aligned))
    }

    /// Writes `data` and its ECC into a raw page. The other bytes stay, so fill it first with ones,
    /// and with any metadata.
    ///
    /// # Errors
    /// A wrong length.
    pub fn encode_page(&self, data: &[u8], raw: &mut [u8]) -> Result<(), Error> {
        check::message_len(data.len(), self.page)?;
        check::word_len(raw.len(), self.raw_bytes())?;
        if let Some(pad) = self.pad {
            self.placement.gaps.iter().for_each(|gap| raw[gap.clone()].fill(pad));
        }
        let mut word = Word::from_slice(data);
        reorder(self.swap, &mut word);
        reorder(self.swap, raw);
        scatter(&self.placement.data, &word, raw);
        let outcome = self.placement.steps.iter().try_for_each(|step| {
            self.read_step(step, raw, &mut word);
            self.toggle(step, &mut word);
            let (message, ecc) = word.split_at_mut(step.message_bytes);
            self.code.encode(message, ecc)?;
            self.toggle(step, &mut word);
            scatter(&step.ecc, &word, raw);
            Ok(())
        });
        reorder(self.swap, raw);
        outcome
    }

    /// Corrects every step that can be, with at most `max_errors` errors in each. Erased steps with
    /// flipped bits become all ones again.
    ///
    /// # Errors
    /// A wrong length. Steps that fail are counted in the report.
    pub fn correct_page(&self, raw: &mut [u8], max_errors: usize) -> Result<PageReport, Error> {
        check::word_len(raw.len(), self.raw_bytes())?;
        let mut report = PageReport::default();
        report.is_erased = true;
        let (mut word, mut received) = (Word::new(), Word::new());
        reorder(self.swap, raw);
        for step in &self.placement.steps {
            self.read_step(step, raw, &mut word);
            let has_blank_ecc =
                |word: &[u8]| few_zeros(&word[step.message_bytes..], self.most_errors()).is_some();
            let Ok(has_changed) = self.correct_step(step, &mut word, max_errors) else {
                report.failed_steps += 1;
                report.steps_without_ecc += usize::from(has_blank_ecc(&word));
                report.is_erased = false;
                continue;
            };
            if has_changed {
                self.read_step(step, raw, &mut received);
                let bits = distance(&received, &word);
                report.corrected_bits += bits;
                report.worst_step_bits = report.worst_step_bits.max(bits);
                scatter(&step.message, &word, raw);
                scatter(&step.ecc, &word, raw);
            }
            report.is_erased = report.is_erased
                && has_blank_ecc(&word)
                && few_zeros(&word[..step.message_bytes], 0).is_some();
        }
        reorder(self.swap, raw);
        report.is_marked_bad = self.is_marked_bad(raw);
        Ok(report)
    }

    /// Copies the data out of a raw page, without checking or correcting it.
    ///
    /// # Errors
    /// A wrong length.
    pub fn read_data(&self, raw: &[u8], data: &mut [u8]) -> Result<(), Error> {
        check::word_len(raw.len(), self.raw_bytes())?;
        check::message_len(data.len(), self.page)?;
        let swap = self.data_swap();
        if swap.is_none() {
            gather(&self.placement.data, raw, data);
            return Ok(());
        }
        let mut page = Word::from_slice(raw);
        reorder(swap, &mut page);
        gather(&self.placement.data, &page, data);
        reorder(swap, data);
        Ok(())
    }
}
