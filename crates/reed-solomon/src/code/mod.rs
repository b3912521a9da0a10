//! The code with prepared tables.

#[cfg(feature = "batches")]
mod blocks;
mod joint;
mod locating;
mod textbook;

use alloc::{vec, vec::Vec};
use core::fmt;

use block_code::{
    Code, Correct, CorrectErasures, Detect, Encode, Error, Shorten, changes, check, internal,
};
use cyclic::internal::Geometry;
use gf_core::{Backend, Element, Field, Gf, Gf256};
use gf_poly::Poly;
use gf_simd::memory::{Scratch, Shared};

use crate::contract::impl_contract;
use crate::definition::{Definition, Taps, widen};
use crate::engine::prepared::{self, Prepared, Recipe, Word};
use crate::{BuildError, Builder, Solver};

/// A Reed-Solomon code with prepared kernels. Clones and shortened codes share their tables.
///
/// The traits of [`prelude`](crate::prelude) have most calls: `encode` and `correct` for words of n
/// symbols, and `encode_shortened` and `correct_shortened` for any shorter ones. No call on a word
/// allocates, with the default solver and up to 1,600 parity symbols.
///
/// ```
/// use reed_solomon::{ReedSolomon, prelude::*};
///
/// let code = ReedSolomon::new(8, 4)?;
/// let mut word = [0, 0, 0, 0, 0x75, 0xa3, 0xb2, 0x60];
/// code.correct_with_erasures(&mut word, &[0, 1, 2, 3])?;
/// assert_eq!(word[..4], [1, 2, 3, 4]);
/// # Ok::<(), reed_solomon::Error>(())
/// ```
#[doc(alias = "Decoder")]
#[doc(alias = "Encoder")]
#[derive(Clone)]
pub struct ReedSolomon<F: Field = Gf<u8>> {
    definition: Definition<F>,
    generator: Poly<F>,
    solver: Solver,
    backend: Backend,
    engine: Shared<dyn Prepared<F::Element>>,
    /// The longest word that the engine's tables reach.
    reach: usize,
}

impl<F: Field> Builder<F> {
    /// Builds the code and the tables of its kernels.
    ///
    /// # Errors
    /// Lengths that the field cannot have, a bad basis, or a back end that the CPU lacks.
    #[doc(alias = "init_rs")]
    pub fn build(self) -> Result<ReedSolomon<F>, BuildError> {
        let backend: Backend = self.backend.unwrap_or_else(Backend::best);
        self.build_on(backend, backend.kernels())
    }

    pub(crate) fn build_on(
        self,
        backend: Backend,
        kernels: Option<gf_simd::arch::Backend>,
    ) -> Result<ReedSolomon<F>, BuildError> {
        let solver: Solver = self.solver;
        let definition: Definition<F> = self.define()?;
        if !backend.is_available() {
            return Err(cyclic::BuildError::Backend(backend).into());
        }
        let Definition { field, geometry, basis } = &definition;
        let mut scratch: Scratch<u16, 256> = Scratch::new();
        let taps: &mut [u16] = scratch.zeroed(definition.parity_len());
        let mut coefficients: Vec<F::Element> = vec![F::Element::ONE; taps.len() + 1];
        Taps::new(field.borrowed(), geometry).fill(taps);
        coefficients.iter_mut().zip(taps.iter().rev()).for_each(|(slot, &tap)| *slot = widen(tap));
        let generator: Poly<F> =
            Poly::new(field.clone(), coefficients).map_err(cyclic::BuildError::from)?;

        let in_pairs =
            Definition { field: field.to_gf().retyped(), geometry: *geometry, basis: *basis };
        let engine = prepared::choose(&Recipe { definition: in_pairs, taps, solver }, kernels);
        Ok(ReedSolomon { reach: geometry.n, definition, generator, solver, backend, engine })
    }
}

impl ReedSolomon {
    /// The (n, k) code over GF(256) from 0x11d with first root α^0. [`Builder`] makes any other.
    ///
    /// # Errors
    /// Unless 0 < k < n <= 255.
    pub fn new(n: usize, k: usize) -> Result<Self, BuildError> {
        Builder::new(Gf256::new().into(), n, k).build()
    }
}

