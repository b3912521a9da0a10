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

    #[inline(never)]
    fn clear_to(&mut self, end: usize) {
        self.space[self.ready..end].fill(MaybeUninit::new(0));
        self.ready = end;
    }

    /// The bytes before `end`. Those that were never written are zero.
    #[inline(always)]
    pub fn before(&mut self, end: usize) -> &mut [u8] {
        if self.ready < end {
            self.clear_to(end);
        }
        let bytes = &mut self.space[..end];
        // SAFETY: `ready` is now at least `end`, so all these bytes have been written.
        unsafe { core::slice::from_raw_parts_mut(bytes.as_mut_ptr().cast(), end) }
    }

    #[inline(always)]
    pub fn run(&mut self, bytes: Range<usize>) -> &mut [u8] {
        &mut self.before(bytes.end)[bytes.start..]
    }

    /// Overwrites four runs of `count` cells, from the byte `start` on. `cells_at` gives the four for
    /// an offset into a run.
    #[inline(always)]
    pub fn set_quarters<C: Cells>(
        &mut self,
        cells: &C,
        start: usize,
        count: usize,
        cells_at: impl Fn(usize) -> [C::Cell; 4],
    ) {
        self.before(start);
        let len = count.checked_mul(C::LEN).expect("the runs fit in memory");
        let runs = quarters(&mut self.space[start..], len);
        for cell in 0..count {
            let at = cell * C::LEN;
            let four = cells_at(at);
            for run in 0..4 {
                let mut written: [u8; MAX_CELL] = [0; MAX_CELL];
                cells.write(four[run], &mut written);
                let slots: &mut [MaybeUninit<u8>] = &mut runs[run][at..at + C::LEN];
                // SAFETY: both are `C::LEN` bytes long, and one is local, so they do not overlap.
                unsafe {
                    let source: *const u8 = written[..C::LEN].as_ptr();
                    source.copy_to_nonoverlapping(slots.as_mut_ptr().cast(), C::LEN);
                }
            }
        }
        self.ready = self.ready.max(start + 4 * len);
    }
}

#[inline(always)]
pub fn quarters<T>(runs: &mut [T], len: usize) -> [&mut [T]; 4] {
    let (first, rest) = runs.split_at_mut(len);
    let (second, rest) = rest.split_at_mut(len);
    let (third, rest) = rest.split_at_mut(len);
    [first, second, third, &mut rest[..len]]
}
