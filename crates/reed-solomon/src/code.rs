use alloc::{vec, vec::Vec};

use block_code::{__private as generic, Code, CorrectErasures, Detect, Encode, Error, check};
use cyclic::algebraic::Alphabet;
use gf_core::{Backend, Element, Field, Gf, Gf256};
use gf_poly::Poly;

use crate::definition::{Definition, impl_parameters};
use crate::tuned::{Rows, Scratch, Tuned, Wide};
use crate::{BuildError, Builder, Order, Solver, Trace};

/// A Reed-Solomon code with prepared kernels. Clones have their tables in common.
///
/// Binary fields with `u8` or `u16` symbols use vector kernels; others use the generic algorithms.
/// No call allocates, with the default solver and up to 1,600 parity symbols.
///
/// ```
/// use reed_solomon::{ReedSolomon, prelude::*};
///
/// let code = ReedSolomon::new(8, 4)?;
/// let mut word = [0, 0, 0, 0, 0x75, 0xa3, 0xb2, 0x60];
/// code.correct_with_erasures(&mut word, &[0, 1, 2, 3])?;
/// assert_eq!(word[..4], [1, 2, 3, 4]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ReedSolomon<F: Field = Gf<u8>> {
    builder: Builder<F>,
    definition: Definition<F>,
    generator: Poly<F>,
    backend: Backend,
    tuned: Tuned,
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
    pub(crate) fn from_builder(builder: Builder<F>) -> Result<Self, BuildError> {
        let mut definition = builder.define()?;
        let backend = builder.backend.unwrap_or_else(Backend::best);
        let mut coefficients = vec![F::Element::ONE; definition.parity_len() + 1];
        definition.fill_generator(&mut coefficients[..definition.parity_len()]);
        let generator = Poly::new(definition.decoder.field().clone(), coefficients);
        let generator = generator.map_err(cyclic::BuildError::from)?;
        if !backend.is_available() {
            return Err(cyclic::BuildError::Backend(backend).into());
        }
        let tuned = Tuned::new(&definition, generator.coefficients(), backend);
        if let Tuned::Wide(_) = tuned {
            definition.decoder = definition.decoder.with_backend(backend, usize::MAX)?;
        }
        let backend = if let Tuned::None = tuned { Backend::Reference } else { backend };
        Ok(Self { builder, definition, generator, backend, tuned })
    }

    /// The parameters, to build a variant from.
    pub fn to_builder(&self) -> Builder<F> {
        self.builder.clone()
    }

    /// The code with the same parity and `k` data symbols.
    ///
    /// # Errors
    /// A `k` of zero, or one that makes the word too long for the field.
    pub fn shortened(&self, k: usize) -> Result<Self, BuildError> {
        self.to_builder().lengths(k.saturating_add(self.parity_len()), k).build()
    }

    /// The field.
    pub fn field(&self) -> &F {
        self.definition.decoder.field()
    }

    /// The generator polynomial.
    pub fn generator(&self) -> &Poly<F> {
        &self.generator
    }

    /// The back end in use: [`Backend::Reference`] where no kernel applies.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// Encodes with data and parity apart.
    ///
    /// # Errors
    /// A wrong length, or a symbol outside the field.
    #[inline]
    pub fn encode_split(
        &self,
        data: &[F::Element],
        parity: &mut [F::Element],
    ) -> Result<(), Error> {
        self.definition.check_split(data, parity)?;
        check::symbols(data, self.q())?;
        if let (Tuned::Bytes(bytes), Some(data), Some(parity)) =
            (&self.tuned, Element::as_u8(data), Element::as_u8_mut(parity))
        {
            bytes.codec.encode(data, parity);
        } else if let (Tuned::Wide(wide), Some(data), Some(parity)) =
            (&self.tuned, Element::as_u16(data), Element::as_u16_mut(parity))
        {
            wide.encode(data, parity);
        } else {
            self.definition.encode(self.generator.coefficients(), data, parity);
        }
        Ok(())
    }

    /// The message times the generator: a codeword in which the message does not show.
    ///
    /// # Errors
    /// A wrong length, or a symbol outside the field.
    pub fn encode_by_product(&self, message: &[F::Element]) -> Result<Vec<F::Element>, Error> {
        check::message_len(message.len(), self.k())?;
        check::symbols(message, self.q())?;
        let (field, decoder) = (self.field(), &self.definition.decoder);
        let high_first = decoder.order() == Order::HighFirst;
        let mut word = vec![F::Element::ZERO; self.n()];
        for (position, &symbol) in message.iter().enumerate() {
            let power = if high_first { self.k() - 1 - position } else { position };
            field.add_scaled(
                &mut word[power..],
                self.definition.element(symbol),
                self.generator.coefficients(),
            );
        }
        if high_first {
            word.reverse();
        } else if decoder.location(self.k()) > self.k() {
            // Shortened in the middle, the product must start at the parity to miss the gap.
            word.rotate_left(self.parity_len());
        }
        Ok(word.into_iter().map(|element| self.definition.symbol_of(element)).collect())
    }

    /// Corrects with data and parity apart. Erasures count through the data, then the parity.
    ///
    /// # Errors
    /// As [`CorrectErasures::correct_with_erasures_capped`].
    pub fn correct_split(
        &self,
        data: &mut [F::Element],
        parity: &mut [F::Element],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        self.definition.check_split(data, parity)?;
        let Tuned::Bytes(_) = self.tuned else {
            return self.correct_parts(data, parity, erasures, max_errors);
        };
        let mut joined = [F::Element::ZERO; 256];
        let word = &mut joined[..self.n()];
        word[..data.len()].copy_from_slice(data);
        word[data.len()..].copy_from_slice(parity);
        let changed = self.correct_with_erasures_capped(word, erasures, max_errors)?;
        if changed > 0 {
            data.copy_from_slice(&word[..data.len()]);
            parity.copy_from_slice(&word[data.len()..]);
        }
        Ok(changed)
    }

    /// Corrects up to two errors by closed formulas. The outcome is that of a cap of two.
    ///
    /// # Errors
    /// More errors than that, a wrong length, or a symbol outside the field.
    pub fn correct_by_formula(&self, word: &mut [F::Element]) -> Result<usize, Error> {
        self.definition.decoder.correct_by_formula(&self.definition, word)
    }

    /// Corrects with a solver, and records each stage. Too many errors are an outcome in the trace.
    ///
    /// # Errors
    /// A wrong length, a bad or surplus erasure, or an unerased symbol outside the field.
    pub fn trace(
        &self,
        word: &mut [F::Element],
        erasures: &[usize],
        solver: Solver,
    ) -> Result<Trace<F>, Error> {
        self.definition.decoder.trace(&self.definition, word, erasures, solver)
    }

    /// Every path but the byte kernel's. Not inlined, so that only it pays for the large frame.
    #[inline(never)]
    fn correct_parts(
        &self,
        data: &mut [F::Element],
        parity: &mut [F::Element],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        let decoder = &self.definition.decoder;
        let mut scratch = Scratch::new();
        let scratch = generic::zeroed(&mut scratch, decoder.scratch_len());
        let wide = match &self.tuned {
            Tuned::Wide(wide)
                if check::in_alphabet(data, self.q()) && check::in_alphabet(parity, self.q()) =>
            {
                wide
            }
            _ => {
                return decoder.correct(
                    &self.definition,
                    [data, parity],
                    erasures,
                    max_errors,
                    scratch,
                );
            }
        };
        let (syndromes, rest) = scratch.split_at_mut(parity.len());
        let remainder = &mut rest[..parity.len()];
        if !wide_remainder(wide, data, parity, remainder) {
            wide.add_syndromes(
                Element::as_u16(remainder).unwrap_or_default(),
                Element::as_u16_mut(syndromes).unwrap_or_default(),
            );
        }
        let mut changed = 0;
        for (position, value) in decoder.errata(syndromes, erasures, max_errors, rest)? {
            let k = data.len();
            let symbol = data.get_mut(position).unwrap_or_else(|| &mut parity[position - k]);
            *symbol = self.field().sub(*symbol, value);
            changed += usize::from(value != F::Element::ZERO);
        }
        Ok(changed)
    }

    /// The kernel for whole rows, if it applies to a block of this shape.
    fn across_columns(&self, len: usize, depth: usize) -> Option<&Rows> {
        let Tuned::Bytes(bytes) = &self.tuned else { return None };
        bytes.across_columns(depth).filter(|_| self.n().checked_mul(depth) == Some(len))
    }
}

