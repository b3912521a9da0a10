//! Guessing how a word's parts were moved, from the roots that it would have with them put back.
//!
//! Take a word as the sum of w_j β^(-j). Moving a part of it multiplies that part's sum by a power of
//! β, so the sums of its beginnings decide every arrangement.

use alloc::vec::Vec;

use gf_core::{Field, Gf};

use crate::layout::Arrangement;
use crate::tables::ByteField;

/// The most parity that is looked for amid the data.
const MAX_PARITY: usize = 64;

/// Parity first, or zeros between data and parity, with any roots. Both are rotations of a plain
/// word: at s, if the sum T_s of the first s symbols has T_s (1 + β^(-n)) = T_n.
pub fn rotations(field: &ByteField, word: &[u16], spectrum: &[u8]) -> Vec<Arrangement> {
    let (n, bytes) = (word.len(), &field.bytes);
    let quotients = spectrum.iter().zip(field.row(n)).map(|(&sum, &turn)| bytes.div(sum, turn ^ 1));
    let mut sums: Vec<u8> = quotients.map(|quotient| quotient.unwrap_or(0)).collect();
    // Where β^n = 1 a root stays one in every rotation.
    let lasting =
        spectrum.iter().zip(field.row(n)).filter(|&(&sum, &turn)| sum == 0 && turn == 1).count();
    let mut found = Vec::new();
    for split in 1..n {
        bytes.add_scaled(&mut sums, word[split - 1] as u8, field.row(split - 1));
        let roots = lasting + usize::from(sums.iter().map(|&sum| u8::from(sum == 0)).sum::<u8>());
        if (2..=roots).contains(&split) {
            found.push(Arrangement { parity: split, parity_at: Some(0), has_zeros_after: false });
        }
        if (2..=roots).contains(&(n - split)) {
            found.push(Arrangement { parity: n - split, parity_at: None, has_zeros_after: true });
        }
    }
    found
}

/// The sums of a word's beginnings at one root.
pub struct Probe<'a> {
    field: &'a Gf<u16>,
    exponent: u32,
    sums: Vec<u16>,
}

impl<'a> Probe<'a> {
    /// At α^`exponent`.
    pub fn new(field: &'a Gf<u16>, word: &[u16], exponent: u32) -> Self {
        let step = field.exp(field.q() - 1 - exponent % (field.q() - 1));
        let (mut sum, mut power) = (0, 1);
        let add = |&symbol: &u16| {
            sum ^= field.mul(symbol, power);
            power = field.mul(power, step);
            sum
        };
        Self { field, exponent, sums: [0].into_iter().chain(word.iter().map(add)).collect() }
    }

    pub fn fits(&self, arrangement: Arrangement) -> bool {
        let Some(parts) = arrangement.parts(self.sums.len() - 1) else { return false };
        let order = self.field.q() - 1;
        let (mut value, mut start) = (0, 0);
        for part in parts.into_iter().filter(|part| !part.is_empty()) {
            let shift = (part.start as u32 + order - start) % order;
            value ^= self.field.mul(
                self.sums[part.end] ^ self.sums[part.start],
                self.field.exp(self.exponent * shift),
            );
            start += part.len() as u32;
        }
        value == 0
    }
}

/// The arrangements under which a word has the roots α^e for both `exponents`, or their inverses.
/// The parity is tried at every place of a word of up to 255 symbols, and otherwise at its ends.
pub fn with_roots(field: &Gf<u16>, word: &[u16], exponents: [u32; 2]) -> Vec<Arrangement> {
    let n = word.len();
    let mut found = Vec::new();
    for exponents in [exponents, exponents.map(|exponent| field.q() - 1 - exponent)] {
        let probes = exponents.map(|exponent| Probe::new(field, word, exponent));
        for parity in 2..n.min(MAX_PARITY + 1) {
            let places = (0..if n < 256 { n - parity } else { 1 }).map(Some).chain([None]);
            let all = places.flat_map(|parity_at| {
                [false, true].map(|has_zeros_after| Arrangement {
                    parity,
                    parity_at,
                    has_zeros_after,
                })
            });
            // These two leave the word as it is.
            let moved = all.filter(|guess| guess.parity_at != guess.has_zeros_after.then_some(0));
            found.extend(moved.filter(|&guess| probes.iter().all(|probe| probe.fits(guess))));
        }
    }
    found
}
