//! The engine for binary fields of bytes, with every stage in vectors.
//!
//! The parity is the data times a matrix of powers of x modulo the generator. The syndromes are the
//! word, or its remainder, times a matrix of powers of the roots. Rows count from the end of the
//! word, so a shorter word uses the last ones.

mod columns;
mod decoding;

use alloc::vec::Vec;

use block_code::{Error, check};
use gf_core::Field;
use gf_simd::arch::{Backend, Simd, read_short, write_short};
use gf_simd::byte_kernels::{ByteKernels, WithKernels, with_kernels};
use gf_simd::division::remainders::fill_remainders;
use gf_simd::field::{ByteField, Vector};
use gf_simd::linear::bytes::{ByteMatrix, Thirds};
use gf_simd::linear::rows::{Coefficients, RowKernel};
use gf_simd::memory::{Shared, Table};
use gf_simd::roots::bytes::RootTable;

use super::{Columns, Engine, Handle, Prepared, Recipe, Report};
use crate::definition::Definition;
use decoding::distinct_locations;

/// The most blocks of 16 parity symbols.
const MAX_BLOCKS: usize = 16;

/// The syndromes or the remainder of a word, in blocks.
type Residue<const B: usize> = [[u8; 16]; B];

/// `None` unless the field is binary and the back end has vectors.
pub fn build(recipe: &Recipe, backend: Backend) -> Option<Handle<u8>> {
    let Definition { field, basis, .. } = &recipe.definition;
    if field.characteristic() != 2 || backend == Backend::Portable {
        return None;
    }
    let is_common: bool =
        field.polynomial() == ByteField::COMMON_POLYNOMIAL && field.generator() == 2;
    let symbols: ByteField = if is_common && basis.elements().is_none() {
        ByteField::common()
    } else {
        let powers: &[u16] = &field.borrowed().tables().powers[..field.q() as usize - 1];
        ByteField::new(&powers.iter().map(|&power| basis.symbol(power) as u8).collect::<Vec<u8>>())
    };
    with_kernels(
        backend,
        &symbols,
        Plan { recipe, backend, row_kernel: RowKernel::new(backend, &symbols)? },
    )
}

struct Plan<'a> {
    recipe: &'a Recipe<'a>,
    backend: Backend,
    row_kernel: RowKernel,
}

impl WithKernels for Plan<'_> {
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
    parity: usize,
    /// The logarithm of β.
    step: usize,
    parity_matrix: ByteMatrix,
    syndrome_matrix: ByteMatrix,
    thirds: Option<Thirds>,
    roots: RootTable<A>,
    /// The parity matrix again, as plain symbols, for blocks of many columns.
    parity_rows: Table,
    row_kernel: RowKernel,
    backend: Backend,
    /// The symbol for 1.
    one: u8,
}

#[inline(always)]
fn convert<A: ByteKernels>(field: &A, bytes: &mut [u8], map: impl Fn(&A, Vector<A>) -> Vector<A>) {
    for lanes in bytes.chunks_exact_mut(A::Simd::LANES) {
        field.simd().store(map(field, field.simd().load(lanes)), lanes);
    }
}

/// Calls a method whose const parameter is the blocks to make room for, which for the usual
/// parities keeps them in registers. Each is a function of its own, with no more frame than it needs.
macro_rules! with_blocks {
    ($engine:ident . $method:ident $arguments:tt) => {
        match $engine.parity {
            ..=16 => with_blocks!(1, $engine.$method $arguments),
            17..=32 => with_blocks!(2, $engine.$method $arguments),
            _ => with_blocks!(MAX_BLOCKS, $engine.$method $arguments),
        }
    };
    ($blocks:tt, $engine:ident . $method:ident ($($argument:expr),*)) => {
        $engine.field.simd().enter(
            #[inline(always)]
            move || $engine.$method::<$blocks>($($argument),*),
        )
    };
}

impl<A: ByteKernels> Bytes<A> {
    #[inline(always)]
    fn new(field: A, Plan { recipe, backend, row_kernel }: Plan<'_>) -> Self {
        let Definition { geometry, basis, .. } = &recipe.definition;
        let parity: usize = geometry.roots.count;
        let step: usize = geometry.roots.step as usize;
        let first: usize = geometry.roots.first as usize;
        let stride: usize = parity.next_multiple_of(A::Simd::LANES);

        let mut parity_rows = Table::zeroed(geometry.k * stride);
        let generator: &mut [u8] = &mut parity_rows[(geometry.k - 1) * stride..];
        generator
            .iter_mut()
            .zip(recipe.taps)
            .for_each(|(slot, &tap)| *slot = basis.symbol(tap) as u8);
        convert(&field, generator, A::to_elements);
        fill_remainders(&field, &mut parity_rows, stride);
        let parity_matrix =
            field.matrix(Coefficients { entries: &parity_rows, stride }, geometry.k, parity);
        convert(&field, &mut parity_rows, A::to_symbols);

        let inputs: usize = if A::SYNDROMES_FROM_WORD { geometry.n } else { parity };
        let points: [usize; 2] = [first * step % field.order(), step];
        let syndrome_matrix: ByteMatrix = field.vandermonde(points, inputs, parity);
        let thirds: Option<Thirds> = field.thirds(points, geometry.n, parity);

        // The solver's evaluator is the one for the roots after the last.
        let roots = RootTable::new(&field, step, geometry.n, parity, first + parity);
        let one: u8 = basis.symbol(1) as u8;
        Self {
            field,
            parity,
            step,
            parity_matrix,
            syndrome_matrix,
            thirds,
            roots,
            parity_rows,
            row_kernel,
            backend,
            one,
        }
    }

