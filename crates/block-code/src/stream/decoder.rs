//! From blocks, as they arrive, back to bytes. A block that fails passes as it was received, so
//! that later data keeps its place.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::encoder::BATCH_SYMBOLS;
use super::packing::{First, Packer, Unpacker, put_block, take_block};
use super::shape::Shape;
use super::{BlockReport, Erasures, Tally};
use crate::internal::Packed;
use crate::{Error, Shorten, Symbol, WordCode, changes};

#[derive(Debug)]
pub struct Options {
    pub erasures: Erasures,
    pub max_errors: usize,
    pub keeps_parity: bool,
    pub reports: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            erasures: Erasures::default(),
            max_errors: usize::MAX,
            keeps_parity: false,
            reports: false,
        }
    }
}

/// A block that could not be corrected.
#[derive(Debug)]
pub struct Failure {
    pub block: u64,
    /// Where its bytes start in the output.
    #[cfg_attr(not(feature = "std"), allow(dead_code, reason = "only a reader goes on"))]
    pub offset: usize,
}

#[derive(Debug)]
pub struct Decoder<S> {
    pub options: Options,
    pub tally: Tally,
    pub failures: VecDeque<Failure>,
    pub reports: Vec<BlockReport>,
    shape: Shape,
    /// The symbols so far.
    position: u64,
    input: Unpacker,
    output: Packer,
    words: Vec<S>,
    received: Vec<S>,
    message: Vec<S>,
    /// The index and outcome of each of `words` that was no codeword.
    damaged: Vec<(usize, Result<usize, Error>)>,
}

impl<S: Symbol> Decoder<S> {
    pub fn new(code: &(impl Shorten<Symbol = S> + ?Sized)) -> Result<Self, Error> {
        Ok(Self {
            options: Options::default(),
            tally: Tally::default(),
            failures: VecDeque::new(),
            reports: Vec::new(),
            shape: Shape::of(code)?,
            position: 0,
            input: Unpacker::default(),
            output: Packer::default(),
            words: Vec::new(),
            received: Vec::new(),
            message: Vec::new(),
            damaged: Vec::new(),
        })
    }

    /// The bytes that are ready, for the caller to take.
    pub fn output(&mut self) -> &mut Vec<u8> {
        &mut self.output.bytes
    }

    /// Decodes every block that is now known to be whole.
    pub fn push(
        &mut self,
        code: &(impl Shorten<Symbol = S> + ?Sized),
        bytes: &[u8],
    ) -> Result<(), Error> {
        self.input.push(bytes);
        let blocks: usize = self.shape.whole_blocks(self.tally.blocks, self.input.bits());
        let needs_positions: bool = self.options.reports || self.options.erasures.last().is_some();
        if let (Some(words), false) = (code.as_word_code(), needs_positions) {
            return (0..blocks).try_for_each(|_| self.decode_number(words));
        }
        if let (Some(packed), false) = (code.as_packed(), needs_positions) {
            return (0..blocks).try_for_each(|_| self.decode_bytes(packed));
        }
        let batch: usize = BATCH_SYMBOLS.div_ceil(code.n());
        for done in (0..blocks).step_by(batch) {
            self.words.resize(batch.min(blocks - done) * code.n(), S::default());
            self.input.take(self.shape.symbol, &mut self.words);
            self.decode_words(code, code.n(), self.shape.symbol)?;
        }
        Ok(())
    }

    /// Decodes the blocks that only the end of the stream could tell the lengths of.
    pub fn finish(&mut self, code: &(impl Shorten<Symbol = S> + ?Sized)) -> Result<(), Error> {
        let Shape { symbol: width, data, parity, .. } = self.shape;
        let mut left: usize = self.shape.data_in_tail(self.tally.blocks, self.input.bits())?;
        let len: u64 = self.position + (left + left.div_ceil(data) * parity).div_ceil(width) as u64;
        self.options.erasures.check_within(len)?;
        while left > 0 {
            let bits: usize = left.min(data);
            let first_bits: usize = (bits - 1) % width + 1;
            self.words.resize((bits + parity).div_ceil(width), S::default());
            let first = First { position: code.message_start(), bits: first_bits };
            take_block(&mut self.input, width, first, &mut self.words);
            self.decode_words(code, self.words.len(), first_bits)?;
            left -= bits;
        }
        self.output.finish();
        Ok(())
    }

    /// Counts the next block, whose bytes are not yet in the output.
    #[inline]
    fn record(&mut self, outcome: Result<usize, Error>, symbols: usize) -> Result<(), Error> {
        match outcome {
            Err(error) if !error.is_uncorrectable() => return Err(error),
            Err(_) => self
                .failures
                .push_back(Failure { block: self.tally.blocks, offset: self.output.bytes.len() }),
            Ok(_) => {}
        }
        self.tally.record(outcome.ok());
        self.position += symbols as u64;
        Ok(())
    }

    fn decode_number(&mut self, code: &dyn WordCode) -> Result<(), Error> {
        let bits: usize = self.shape.block();
        let received: u128 = self.input.take_number(bits);
        let decoded = code.decode_with_erasures(received, 0, self.options.max_errors);
        self.record(decoded.map(|decoded| decoded.changed as usize), bits)?;
        match (decoded, self.options.keeps_parity) {
            (Ok(decoded), true) => self.output.put_number(bits, decoded.codeword),
            (Ok(decoded), false) => self.output.put_number(self.shape.data, decoded.message),
            (Err(_), true) => self.output.put_number(bits, received),
            (Err(_), false) => self.output.put_number(self.shape.data, code.message_of(received)),
        }
        Ok(())
    }

