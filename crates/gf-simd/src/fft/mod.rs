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
mod fused;
mod loops;
mod rows;
mod steps;
mod strip;
#[cfg(test)]
mod tests;

use alloc::boxed::Box;

use crate::arch::{Backend, Simd, with_simd};
use crate::field::{ByteField, Logarithms};
use crate::memory::{CACHE_LINE, Scratch, Shared};
use crate::sink::Sink;
use cells::{BLOCK, Bytes, Pairs};
use loops::Loops;
use rows::Rows;
pub use steps::{Direction, Program, Step};
use strip::Strip;

/// The working rows of a program on bytes always fit in this much stack.
const STACK_BYTES: usize = 66 << 10;

/// The bytes in a working row of symbols of one byte, and of two: as many as keep all rows within
/// a cache, but from the least to the most.
const WIDTHS: [Width; 2] = [
    Width { cache: STACK_BYTES - CACHE_LINE, least: 128, most: 1024 },
    Width { cache: 256 << 10, least: 256, most: 2048 },
];

struct Width {
    cache: usize,
    least: usize,
    most: usize,
}

/// The kernel for one field and back end.
#[derive(Clone)]
pub struct Transformer(Shared<Kernel>);

struct Kernel {
    /// For factors below 256.
    bytes: Box<dyn Loops>,
    /// For all factors of GF(2^16).
    pairs: Option<Box<dyn Loops>>,
    /// Whether a step may be one pass over its rows, where the back end has such a loop.
    fuses: bool,
    lanes: usize,
}

impl Kernel {
    fn new<S: Simd>(simd: S, field: &ByteField, wide: Option<Logarithms<'_>>, fuses: bool) -> Self {
        let bytes = Bytes::new(simd, field);
        let pairs = wide.map(|wide| Box::new(Pairs::new(bytes.clone(), wide)) as _);
        Self { bytes: Box::new(bytes), pairs, fuses, lanes: S::LANES }
    }

    /// The bytes of a working row that one turn of a loop takes.
    fn cell_len(&self) -> usize {
        if self.pairs.is_some() { 2 * self.lanes } else { self.lanes }
    }

    /// The shortest of the caller's rows that the loops take.
    fn min_len(&self) -> usize {
        if self.pairs.is_some() { 2 * BLOCK } else { self.lanes }
    }
}

impl Transformer {
    /// For symbols of one byte. `None` if the CPU lacks the back end.
    pub fn for_bytes(backend: Backend, field: &ByteField, fuses: bool) -> Option<Self> {
        with_simd!(backend, |simd| Kernel::new(simd, field, None, fuses)).map(Shared::new).map(Self)
    }

    /// For GF(2^16) in a Cantor basis. Each 64 bytes of a row are the low bytes of 32 symbols, and
    /// then their high bytes; a shorter end is halved likewise. `None` if the CPU lacks the back end.
    pub fn for_pairs(backend: Backend, field: Logarithms<'_>, fuses: bool) -> Option<Self> {
        let powers: [u8; 255] = core::array::from_fn(|log| field.exp(257 * log) as u8);
        let subfield = ByteField::new(&powers);
        with_simd!(backend, |simd| Kernel::new(simd, &subfield, Some(field), fuses))
            .map(Shared::new)
            .map(Self)
    }

    /// Runs a program on inputs and outputs of one length.
    pub fn run(&self, program: &Program, inputs: &[&[u8]], mut sink: Sink<'_, '_>) {
        let (kernel, len) = (&*self.0, inputs.first().map_or(0, |row| row.len()));
        let cell_len = kernel.cell_len();
        let Width { cache, least, most } = WIDTHS[usize::from(kernel.pairs.is_some())];
        // One more row holds what is stored, on its way to the sink.
        let rows = program.rows() + 1;
        let cells = len.div_ceil(cell_len);
        let strips = cells.div_ceil((cache / rows).clamp(least, most) / cell_len);
        let cells_per_strip = cells.div_ceil(strips.max(1));

        let mut scratch: Scratch<u8, STACK_BYTES> = Scratch::new();
        let space = scratch.untouched(rows * cells_per_strip * cell_len + CACHE_LINE);
        let misalignment = space.as_ptr().addr().wrapping_neg() % CACHE_LINE;
        let mut strip = Strip::new(kernel, Rows::new(&mut space[misalignment..]), program.rows());
        // The first strip is the narrow one, so that a partial cell has another before it.
        for later in (0..strips).rev() {
            strip.advance_to(len.min((cells - later * cells_per_strip) * cell_len));
            for step in program.steps() {
                strip.take(step, inputs, &mut sink);
            }
        }
    }
}
