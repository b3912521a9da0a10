//! Which bytes are asked for while an input is read. Hardware prefetchers lose track of a dozen rows.

use super::tile::Operands;
use crate::arch::{Cache, Simd};
use crate::memory::CACHE_LINE;

/// Within one row, asking this far ahead measured best.
const DISTANCE: usize = 512;

/// What is prefetched from this many rows leaves the first cache again before its turn.
const CROWDED_ROWS: usize = 64;

const ROWS_AHEAD: usize = 4;

/// Whether a later row can be asked for, at the same column. With one output a step is over too soon.
#[inline(always)]
pub fn can_stagger(operands: &Operands<'_, '_>) -> bool {
    operands.len() >= CACHE_LINE && operands.inputs() > ROWS_AHEAD && operands.outputs() > 1
}

/// For each input, the one that is read a little later. Past the last, those are of the next step.
pub fn staggered<'a>(inputs: &[&'a [u8]]) -> impl ExactSizeIterator<Item = &'a [u8]> {
    (ROWS_AHEAD..ROWS_AHEAD + inputs.len()).map(|later| match later.checked_sub(inputs.len()) {
        None => inputs[later],
        Some(wrapped) => &inputs[wrapped][CACHE_LINE..],
    })
}

#[derive(Clone, Copy)]
pub struct Prefetch<'a> {
    /// One for each input.
    rows: &'a [&'a [u8]],
    ahead: usize,
    cache: Cache,
}

impl<'a> Prefetch<'a> {
    /// Once another group of outputs has read the inputs, they are in the second cache.
    #[inline(always)]
    pub fn new<S: Simd>(
        simd: S,
        inputs: &'a [&'a [u8]],
        staggered: Option<&'a [&'a [u8]]>,
        were_read: bool,
    ) -> Self {
        let (rows, ahead) = match staggered {
            // A line that starts before the step came with the one before.
            Some(rows) if const { size_of::<S::Split>() > S::LANES } => {
                (&rows[..inputs.len()], CACHE_LINE - 1)
            }
            _ if were_read && inputs.len() >= CROWDED_ROWS => (inputs, 0),
            _ => (inputs, DISTANCE),
        };
        Self { rows, ahead, cache: simd.row_cache() }
    }

    /// While `len` bytes of an input are read, from `start` on.
    #[inline(always)]
    pub fn ask<S: Simd>(self, simd: S, input: usize, start: usize, len: usize) {
        simd.prefetch(self.rows[input], start + self.ahead, len.div_ceil(CACHE_LINE), self.cache);
    }
}