impl<F: Field> ReedSolomon<F> {
    /// The parameters, to build a variant from.
    pub fn to_builder(&self) -> Builder<F> {
        let Definition { field, geometry, basis } = self.definition.clone();
        let builder = Builder::new(field, geometry.n, geometry.k)
            .first_root(geometry.roots.first)
            .root_step(geometry.roots.step)
            .order(geometry.order)
            .solver(self.solver)
            .backend(self.backend);
        Builder { basis: basis.elements(), ..builder }
    }

    /// The code with the same parity and `k` data symbols. It shares these tables, unless it is
    /// longer than the code that they were built for.
    ///
    /// # Errors
    /// A `k` of zero, or one that makes the word too long for the field.
    #[inline]
    pub fn shortened(&self, k: usize) -> Result<Self, BuildError> {
        let n: usize = k.saturating_add(self.parity_len());
        if n > self.reach {
            return self.to_builder().lengths(n, k).build();
        }
        let geometry: Geometry = Geometry { n, k, ..self.definition.geometry }.checked()?;
        let mut code: Self = self.clone();
        code.definition.geometry = geometry;
        Ok(code)
    }

    /// The field.
    pub fn field(&self) -> &F {
        &self.definition.field
    }

    /// The generator polynomial.
    pub fn generator(&self) -> &Poly<F> {
        &self.generator
    }

    /// The back end in use.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    #[inline]
    fn definition(&self) -> &Definition<F> {
        &self.definition
    }

    #[inline]
    fn engine(&self) -> &dyn Prepared<F::Element> {
        &*self.engine
    }

    /// Corrects a copy in which the symbols outside the alphabet are zeros.
    #[inline(never)]
    fn correct_unclean(
        &self,
        data: &mut [F::Element],
        parity: &mut [F::Element],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        let mut scratch = Word::new();
        let word: &mut [F::Element] = scratch.zeroed(data.len() + parity.len());
        for (slot, &symbol) in word.iter_mut().zip(data.iter().chain(&*parity)) {
            *slot = if self.field().contains(symbol) { symbol } else { F::Element::ZERO };
        }
        self.engine.correct(word, erasures, max_errors)?;
        let (new_data, new_parity) = word.split_at(data.len());
        let changed: usize = changes(data, new_data).chain(changes(parity, new_parity)).count();
        data.copy_from_slice(new_data);
        parity.copy_from_slice(new_parity);
        Ok(changed)
    }
}

impl_contract!([F: Field] ReedSolomon<F>,
    encode: {
        fn encode_many(&self, words: &mut [F::Element]) -> Result<(), Error> {
            check::whole_words(words.len(), self.n())?;
            if !check::in_alphabet(words, self.q()) {
                return internal::encode_each_word(self, words);
            }
            self.engine.encode_many(words, self.n());
            Ok(())
        }

        #[cfg(feature = "batches")]
        fn encode_columns(&self, block: &mut [F::Element], depth: usize) -> Result<(), Error> {
            self.encode_block(block, depth).map_or_else(|| internal::encode_each_column(self, block, depth), Ok)
        }
    }
    detect: {
        #[cfg(feature = "batches")]
        fn check_columns(&self, block: &[F::Element], intact: &mut [bool]) -> Result<(), Error> {
            self.check_block(block, intact).map_or_else(|| internal::check_each_column(self, block, intact), Ok)
        }
    }
    correct: {
        fn screen_columns(&self, block: &[F::Element], intact: &mut [bool]) {
            // After an error no column is marked, and each meets that error by itself.
            let _ = self.check_columns(block, intact);
        }

        fn correct_many(
            &self,
            words: &mut [F::Element],
            report: &mut dyn FnMut(usize, Result<usize, Error>),
        ) -> Result<usize, Error> {
            check::whole_words(words.len(), self.n())?;
            if !check::in_alphabet(words, self.q()) {
                return internal::correct_each_word(self, words, report);
            }
            Ok(self.engine.correct_many(words, self.n(), report))
        }
    }
    erasures: {
        #[cfg(feature = "batches")]
        fn correct_erased_rows(&self, block: &mut [F::Element], depth: usize, rows: &[usize]) -> Result<usize, Error> {
            self.fill_block(block, depth, rows)
                .map_or_else(|| internal::fill_each_column(self, block, depth, rows), Ok)
        }
    }
);

impl<F: Field> fmt::Debug for ReedSolomon<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe("ReedSolomon", f)
    }
}
