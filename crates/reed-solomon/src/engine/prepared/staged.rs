//! The engine for any field: a divider of `algebraic-decoder`, and then its other stages.

use alloc::boxed::Box;

use algebraic_decoder::choice::wide;
use algebraic_decoder::division::{self, Divide, Generator, Symbol};
use algebraic_decoder::finder::Finder;
use block_code::{Error, check};
use gf_core::Field;
use gf_simd::arch::{Backend, read_short};
use gf_simd::memory::Scratch;

use super::{Engine, Prepared, Recipe, Report};
use crate::definition::{Basis, Definition, narrow, widen};

/// On the stack for up to 1,600 parity symbols.
type Parity<E> = Scratch<E, 1600>;

/// Short parities are compared with no call to `memcmp`.
#[inline(always)]
fn is_same<E: Symbol>(parity: &[E], other: &[E]) -> bool {
    match size_of_val(parity) {
        ..=16 => read_short(E::bytes(parity)) == read_short(E::bytes(other)),
        _ => parity == other,
    }
}

/// Lists the location of each erasure once, in `store`, which has one place per parity symbol.
#[inline(never)]
fn distinct_locations<'a>(
    erasures: &[usize],
    len: usize,
    store: &'a mut [u16],
) -> Result<&'a [u16], Error> {
    let mut scratch: Scratch<u64, 1024> = Scratch::new();
    let seen = scratch.zeroed(len.div_ceil(64));
    let (limit, mut count) = (store.len(), 0);
    for &position in erasures {
        let bit = 1 << (position % 64);
        if seen[position / 64] & bit == 0 {
            seen[position / 64] |= bit;
            *store.get_mut(count).ok_or(Error::TooManyErasures { limit })? =
                (len - 1 - position) as u16;
            count += 1;
        }
    }
    Ok(&store[..count])
}

pub struct Staged<E> {
    divider: Box<dyn Divide<E>>,
    finder: Finder,
    basis: Basis,
    parity: usize,
}

fn generator<'a>(recipe: &'a Recipe) -> Generator<'a> {
    let Definition { field, geometry, basis } = &recipe.definition;
    Generator {
        field,
        basis: *basis,
        checks: geometry.checks(),
        taps: recipe.taps,
        data: geometry.k,
    }
}

impl Staged<u8> {
    pub fn for_bytes(recipe: &Recipe, backend: Backend) -> Self {
        let (code, n) = (generator(recipe), recipe.definition.geometry.n);
        let finder = Finder::for_bytes(code.field.clone(), code.checks, n, backend);
        Self {
            divider: division::for_bytes(&code, backend),
            finder,
            basis: code.basis,
            parity: code.taps.len(),
        }
    }
}

impl Staged<u16> {
    pub fn for_wide_symbols(recipe: &Recipe, backend: Backend) -> Self {
        let (code, n) = (generator(recipe), recipe.definition.geometry.n);
        let parity = code.taps.len();
        let traced_degree = if wide::trace_tables(code.field.q(), n) { parity / 2 } else { 0 };
        let finder =
            Finder::for_wide_symbols(code.field.clone(), code.checks, n, backend, traced_degree);
        Self {
            divider: division::for_wide_symbols(&code, backend),
            finder,
            basis: code.basis,
            parity,
        }
    }
}

impl<E: Symbol> Staged<E> {
    /// Corrects a word whose data would have the parity `right`.
    #[inline(never)]
    fn decode(
        &self,
        [data, parity]: [&mut [E]; 2],
        right: &[E],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        let (len, field) = (data.len() + parity.len(), self.finder.field().borrowed());
        let mut scratch: Scratch<u16, 4800> = Scratch::new();
        let (syndromes, rest) = scratch.zeroed(3 * self.parity).split_at_mut(self.parity);
        let (remainder, store) = rest.split_at_mut(self.parity);
        let erased =
            if erasures.is_empty() { &[] } else { distinct_locations(erasures, len, store)? };
        let radius = check::radius(self.parity + 1, erased.len(), max_errors)?;
        if !erased.is_empty() && parity == right {
            return Ok(0);
        }
        // The word is a codeword plus this remainder, so both have the same syndromes.
        for (term, (&received, &right)) in remainder.iter_mut().rev().zip(parity.iter().zip(right))
        {
            *term = self.basis.element(field.sub(narrow(received), narrow(right)));
        }
        self.finder.syndromes_of(remainder, syndromes);
        let mut changed = 0;
        let mut mend = |location: usize, value: u16| {
            let symbol = match location.checked_sub(parity.len()) {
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
