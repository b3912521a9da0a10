//! The engine that needs no heap.
//!
//! Dividing by the generator adds a multiple of it to a shift register at each step. In a binary
//! field that multiple is the sum of one for each digit of the feedback, so 32 stored rows give
//! them all, and the register moves a machine word at a time. The remainder then stands in for the
//! word, and the textbook stages do the rest.

use algebraic_decoder::syndromes::add_values;
use block_code::Error;
use cyclic::algebraic::Alphabet;
use gf_core::{Element, Field, FieldRef, with_view};

use super::Engine;
use crate::Order;
use crate::definition::{Basis, Definition};

pub const ROWS: usize = 32;

/// In a binary field, the multiples of the generator, as symbols, highest power first. In any
/// other, the first row has the generator, constant first.
pub type Multiples<E, const PARITY: usize> = [[E; PARITY]; ROWS];

/// The bits in a digit: the most for which the rows suffice.
pub const fn digit_bits<E: Element>(q: usize) -> usize {
    match E::BITS == 8 {
        true => 4,
        false if q <= 1 << 12 => 3,
        false => 2,
    }
}

/// A tap times the symbol that has one bit set, if there is such a symbol.
pub const fn single_multiple<E: Element>(
    field: FieldRef<'_, E>,
    basis: &Basis,
    tap: u16,
    bit: usize,
) -> u16 {
    match 1 << bit <= field.tables().order() {
        true => basis.symbol(field.tables().mul(tap, basis.element(1 << bit))),
        false => 0,
    }
}

/// Fills [`Multiples`]. A macro, since a `const fn` cannot convert to a generic integer type.
macro_rules! fill_multiples {
    ($rows:expr, $element:ty, $field:expr, $geometry:expr, $basis:expr, |$value:ident| $convert:expr) => {{
        use $crate::engine::inline::{ROWS, digit_bits, single_multiple};
        let q: usize = $field.tables().order() + 1;
        let bits: usize = digit_bits::<$element>(q);
        let mut taps = $crate::definition::Taps::new($field, $geometry);
        let mut column: usize = 0;
        while column < $geometry.roots.count {
            let tap: u16 = taps.next_tap();
            let mut multiples: [u16; ROWS] = [0; ROWS];
            let mut row: usize = 1;
            while q.is_power_of_two() && row < ROWS {
                let digit: usize = row % (1 << bits);
                let lowest: usize = digit & digit.wrapping_neg();
                if digit != lowest {
                    multiples[row] = multiples[row - lowest] ^ multiples[row - digit + lowest];
                } else if digit != 0 {
                    let bit: usize = (row >> bits) * bits + digit.trailing_zeros() as usize;
                    multiples[row] = single_multiple($field, $basis, tap, bit);
                }
                let $value: u16 = multiples[row];
                $rows[row][column] = $convert;
                row += 1;
            }
            if !q.is_power_of_two() {
                let $value: u16 = tap;
                $rows[0][$geometry.roots.count - 1 - column] = $convert;
            }
            column += 1;
        }
    }};
}
pub(crate) use fill_multiples;

#[derive(Clone)]
pub struct Inline<F: Field, const PARITY: usize> {
    pub definition: Definition<F>,
    pub multiples: Multiples<F::Element, PARITY>,
}

/// The symbols in machine word `index` of a row, the first in the lowest bits.
#[inline(always)]
fn word_of<E: Element, const PARITY: usize>(row: &[E; PARITY], index: usize) -> usize {
    let per_word: usize = (usize::BITS / E::BITS) as usize;
    let symbols: &[E] = &row[index * per_word..PARITY.min((index + 1) * per_word)];
    match E::as_u8(symbols).and_then(<[u8]>::first_chunk) {
        Some(&bytes) => usize::from_le_bytes(bytes),
        None => symbols
            .iter()
            .rev()
            .fold(0, |word: usize, &symbol| word.unbounded_shl(E::BITS) | symbol.into() as usize),
    }
}

impl<F: Field, const PARITY: usize> Inline<F, PARITY> {
    const PER_WORD: usize = (usize::BITS / F::Element::BITS) as usize;
    const WORDS: usize = PARITY.div_ceil(Self::PER_WORD);

