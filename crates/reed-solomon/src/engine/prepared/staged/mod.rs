//! The engine for any field: one of three dividers, and then the stages of `algebraic-decoder`.

mod by_correlation;
#[cfg(feature = "wide-words")]
mod by_matrix;
mod by_slices;
mod choice;

use alloc::{boxed::Box, vec::Vec};

use algebraic_decoder::finder::Finder;
use block_code::Error;
use gf_core::{Field, with_view};
use gf_simd::arch::{Backend, Immutable, read_short};
use gf_simd::memory::Scratch;

use super::{Engine, Prepared, Recipe, Report, distinct_locations};
use crate::definition::{Basis, Definition, narrow, widen};
use choice::Symbol;

/// On the stack for up to 1,600 parity symbols.
type Parity<E> = Scratch<E, 1600>;

/// A way to compute the parity.
pub trait Divide<E>: Immutable {
    /// Overwrites the parity.
    fn parity(&self, data: &[E], parity: &mut [E]);

    /// The same for two words of one length.
    fn parity_pair(&self, data: [&[E]; 2], parities: [&mut [E]; 2]) {
        data.into_iter().zip(parities).for_each(|(data, parity)| self.parity(data, parity));
    }
}

/// Short parities are compared with no call to `memcmp`.
#[inline(always)]
fn is_same<E: Symbol>(parity: &[E], other: &[E]) -> bool {
    match size_of_val(parity) {
        ..=16 => read_short(E::bytes(parity)) == read_short(E::bytes(other)),
        _ => parity == other,
    }
}

/// x^p, x^(p + 1) and so on modulo a binary generator, `count` rows with the highest power first.
fn powers_of_x(recipe: &Recipe, count: usize) -> Vec<u16> {
    let mut rows: Vec<u16> = recipe.taps.to_vec();
    let parity: usize = rows.len();
    rows.resize(count * parity, 0);
    for start in (parity..rows.len()).step_by(parity) {
        let (earlier, row) = rows.split_at_mut(start);
        row[..parity - 1].copy_from_slice(&earlier[start - parity + 1..]);
        recipe.definition.field.add_scaled(row, earlier[start - parity], &earlier[..parity]);
    }
    rows
}

pub struct Staged<E> {
    divider: Box<dyn Divide<E>>,
    finder: Finder,
    basis: Basis,
    parity: usize,
}

impl<E: Symbol> Staged<E> {
    pub fn new(recipe: &Recipe, backend: Backend) -> Self {
        let Definition { field, geometry, basis } = &recipe.definition;
        let (divider, finder) = (E::divider(recipe, backend), E::finder(field, geometry, backend));
        Self { divider, finder, basis: *basis, parity: geometry.roots.count }
    }

    /// Corrects a word whose data would have the parity `right`.
    #[inline(never)]
    fn decode(
        &self,
        [data, parity]: [&mut [E]; 2],
        right: &[E],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        let len: usize = data.len() + parity.len();
        let mut scratch: Scratch<u16, 3200> = Scratch::new();
        let (syndromes, store) = scratch.zeroed(2 * self.parity).split_at_mut(self.parity);
        let mut seen: Scratch<u64, 1024> = Scratch::new();
        let seen: &mut [u64] =
            if erasures.is_empty() { &mut [] } else { seen.zeroed(len.div_ceil(64)) };
        let (erased, radius) = distinct_locations(erasures, len, max_errors, seen, store)?;
        if parity == right {
            return Ok(0);
        }
        with_view!(self.finder.field(), |field| {
            // The word is a codeword plus this remainder, so both have the same syndromes.
            let remainder = parity.iter().zip(right).rev().map(|(&received, &right)| {
                self.basis.element(field.sub(narrow(received), narrow(right)))
            });
            self.finder.syndromes(remainder, syndromes);
            let mut changed: usize = 0;
            let mut mend = |location: usize, value: u16| {
                let symbol: &mut E = match location.checked_sub(parity.len()) {
                    Some(power) => &mut data[data.len() - 1 - power],
                    None => &mut parity[parity.len() - 1 - location],
                };
                *symbol = widen(field.sub(narrow(*symbol), self.basis.symbol(value)));
                changed += usize::from(value != 0);
            };
            self.finder
                .errata(syndromes, erased, radius, len, &mut mend)
                .ok_or(Error::Uncorrectable)?;
            Ok(changed)
        })
    }
}

impl<E: Symbol> Engine<E> for Staged<E> {
    fn parity_len(&self) -> usize {
        self.parity
    }

    fn encode(&self, data: &[E], parity: &mut [E]) {
        self.divider.parity(data, parity);
    }

    fn is_codeword(&self, word: &[E]) -> bool {
        let (data, parity) = word.split_at(word.len() - self.parity);
        let mut scratch = Parity::new();
        let right: &mut [E] = scratch.zeroed(self.parity);
        self.divider.parity(data, right);
        is_same(right, parity)
    }

    #[inline(always)]
    fn correct_split(
        &self,
        data: &mut [E],
        parity: &mut [E],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        let mut scratch = Parity::new();
        let right: &mut [E] = scratch.zeroed(self.parity);
        self.divider.parity(data, right);
        if erasures.is_empty() && is_same(right, parity) {
            return Ok(0);
        }
        self.decode([data, parity], right, erasures, max_errors)
    }
}

impl<E: Symbol> Prepared<E> for Staged<E> {
    fn encode_many(&self, words: &mut [E], len: usize) {
        let data_len: usize = len - self.parity;
        for pair in words.chunks_mut(2 * len) {
            let (first, second) = pair.split_at_mut(len);
            let (data, parity) = first.split_at_mut(data_len);
            match second.split_at_mut_checked(data_len) {
                Some((next_data, next_parity)) => {
                    self.divider.parity_pair([data, next_data], [parity, next_parity]);
                }
                None => self.divider.parity(data, parity),
            }
        }
    }

    fn correct_many(&self, words: &mut [E], len: usize, report: Report<'_>) -> usize {
        let data_len: usize = len - self.parity;
        let mut scratches: [Parity<E>; 2] = [Parity::new(), Parity::new()];
        let [right, next_right] = scratches.each_mut().map(|scratch| scratch.zeroed(self.parity));
        let mut failed: usize = 0;
        for (number, pair) in words.chunks_mut(2 * len).enumerate() {
            let data: &[E] = &pair[..data_len];
            match pair.get(len..len + data_len) {
                Some(next_data) => self.divider.parity_pair([data, next_data], [right, next_right]),
                None => self.divider.parity(data, right),
            }
            let rights: [&[E]; 2] = [right, next_right];
            for (at, (word, right)) in pair.chunks_exact_mut(len).zip(rights).enumerate() {
                let (data, parity) = word.split_at_mut(data_len);
                let outcome: Result<usize, Error> = match is_same(right, parity) {
                    true => Ok(0),
                    false => self.decode([data, parity], right, &[], usize::MAX),
                };
                failed += usize::from(outcome.is_err());
                report(2 * number + at, outcome);
            }
        }
        failed
    }
}
