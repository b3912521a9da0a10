//! The words that were given, and the ways to read them.

use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use crate::tables::Tables;
use crate::{Candidate, Error, bch_codes, reed_solomon_codes, standards};

/// The longest word that is searched: that of the DVD has 302,848 bits.
pub const MAX_WORD_BITS: usize = 1 << 19;

/// The words that are used. More would add nothing but time.
pub const MAX_WORDS: usize = 64;

/// The evidence for a hint.
const LIKELY: usize = 5;

/// With fewer bits than this in all, finding nothing means nothing.
const ENOUGH_BITS: usize = 64;

pub type Word = Vec<u16>;

/// Words that are believed to be intact codewords of one code. They may differ in length, as the
/// shortened words of a code do.
#[derive(Clone, Debug)]
pub struct Sample {
    words: Vec<Word>,
    /// The bits in each number of a word, if the numbers are only a way to write bits down.
    digit_bits: Option<usize>,
    data_len: Option<usize>,
    pub(crate) is_guessed: bool,
}

/// What is searched for. Layouts are tried only where no plain code is found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Plain,
    Layouts,
}

/// The words as symbols of one width.
#[derive(Clone)]
pub struct Reading {
    pub words: Vec<Word>,
    /// The bits that a symbol may have.
    pub widths: RangeInclusive<usize>,
    /// Whether the words may have zeros in front that only fill a digit.
    pub is_padded: bool,
    /// Whether symbols run across bytes. Any width may do that, so each gets only a short search.
    pub is_packed: bool,
    /// Whether their length is one of many that are tried, so that each gets a shorter search.
    pub is_guessed: bool,
    /// The data symbols in the longest word, if known.
    pub data_len: Option<usize>,
}

impl Reading {
    pub fn longest(&self) -> usize {
        self.words.iter().map(Vec::len).max().unwrap_or(0)
    }

    pub fn largest_symbol(&self) -> u16 {
        self.words.iter().flatten().copied().max().unwrap_or(0)
    }
}

/// The first `most` different words that tell something: a run of one pattern is a codeword of many
/// codes.
pub fn telling(words: impl Iterator<Item = Word>, most: usize) -> Vec<Word> {
    let repeats = |word: &Word| {
        period(word, if word.len() < 64 { word.len() / 4 } else { word.len() / 3 }).is_some()
    };
    let mut seen: BTreeSet<Word> = BTreeSet::new();
    let irregular = words.filter(|word| word.iter().any(|&symbol| symbol != 0) && !repeats(word));
    irregular.filter(|word| seen.insert(word.clone())).take(most).collect()
}

/// The least shift, up to `most`, after which the symbols repeat.
pub fn period<T: PartialEq>(symbols: &[T], most: usize) -> Option<usize> {
    // With the end compared first, a long run of one symbol does not make this quadratic.
    let last_change = symbols.windows(2).rposition(|pair| pair[0] != pair[1]).unwrap_or(0);
    let matches =
        |at: usize, shift: usize| at < shift || symbols.get(at) == symbols.get(at - shift);
    (1..=most).find(|&shift| {
        matches(last_change, shift)
            && matches(last_change + 1, shift)
            && symbols[shift..] == symbols[..symbols.len() - shift]
    })
}

/// Each later word less the first, if all are equally long.
pub fn differences(reading: &Reading) -> Option<Reading> {
    let (first, others) = reading.words.split_first()?;
    let less_first = |word: &Word| {
        (word.len() == first.len()).then(|| word.iter().zip(first).map(|(a, b)| a ^ b).collect())
    };
    let words: Vec<Word> = others.iter().map(less_first).collect::<Option<_>>()?;
    (!words.is_empty()).then(|| Reading { words, ..reading.clone() })
}

pub fn bits_of(word: &[u16], width: usize) -> Word {
    word.iter().flat_map(|symbol| (0..width).rev().map(move |bit| symbol >> bit & 1)).collect()
}

impl Sample {
    fn new<T: Copy + Into<u16>>(words: &[impl AsRef<[T]>], digit_bits: Option<usize>) -> Self {
        let widened =
            words.iter().map(|word| word.as_ref().iter().map(|&digit| digit.into()).collect());
        let words: Vec<Word> = telling(widened, MAX_WORDS);
        Self { words, digit_bits, data_len: None, is_guessed: false }
    }

    /// Words as stored bytes. They are tried as symbols of one or two bytes, as packed ones, and as bits.
    pub fn bytes(words: &[impl AsRef<[u8]>]) -> Self {
        Self::new(words, Some(8))
    }

    /// Words as the values of hex digits. They are tried as bytes, and as right-aligned numbers.
    pub fn hex_digits(words: &[impl AsRef<[u8]>]) -> Self {
        Self::new(words, Some(4))
    }

    /// Words with one bit per `u8`. They are tried as symbols of every width.
    pub fn bits(words: &[impl AsRef<[u8]>]) -> Self {
        Self::new(words, Some(1))
    }

    /// Words as symbols of up to 16 bits.
    pub fn symbols(words: &[impl AsRef<[u16]>]) -> Self {
        Self::new(words, None)
    }

