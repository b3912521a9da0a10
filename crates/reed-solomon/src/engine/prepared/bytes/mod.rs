//! The engine for binary fields of bytes, with every stage in vectors.
//!
//! The parity is the data times a matrix of powers of x modulo the generator. The syndromes are the
//! word, or its remainder, times a matrix of powers of the roots. Rows count from the end of the
//! word, so a shorter word uses the last ones.

#[cfg(feature = "batches")]
mod batches;
#[cfg(feature = "batches")]
mod columns;
mod decoding;

use alloc::vec::Vec;

use algebraic_decoder::choice::bytes as choice;
use block_code::Error;
use gf_core::Field;
use gf_simd::arch::{Backend, Simd, write_short};
use gf_simd::byte_kernels::{ByteKernels, WithKernels, with_kernels};
use gf_simd::field::{ByteCode, ByteField};
use gf_simd::linear::bytes::{ByteMatrix, Outputs, Thirds};
use gf_simd::memory::Shared;
use gf_simd::roots::Places;

use super::{Engine, Handle, Prepared, Recipe};
use crate::definition::Definition;
#[cfg(feature = "batches")]
pub use columns::Columns;
use decoding::Residue;

/// `None` unless the field is binary and the back end has vectors.
pub fn build(recipe: &Recipe, backend: Backend) -> Option<Handle<u8>> {
    let Definition { field, basis, .. } = &recipe.definition;
    if field.characteristic() != 2 || backend == Backend::Portable {
        return None;
    }
    let is_common = field.polynomial() == ByteField::COMMON_POLYNOMIAL && field.generator() == 2;
    let symbols = if is_common && basis.elements().is_none() {
        ByteField::common()
    } else {
        let powers = &field.borrowed().tables().powers[..field.q() as usize - 1];
        ByteField::new(&powers.iter().map(|&power| basis.symbol(power) as u8).collect::<Vec<u8>>())
    };
    with_kernels(backend, &symbols, BuildOrder { recipe, backend, symbols: &symbols })
}

#[cfg_attr(not(feature = "batches"), allow(dead_code))]
struct BuildOrder<'a> {
    recipe: &'a Recipe<'a>,
    backend: Backend,
    symbols: &'a ByteField,
}

impl WithKernels for BuildOrder<'_> {
    type Output = Handle<u8>;

    fn with<A: ByteKernels>(self, field: A) -> Handle<u8> {
        field.simd().enter(
            #[inline(always)]
            || Shared::new(Bytes::new(field, self)) as Handle<u8>,
        )
    }
}

struct Bytes<A: ByteKernels> {
    field: A,
    code: ByteCode,
    parity_matrix: ByteMatrix,
    syndrome_matrix: ByteMatrix,
    thirds: Option<Thirds>,
    min_len_by_thirds: usize,
    roots: A::Table,
    #[cfg(feature = "batches")]
    blocks: columns::Blocks,
}

/// Writes as many outputs as there is room for.
#[inline(always)]
fn write_outputs(outputs: Outputs, target: &mut [u8]) {
    let [low, high] = [outputs.as_chunks().0[0], outputs.as_chunks().0[1]];
    match target.split_first_chunk_mut::<16>() {
        None => write_short(u128::from_le_bytes(low), target),
        Some((first, rest)) if rest.len() < 16 => {
            *first = low;
            write_short(u128::from_le_bytes(high), rest);
        }
        Some(_) => target[..32].copy_from_slice(&outputs),
    }
}

impl<A: ByteKernels> Bytes<A> {
    #[inline(always)]
    fn new(field: A, order: BuildOrder<'_>) -> Self {
        let Definition { geometry, basis, .. } = &order.recipe.definition;
        let (first, step) = (geometry.roots.first as usize, geometry.roots.step as usize);
        let code = ByteCode { first, step, parity: geometry.roots.count, len: geometry.n };
        let parity_matrix =
            field.parity_matrix(code, order.recipe.taps.iter().map(|&tap| basis.symbol(tap) as u8));
        let inputs = if A::SYNDROMES_FROM_WORD { code.len } else { code.parity };
        let min_len_by_thirds = choice::min_len_by_thirds(code.parity).max(Thirds::MIN_LEN);
        Self {
            code,
            parity_matrix,
            syndrome_matrix: field.syndrome_matrix(code, inputs),
            thirds: if code.len >= min_len_by_thirds { field.thirds(code) } else { None },
            min_len_by_thirds,
            roots: field.root_table(code, choice::root_methods()),
            #[cfg(feature = "batches")]
            blocks: columns::Blocks::new(code, &order),
            field,
        }
    }
}

impl<A: ByteKernels> Engine<u8> for Bytes<A> {
    fn parity_len(&self) -> usize {
        self.code.parity
    }

    fn encode(&self, data: &[u8], parity: &mut [u8]) {
        if const { A::HAS_HALVES } && choice::halves(data.len(), parity.len()) {
            return self.field.simd().enter(
                #[inline(always)]
                move || {
                    write_outputs(self.field.parity_by_halves(&self.parity_matrix, data), parity)
                },
            );
        }

        if choice::short_parity(parity.len()) {
            return self.field.simd().enter(
                #[inline(always)]
                move || {
                    let block = self.field.pair::<1>(&self.parity_matrix, 0, data).as_chunks().0[0];
                    match parity.first_chunk_mut::<16>() {
                        Some(whole) => *whole = block,
                        None => write_short(u128::from_le_bytes(block), parity),
                    }
                },
            );
        }
        self.field.simd().enter(
            #[inline(always)]
            move || {
                self.field.product(
                    &self.parity_matrix,
                    data,
                    #[inline(always)]
                    |index, outputs| write_outputs(outputs, &mut parity[32 * index..]),
                );
            },
        );
    }

    fn is_codeword(&self, word: &[u8]) -> bool {
        !self.find_residue(word, &mut Residue::new())
    }

    #[inline]
    fn correct(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        if !erasures.is_empty() {
            return self.correct_with_erasures(word, erasures, max_errors);
        }
        self.correct_errors(word, max_errors, &mut Places::new())
    }

    fn correct_split(
        &self,
        data: &mut [u8],
        parity: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        correct_joined(self, [data, parity], erasures, max_errors)
    }
}

#[inline(never)]
fn correct_joined(
    engine: &dyn Engine<u8>,
    [data, parity]: [&mut [u8]; 2],
    erasures: &[usize],
    max_errors: usize,
) -> Result<usize, Error> {
    let word = &mut [0; 256][..data.len() + parity.len()];
    word[..data.len()].copy_from_slice(data);
    word[data.len()..].copy_from_slice(parity);
    let changed = engine.correct(word, erasures, max_errors)?;
    if changed > 0 {
        data.copy_from_slice(&word[..data.len()]);
        parity.copy_from_slice(&word[data.len()..]);
    }
    Ok(changed)
}

impl<A: ByteKernels> Prepared<u8> for Bytes<A> {
    fn correct_with_places(
        &self,
        word: &mut [u8],
        places: &mut Places,
    ) -> Option<Result<usize, Error>> {
        if const { A::LISTS_PLACES } {
            Some(self.correct_errors(word, usize::MAX, places))
        } else {
            None
        }
    }

    #[cfg(feature = "batches")]
    fn correct_many(&self, words: &mut [u8], len: usize, report: super::Report<'_>) -> usize {
        self.correct_in_batches(words, len, report)
    }

    #[cfg(feature = "batches")]
    fn columns(&self) -> Option<Columns<'_>> {
        Some(Columns { engine: self, blocks: &self.blocks })
    }
}
