//! The memory of the working rows. Zeroing it all would take a tenth of a short transform, so rows
//! that a program writes first are not zeroed.

use core::mem::MaybeUninit;

use super::cells::{Cells, MAX_CELL, each_cell};

pub struct Rows<'a> {
    space: &'a mut [MaybeUninit<u8>],
    /// The bytes before this have been written.
    ready: usize,
    /// The bytes in a row: whole cells.
    pub width: usize,
}

impl<'a> Rows<'a> {
    #[inline(always)]
    pub fn new(space: &'a mut [MaybeUninit<u8>]) -> Self {
        Self { space, ready: 0, width: 0 }
    }

    #[inline(never)]
    fn clear_to(&mut self, end: usize) {
        self.space[self.ready..end].fill(MaybeUninit::new(0));
        self.ready = end;
    }

    /// The bytes before `end`. Those that were never written are zero.
    #[inline(always)]
    fn before(&mut self, end: usize) -> &mut [u8] {
        if self.ready < end {
            self.clear_to(end);
        }
        let bytes = &mut self.space[..end];
        // SAFETY: `ready` is now at least `end`, so all these bytes have been written.
        unsafe { core::slice::from_raw_parts_mut(bytes.as_mut_ptr().cast(), end) }
    }

    #[inline(always)]
    pub fn run(&mut self, row: u32, count: u32) -> &mut [u8] {
        let width = self.width;
        &mut self.before((row + count) as usize * width)[row as usize * width..]
    }

    /// Two runs that do not overlap.
    #[inline(always)]
    pub fn runs(&mut self, [target, source]: [u32; 2], count: u32) -> [&mut [u8]; 2] {
        let (len, distance) = (count as usize * self.width, target.abs_diff(source));
        let (lower, rest) = self.run(target.min(source), distance + count).split_at_mut(len);
        let start = rest.len() - len;
        if target < source { [lower, &mut rest[start..]] } else { [&mut rest[start..], lower] }
    }

    /// Overwrites four rows from `row` on, for `row_len` of the caller's bytes. `cells_at` gives the
    /// four cells for an offset, and is told whether they are whole.
    #[inline(always)]
    pub fn set_quarters<C: Cells>(
        &mut self,
        cells: &C,
        row: u32,
        row_len: usize,
        cells_at: impl Fn(usize, bool) -> [C::Cell; 4],
    ) {
        let start = row as usize * self.width;
        self.before(start);
        let count = row_len.div_ceil(C::LEN);
        let len = count.checked_mul(4 * C::LEN).expect("the runs fit in memory");
        let first = self.space[start..][..len].as_mut_ptr().cast::<u8>();
        each_cell::<C>(
            row_len,
            #[inline(always)]
            |cell, is_whole| {
                let four = cells_at(cell * C::LEN, is_whole);
                for run in 0..4 {
                    let mut written = [0; MAX_CELL];
                    cells.write(four[run], &mut written);
                    // SAFETY: the cell lies within the bytes that were sliced above, and the source is local.
                    unsafe {
                        first
                            .add((run * count + cell) * C::LEN)
                            .copy_from_nonoverlapping(written[..C::LEN].as_ptr(), C::LEN)
                    };
                }
            },
        );
        self.ready = self.ready.max(start + len);
    }
}

/// Four runs of cells that lie end to end. The compiler would check each of them at every turn of a loop.
pub struct Quarters<'a, C> {
    cells: &'a C,
    bytes: &'a mut [u8],
    count: usize,
}

impl<'a, C: Cells> Quarters<'a, C> {
    #[inline(always)]
    pub fn new(cells: &'a C, bytes: &'a mut [u8]) -> Self {
        Self { cells, count: bytes.len() / (4 * C::LEN), bytes }
    }

    /// The cells in a run.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.count
    }

    #[inline(always)]
    fn cell(&mut self, run: usize, cell: usize) -> &mut [u8] {
        assert!(run < 4 && cell < self.count);
        let start = (run * self.count + cell) * C::LEN;
        // SAFETY: the bytes hold four runs of `count` cells.
        unsafe { self.bytes.get_unchecked_mut(start..start + C::LEN) }
    }

    #[inline(always)]
    pub fn read(&mut self, cell: usize) -> [C::Cell; 4] {
        let cells = self.cells;
        let mut four = [cells.read(self.cell(0, cell)); 4];
        for run in 1..4 {
            four[run] = cells.read(self.cell(run, cell));
        }
        four
    }

    #[inline(always)]
    pub fn write(&mut self, cell: usize, four: [C::Cell; 4]) {
        for run in 0..4 {
            self.cells.write(four[run], self.cell(run, cell));
        }
    }
}
