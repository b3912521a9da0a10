//! Binary BCH codes, found by their roots.
//!
//! A codeword is a multiple of its field's polynomial, whatever zeros stand before or after it. So
//! that comes first, then t from the run of roots α, α^3, ..., and the layout last. A constant mask
//! on the parity drops out of the difference of two words.

use alloc::vec::Vec;
use core::fmt;

use bch::{BinaryBch, BinaryBuilder, BuildError, ByteLayout};
use block_code::{Code, Shorten};
use gf_core::{Field, Gf, default_polynomial};
use reed_solomon::Order;

use crate::layout::{Arrangement, write_mask};
use crate::rearranged::Probe;
use crate::roots::{Roots, fields_with_root_x};
use crate::sample::{Reading, Word, telling};
use crate::tables::Tables;
use crate::{Candidate, Description, Layout};

/// The bits that it takes to name the family, m, t and the variant.
const NAMING_BITS: usize = 8;

/// A binary BCH code whose roots are α to α^2t.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BchParameters {
    /// That of the field.
    pub polynomial: u32,
    /// The errors that it corrects.
    pub t: usize,
    /// The data bits in the longest word.
    pub data_bits: usize,
    /// Whether the words are bytes, with m t bits of parity and filler after it, as under Linux.
    pub in_bytes: bool,
    /// Whether each byte is taken lowest bit first.
    pub reflected: bool,
    /// Whether the code is complemented, so that an erased page is valid.
    pub inverted: bool,
    /// Any other constant that is added to the parity as it is stored, one bit per `u8`; or nothing.
    pub mask: Vec<u8>,
    /// How each word lies on the wire.
    pub layout: Layout,
}

impl BchParameters {
    /// The code, less its [`mask`](Self::mask) and its [`layout`](Self::layout).
    ///
    /// # Errors
    /// Fields that were changed to values that give no field.
    pub fn to_builder(&self) -> Result<BinaryBuilder, BuildError> {
        let field = Gf::with_generator(1 << self.polynomial.max(1).ilog2(), self.polynomial, 2)?;
        let builder = BinaryBuilder::new(field, self.t).data_bits(self.data_bits);
        Ok(builder.nominal_parity(self.in_bytes).reflected(self.reflected).inverted(self.inverted))
    }

    pub(crate) fn is_shortened(&self) -> bool {
        let code = self.to_builder().and_then(BinaryBuilder::build_inline);
        code.is_ok_and(|code| code.n() + 1 < 1 << self.m())
    }

    pub(crate) fn m(&self) -> u32 {
        self.polynomial.max(1).ilog2()
    }

    pub(crate) fn has_default_field(&self) -> bool {
        default_polynomial(1 << self.m()) == Ok(self.polynomial)
    }
}

impl fmt::Display for BchParameters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.in_bytes {
            true => {
                write!(f, "linux-bch:m={},t={},bytes={}", self.m(), self.t, self.data_bits / 8)?
            }
            false => write!(f, "bch:m={},t={},k={}", self.m(), self.t, self.data_bits)?,
        }
        if !self.has_default_field() || self.in_bytes && !(5..=15).contains(&self.m()) {
            write!(f, ",poly={:#x}", self.polynomial)?;
        }
        for (key, _) in
            [("swap", self.reflected), ("mask", self.inverted)].iter().filter(|key| key.1)
        {
            write!(f, ",{key}=1")?;
        }
        write!(f, "{}", self.layout)?;
        write_mask(f, &self.mask)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Offset {
    None,
    Inverted,
    /// Some other constant.
    Masked,
}

/// The words with their bit order and offset undone, so that they are multiples of the generator.
fn multiples(words: &[Word], reflected: bool, offset: Offset) -> Vec<Word> {
    let undo = |word: &Word| -> Word {
        let mut plain: Word = match offset {
            Offset::None => word.clone(),
            Offset::Inverted => word.iter().map(|bit| bit ^ 1).collect(),
            Offset::Masked => word.iter().zip(&words[0]).map(|(bit, first)| bit ^ first).collect(),
        };
        if reflected {
            plain.chunks_mut(8).for_each(<[u16]>::reverse);
        }
        plain
    };
    let mut plain: Vec<Word> = telling(words.iter().map(undo), words.len());
    plain.sort_by_key(Vec::len);
    plain
}