    /// Keeps only codes with so much data in the longest word: that many bytes or symbols, or for a
    /// code on bits that is not stored as bytes, that many bits.
    #[must_use]
    pub fn with_data_len(self, data_len: usize) -> Self {
        Self { data_len: Some(data_len), ..self }
    }

    fn reading(&self, words: Vec<Word>, widths: RangeInclusive<usize>) -> Reading {
        let is_padded: bool = self.digit_bits > Some(1);
        Reading {
            words,
            widths,
            is_padded,
            is_packed: false,
            is_guessed: self.is_guessed,
            data_len: self.data_len,
        }
    }

    fn as_bits(&self) -> Option<Reading> {
        let as_given: Reading = self.reading(self.words.clone(), 1..=1);
        let width: usize = self.digit_bits.or((as_given.largest_symbol() < 2).then_some(1))?;
        Some(self.reading(self.words.iter().map(|word| bits_of(word, width)).collect(), 1..=1))
    }

    fn as_symbols(&self, bits: Option<&Reading>) -> Vec<Reading> {
        let (Some(digit_bits), Some(bits)) = (self.digit_bits, bits) else {
            return alloc::vec![self.reading(self.words.clone(), 3..=16)];
        };
        let grouped = |width: usize| {
            let symbol = |bits: &[u16]| bits.iter().fold(0, |symbol, bit| symbol << 1 | bit);
            let regroup = |word: &Word| {
                word.len().is_multiple_of(width).then(|| word.chunks(width).map(symbol).collect())
            };
            let words: Vec<Word> = bits.words.iter().map(regroup).collect::<Option<_>>()?;
            let is_bytes: bool = digit_bits > 1 && width.is_multiple_of(8);
            // Bytes hold narrower symbols too.
            let narrowest: usize = if is_bytes { width - 7 } else { width };
            let is_packed: bool = digit_bits > 1 && !is_bytes;
            Some(Reading { is_packed, ..self.reading(words, narrowest..=width) })
        };
        (3..=16).filter(|width| digit_bits != 4 || width % 8 == 0).filter_map(grouped).collect()
    }

    /// Every code that fits, the best first. It takes a fraction of a second for words of up to a
    /// few thousand bytes.
    ///
    /// # Errors
    /// Too little evidence, or a word that is too long.
    pub fn identify(&self) -> Result<Vec<Candidate>, Error> {
        let tables = Tables::default();
        first_found(
            [Stage::Plain, Stage::Layouts].into_iter().map(|stage| self.search(&tables, stage)),
        )
    }

    pub(crate) fn search(&self, tables: &Tables, stage: Stage) -> Result<Vec<Candidate>, Error> {
        let digit_bits: usize = self.digit_bits.unwrap_or(8);
        let lengths = self.words.iter().map(|word| word.len() * digit_bits);
        if let Some(bits) = lengths.clone().find(|&bits| bits > MAX_WORD_BITS) {
            return Err(Error::TooLong(bits));
        }
        if self.words.is_empty() {
            return Err(Error::TooLittleEvidence { hint: None });
        }
        let bits: Option<Reading> = self.as_bits();
        let mut found: Vec<Candidate> = Vec::new();
        for reading in self.as_symbols(bits.as_ref()) {
            if stage == Stage::Plain {
                found.extend(standards::on_symbols(tables, &reading));
            }
            found.extend(reed_solomon_codes::find(tables, &reading, stage));
        }
        match (&bits, stage) {
            (Some(bits), Stage::Plain) => found
                .extend([standards::on_bits(tables, bits), bch_codes::find(tables, bits)].concat()),
            (Some(bits), Stage::Layouts) => found.extend(bch_codes::find_laid_out(tables, bits)),
            (None, _) => {}
        }
        // Every rotation of a word of full length is a codeword.
        let turned = |found: &Candidate| {
            let code = found.code.with_parity_first().filter(|code| !code.is_shortened())?;
            Some(Candidate { code, evidence: found.evidence.saturating_sub(2) })
        };
        found.extend(found.iter().filter_map(turned).collect::<Vec<Candidate>>());
        let named: Vec<Candidate> = found.iter().flat_map(standards::names_of).collect();
        found.splice(..0, named);
        found.sort_by_key(|candidate| core::cmp::Reverse(candidate.evidence));
        let mut seen: BTreeSet<String> = BTreeSet::new();
        found.retain(|candidate| {
            candidate.evidence >= LIKELY && seen.insert(candidate.code.to_string())
        });

        match found.first() {
            Some(best) if !best.is_sure() => {
                Err(Error::TooLittleEvidence { hint: Some(best.code.clone()) })
            }
            None if lengths.sum::<usize>() < ENOUGH_BITS => {
                Err(Error::TooLittleEvidence { hint: None })
            }
            _ => {
                found.retain(Candidate::is_sure);
                Ok(found)
            }
        }
    }
}

/// The first search that finds a code. Failing that, what the first one said.
pub fn first_found(
    searches: impl Iterator<Item = Result<Vec<Candidate>, Error>>,
) -> Result<Vec<Candidate>, Error> {
    let mut outcome = None;
    for search in searches {
        match search {
            Ok(found) if !found.is_empty() => return Ok(found),
            other => _ = outcome.get_or_insert(other),
        }
    }
    outcome.unwrap_or(Err(Error::TooLittleEvidence { hint: None }))
}