fn wide_remainder<E: Element>(wide: &Wide, data: &[E], parity: &[E], remainder: &mut [E]) -> bool {
    let [data, parity] = [data, parity].map(|symbols| E::as_u16(symbols).unwrap_or_default());
    wide.remainder(data, parity, E::as_u16_mut(remainder).unwrap_or_default())
}

/// The back end's fastest way to copy a column out of a block.
fn gatherer<E: Element>(backend: Backend) -> impl Fn(&[E], usize, usize, &mut [E]) {
    let backend = gf_simd::Backend::from_rank(backend as usize);
    move |block, depth, index, column| {
        if let (Some(backend), Some(bytes), Some(column)) =
            (backend, E::as_u8(&block[index..]), E::as_u8_mut(column))
            && gf_simd::gather_strided(backend, bytes, depth, column)
        {
            return;
        }
        generic::gather(block, depth, index, column);
    }
}

impl_parameters!([F: Field] ReedSolomon<F>);

impl<F: Field> Encode for ReedSolomon<F> {
    #[inline]
    fn encode(&self, word: &mut [F::Element]) -> Result<(), Error> {
        check::word_len(word.len(), self.n())?;
        let (data, parity) = word.split_at_mut(self.k());
        self.encode_split(data, parity)
    }

    fn encode_columns(&self, block: &mut [F::Element], depth: usize) -> Result<(), Error> {
        let (Some(rows), Some(bytes)) =
            (self.across_columns(block.len(), depth), Element::as_u8_mut(block))
        else {
            return generic::encode_each_column(self, block, depth, gatherer(self.backend));
        };
        let (data, parity) = bytes.split_at_mut(self.k() * depth);
        check::symbols(data, self.q())?;
        rows.parity.multiply(data.chunks_exact(depth), parity.chunks_exact_mut(depth));
        Ok(())
    }
}