/// What must be added to the code's parity to give that of the words, if it is the same for all.
fn common_mask(
    code: &impl Shorten<Symbol = u8>,
    words: &[Word],
    is_padded: bool,
) -> Option<Vec<u8>> {
    let mask_of = |word: &Word| -> Option<Vec<u8>> {
        let (padding, bits) = word.split_at(word.len().saturating_sub(code.n()));
        let mut encoded: Vec<u8> = bits.iter().map(|&bit| bit as u8).collect();
        code.encode_shortened(&mut encoded)
            .ok()
            .filter(|()| padding.is_empty() || is_padded && !padding.contains(&1))?;
        let differences = encoded.iter().zip(bits).map(|(&ours, &theirs)| ours ^ theirs as u8);
        Some(differences.skip(bits.len() - code.parity_len()).collect())
    };
    let mask: Vec<u8> = mask_of(&words[0])?;
    words[1..].iter().all(|word| mask_of(word).as_ref() == Some(&mask)).then_some(mask)
}

struct Trial<'a> {
    reading: &'a Reading,
    reflected: bool,
    offset: Offset,
    /// The words that count as evidence.
    count: usize,
}

impl Trial<'_> {
    fn candidate(&self, field: &Gf<u16>, t: usize, in_bytes: bool) -> Option<Candidate> {
        let full: BinaryBch =
            BinaryBuilder::new(field.clone(), t).nominal_parity(in_bytes).build_inline().ok()?;
        let longest: usize = self.reading.longest();
        let data_bits: usize = match (in_bytes, self.reading.data_len) {
            (true, _) => longest.checked_sub(8 * full.parity_bytes())?,
            (false, Some(data_len)) if self.reading.is_padded => data_len,
            (false, _) => longest.min(full.n()).checked_sub(full.parity_len())?,
        };
        let unit: usize = if in_bytes { 8 } else { 1 };
        let spare_bits: usize = longest.checked_sub(data_bits.checked_add(full.parity_len())?)?;
        let has_right_len: bool = self.reading.data_len.is_none_or(|len| len == data_bits / unit);
        if !has_right_len || !in_bytes && spare_bits >= 8 {
            return None;
        }
        let mut parameters = BchParameters {
            polynomial: field.polynomial(),
            t,
            data_bits,
            in_bytes,
            reflected: self.reflected,
            inverted: self.offset == Offset::Inverted,
            mask: Vec::new(),
            layout: Layout::default(),
        };
        let code: BinaryBch = parameters.to_builder().and_then(BinaryBuilder::build_inline).ok()?;
        let mask: Vec<u8> = match in_bytes {
            true => common_mask(&ByteLayout::new(code).ok()?, &self.reading.words, false)?,
            false => common_mask(&code, &self.reading.words, self.reading.is_padded)?,
        };
        if mask.contains(&1) != (self.offset == Offset::Masked) {
            return None;
        }
        // Filler is always the same, so it counts once: enough to prefer the layout that has it.
        let check_bits: usize =
            self.count * full.parity_len() + if in_bytes { spare_bits.min(7) } else { 0 };
        let field_bits: usize =
            if parameters.has_default_field() { 0 } else { parameters.m() as usize - 2 };
        parameters.mask = if self.offset == Offset::Masked { mask } else { Vec::new() };
        Some(Candidate::new(Description::Bch(parameters), check_bits, NAMING_BITS + field_bits))
    }

    /// The strongest code in each layout. Extra roots may be chance, so weaker ones are tried too.
    fn in_field(&self, field: &Gf<u16>, multiples: &[Word]) -> Vec<Candidate> {
        let most: usize = Roots::new(field, multiples).run(1, 2).len().min(bch::MAX_ERRORS);
        let are_bytes: bool = self.reading.words.iter().all(|word| word.len().is_multiple_of(8));
        let layouts =
            [(true, are_bytes), (false, !self.reflected)].into_iter().filter(|layout| layout.1);
        let strongest = |(in_bytes, _): (bool, bool)| {
            (1..=most).rev().take(4).find_map(|t| self.candidate(field, t, in_bytes))
        };
        layouts.filter_map(strongest).collect()
    }
}

/// Filler is part of the m t bits that are stored for the parity.
const MAX_FILLER: usize = 16 * 256;

