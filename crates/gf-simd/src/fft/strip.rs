//! The steps, on the working rows of one strip of columns. A step with no loop of its own is made
//! of sums.

use core::ops::Range;

use super::cells::{BLOCK, pad_block, unpad_block};
use super::fused::{Fused, Pair};
use super::loops::Loops;
use super::rows::Rows;
use super::{Direction, Kernel, Sink, Step};

/// While one of the caller's rows is used, the one this many later is fetched.
const ROWS_AHEAD: usize = 4;

/// The loops for one kind of factor.
#[derive(Clone, Copy)]
struct Arithmetic<'a> {
    loops: &'a dyn Loops,
    fused: Option<&'a dyn Fused>,
}

pub struct Strip<'a> {
    kernel: &'a Kernel,
    /// For factors below 256, and for any.
    arithmetic: [Arithmetic<'a>; 2],
    rows: Rows<'a>,
    spare_row: u32,
    /// The bytes in a working row: whole cells.
    width: usize,
    /// The bytes of the caller's rows.
    columns: Range<usize>,
    /// Whether those are too few for the loops, and so go through a padded copy.
    is_short: bool,
}

impl<'a> Strip<'a> {
    pub fn new(kernel: &'a Kernel, rows: Rows<'a>, spare_row: usize) -> Self {
        let with = |loops: &'a dyn Loops| Arithmetic {
            loops,
            fused: loops.fused().filter(|_| kernel.fuses),
        };
        let arithmetic =
            [with(&*kernel.bytes), with(kernel.pairs.as_deref().unwrap_or(&*kernel.bytes))];
        let spare_row = spare_row as u32;
        Self { kernel, arithmetic, rows, spare_row, width: 0, columns: 0..0, is_short: false }
    }

    /// Moves on to the columns up to `end`.
    pub fn advance_to(&mut self, end: usize) {
        self.columns = self.columns.end..end;
        self.width = self.columns.len().next_multiple_of(self.kernel.cell_len());
        self.is_short = self.columns.len() < self.kernel.min_len();
    }

    fn bytes(&self, row: u32, count: u32) -> Range<usize> {
        row as usize * self.width..(row + count) as usize * self.width
    }

    /// `factors` are or-ed together.
    fn cheapest(&self, factors: u16) -> Arithmetic<'a> {
        self.arithmetic[usize::from(factors > 255)]
    }

    /// The loops between the caller's rows and these butterflies, if there are any. Those for wide
    /// symbols take three products where the subfield takes two, which only GFNI makes up for.
    fn direct(&self, [outer, left, right]: [u16; 3]) -> Option<&'a dyn Fused> {
        let has_no_waste = self.kernel.pairs.is_none() || outer | left | right > 255;
        self.arithmetic[1]
            .fused
            .filter(|_| !self.is_short && (has_no_waste || self.kernel.lanes == 64))
    }

    /// The first four of some rows from these columns on, to be fetched; or any bytes that are at hand.
    #[inline(always)]
    fn ahead<'r>(&self, rows: &'r [impl AsRef<[u8]>], at_hand: &'r [u8]) -> [&'r [u8]; 4] {
        let Some([a, b, c, d]) = rows.first_chunk() else { return [at_hand; 4] };
        let rest = |row: &'r [u8]| &row[self.columns.start..];
        [rest(a.as_ref()), rest(b.as_ref()), rest(c.as_ref()), rest(d.as_ref())]
    }

    #[inline]
    pub fn take(&mut self, step: &Step, inputs: &[&[u8]], sink: &mut Sink<'_, '_>) {
        match *step {
            Step::LoadFour { row, input, skews } => {
                self.load_four(row, &inputs[input as usize..], skews)
            }
            Step::StoreFour { row, output, skews } => {
                self.store_four(row, output as usize, skews, sink)
            }
            Step::Load { row, input, factor } => self.load(row, factor, &inputs[input as usize..]),
            Step::Store { row, output, factor } => self.store(row, factor, output as usize, sink),
            Step::Clear { row, count } => self.rows.run(self.bytes(row, count)).fill(0),
            Step::Copy { target, source, count } => {
                let [target, source] = [self.bytes(target, count), self.bytes(source, count)];
                self.rows.before(target.end.max(source.end)).copy_within(source, target.start);
            }
            Step::AddScaled { target, source, count, factor } => {
                self.add_scaled([target, source], count, factor)
            }
            Step::Two { direction, row, count, skew } => {
                self.two(direction.into(), row, count, skew)
            }
            Step::Turn { row, count, skew } => self.two(Pair::Turn, row, count, skew),
            Step::Four { direction, row, count, skews } => self.four(direction, row, count, skews),
        }
    }

    fn add_scaled(&mut self, [target, source]: [u32; 2], count: u32, factor: u16) {
        let (loops, runs) =
            (self.cheapest(factor).loops, [self.bytes(target, count), self.bytes(source, count)]);
        let rows = self.rows.before(runs[0].end.max(runs[1].end));
        let [target, source] = rows.get_disjoint_mut(runs).expect("runs apart");
        if factor != 0 {
            loops.add_scaled(target, factor, source);
        }
    }

    fn two(&mut self, pair: Pair, row: u32, count: u32, skew: u16) {
        if let Some(fused) = self.cheapest(skew).fused {
            return fused.two(pair, self.rows.run(self.bytes(row, 2 * count)), skew);
        }
        if pair != Pair::Forward {
            self.add_scaled([row + count, row], count, 1);
        }
        self.add_scaled([row, row + count], count, skew);
        if pair != Pair::Inverse {
            self.add_scaled([row + count, row], count, 1);
        }
    }

    fn four(&mut self, direction: Direction, row: u32, count: u32, skews: [u16; 3]) {
        let [outer, left, right] = skews;
        if let Some(fused) = self.cheapest(outer | left | right).fused {
            return fused.four(direction, self.rows.run(self.bytes(row, 4 * count)), skews);
        }
        if direction == Direction::Forward {
            self.two(Pair::Forward, row, 2 * count, outer);
        }
        self.two(direction.into(), row, count, left);
        self.two(direction.into(), row + 2 * count, count, right);
        if direction == Direction::Inverse {
            self.two(Pair::Inverse, row, 2 * count, outer);
        }
    }

    /// Loads the first four of the inputs.
    fn load_four(&mut self, row: u32, inputs: &[&[u8]], skews: [u16; 3]) {
        let Some(direct) = self.direct(skews) else {
            (0..4).for_each(|at| self.load(row + at, 1, &inputs[at as usize..]));
            return self.four(Direction::Inverse, row, 1, skews);
        };
        let ([a, b, c, d], later) = inputs.split_first_chunk().expect("four");
        let Range { start, end } = self.columns;
        let sources = [&a[start..end], &b[start..end], &c[start..end], &d[start..end]];
        let ahead = self.ahead(later, sources[0]);
        let start = self.bytes(row, 4).start;
        direct.load_four(&sources, &ahead, &mut self.rows, start, skews);
    }

    fn store_four(&mut self, row: u32, output: usize, skews: [u16; 3], sink: &mut Sink<'_, '_>) {
        let (Some(direct), Sink::Overwrite(outputs)) = (self.direct(skews), &mut *sink) else {
            self.four(Direction::Forward, row, 1, skews);
            return (0..4).for_each(|at| self.store(row + at, 1, output + at as usize, sink));
        };
        let ([a, b, c, d], later) = outputs[output..].split_first_chunk_mut().expect("four");
        let Range { start, end } = self.columns;
        let mut targets =
            [&mut a[start..end], &mut b[start..end], &mut c[start..end], &mut d[start..end]];
        let ahead = self.ahead(later, &[0]);
        let runs = self.rows.run(self.bytes(row, 4));
        direct.store_four(runs, &mut targets, &ahead, skews);
    }

    /// Loads the first of the inputs.
    fn load(&mut self, row: u32, factor: u16, inputs: &[&[u8]]) {
        let (loops, source) = (self.arithmetic[1].loops, &inputs[0][self.columns.clone()]);
        let ahead = inputs.get(ROWS_AHEAD).map_or(source, |later| &later[self.columns.start..]);
        let row = self.rows.run(self.bytes(row, 1));
        if self.is_short {
            let padded = pad_block(source, self.kernel.pairs.is_some());
            return loops.import(&padded[..self.kernel.min_len()], factor, row, ahead);
        }
        loops.import(source, factor, row, ahead);
    }

    fn store(&mut self, row: u32, factor: u16, output: usize, sink: &mut Sink<'_, '_>) {
        let (loops, columns) = (self.arithmetic[1].loops, self.columns.clone());
        if let (Sink::Overwrite(outputs), false) = (&mut *sink, self.is_short) {
            return loops.export(
                self.rows.run(self.bytes(row, 1)),
                factor,
                &mut outputs[output][columns],
            );
        }
        let (row, spare) = (self.bytes(row, 1), self.bytes(self.spare_row, 1));
        let (rows, spare) = self.rows.before(spare.end).split_at_mut(spare.start);
        loops.export(&rows[row], factor, &mut spare[..columns.len().max(self.kernel.min_len())]);
        if self.is_short && self.kernel.pairs.is_some() {
            unpad_block(&mut spare[..2 * BLOCK], columns.len());
        }
        let stored = &spare[..columns.len()];
        match sink {
            Sink::Overwrite(outputs) => outputs[output][columns].copy_from_slice(stored),
            Sink::Compare { expected, differences } => {
                self.kernel.bytes.mark(
                    stored,
                    &expected[output][columns.clone()],
                    &mut differences[columns],
                );
            }
        }
    }
}
