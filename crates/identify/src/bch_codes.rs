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

use crate::roots::{Roots, fields_with_root_x};
use crate::sample::{Reading, Word, telling};
use crate::{Candidate, Description};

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
}

impl BchParameters {
    /// The code, less its [`mask`](Self::mask).
    ///
    /// # Errors
    /// Fields that were changed to values that give no field.
    pub fn to_builder(&self) -> Result<BinaryBuilder, BuildError> {
        let field = Gf::with_generator(1 << self.polynomial.max(1).ilog2(), self.polynomial, 2)?;
        let builder = BinaryBuilder::new(field, self.t).data_bits(self.data_bits);
        Ok(builder.nominal_parity(self.in_bytes).reflected(self.reflected).inverted(self.inverted))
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
        if !self.mask.is_empty() {
            f.write_str(",xor=0x")?;
        }
        let digit = |bits: &[u8]| bits.iter().fold(0, |digit, bit| digit << 1 | bit);
        self.mask.rchunks(4).rev().try_for_each(|bits| write!(f, "{:x}", digit(bits)))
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

pub fn find(reading: &Reading) -> Vec<Candidate> {
    let longest: usize = reading.longest();
    let are_bytes: bool = reading.words.iter().all(|word| word.len().is_multiple_of(8));
    let are_equally_long: bool = reading.words.iter().all(|word| word.len() == longest);
    let mut found: Vec<Candidate> = Vec::new();
    for offset in [Offset::None, Offset::Inverted, Offset::Masked] {
        if offset == Offset::Masked && (!are_equally_long || found.iter().any(Candidate::is_sure)) {
            break;
        }
        for reflected in [false, true].into_iter().filter(|&reflected| are_bytes || !reflected) {
            let multiples: Vec<Word> = multiples(&reading.words, reflected, offset);
            let Some(shortest) = multiples.first() else { continue };
            let trial = Trial { reading, reflected, offset, count: multiples.len() };
            // Filler can make a word longer than its field's limit, but not twice as long.
            for m in (3..=16).filter(|m| longest < 2 << m) {
                found.extend(
                    fields_with_root_x(shortest, m)
                        .flat_map(|field| trial.in_field(&field, &multiples)),
                );
            }
        }
    }
    found
}
