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
use loops::{Loops, Ports, Routes};
use rows::Rows;
pub use steps::{Direction, Program, Step};
use strip::Strip;

/// The working rows of a program on bytes always fit in this much stack.
const STACK_BYTES: usize = (64 << 10) + CACHE_LINE;
const MAX_WIDTH: usize = 2048;

/// The bytes in a working row of symbols of one byte, and of two: as many as keep all rows within
/// a cache, but from the least to the most.
const WIDTHS: [Width; 2] = [
    Width { cache: STACK_BYTES - CACHE_LINE, least: 128, most: 1024 },
    Width { cache: 256 << 10, least: 256, most: MAX_WIDTH },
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
    /// Whether a butterfly is one pass over its rows.
    fuses: bool,
    lanes: usize,
}

impl Kernel {
    fn new<S: Simd>(simd: S, field: &ByteField, wide: Option<Logarithms<'_>>, fuses: bool) -> Self {
        let bytes = Bytes::new(simd, field);
        let pairs = wide.map(|wide| Box::new(Pairs::new(bytes.clone(), wide)) as _);
        Self { bytes: Box::new(bytes), pairs, fuses: fuses && S::IS_TUNED, lanes: S::LANES }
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
    pub fn run<'s>(&'s self, program: &Program, inputs: &'s [&'s [u8]], sink: Sink<'s, '_>) {
        let (kernel, len) = (&*self.0, inputs.first().map_or(0, |row| row.len()));
        let is_wide = kernel.pairs.is_some();
        let [cell_len, min_len] =
            if is_wide { [2 * kernel.lanes, 2 * BLOCK] } else { [kernel.lanes; 2] };
        let Width { cache, least, most } = WIDTHS[usize::from(is_wide)];
        let cells = len.div_ceil(cell_len);
        let strips = cells.div_ceil((cache / program.rows()).clamp(least, most) / cell_len);
        let width = cells.div_ceil(strips.max(1)) * cell_len;

        let (outputs, compared) = match sink {
            Sink::Overwrite(outputs) => (outputs, None),
            Sink::Compare { expected, differences } => {
                (Default::default(), Some((expected, differences)))
            }
        };
        let (fuses, loads, stores) =
            (kernel.fuses, len >= min_len, len >= min_len && compared.is_none());
        let (mut scratch, mut spare) =
            (Scratch::<u8, STACK_BYTES>::new(), Scratch::<u8, MAX_WIDTH>::new());
        let space = scratch.untouched(program.rows() * width + CACHE_LINE);
        let misalignment = space.as_ptr().addr().wrapping_neg() % CACHE_LINE;
        let mut strip = Strip {
            loops: [&*kernel.bytes, kernel.pairs.as_deref().unwrap_or(&*kernel.bytes)],
            routes: Routes { is_wide, fuses, loads, stores },
            rows: Rows::new(&mut space[misalignment..]),
            ports: Ports { inputs, outputs, columns: 0..0 },
            compared,
            min_len,
            spare: spare.zeroed(if stores { 0 } else { width }),
        };
        // The first strip is the narrow one, so that a partial cell has another before it.
        for later in (0..strips).rev() {
            strip.ports.columns =
                strip.ports.columns.end..len.min(cells * cell_len - later * width);
            strip.rows.width = strip.ports.columns.len().next_multiple_of(cell_len);
            strip.take(program.steps());
        }
    }
}
