//! Correcting the words of a stream, with its tally and report.

use std::{fmt, io::Write};

use anyhow::{Result, bail};
use bch::BinaryBch;
use block_code::Error;
use gf_core::Element;
use serde_json::json;

use super::{Decode, Erasures};
use crate::{codes::Codec, io::Output};

#[derive(Clone, Copy, Default)]
pub struct Tally {
    words: u64,
    corrected: u64,
    changes: u64,
    pub failed: u64,
    first_failed: u64,
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { words, corrected, changes, failed, first_failed } = *self;
        let (clean, plural) = (words - corrected - failed, if words == 1 { "" } else { "s" });
        write!(f, "{words} word{plural}: {clean} clean, {corrected} corrected, {failed} failed")?;
        if changes > 0 {
            write!(f, "; symbols changed: {changes}")?;
        }
        if failed > 0 {
            write!(f, "; failed words pass as received, the first is word {first_failed}")?;
        }
        Ok(())
    }
}

pub struct Corrector<'a, S> {
    pub codec: &'a Codec<S>,
    pub keeps_parity: bool,
    pub tally: Tally,
    erasures: Erasures,
    max_errors: usize,
    report: Option<&'a mut Output>,
    /// Symbols seen so far.
    position: u64,
    received: Vec<S>,
}

impl<'a, S: Element> Corrector<'a, S> {
    pub fn new(codec: &'a Codec<S>, options: &Decode, report: Option<&'a mut Output>) -> Self {
        Self {
            codec,
            keeps_parity: options.codeword,
            tally: Tally::default(),
            erasures: options.erasures.clone().unwrap_or_default(),
            max_errors: options.max_errors.unwrap_or(usize::MAX),
            report,
            position: 0,
            received: vec![],
        }
    }

    /// Refuses erasures past the end of a stream that has `left` more symbols.
    pub fn check_end(&self, left: u64) -> Result<()> {
        match (self.erasures.last(), self.position + left) {
            (Some(last), len) if last >= len => {
                bail!("erasure {last} is outside the input of {len} symbols")
            }
            _ => Ok(()),
        }
    }

    /// Corrects the next word, and says whether that worked. `marked` are its own erasures, rising.
    /// Only the low `first_bits` bits of its first symbol were sent.
    pub fn correct(&mut self, word: &mut [S], marked: &[usize], first_bits: usize) -> Result<bool> {
        let mut erasures = marked.to_vec();
        // Even an empty search shows in the time of a clean word.
        if self.erasures.last().is_some() {
            erasures.extend(self.erasures.within(self.position, word.len()));
        }
        // A first symbol that fills its type cannot overflow, so only a report needs the copy.
        if self.report.is_some() || first_bits < S::BITS as usize {
            self.received.clear();
            self.received.extend_from_slice(word);
        }
        let changed = match self.codec.correct(word, &erasures, self.max_errors) {
            Ok(_) if Into::<u32>::into(word[0]) >> first_bits != 0 => {
                word.copy_from_slice(&self.received);
                None
            }
            // A marked symbol had no value, so it changes even if it turns out to be zero.
            Ok(changed) => Some(changed + marked.iter().filter(|&&at| word[at] == S::ZERO).count()),
            Err(Error::Uncorrectable | Error::TooManyErasures { .. }) => None,
            Err(error) => return Err(error.into()),
        };
        if let Some(report) = &mut self.report {
            let status =
                changed.map_or("failed", |count| if count == 0 { "clean" } else { "corrected" });
            let differs =
                |at: &usize| word[*at] != self.received[*at] || marked.binary_search(at).is_ok();
            let places = if changed > Some(0) { 0..word.len() } else { 0..0 };
            let positions: Vec<usize> = places.filter(differs).collect();
            writeln!(
                report,
                "{}",
                json!({"word": self.tally.words, "status": status, "positions": positions})
            )?;
        }
        self.count(changed, word.len());
        Ok(changed.is_some())
    }

    pub fn needs_no_positions(&self) -> bool {
        self.report.is_none() && self.erasures.last().is_none()
    }

    /// As [`correct`](Self::correct), for bits that are still packed in bytes.
    pub fn correct_packed(&mut self, code: &BinaryBch, word: &mut [u8]) -> Result<()> {
        let (data, parity) = word.split_at_mut(word.len() - code.parity_bytes());
        let changed = match code.correct_bytes(data, parity, self.max_errors) {
            Err(Error::Uncorrectable) => None,
            outcome => Some(outcome?),
        };
        self.count(changed, 8 * word.len());
        Ok(())
    }

    fn count(&mut self, changed: Option<usize>, symbols: usize) {
        let tally = &mut self.tally;
        if tally.failed == 0 {
            tally.first_failed = tally.words;
        }
        tally.words += 1;
        tally.failed += u64::from(changed.is_none());
        tally.corrected += u64::from(changed > Some(0));
        tally.changes += changed.unwrap_or(0) as u64;
        self.position += symbols as u64;
    }
}
