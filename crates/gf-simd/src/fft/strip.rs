//! The steps, on the working rows of one strip of columns.

use core::ops::Range;

use super::cells::{Cells, MAX_CELL};
use super::{Direction, Sink, Step};
use crate::arch::{Cache, Simd};

/// While one input is read, the one this many later is fetched.
const INPUTS_AHEAD: usize = 4;

pub struct Strip<'a, C> {
    pub cells: C,
    pub rows: &'a mut [u8],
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
            let $any: C = { $cells };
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
    pub fn take(&mut self, step: &Step, inputs: &[&[u8]], sink: &mut Sink<'_, '_>) {
        let cells: C = self.cells;
        match *step {
            Step::Load { row, input, factor } => {
                if let Some(later) = inputs.get(input as usize + INPUTS_AHEAD) {
                    self.prefetch(later);
                }
                let source: &[u8] = &inputs[input as usize][self.columns.clone()];
                let row: Range<usize> = self.bytes(row, 1);
                match factor {
                    1 => load::<C, false>(cells, source, factor, &mut self.rows[row]),
                    _ => load::<C, true>(cells, source, factor, &mut self.rows[row]),
                }
            }
            Step::Store { row, output, factor } => match factor {
                1 => self.store::<false>(row, factor, output as usize, sink),
                _ => self.store::<true>(row, factor, output as usize, sink),
            },
            Step::Clear { row, count } => {
                let run: Range<usize> = self.bytes(row, count);
                self.rows[run].fill(0);
            }
            Step::Copy { target, source, count } => {
                let [target, source] = [self.bytes(target, count), self.bytes(source, count)];
                self.rows.copy_within(source, target.start);
            }
            Step::AddScaled { target, source, count, factor } => {
                let runs = [self.bytes(target, count), self.bytes(source, count)];
                let [target, source] = self.rows.get_disjoint_mut(runs).expect("runs apart");
                match factor {
                    1 => add_scaled::<_, false>(cells.subfield(), target, factor, source),
                    _ => on_cheapest!(cells, factor, |cells| {
                        add_scaled::<_, true>(cells, target, factor, source)
                    }),
                }
            }
            Step::Two { direction, row, count, skew } => {
                let runs: Range<usize> = self.bytes(row, 2 * count);
                let runs: &mut [u8] = &mut self.rows[runs];
                on_cheapest!(cells, skew, |cells| match direction {
                    Direction::Forward => two::<_, true>(cells, runs, skew),
                    Direction::Inverse => two::<_, false>(cells, runs, skew),
                });
            }
            Step::Four { direction, row, count, skews } => {
                let runs: Range<usize> = self.bytes(row, 4 * count);
                let runs: &mut [u8] = &mut self.rows[runs];
                on_cheapest!(cells, skews[0] | skews[1] | skews[2], |cells| {
                    match (direction, skews) {
                        (Direction::Forward, [0, 0, _]) => {
                            four::<_, true, true>(cells, runs, skews)
                        }
                        (Direction::Inverse, [0, 0, _]) => {
                            four::<_, false, true>(cells, runs, skews)
                        }
                        (Direction::Forward, _) => four::<_, true, false>(cells, runs, skews),
                        (Direction::Inverse, _) => four::<_, false, false>(cells, runs, skews),
                    }
                });
            }
        }
    }

    #[inline(always)]
    fn prefetch(&self, row: &[u8]) {
        // The hardware follows a longer row by itself, once it has started.
        for line in 0..4 {
            self.cells.simd().prefetch(row, self.columns.start + 64 * line, Cache::First);
        }
    }

    #[inline(always)]
    fn store<const SCALES: bool>(
        &self,
        row: u32,
        factor: u16,
        output: usize,
        sink: &mut Sink<'_, '_>,
    ) {
        let cells: C = self.cells;
        let multiplier: C::Multiplier = cells.multiplier(factor);
        let row: &[u8] = &self.rows[self.bytes(row, 1)];
        let mut done: usize = 0;
        if let Sink::Overwrite(outputs) = sink {
            let target: &mut [u8] = &mut outputs[output][self.columns.clone()];
            done = target.len() - target.len() % C::LEN;
            for (to, from) in target.chunks_exact_mut(C::LEN).zip(row.chunks_exact(C::LEN)) {
                cells.export(scaled::<C, SCALES>(cells, cells.read(from), &multiplier), to);
            }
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

#[inline(always)]
fn scaled<C: Cells, const SCALES: bool>(cells: C, cell: C::Cell, by: &C::Multiplier) -> C::Cell {
    if SCALES { cells.times(cell, by) } else { cell }
}

#[inline(always)]
fn load<C: Cells, const SCALES: bool>(cells: C, source: &[u8], factor: u16, row: &mut [u8]) {
    let multiplier: C::Multiplier = cells.multiplier(factor);
    let (whole, end) = source.split_at(source.len() - source.len() % C::LEN);
    for (to, from) in row.chunks_exact_mut(C::LEN).zip(whole.chunks_exact(C::LEN)) {
        cells.write(scaled::<C, SCALES>(cells, cells.import(from), &multiplier), to);
    }
    if !end.is_empty() {
        let cell: C::Cell = scaled::<C, SCALES>(cells, cells.import(&C::pad(end)), &multiplier);
        cells.write(cell, &mut row[whole.len()..]);
    }
}

#[inline(always)]
fn add_scaled<C: Cells, const SCALES: bool>(
    cells: C,
    target: &mut [u8],
    factor: u16,
    source: &[u8],
) {
    let multiplier: C::Multiplier = cells.multiplier(factor);
    for (to, from) in target.chunks_exact_mut(C::LEN).zip(source.chunks_exact(C::LEN)) {
        let term: C::Cell = scaled::<C, SCALES>(cells, cells.read(from), &multiplier);
        cells.write(cells.add(cells.read(to), term), to);
    }
}

/// With no skew, that is zero.
#[inline(always)]
fn butterfly<C: Cells, const FORWARD: bool>(
    cells: C,
    a: &mut C::Cell,
    b: &mut C::Cell,
    skew: Option<&C::Multiplier>,
) {
    if !FORWARD {
        *b = cells.add(*b, *a);
    }
    if let Some(skew) = skew {
        *a = cells.add(*a, cells.times(*b, skew));
    }
    if FORWARD {
        *b = cells.add(*b, *a);
    }
}

#[inline(always)]
fn two<C: Cells, const FORWARD: bool>(cells: C, runs: &mut [u8], skew: u16) {
    let skew: C::Multiplier = cells.multiplier(skew);
    let (first, second) = runs.split_at_mut(runs.len() / 2);
    for (first, second) in first.chunks_exact_mut(C::LEN).zip(second.chunks_exact_mut(C::LEN)) {
        let [mut a, mut b] = [cells.read(first), cells.read(second)];
        butterfly::<C, FORWARD>(cells, &mut a, &mut b, Some(&skew));
        cells.write(a, first);
        cells.write(b, second);
    }
}

/// At the origin the first two skews are zero.
#[inline(always)]
fn four<C: Cells, const FORWARD: bool, const AT_ORIGIN: bool>(
    cells: C,
    runs: &mut [u8],
    [outer, left, right]: [u16; 3],
) {
    let skews = [cells.multiplier(outer), cells.multiplier(left), cells.multiplier(right)];
    let outer: Option<&C::Multiplier> = if AT_ORIGIN { None } else { Some(&skews[0]) };
    let left: Option<&C::Multiplier> = if AT_ORIGIN { None } else { Some(&skews[1]) };
    let right: Option<&C::Multiplier> = Some(&skews[2]);
    let len: usize = runs.len() / 4;
    let (first, rest) = runs.split_at_mut(len);
    let (second, rest) = rest.split_at_mut(len);
    let (third, rest) = rest.split_at_mut(len);
    let lower = first.chunks_exact_mut(C::LEN).zip(second.chunks_exact_mut(C::LEN));
    let upper = third.chunks_exact_mut(C::LEN).zip(rest[..len].chunks_exact_mut(C::LEN));
    for ((first, second), (third, fourth)) in lower.zip(upper) {
        let [mut a, mut b] = [cells.read(first), cells.read(second)];
        let [mut c, mut d] = [cells.read(third), cells.read(fourth)];
        if FORWARD {
            butterfly::<C, true>(cells, &mut a, &mut c, outer);
            butterfly::<C, true>(cells, &mut b, &mut d, outer);
        }
        butterfly::<C, FORWARD>(cells, &mut a, &mut b, left);
        butterfly::<C, FORWARD>(cells, &mut c, &mut d, right);
        if !FORWARD {
            butterfly::<C, false>(cells, &mut a, &mut c, outer);
            butterfly::<C, false>(cells, &mut b, &mut d, outer);
        }
        cells.write(a, first);
        cells.write(b, second);
        cells.write(c, third);
        cells.write(d, fourth);
    }
}