    #[inline(always)]
    fn blocks<const B: usize>(&self) -> usize {
        if B == MAX_BLOCKS { self.parity.div_ceil(16).min(B) } else { B }
    }

    #[inline(always)]
    fn encode_in<const B: usize>(&self, data: &[u8], parity: &mut [u8]) {
        let mut blocks: [[u8; 16]; B] = [[0; 16]; B];
        self.field.remainder(&self.parity_matrix, data, &mut blocks[..self.blocks::<B>()]);
        if parity.len() == 16 * B {
            return parity.copy_from_slice(blocks.as_flattened());
        }
        let used: &[[u8; 16]] = &blocks[..self.blocks::<B>()];
        let (whole, last) = parity.split_at_mut(16 * (used.len() - 1));
        whole.copy_from_slice(used[..used.len() - 1].as_flattened());
        write_short(u128::from_le_bytes(used[used.len() - 1]), last);
    }

    #[inline(always)]
    fn encode_many_in<const B: usize>(&self, words: &mut [u8], len: usize) {
        for word in words.chunks_exact_mut(len) {
            let (data, parity) = word.split_at_mut(len - self.parity);
            self.encode_in::<B>(data, parity);
        }
    }

    #[inline(always)]
    fn thirds_for(&self, len: usize) -> Option<&Thirds> {
        self.thirds.as_ref().filter(|thirds| thirds.serves(len))
    }

    /// The syndromes or the remainder, whichever is cheaper; `None` for a codeword.
    #[inline(always)]
    fn residue<const B: usize>(&self, word: &[u8]) -> Option<Residue<B>> {
        let mut blocks: [[u8; 16]; B] = [[0; 16]; B];
        let used: &mut [[u8; 16]] = &mut blocks[..self.blocks::<B>()];
        if A::SYNDROMES_FROM_WORD {
            self.field.product::<false>(&self.syndrome_matrix, word, used);
        } else if let Some(thirds) = self.thirds_for(word.len()).filter(|_| B > 1) {
            let syndromes: [[u8; 16]; 3] = self.field.product_by_thirds(thirds, word);
            used.iter_mut().zip(syndromes).for_each(|(block, syndromes)| *block = syndromes);
        } else {
            let (data, parity) = word.split_at(word.len() - self.parity);
            self.field.remainder(&self.parity_matrix, data, used);
            for (index, block) in used.iter_mut().enumerate() {
                let received: &[u8] = &parity[16 * index..];
                let received: u128 = received
                    .first_chunk()
                    .map_or_else(|| read_short(received), |&all| u128::from_le_bytes(all));
                *block = (u128::from_le_bytes(*block) ^ received).to_le_bytes();
            }
        }
        let any: u128 = used.iter().fold(0, |any, &block| any | u128::from_le_bytes(block));
        (any != 0).then_some(blocks)
    }

    #[inline(always)]
    fn is_codeword_in<const B: usize>(&self, word: &[u8]) -> bool {
        self.residue::<B>(word).is_none()
    }
}

impl<A: ByteKernels> Engine<u8> for Bytes<A> {
    fn parity_len(&self) -> usize {
        self.parity
    }

    fn encode(&self, data: &[u8], parity: &mut [u8]) {
        with_blocks!(self.encode_in(data, parity));
    }

    fn is_codeword(&self, word: &[u8]) -> bool {
        with_blocks!(self.is_codeword_in(word))
    }

    fn correct(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        // Some may be listed twice.
        if erasures.len() > self.parity {
            let erased: usize = distinct_locations(erasures, word.len(), &mut [0; 256]).len();
            check::radius(self.parity + 1, erased, max_errors)?;
        }
        with_blocks!(self.correct_in(word, erasures, max_errors)).ok_or(Error::Uncorrectable)
    }

    fn correct_split(
        &self,
        data: &mut [u8],
        parity: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        let word: &mut [u8] = &mut [0; 256][..data.len() + parity.len()];
        word[..data.len()].copy_from_slice(data);
        word[data.len()..].copy_from_slice(parity);
        let changed: usize = self.correct(word, erasures, max_errors)?;
        if changed > 0 {
            data.copy_from_slice(&word[..data.len()]);
            parity.copy_from_slice(&word[data.len()..]);
        }
        Ok(changed)
    }
}

impl<A: ByteKernels> Prepared<u8> for Bytes<A> {
    fn encode_many(&self, words: &mut [u8], len: usize) {
        with_blocks!(self.encode_many_in(words, len));
    }

    fn correct_many(&self, words: &mut [u8], len: usize, report: Report<'_>) -> usize {
        with_blocks!(self.correct_many_in(words, len, report))
    }

    fn columns(&self) -> Option<&dyn Columns<u8>> {
        Some(self)
    }
}