    /// The parity in a binary field, where a digit has `BITS` bits.
    #[inline(always)]
    fn divide<const BITS: usize>(&self, data: &[F::Element], parity: &mut [F::Element]) {
        let width: u32 = F::Element::BITS;
        let is_low_first: bool = self.definition.geometry.order != Order::HighFirst;
        let mut register: [usize; PARITY] = [0; PARITY];
        for step in 0..data.len() {
            let symbol: F::Element = data[if is_low_first { data.len() - 1 - step } else { step }];
            let feedback: usize = register[0] ^ self.read(symbol).into() as usize;
            let multiple = |digit: usize| -> &[F::Element; PARITY] {
                &self.multiples[(digit << BITS) + (feedback >> (digit * BITS)) % (1 << BITS)]
            };
            // A build for size unrolls no loop, so the two digits of a byte share this one.
            let [low, high] = [multiple(0), multiple(1)];
            for index in 0..Self::WORDS {
                let next: usize = register.get(index + 1).copied().unwrap_or(0);
                let shifted: usize =
                    register[index].unbounded_shr(width) | next << (usize::BITS - width);
                register[index] = shifted ^ word_of(low, index) ^ word_of(high, index);
            }
            for digit in 2..ROWS >> BITS {
                for (index, word) in register[..Self::WORDS].iter_mut().enumerate() {
                    *word ^= word_of(multiple(digit), index);
                }
            }
        }
        for (at, symbol) in parity.iter_mut().enumerate() {
            let word: usize =
                register[at / Self::PER_WORD] >> (at % Self::PER_WORD * width as usize);
            *symbol = F::Element::truncate(word as u32);
        }
        if is_low_first {
            parity.reverse();
        }
    }

    /// An erased symbol may lie outside the alphabet, and is then read as zero.
    #[inline(always)]
    fn read(&self, symbol: F::Element) -> F::Element {
        if self.definition.field.contains(symbol) { symbol } else { F::Element::ZERO }
    }

    /// Overwrites `remainder` with the received parity less the right one, as elements.
    fn remainder(&self, data: &[F::Element], parity: &[F::Element], remainder: &mut [F::Element]) {
        self.encode(data, remainder);
        for (right, &received) in remainder.iter_mut().zip(parity) {
            *right =
                self.definition.element(self.definition.field.sub(self.read(received), *right));
        }
    }

    /// The word is a codeword plus its remainder, so both have the same syndromes.
    fn syndromes(&self, remainder: &mut [F::Element], syndromes: &mut [F::Element]) {
        let Definition { field, geometry, .. } = &self.definition;
        let order: u32 = field.q() - 1;
        let step: u32 = geometry.roots.step;
        let first: u32 = step * geometry.roots.first % order;
        if geometry.order == Order::HighFirst {
            remainder.reverse();
        }
        with_view!(field, |field| add_values(
            &field,
            remainder.iter().copied(),
            [first, step],
            syndromes
        ));
        if geometry.order != Order::HighFirst {
            // The parity stands at the highest powers, which start at x^-p.
            for (index, syndrome) in (0..).zip(syndromes) {
                let root: u32 = (first + index * step) % order;
                *syndrome =
                    field.mul(*syndrome, field.exp((order - root) * remainder.len() as u32));
            }
        }
    }
}

impl<F: Field, const PARITY: usize> Engine<F::Element> for Inline<F, PARITY> {
    #[inline]
    fn parity_len(&self) -> usize {
        self.definition.parity_len()
    }

    fn encode(&self, data: &[F::Element], parity: &mut [F::Element]) {
        let Definition { field, geometry, .. } = &self.definition;
        if field.characteristic() != 2 {
            let symbols = data.iter().map(|&symbol| self.read(symbol));
            return cyclic::internal::systematic_parity(
                &field.borrowed(),
                &self.multiples[0],
                geometry.order,
                symbols,
                parity,
            );
        }
        match digit_bits::<F::Element>(field.q() as usize) {
            4 => self.divide::<4>(data, parity),
            3 => self.divide::<3>(data, parity),
            _ => self.divide::<2>(data, parity),
        }
    }

    fn is_codeword(&self, word: &[F::Element]) -> bool {
        let (data, parity) = word.split_at(word.len() - self.parity_len());
        let right: &mut [F::Element] = &mut [F::Element::ZERO; PARITY][..parity.len()];
        self.encode(data, right);
        right == parity
    }

    fn correct_split(
        &self,
        data: &mut [F::Element],
        parity: &mut [F::Element],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        // Five elements per root and two, which seven rows hold even if there is one root.
        let mut scratch: [[F::Element; PARITY]; 7] = [[F::Element::ZERO; PARITY]; 7];
        let (syndromes, work) = scratch.as_flattened_mut().split_at_mut(parity.len());
        let remainder: &mut [F::Element] = &mut work[..parity.len()];
        self.remainder(data, parity, remainder);
        if remainder.iter().any(|&element| element != F::Element::ZERO) {
            self.syndromes(remainder, syndromes);
        } else if erasures.is_empty() {
            return Ok(0);
        }
        let decoder = self.definition.decoder(data.len() + parity.len());
        let errata = decoder.errata(syndromes, erasures, max_errors, work)?;
        decoder.subtract(&self.definition, [data, parity], erasures, errata)
    }
}
