//! From a word to its syndromes, and from the errata back into the word.

use algebraic_decoder::syndromes::add_values;
use block_code::{Error, check};
use gf_core::{Element, Field, with_view};

use super::Decoder;
use super::errata::{Errata, take};

/// Roots evaluated in one pass over the word.
const BATCH: usize = 16;

/// How a word's symbols stand for elements `E` of the decoder's field. The map is additive.
///
/// A field is its own alphabet. Others are a subfield, or the field in another basis.
pub trait Alphabet<E> {
    /// The integer type of a symbol.
    type Symbol: Element;

    /// Symbols are below this.
    fn size(&self) -> u32;

    /// The element that a symbol stands for.
    fn element(&self, symbol: Self::Symbol) -> E;

    /// The symbol of an element, if it has one.
    fn symbol(&self, element: E) -> Option<Self::Symbol>;
}

impl<F: Field> Alphabet<F::Element> for F {
    type Symbol = F::Element;

    fn size(&self) -> u32 {
        self.q()
    }
    fn element(&self, symbol: F::Element) -> F::Element {
        symbol
    }
    fn symbol(&self, element: F::Element) -> Option<F::Element> {
        Some(element)
    }
}

/// A symbol outside the alphabet, which must be erased, is read as zero.
fn read<E, A: Alphabet<E>>(alphabet: &A, symbol: A::Symbol) -> E {
    alphabet.element(if symbol.into() < alphabet.size() { symbol } else { A::Symbol::ZERO })
}

fn at<'a, S>(word: &'a mut [&mut [S]; 2], position: usize) -> &'a mut S {
    match position.checked_sub(word[0].len()) {
        Some(offset) => &mut word[1][offset],
        None => &mut word[0][position],
    }
}

impl<F: Field> Decoder<F> {
    /// The syndromes of the word whose elements are `element(position)`, first root first.
    pub fn syndromes(
        &self,
        element: impl Fn(usize) -> F::Element,
    ) -> impl Iterator<Item = F::Element> {
        let batch = move |first: usize| {
            let mut sums: [F::Element; BATCH] = [F::Element::ZERO; BATCH];
            self.fill_syndromes(first, &element, &mut sums);
            sums
        };
        (0..self.roots().count).step_by(BATCH).flat_map(batch).take(self.roots().count)
    }

    /// Overwrites `sums` with the syndromes from number `first` on.
    fn fill_syndromes(
        &self,
        first: usize,
        element: impl Fn(usize) -> F::Element,
        sums: &mut [F::Element],
    ) {
        let geometry = &self.geometry;
        let exponents: [u32; 2] =
            [self.field.log(self.root(first)).unwrap_or(0), geometry.roots.step];
        let by_offset = (0..geometry.n).map(|offset| element(geometry.position_at_offset(offset)));
        sums.fill(F::Element::ZERO);
        with_view!(&self.field, |field| add_values(&field, by_offset, exponents, sums));
        // Each term lacks the power of x at offset 0.
        for (index, sum) in (first..).zip(sums) {
            *sum = self
                .field
                .mul(*sum, self.field.pow(self.root(index), geometry.first_location() as u32));
        }
    }

    /// Whether all syndromes of a word are zero.
    ///
    /// # Errors
    /// A wrong length, or a symbol outside the alphabet.
    pub fn is_codeword<A: Alphabet<F::Element>>(
        &self,
        alphabet: &A,
        word: &[A::Symbol],
    ) -> Result<bool, Error> {
        check::received(word, self.n(), alphabet.size(), &[])?;
        Ok(self
            .syndromes(|position| alphabet.element(word[position]))
            .all(|sum| sum == F::Element::ZERO))
    }

    /// Checks a word that is given in two parts, and returns a reader of its elements.
    pub(super) fn checked<A: Alphabet<F::Element>>(
        &self,
        alphabet: &A,
        [head, tail]: [&[A::Symbol]; 2],
        erasures: &[usize],
    ) -> Result<impl Fn(usize) -> F::Element, Error> {
        check::word_len(head.len() + tail.len(), self.n())?;
        check::erasures(erasures, self.n())?;
        check::unerased_symbols(head.iter().chain(tail).copied(), alphabet.size(), erasures)?;
        Ok(move |position: usize| {
            read(alphabet, *head.get(position).unwrap_or_else(|| &tail[position - head.len()]))
        })
    }

    /// Corrects a word that is given in two parts, cut anywhere, and returns how many symbols
    /// changed. It keeps the contract of [`block_code::CorrectErasures`].
    ///
    /// # Errors
    /// As there, or scratch shorter than [`scratch_len`](Self::scratch_len).
    pub fn correct<A: Alphabet<F::Element>>(
        &self,
        alphabet: &A,
        word: [&mut [A::Symbol]; 2],
        erasures: &[usize],
        max_errors: usize,
        mut scratch: &mut [F::Element],
    ) -> Result<usize, Error> {
        let (syndromes, rest) =
            take(&mut scratch, self.scratch_len())?.split_at_mut(self.roots().count);
        let element = self.checked(alphabet, [word[0], word[1]], erasures)?;
        match self.tables.for_decoder(self) {
            Some(tables) => tables.syndromes(self.n(), element, syndromes),
            None => self.fill_syndromes(0, element, syndromes),
        }
        self.subtract(alphabet, word, erasures, self.errata(syndromes, erasures, max_errors, rest)?)
    }

    /// Subtracts the errata, unless one leaves the alphabet.
    #[doc(hidden)]
    #[allow(clippy::missing_errors_doc)]
    pub fn subtract<A: Alphabet<F::Element>>(
        &self,
        alphabet: &A,
        mut word: [&mut [A::Symbol]; 2],
        erasures: &[usize],
        errata: Errata<'_, F::Element>,
    ) -> Result<usize, Error> {
        if errata.clone().any(|(_, value)| alphabet.symbol(value).is_none()) {
            return Err(Error::Uncorrectable);
        }
        let mut changed = 0;
        // An erased symbol outside the alphabet must become zero even if no value was found for it.
        for (position, value) in
            errata.chain(erasures.iter().map(|&position| (position, F::Element::ZERO)))
        {
            let symbol = at(&mut word, position);
            let difference: F::Element = self.field.sub(read(alphabet, *symbol), value);
            let corrected: A::Symbol = alphabet.symbol(difference).ok_or(Error::Uncorrectable)?;
            changed += usize::from(core::mem::replace(symbol, corrected) != corrected);
        }
        Ok(changed)
    }
}