impl<F: Field> Detect for ReedSolomon<F> {
    #[inline]
    fn is_codeword(&self, word: &[F::Element]) -> Result<bool, Error> {
        check::received(word, self.n(), self.q(), &[])?;
        match (&self.tuned, Element::as_u8(word)) {
            (Tuned::Bytes(bytes), Some(word)) => Ok(bytes.codec.is_codeword(word)),
            (Tuned::Wide(wide), None) => {
                let ((data, parity), mut scratch) =
                    (word.split_at(self.k()), generic::Scratch::new());
                Ok(wide_remainder(wide, data, parity, generic::zeroed(&mut scratch, parity.len())))
            }
            _ => self.definition.decoder.is_codeword(&self.definition, word),
        }
    }

    fn check_columns(&self, block: &[F::Element], intact: &mut [bool]) -> Result<(), Error> {
        let depth = intact.len();
        let rows =
            self.across_columns(block.len(), depth).filter(|_| check::in_alphabet(block, self.q()));
        let (Some(rows), Some(bytes)) = (rows, Element::as_u8(block)) else {
            return generic::check_each_column(self, block, intact, gatherer(self.backend));
        };
        let ((data, parity), mut scratch) =
            (bytes.split_at(self.k() * depth), generic::Scratch::new());
        let differences = generic::zeroed(&mut scratch, depth);
        rows.parity.compare(data.chunks_exact(depth), parity.chunks_exact(depth), differences);
        intact.iter_mut().zip(differences).for_each(|(flag, difference)| *flag = *difference == 0);
        Ok(())
    }
}

impl<F: Field> CorrectErasures for ReedSolomon<F> {
    #[inline]
    fn correct_with_erasures_capped(
        &self,
        word: &mut [F::Element],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        check::word_len(word.len(), self.n())?;
        if let (Tuned::Bytes(bytes), Some(word)) = (&self.tuned, Element::as_u8_mut(word))
            && self.definition.decoder.solver() == Solver::BerlekampMassey
            && check::in_alphabet(word, self.q())
        {
            return bytes.correct(word, self.d(), erasures, max_errors);
        }
        let (data, parity) = word.split_at_mut(self.k());
        self.correct_parts(data, parity, erasures, max_errors)
    }

    fn correct_erased_rows(
        &self,
        block: &mut [F::Element],
        depth: usize,
        erased: &[usize],
    ) -> Result<usize, Error> {
        generic::check_erased_rows(self, block.len(), depth, erased)?;
        // Preparing the matrix costs as much as decoding n - k columns.
        let applies = depth > 2 * self.parity_len() && check::in_alphabet(block, self.q());
        if let (Tuned::Bytes(bytes), Some(cells), true) =
            (&self.tuned, Element::as_u8_mut(block), applies)
            && let Some(rows) = bytes.across_columns(depth)
            && let Some(failed) = rows.fill(&bytes.codec, cells, depth, self.k(), erased)
        {
            return Ok(failed);
        }
        generic::fill_each_column(self, block, depth, erased)
    }
}
