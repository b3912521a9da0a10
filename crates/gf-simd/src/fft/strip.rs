//! The steps, on the working rows of one strip of columns.

use core::ops::Range;

use super::cells::{Cells, MAX_CELL};
use super::loops::{
    add_scaled, four_in_place, import, load_four, mark_differences, scaled, store_four, turn, two,
};
use super::rows::{Rows, quarters};
use super::{Direction, Sink, Step};
use crate::arch::{Cache, Simd};
use crate::memory::CACHE_LINE;

/// While one of the caller's rows is used, the one this many later is fetched.
const ROWS_AHEAD: usize = 4;

pub struct Strip<'a, C> {
    pub cells: C,
    pub rows: Rows<'a>,
    /// The bytes in a working row: whole cells.
    pub width: usize,
    /// The bytes of the caller's rows.
    pub columns: Range<usize>,
}

/// Calls a function with the cheaper arithmetic if its factors, or-ed together, allow.
macro_rules! on_cheapest {
    ($cells:expr, $factors:expr, |$any:ident| $call:expr) => {
        if C::HAS_ONLY_BYTES || $factors < 256 {
            let $any = $cells.subfield();
            $call
        } else {
            let $any: C = $cells;
            $call
        }
    };
}

impl<C: Cells> Strip<'_, C> {
    #[inline(always)]
    fn bytes(&self, row: u32, count: u32) -> Range<usize> {
        row as usize * self.width..(row + count) as usize * self.width
    }

    #[inline(always)]
    fn columns_of<'r>(&self, [a, b, c, d]: &'r [impl AsRef<[u8]>; 4]) -> [&'r [u8]; 4] {
        let columns = |row: &'r [u8]| &row[self.columns.clone()];
        [columns(a.as_ref()), columns(b.as_ref()), columns(c.as_ref()), columns(d.as_ref())]
    }

    #[inline(always)]
    pub fn take(&mut self, step: &Step, inputs: &[&[u8]], sink: &mut Sink<'_, '_>) {
        let cells: C = self.cells;
        // Whole vectors of bytes can go straight between the caller's rows and the butterflies.
        let is_direct: bool = C::HAS_ONLY_BYTES && self.columns.len() == self.width;
        match *step {
            Step::LoadFour { row, input, skews } if is_direct => {
                let (four, later) = inputs[input as usize..].split_first_chunk().expect("four");
                let sources: [&[u8]; 4] = self.columns_of(four);
                let ahead: [&[u8]; 4] =
                    later.first_chunk().map_or(sources, |next| self.columns_of(next));
                let runs: Range<usize> = self.bytes(row, 4);
                load_four(cells, sources, ahead, &mut self.rows, runs, skews);
            }
            Step::LoadFour { row, input, skews } => {
                for at in 0..4 {
                    self.load::<false>(row + at, 1, (input + at) as usize, inputs);
                }
                self.four::<false>(row, 1, skews);
            }
            Step::StoreFour { row, output, skews } => match sink {
                Sink::Overwrite(outputs) if is_direct => {
                    let ([a, b, c, d], later) =
                        outputs[output as usize..].split_first_chunk_mut().expect("four");
                    let Range { start, end } = self.columns;
                    let targets: [&mut [u8]; 4] = [
                        &mut a[start..end],
                        &mut b[start..end],
                        &mut c[start..end],
                        &mut d[start..end],
                    ];
                    let next: Option<[&[u8]; 4]> =
                        later.first_chunk().map(|next| self.columns_of(next));
                    let runs: Range<usize> = self.bytes(row, 4);
                    let sources: [&[u8]; 4] = quarters(self.rows.run(runs)).map(|run| &*run);
                    store_four(cells, sources, targets, next.unwrap_or(sources), skews);
                }
                _ => {
                    self.four::<true>(row, 1, skews);
                    for at in 0..4 {
                        self.store::<false>(row + at, 1, (output + at) as usize, sink);
                    }
                }
            },
            Step::Load { row, input, factor } => match factor {
                1 => self.load::<false>(row, factor, input as usize, inputs),
                _ => self.load::<true>(row, factor, input as usize, inputs),
            },
            Step::Store { row, output, factor } => match factor {
                1 => self.store::<false>(row, factor, output as usize, sink),
                _ => self.store::<true>(row, factor, output as usize, sink),
            },
            Step::Clear { row, count } => {
                let run: Range<usize> = self.bytes(row, count);
                self.rows.run(run).fill(0);
            }
            Step::Copy { target, source, count } => {
                let [target, source] = [self.bytes(target, count), self.bytes(source, count)];
                self.rows.before(target.end.max(source.end)).copy_within(source, target.start);
            }
            Step::AddScaled { target, source, count, factor } => {
                let runs = [self.bytes(target, count), self.bytes(source, count)];
                let rows: &mut [u8] = self.rows.before(runs[0].end.max(runs[1].end));
                let [target, source] = rows.get_disjoint_mut(runs).expect("runs apart");
                match factor {
                    1 => add_scaled::<_, false>(cells.subfield(), target, factor, source),
                    _ => on_cheapest!(self.cells, factor, |cells| {
                        add_scaled::<_, true>(cells, target, factor, source)
                    }),
                }
            }
            Step::Two { direction, row, count, skew } => {
                let runs: Range<usize> = self.bytes(row, 2 * count);
                let runs: &mut [u8] = self.rows.run(runs);
                on_cheapest!(self.cells, skew, |cells| match direction {
                    Direction::Forward => two::<_, true>(cells, runs, skew),
                    Direction::Inverse => two::<_, false>(cells, runs, skew),
                });
            }
            Step::Turn { row, count, skew } => {
                let runs: &mut [u8] = self.rows.run(self.bytes(row, 2 * count));
                on_cheapest!(self.cells, skew, |cells| turn(cells, runs, skew));
            }
            Step::Four { direction, row, count, skews } => match direction {
                Direction::Forward => self.four::<true>(row, count, skews),
                Direction::Inverse => self.four::<false>(row, count, skews),
            },
        }
    }

    #[inline(always)]
    fn four<const FORWARD: bool>(&mut self, row: u32, count: u32, skews: [u16; 3]) {
        let runs: Range<usize> = self.bytes(row, 4 * count);
        let runs: [&mut [u8]; 4] = quarters(self.rows.run(runs));
        on_cheapest!(self.cells, skews[0] | skews[1] | skews[2], |cells| match skews {
            [0, 0, _] => four_in_place::<_, FORWARD, true>(cells, runs, skews),
            _ => four_in_place::<_, FORWARD, false>(cells, runs, skews),
        });
    }

    #[inline(always)]
    fn load<const SCALES: bool>(&mut self, row: u32, factor: u16, input: usize, inputs: &[&[u8]]) {
        if let Some(later) = inputs.get(input + ROWS_AHEAD) {
            self.prefetch(later);
        }
        let row: Range<usize> = self.bytes(row, 1);
        import::<C, SCALES>(
            self.cells,
            &inputs[input][self.columns.clone()],
            factor,
            self.rows.run(row),
        );
    }

    #[inline(always)]
    fn prefetch(&self, row: &[u8]) {
        // The hardware follows a longer row by itself, once it has started.
        for line in 0..4 {
            self.cells.simd().prefetch(row, self.columns.start + CACHE_LINE * line, Cache::First);
        }
    }

    #[inline(always)]
    fn store<const SCALES: bool>(
        &mut self,
        row: u32,
        factor: u16,
        output: usize,
        sink: &mut Sink<'_, '_>,
    ) {
        let cells: C = self.cells;
        let multiplier: C::Multiplier = cells.multiplier(factor);
        let row: &[u8] = self.rows.run(self.bytes(row, 1));
        let whole: Range<usize> =
            self.columns.start..self.columns.end - self.columns.len() % C::LEN;
        let mut done: usize = whole.len();
        match sink {
            Sink::Overwrite(outputs) => {
                let target = outputs[output][whole].chunks_exact_mut(C::LEN);
                for (to, from) in target.zip(row.chunks_exact(C::LEN)) {
                    cells.export(scaled::<C, SCALES>(cells, cells.read(from), &multiplier), to);
                }
            }
            Sink::Compare { expected, differences } => {
                let stored = expected[output][whole.clone()].chunks_exact(C::LEN);
                let pairs = row.chunks_exact(C::LEN).zip(stored);
                for (marks, (from, stored)) in
                    differences[whole].chunks_exact_mut(C::LEN).zip(pairs)
                {
                    mark_differences(
                        cells,
                        scaled::<C, SCALES>(cells, cells.read(from), &multiplier),
                        stored,
                        marks,
                    );
                }
            }
            Sink::Add(_) => done = 0,
        }
        for from in row[done..].chunks_exact(C::LEN) {
            let mut bytes: [u8; MAX_CELL] = [0; MAX_CELL];
            cells.export(scaled::<C, SCALES>(cells, cells.read(from), &multiplier), &mut bytes);
            let start: usize = self.columns.start + done;
            match self.columns.end - start {
                len if len < C::LEN => {
                    C::unpad(&mut bytes, len);
                    sink.accept(output, start, &bytes[..len]);
                }
                _ => sink.accept(output, start, &bytes[..C::LEN]),
            }
            done += C::LEN;
        }
    }
}

impl Sink<'_, '_> {
    #[inline(always)]
    fn accept(&mut self, output: usize, start: usize, bytes: &[u8]) {
        let columns: Range<usize> = start..start + bytes.len();
        match self {
            Self::Overwrite(outputs) => outputs[output][columns].copy_from_slice(bytes),
            Self::Add(outputs) => {
                for (sum, byte) in outputs[output][columns].iter_mut().zip(bytes) {
                    *sum ^= byte;
                }
            }
            Self::Compare { expected, differences } => {
                let pairs = expected[output][columns.clone()].iter().zip(bytes);
                for (difference, (stored, byte)) in differences[columns].iter_mut().zip(pairs) {
                    *difference |= stored ^ byte;
                }
            }
        }
    }
}
