//! An engine for words in another form, by way of a copy.
//!
//! A low-first word has its data at the lowest powers and its parity at the highest. Times x^p it is
//! still a codeword, now with the parity lowest: so it is a word in wire order, with its data and its
//! parity each reversed.

use block_code::Error;
use gf_core::Element;
use gf_simd::arch::Immutable;
use gf_simd::memory::Scratch;

use super::{Engine, Handle, Prepared, Word};

pub struct Adapted<T> {
    inner: Handle<T>,
    reverses: bool,
}

impl<T: Element> Adapted<T> {
    pub fn reversing(inner: Handle<T>) -> Self {
        Self { inner, reverses: true }
    }

    pub fn converting(inner: Handle<T>) -> Self {
        Self { inner, reverses: false }
    }

    fn copy<A: Element, B: Element>(&self, source: &[A], target: &mut [B]) {
        target
            .iter_mut()
            .zip(source)
            .for_each(|(slot, &symbol)| *slot = B::truncate(symbol.into()));
        if self.reverses {
            target.reverse();
        }
    }

    fn joined<'a, E: Element>(
        &self,
        data: &[E],
        parity: &[E],
        scratch: &'a mut Word<T>,
    ) -> &'a mut [T] {
        let word: &mut [T] = scratch.zeroed(data.len() + parity.len());
        self.copy(data, &mut word[..data.len()]);
        self.copy(parity, &mut word[data.len()..]);
        word
    }
}

impl<E: Element, T: Element> Engine<E> for Adapted<T> {
    fn parity_len(&self) -> usize {
        self.inner.parity_len()
    }

    fn encode(&self, data: &[E], parity: &mut [E]) {
        let mut scratch = Word::new();
        let (inner_data, inner_parity) =
            self.joined(data, parity, &mut scratch).split_at_mut(data.len());
        self.inner.encode(inner_data, inner_parity);
        self.copy(inner_parity, parity);
    }

    fn is_codeword(&self, word: &[E]) -> bool {
        let (data, parity) = word.split_at(word.len() - self.inner.parity_len());
        self.inner.is_codeword(self.joined(data, parity, &mut Word::new()))
    }

    fn correct_split(
        &self,
        data: &mut [E],
        parity: &mut [E],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        let mut scratch = Word::new();
        let word: &mut [T] = self.joined(data, parity, &mut scratch);
        let mut positions: Scratch<usize, 2048> = Scratch::new();
        let moved: &mut [usize] = positions.zeroed(erasures.len());
        for (slot, &position) in moved.iter_mut().zip(erasures) {
            *slot = match (self.reverses, position < data.len()) {
                (false, _) => position,
                (true, true) => data.len() - 1 - position,
                (true, false) => data.len() + word.len() - 1 - position,
            };
        }
        let changed: usize = self.inner.correct(word, moved, max_errors)?;
        if changed > 0 {
            self.copy(&word[..data.len()], data);
            self.copy(&word[data.len()..], parity);
        }
        Ok(changed)
    }
}

impl<E: Element, T: Element + Immutable> Prepared<E> for Adapted<T> {}
