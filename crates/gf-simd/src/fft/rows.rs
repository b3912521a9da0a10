//! The memory of the working rows. Zeroing it all would take a tenth of a short transform, so rows
//! that a program writes first are not zeroed.

use core::mem::MaybeUninit;
use core::ops::Range;

use super::cells::{Cells, MAX_CELL};

pub struct Rows<'a> {
    space: &'a mut [MaybeUninit<u8>],
    /// The bytes before this have been written.
    ready: usize,
}

impl<'a> Rows<'a> {
    #[inline(always)]
    pub fn new(space: &'a mut [MaybeUninit<u8>]) -> Self {
        Self { space, ready: 0 }
    }

    /// The bytes before `end`. Those that were never written are zero.
    #[inline(always)]
    pub fn before(&mut self, end: usize) -> &mut [u8] {
        let bytes: &mut [MaybeUninit<u8>] = &mut self.space[..end];
        if self.ready < end {
            bytes[self.ready..].fill(MaybeUninit::new(0));
            self.ready = end;
        }
        // SAFETY: `ready` is now at least `end`, so all these bytes have been written.
        unsafe { core::slice::from_raw_parts_mut(bytes.as_mut_ptr().cast(), end) }
    }

    #[inline(always)]
    pub fn run(&mut self, bytes: Range<usize>) -> &mut [u8] {
        &mut self.before(bytes.end)[bytes.start..]
    }

    /// Overwrites four runs of whole cells. `cells_at` gives the four for an offset into a run.
    #[inline(always)]
    pub fn set_quarters<C: Cells>(
        &mut self,
        cells: C,
        bytes: Range<usize>,
        cells_at: impl Fn(usize) -> [C::Cell; 4],
    ) {
        self.before(bytes.start);
        let cell_count: usize = bytes.len() / (4 * C::LEN);
        let len: usize = cell_count * C::LEN;
        let mut runs: [&mut [MaybeUninit<u8>]; 4] =
            quarters(&mut self.space[bytes.start..][..4 * len]);
        for at in (0..cell_count).map(|cell| cell * C::LEN) {
            for (cell, run) in cells_at(at).into_iter().zip(&mut runs) {
                let mut written: [u8; MAX_CELL] = [0; MAX_CELL];
                cells.write(cell, &mut written);
                let slots: &mut [MaybeUninit<u8>] = &mut run[at..at + C::LEN];
                // SAFETY: both are `C::LEN` bytes long, and one is local, so they do not overlap.
                unsafe {
                    let source: *const u8 = written[..C::LEN].as_ptr();
                    source.copy_to_nonoverlapping(slots.as_mut_ptr().cast(), C::LEN);
                }
            }
        }
        self.ready = self.ready.max(bytes.start + 4 * len);
    }
}

#[inline(always)]
pub fn quarters<T>(runs: &mut [T]) -> [&mut [T]; 4] {
    let len: usize = runs.len() / 4;
    let (first, rest) = runs.split_at_mut(len);
    let (second, rest) = rest.split_at_mut(len);
    let (third, rest) = rest.split_at_mut(len);
    [first, second, third, &mut rest[..len]]
}
