//! The butterflies of the additive FFT (Lin, Chung and Han, 2014), on rows of symbols.
//!
//! **Formula.** A forward butterfly with the skew s sets a += s b, and then b += a. The inverse one
//! undoes that. A [`Program`] lists these and a few other [`Step`]s; the caller decides which.
//!
//! **Layout.** The program runs on one strip of columns at a time, in working rows that lie end to
//! end and stay in the cache. `cells.rs` says how symbols lie in them.
//!
//! **Equals** `plain` in `tests.rs`, which follows the steps one symbol at a time.

mod cells;
mod loops;
mod rows;
mod steps;
mod strip;
#[cfg(test)]
mod tests;

use core::mem::MaybeUninit;

use crate::arch::{Backend, Immutable, Simd, with_simd};
use crate::field::{ByteField, Factors, Logarithms};
use crate::memory::{CACHE_LINE, Scratch, Shared, Stored};
use cells::{Bytes, Cells, MAX_CELL, Pairs, Tower};
use rows::Rows;
pub use steps::{Direction, Program, Step};
use strip::Strip;

/// The working rows of a program on bytes always fit in this much stack.
const STACK_BYTES: usize = 72 << 10;

const SECOND_CACHE: usize = 256 << 10;

/// What becomes of the rows that a program stores.
pub enum Sink<'s, 'a> {
    /// They replace the outputs.
    Overwrite(&'s mut [&'a mut [u8]]),
    /// They are added to the outputs.
    Add(&'s mut [&'a mut [u8]]),
    /// They are compared with other rows.
    Compare {
        /// The rows that they should equal.
        expected: &'s [&'a [u8]],
        /// Made non-zero at each byte where one differs.
        differences: &'s mut [u8],
    },
}

/// The kernel for one field and back end.
#[derive(Clone)]
pub struct Transformer(Shared<dyn Kernel>);

impl Transformer {
    /// For symbols of one byte. `None` if the CPU lacks the back end.
    pub fn for_bytes(backend: Backend, field: &ByteField) -> Option<Self> {
        with_simd!(backend, |simd| Self(Shared::new(OnBytes { simd, factors: field.factors() })))
    }

    /// For GF(2^16) in a Cantor basis. Each 64 bytes of a row are the low bytes of 32 symbols, and
    /// then their high bytes; a shorter end is halved likewise. `None` if the CPU lacks the back end.
    pub fn for_pairs(backend: Backend, field: Logarithms<'_>) -> Option<Self> {
        with_simd!(backend, |simd| Self(Shared::new(OnPairs { simd, tower: Tower::new(field) })))
    }

    /// Runs a program on inputs and outputs of one length.
    #[inline]
    pub fn run(&self, program: &Program, inputs: &[&[u8]], sink: Sink<'_, '_>) {
        self.0.run(program, inputs, sink);
    }

    /// What one product and sum in the row kernel costs, in the units of [`Program::cost`].
    pub fn cost_of_matrix_entry(&self) -> usize {
        self.0.cost_of_matrix_entry()
    }
}

trait Kernel: Immutable {
    fn run(&self, program: &Program, inputs: &[&[u8]], sink: Sink<'_, '_>);
    fn cost_of_matrix_entry(&self) -> usize;
}

/// With GFNI a product is one instruction, so the loads and stores of a butterfly weigh more.
fn cost_of_matrix_entry<S: Simd>() -> usize {
    if size_of::<S::Split>() == S::LANES { 3 } else { 5 }
}

struct OnBytes<S: Simd> {
    simd: S,
    factors: Stored<Factors<S>>,
}

impl<S: Simd> Kernel for OnBytes<S> {
    fn run(&self, program: &Program, inputs: &[&[u8]], sink: Sink<'_, '_>) {
        let cells = Bytes { simd: self.simd, factors: &self.factors.0 };
        let width: usize = ((STACK_BYTES - CACHE_LINE) / program.rows()).clamp(MAX_CELL, 1024);
        run_strips(cells, program, width, inputs, sink);
    }

    fn cost_of_matrix_entry(&self) -> usize {
        cost_of_matrix_entry::<S>()
    }
}

struct OnPairs<S: Simd> {
    simd: S,
    tower: Tower<S>,
}

impl<S: Simd> Kernel for OnPairs<S> {
    fn run(&self, program: &Program, inputs: &[&[u8]], sink: Sink<'_, '_>) {
        let width: usize = (SECOND_CACHE / program.rows()).clamp(256, 2048);
        run_strips(Pairs { simd: self.simd, tower: &self.tower }, program, width, inputs, sink);
    }

    fn cost_of_matrix_entry(&self) -> usize {
        cost_of_matrix_entry::<S>()
    }
}

/// Runs the program on each strip of about `width` bytes.
fn run_strips<C: Cells>(
    cells: C,
    program: &Program,
    width: usize,
    inputs: &[&[u8]],
    mut sink: Sink<'_, '_>,
) {
    let len: usize = inputs.first().map_or(0, |row| row.len());
    let width: usize = (width / MAX_CELL * MAX_CELL).min(len.next_multiple_of(C::LEN));
    let mut scratch: Scratch<u8, STACK_BYTES> = Scratch::new();
    let space: &mut [MaybeUninit<u8>] = scratch.untouched(program.rows() * width + CACHE_LINE);
    let misalignment: usize = space.as_ptr().addr().wrapping_neg() % CACHE_LINE;
    cells.simd().enter(
        #[inline(always)]
        || {
            let rows: Rows<'_> = Rows::new(&mut space[misalignment..]);
            let mut strip = Strip { cells, rows, width, columns: 0..0 };
            while strip.columns.end < len {
                strip.columns = strip.columns.end..len.min(strip.columns.end + width);
                strip.width = strip.columns.len().next_multiple_of(C::LEN);
                for step in program.steps() {
                    strip.take(step, inputs, &mut sink);
                }
            }
        },
    );
}
