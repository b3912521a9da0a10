//! The loops that every back end has: a sum, and the ways into and out of the working rows.

use super::cells::Cells;
use super::fused::Fused;
use crate::arch::{Cache, Immutable, Simd};

/// Runs of working rows are whole cells. The caller's rows are at least [`Kernel::min_len`] long.
///
/// [`Kernel::min_len`]: super::Kernel::min_len
pub trait Loops: Immutable {
    fn add_scaled(&self, target: &mut [u8], factor: u16, source: &[u8]);

    /// Sets a working row to one of the caller's, times a factor. `ahead` is wanted soon.
    fn import(&self, source: &[u8], factor: u16, row: &mut [u8], ahead: &[u8]);

    /// The other way.
    fn export(&self, row: &[u8], factor: u16, target: &mut [u8]);

    /// Makes `differences` non-zero where any number of bytes differ.
    fn mark(&self, found: &[u8], expected: &[u8], differences: &mut [u8]);

    /// The loops that do more in one pass, if the back end has them.
    fn fused(&self) -> Option<&dyn Fused>;
}

impl<C: Cells> Loops for C {
    fn add_scaled(&self, target: &mut [u8], factor: u16, source: &[u8]) {
        if factor == 1 {
            return add(self.simd(), target, source);
        }
        self.simd().enter(
            #[inline(always)]
            move || {
                let multiplier = self.multiplier(factor);
                for (to, from) in target.chunks_exact_mut(C::LEN).zip(source.chunks_exact(C::LEN)) {
                    let term = self.times(self.read(from), &multiplier);
                    self.write(self.sum(self.read(to), term), to);
                }
            },
        );
    }

    fn import(&self, source: &[u8], factor: u16, row: &mut [u8], ahead: &[u8]) {
        self.simd().enter(
            #[inline(always)]
            move || {
                // The hardware follows a longer row by itself, once it has started.
                self.simd().prefetch(ahead, 0, 4, Cache::First);
                let multiplier = self.multiplier(factor);
                for (to, from) in row.chunks_exact_mut(C::LEN).zip(source.chunks_exact(C::LEN)) {
                    let cell = self.import_at(from, 0, true);
                    self.write(if factor == 1 { cell } else { self.times(cell, &multiplier) }, to);
                }
                let whole = source.len() - source.len() % C::LEN;
                if whole < source.len() {
                    self.write(
                        self.times(self.import_at(source, whole, false), &multiplier),
                        &mut row[whole..],
                    );
                }
            },
        );
    }

    fn export(&self, row: &[u8], factor: u16, target: &mut [u8]) {
        self.simd().enter(
            #[inline(always)]
            move || {
                let multiplier = self.multiplier(factor);
                // This may spoil the cell before it.
                let whole = target.len() - target.len() % C::LEN;
                if whole < target.len() {
                    self.export_at(
                        self.times(self.read(&row[whole..]), &multiplier),
                        target,
                        whole,
                        false,
                    );
                }
                for (to, from) in target.chunks_exact_mut(C::LEN).zip(row.chunks_exact(C::LEN)) {
                    let cell = self.read(from);
                    self.export_at(
                        if factor == 1 { cell } else { self.times(cell, &multiplier) },
                        to,
                        0,
                        true,
                    );
                }
            },
        );
    }

    fn mark(&self, found: &[u8], expected: &[u8], differences: &mut [u8]) {
        mark(self.simd(), found, expected, differences);
    }

    fn fused(&self) -> Option<&dyn Fused> {
        if const { C::Simd::IS_TUNED } { Some(self) } else { None }
    }
}

fn add<S: Simd>(simd: S, target: &mut [u8], source: &[u8]) {
    simd.enter(
        #[inline(always)]
        move || {
            for (to, from) in target.chunks_exact_mut(S::LANES).zip(source.chunks_exact(S::LANES)) {
                simd.store(simd.xor(simd.load(to), simd.load(from)), to);
            }
        },
    );
}

fn mark<S: Simd>(simd: S, found: &[u8], expected: &[u8], differences: &mut [u8]) {
    simd.enter(
        #[inline(always)]
        move || {
            let last = found.len().saturating_sub(S::LANES);
            for at in 0..found.len().div_ceil(S::LANES) {
                let at = last.min(at * S::LANES);
                let different =
                    simd.xor(simd.load_partial(&found[at..]), simd.load_partial(&expected[at..]));
                let marks = &mut differences[at..];
                simd.store_partial(simd.or(simd.load_partial(marks), different), marks);
            }
        },
    );
}