    fn decode_bytes(&mut self, code: &dyn Packed) -> Result<(), Error> {
        let mut input: Unpacker = core::mem::take(&mut self.input);
        let word: &mut [u8] = input.take_bytes(self.shape.block() / 8);
        let counted =
            self.record(code.correct_packed(word, self.options.max_errors), self.shape.block());
        let kept: usize = if self.options.keeps_parity { word.len() } else { self.shape.data / 8 };
        self.output.bytes.extend_from_slice(&word[..kept]);
        self.input = input;
        counted
    }

    /// Corrects the words of `len` symbols in `self.words`, and lists the damaged ones.
    fn correct_words(
        &mut self,
        code: &(impl Shorten<Symbol = S> + ?Sized),
        len: usize,
    ) -> Result<(), Error> {
        let Options { erasures, max_errors, .. } = &self.options;
        self.damaged.clear();
        let mut note = |index: usize, outcome: Result<usize, Error>| {
            if !matches!(outcome, Ok(0)) {
                self.damaged.push((index, outcome));
            }
        };
        let has_erasures: bool = erasures.within(self.position, self.words.len()).next().is_some();
        if len == code.n() && *max_errors == usize::MAX && !has_erasures {
            return code.correct_many(&mut self.words, &mut note).map(drop);
        }
        // No code restores more than its parity. In a long block, listing them all would take much memory.
        let most_erasures: usize = code.parity_len().max(1 << 16);
        for (index, word) in self.words.chunks_exact_mut(len).enumerate() {
            let start: u64 = self.position + (index * len) as u64;
            let erased: Vec<usize> = erasures.within(start, len).take(most_erasures + 1).collect();
            note(
                index,
                match erased.len() > most_erasures {
                    true => Err(Error::TooManyErasures { limit: code.parity_len() }),
                    false => {
                        code.correct_shortened_with_erasures_capped(word, &erased, *max_errors)
                    }
                },
            );
        }
        Ok(())
    }

    /// Decodes `self.words`. Only `first_bits` bits of its first data symbol were sent.
    fn decode_words(
        &mut self,
        code: &(impl Shorten<Symbol = S> + ?Sized),
        len: usize,
        first_bits: usize,
    ) -> Result<(), Error> {
        let width: usize = self.shape.symbol;
        if self.options.reports || first_bits < width {
            self.received.clone_from(&self.words);
        }
        self.correct_words(code, len)?;
        let position = code.message_start();
        if self.words[position].into() >> first_bits != 0 {
            self.words.clone_from(&self.received);
            self.damaged = alloc::vec![(0, Err(Error::Uncorrectable))];
        }
        let is_cut_short: bool = !self.options.keeps_parity && code.starts_with_message();
        let kept: usize = if is_cut_short { len - code.parity_len() } else { len };
        let is_plain: bool = is_cut_short && first_bits == width && !self.options.reports;
        if is_plain && self.damaged.iter().all(|(_, outcome)| outcome.is_ok()) {
            self.put_messages(len, kept);
            return Ok(());
        }
        let mut listed: usize = 0;
        for index in 0..self.words.len() / len {
            let mut outcome: Result<usize, Error> = Ok(0);
            if let Some(&(_, damage)) = self.damaged.get(listed).filter(|next| next.0 == index) {
                outcome = damage;
                listed += 1;
            }
            if self.options.reports {
                self.report(index * len..(index + 1) * len, outcome);
            }
            self.record(outcome, len)?;
            let mut symbols: &[S] = &self.words[index * len..][..kept];
            if !self.options.keeps_parity && !is_cut_short {
                self.message.resize(len - code.parity_len(), S::default());
                code.extract_shortened_message(symbols, &mut self.message)?;
                symbols = &self.message;
            }
            let position = if self.options.keeps_parity { position } else { 0 };
            match first_bits == width {
                true => self.output.put(width, symbols),
                false => put_block(
                    &mut self.output,
                    width,
                    First { position, bits: first_bits },
                    symbols,
                ),
            }
        }
        Ok(())
    }

    /// Counts words that were all corrected, and packs the first `kept` symbols of each in one run.
    fn put_messages(&mut self, len: usize, kept: usize) {
        let count: usize = self.words.len() / len;
        self.damaged.iter().for_each(|(_, outcome)| self.tally.record(outcome.ok()));
        self.tally.blocks += (count - self.damaged.len()) as u64;
        self.position += self.words.len() as u64;
        if self.shape.symbol == 8 {
            return self.words.chunks_exact(len).for_each(|word| self.output.put(8, &word[..kept]));
        }
        for index in 1..count {
            self.words.copy_within(index * len..index * len + kept, index * kept);
        }
        self.output.put(self.shape.symbol, &self.words[..count * kept]);
    }

    fn report(&mut self, word: core::ops::Range<usize>, outcome: Result<usize, Error>) {
        let mut positions: Vec<usize> = Vec::new();
        if let Ok(1..) = outcome {
            let changes = changes(&self.received[word.clone()], &self.words[word]);
            positions.extend(changes.map(|change| change.position));
        }
        let block: u64 = self.tally.blocks;
        self.reports.push(BlockReport {
            block,
            start: self.position,
            failed: outcome.is_err(),
            positions,
        });
    }
}
