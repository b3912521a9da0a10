//! Reed-Solomon codes, found by their roots.
//!
//! In each field, basis and depth, the common roots of the words are listed, and the longest
//! arithmetic series among their logarithms is the generator's. Large fields have too many
//! polynomials and elements for that, so there only series with step 1 through α are found.

use alloc::vec::Vec;
use core::fmt;

use gf_core::internal::gcd;
use gf_core::{Field, FieldError, Gf, default_polynomial};
use reed_solomon::Builder;
use reed_solomon::standards::CCSDS_DUAL_BASIS;

use crate::roots::{Roots, fields_with_root_x};
use crate::sample::{Reading, Word, telling};
use crate::{Candidate, Description};

const MAX_DEPTH: usize = 32;

/// The most products for trying every element of every field of one size.
const BUDGET: usize = 80_000_000;

/// What the bits of a byte stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Basis {
    /// Bit i is x^i.
    Conventional,
    /// The dual basis of CCSDS.
    Dual,
    /// Bit i is x^(7 - i): the bytes were sent lowest bit first.
    Reflected,
}

impl Basis {
    /// The argument for the method `basis` of a Reed-Solomon builder.
    pub const fn elements(self) -> Option<[u8; 8]> {
        match self {
            Self::Conventional => None,
            Self::Dual => Some(CCSDS_DUAL_BASIS),
            Self::Reflected => Some([128, 64, 32, 16, 8, 4, 2, 1]),
        }
    }

    fn convert(self, word: &[u16]) -> Word {
        let Some(elements) = self.elements() else { return word.to_vec() };
        let element = |&symbol: &u16| {
            let chosen = elements.iter().enumerate().filter(|(bit, _)| symbol >> bit & 1 == 1);
            chosen.fold(0, |sum, (_, &element)| sum ^ u16::from(element))
        };
        word.iter().map(element).collect()
    }
}

/// A Reed-Solomon code in wire order, with the roots α^(step (first + i)).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReedSolomonParameters {
    /// The symbols in the longest word, before interleaving.
    pub n: usize,
    /// Those that are data.
    pub k: usize,
    /// That of the field.
    pub polynomial: u32,
    /// α, which is 2 unless the polynomial is not primitive.
    pub generator: u32,
    /// The exponent of the first root, in steps.
    pub first_root: u32,
    /// The exponent between roots.
    pub root_step: u32,
    /// How symbols are written.
    pub basis: Basis,
    /// The words that are interleaved in a block.
    pub depth: usize,
}

/// The bits that it takes to name the usual value, or any other among 2^`bits`.
fn naming(is_usual: bool, bits: u32) -> usize {
    if is_usual { 1 } else { 1 + bits as usize }
}

impl ReedSolomonParameters {
    /// The code of one word of a block.
    ///
    /// # Errors
    /// Fields that were changed to values that give no field.
    pub fn to_builder(&self) -> Result<Builder<Gf<u16>>, FieldError> {
        let field = Gf::with_generator(
            1 << self.polynomial.max(1).ilog2(),
            self.polynomial,
            self.generator,
        )?;
        let builder = Builder::new(field, self.n, self.k)
            .first_root(self.first_root)
            .root_step(self.root_step);
        Ok(self.basis.elements().into_iter().fold(builder, Builder::basis))
    }

    fn naming_bits(&self) -> usize {
        let m: u32 = self.polynomial.ilog2();
        let is_default: bool = default_polynomial(1 << m) == Ok(self.polynomial);
        let family_and_size: usize = if m == 8 { 2 } else { 6 };
        // A reflected field is also a plain one with another polynomial, which is to be preferred.
        let basis: usize = naming(self.basis == Basis::Conventional, 7);
        family_and_size
            + naming(is_default, m - 2)
            + naming(self.first_root < 2, m)
            + 1
            + naming(self.root_step == 1, m)
            + naming(self.depth == 1, 5)
            + basis
    }
}

impl fmt::Display for ReedSolomonParameters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "rs:n={},k={}", self.n, self.k)?;
        if self.polynomial != 0x11d {
            write!(f, ",poly={:#x}", self.polynomial)?;
        }
        let keys = [
            ("generator", self.generator, 2),
            ("first", self.first_root, 0),
            ("step", self.root_step, 1),
        ];
        for (key, value, _) in keys.into_iter().filter(|(_, value, default)| value != default) {
            write!(f, ",{key}={value}")?;
        }
        match self.basis {
            Basis::Conventional => {}
            Basis::Dual => f.write_str(",basis=dual")?,
            Basis::Reflected => f.write_str(",basis=reflected")?,
        }
        if self.depth > 1 { write!(f, ",depth={}", self.depth) } else { Ok(()) }
    }
}

/// The words of the blocks at one depth, in one basis.
struct Trial {
    words: Vec<Word>,
    n: usize,
    /// The number of roots, if the length of the data is known.
    parity: Option<usize>,
    basis: Basis,
    depth: usize,
}