pub fn find(tables: &Tables, reading: &Reading) -> Vec<Candidate> {
    let longest: usize = reading.longest();
    let are_bytes: bool = reading.words.iter().all(|word| word.len().is_multiple_of(8));
    let are_equally_long: bool = reading.words.iter().all(|word| word.len() == longest);
    let fields_of = |multiple: &Word| -> Vec<Gf<u16>> {
        // Filler can make a word longer than its field's limit, but not twice as long.
        let degrees = (3..=16).filter(|m| longest < (1 << m) + MAX_FILLER.min(1 << m));
        degrees.flat_map(|m| fields_with_root_x(tables, multiple, m)).collect()
    };
    // Any offset drops out of the difference of two words, so one search of the fields serves all.
    let fields_for_any_offset = [false, true].map(|reflected| {
        let has_differences = are_equally_long && (are_bytes || !reflected);
        let differences =
            has_differences.then(|| multiples(&reading.words, reflected, Offset::Masked));
        differences?.first().map(fields_of)
    });
    let mut found: Vec<Candidate> = Vec::new();
    for offset in [Offset::None, Offset::Inverted, Offset::Masked] {
        if offset == Offset::Masked && (!are_equally_long || found.iter().any(Candidate::is_sure)) {
            break;
        }
        for reflected in [false, true].into_iter().filter(|&reflected| are_bytes || !reflected) {
            let multiples: Vec<Word> = multiples(&reading.words, reflected, offset);
            let Some(shortest) = multiples.first() else { continue };
            let trial = Trial { reading, reflected, offset, count: multiples.len() };
            let known = fields_for_any_offset[usize::from(reflected)].clone();
            let fields = known.unwrap_or_else(|| fields_of(shortest));
            found.extend(fields.iter().flat_map(|field| trial.in_field(field, &multiples)));
        }
    }
    found
}

/// The most errors of a code whose parity has moved.
const MAX_LAID_OUT_ERRORS: usize = 40;

/// The codes over a field for `words`, which are those of `reading` with `layout` undone.
fn undone(
    reading: &Reading,
    words: Vec<Word>,
    field: &Gf<u16>,
    layout: impl Fn(&BchParameters) -> Option<Layout>,
) -> Vec<Candidate> {
    let reading = &Reading { words, is_padded: false, ..reading.clone() };
    let multiples = multiples(&reading.words, false, Offset::None);
    if multiples.is_empty() {
        return Vec::new();
    }
    let trial = Trial { reading, reflected: false, offset: Offset::None, count: multiples.len() };
    let laid_out = |mut found: Candidate| {
        let Description::Bch(code) = &mut found.code else { return None };
        code.layout = layout(code)?;
        found.evidence =
            found.evidence.saturating_sub(3 + code.layout.naming_bits(reading.longest()));
        Some(found)
    };
    trial.in_field(field, &multiples).into_iter().filter_map(laid_out).collect()
}

/// Tries the parity at both ends and the zeros at both places, in either order.
fn rearranged(reading: &Reading, words: &[Word], field: &Gf<u16>) -> Vec<Candidate> {
    let (n, m) = (words.iter().map(Vec::len).max().unwrap_or(0), field.degree() as usize);
    let mut found = Vec::new();
    for (order, root) in [(Order::HighFirst, 1), (Order::LowFirst, field.q() - 2)] {
        let probe = Probe::new(field, &words[0], root);
        for parity in m..words[0].len().min(m * MAX_LAID_OUT_ERRORS + 8) {
            let is_low_first = order == Order::LowFirst;
            let guesses =
                [(Some(0), is_low_first), (None, true)].map(|(parity_at, has_zeros_after)| {
                    Arrangement { parity, parity_at, has_zeros_after }
                });
            for guess in guesses.into_iter().filter(|&guess| probe.fits(guess)) {
                let turn = |mut word: Word| {
                    if is_low_first {
                        word.reverse();
                    }
                    word
                };
                let Some(plain) = words.iter().map(|word| guess.undo(word).map(turn)).collect()
                else {
                    continue;
                };
                found.extend(undone(reading, plain, field, |code| {
                    let suits =
                        code.data_bits + parity == n && (!code.in_bytes || !guess.has_zeros_after);
                    suits.then(|| guess.layout(order, code.is_shortened()))
                }));
            }
        }
    }
    found
}

/// Codes with a layout, over the usual fields and with no mask.
pub fn find_laid_out(tables: &Tables, reading: &Reading) -> Vec<Candidate> {
    let longest = reading.longest();
    let fields =
        (3..=16).filter(|m| longest < (1 << m) + 8).take(3).filter_map(|m| tables.default_field(m));
    let leading_zeros =
        reading.words.iter().map(|word| word.iter().take_while(|&&bit| bit == 0).count()).min();
    let most_padding = leading_zeros.filter(|_| reading.is_padded).map_or(0, |zeros| zeros.min(3));
    let mut found = Vec::new();
    for field in fields {
        for padding in (0..=most_padding).filter(|padding| longest - padding < field.q() as usize) {
            let words: Vec<Word> =
                reading.words.iter().map(|word| word[padding..].to_vec()).collect();
            found.extend(rearranged(reading, &words, field));
        }
        if reading.words.iter().all(|word| word.len().is_multiple_of(8)) {
            let swapped =
                reading.words.iter().map(|word| (0..word.len()).map(|at| word[at ^ 4]).collect());
            let layout = Layout { swaps_nibbles: true, ..Layout::default() };
            found.extend(undone(reading, swapped.collect(), field, |code| {
                code.in_bytes.then_some(layout)
            }));
        }
    }
    found
}