impl Trial {
    /// The longest series among the roots that makes a code, with the plainest parameters.
    fn best_series(&self, field: &Gf<u16>, roots: &[u32]) -> Option<ReedSolomonParameters> {
        let order: u32 = field.q() - 1;
        let mut is_root: Vec<bool> = alloc::vec![false; order as usize];
        roots.iter().for_each(|&root| is_root[root as usize] = true);
        let shortest: usize = self.words.iter().map(Vec::len).min()?;
        // Any two roots may be the first terms of a series.
        let starts = roots.iter().flat_map(|&start| {
            roots.iter().map(move |&next| (start, (next + order - start) % order))
        });
        let mut series: Vec<(usize, u32, u32)> = Vec::new();
        for (start, step) in
            starts.filter(|&(_, step)| (order / gcd(order, step)) as usize >= self.n)
        {
            let term = |index: u64| {
                is_root[((u64::from(start) + index * u64::from(step)) % u64::from(order)) as usize]
            };
            if self.parity.is_some() || !term(u64::from(order) - 1) {
                let most: usize = self.parity.unwrap_or(shortest - 1);
                series.push((
                    (0..most as u64).take_while(|&index| term(index)).count(),
                    start,
                    step,
                ));
            }
        }
        let parity: usize = self.parity.or(series.iter().map(|series| series.0).max())?;
        let longest = series
            .into_iter()
            .filter(|series| series.0 == parity && (2..shortest).contains(&parity));
        let codes = longest.take(64).filter_map(|(_, start, root_step)| {
            Some(ReedSolomonParameters {
                n: self.n,
                k: self.n - parity,
                polynomial: field.polynomial(),
                generator: field.generator().into(),
                first_root: (0..order).find(|first| first * root_step % order == start)?,
                root_step,
                basis: self.basis,
                depth: self.depth,
            })
        });
        codes.min_by_key(|code| (code.naming_bits(), code.root_step))
    }

    fn in_field(&self, field: &Gf<u16>, is_exhaustive: bool) -> Option<Candidate> {
        let roots = Roots::new(field, &self.words);
        let exponents: Vec<u32> = match is_exhaustive {
            true => roots.among((0..field.q() - 1).collect()),
            false => [roots.among(alloc::vec![0]), roots.run(1, 1)].concat(),
        };
        let code: ReedSolomonParameters = self.best_series(field, &exponents)?;
        let check_bits: usize = self.words.len() * (code.n - code.k) * field.degree() as usize;
        let naming_bits: usize = code.naming_bits();
        Some(Candidate::new(Description::ReedSolomon(code), check_bits, naming_bits))
    }

    fn in_fields_of(&self, m: usize, budget: usize) -> Vec<Candidate> {
        let q: u32 = 1 << m;
        let shortest: &Word =
            self.words.iter().min_by_key(|word| word.len()).expect("there are words");
        let is_exhaustive: bool =
            m <= 8 || (q as usize / m) * q as usize * self.n.max(64) * self.depth <= budget;
        let fields: Vec<Gf<u16>> = match (self.basis, is_exhaustive) {
            (Basis::Dual, _) => Gf::with_polynomial(q, 0x187).into_iter().collect(),
            (_, true) => (q + 1..2 * q)
                .step_by(2)
                .filter_map(|poly| Gf::with_polynomial(q, poly).ok())
                .collect(),
            (_, false) => fields_with_root_x(shortest, m).collect(),
        };
        fields.iter().filter_map(|field| self.in_field(field, is_exhaustive)).collect()
    }
}

fn at_depth(reading: &Reading, depth: usize) -> Vec<Candidate> {
    let n: usize = reading.longest() / depth;
    if !(3..1 << reading.widths.end()).contains(&n) {
        return Vec::new();
    }
    let columns = reading.words.iter().flat_map(|block| {
        (0..depth).map(move |column| block[column..].iter().step_by(depth).copied().collect())
    });
    let mut words: Vec<Word> = telling(columns, crate::MAX_WORDS * depth);
    words.sort_by_key(Vec::len);
    let parity: Option<usize> = reading.data_len.map(|data_len| n.saturating_sub(data_len / depth));
    if words.is_empty() {
        return Vec::new();
    }
    let fewest_bits: usize = (n.max(reading.largest_symbol().into()).ilog2() as usize + 1).max(3);
    let budget: usize = if reading.is_packed { 0 } else { BUDGET };
    let mut found: Vec<Candidate> = Vec::new();
    for m in (fewest_bits..=16).filter(|&m| reading.widths.contains(&m)) {
        let bases: &[Basis] = match m {
            8 => &[Basis::Conventional, Basis::Dual, Basis::Reflected],
            _ => &[Basis::Conventional],
        };
        for &basis in bases {
            let words: Vec<Word> = words.iter().map(|word| basis.convert(word)).collect();
            found.extend(Trial { words, n, parity, basis, depth }.in_fields_of(m, budget));
        }
    }
    found
}

pub fn find(reading: &Reading) -> Vec<Candidate> {
    let lengths = || reading.words.iter().map(Vec::len).chain(reading.data_len);
    let depths = (1..=MAX_DEPTH).filter(|depth| lengths().all(|len| len.is_multiple_of(*depth)));
    depths.flat_map(|depth| at_depth(reading, depth)).collect()
}
