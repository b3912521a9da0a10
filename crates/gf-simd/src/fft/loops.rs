//! The loop for each step. One call takes many steps, since a step may be only a few vectors long.

use core::ops::Range;

use super::cells::Cells;
use super::fused::{add_four, fetch, four, load_four, store_four, two};
use super::rows::Rows;
use super::steps::{Direction, Step};
use crate::arch::{Immutable, Simd};

/// While one of the caller's rows is used, the one this many later is fetched.
const ROWS_AHEAD: usize = 4;

/// The hardware follows a longer row by itself, once it has started.
const LINES_AHEAD: usize = 4;

/// The caller's rows. There are enough columns for a cell of bytes, or for a block of pairs.
pub struct Ports<'p, 'o> {
    pub inputs: &'p [&'p [u8]],
    pub outputs: &'p mut [&'o mut [u8]],
    pub columns: Range<usize>,
}

/// Which steps have a loop of their own.
#[derive(Clone, Copy)]
pub struct Routes {
    pub is_wide: bool,
    /// Whether a butterfly is one pass over its rows.
    pub fuses: bool,
    pub loads: bool,
    pub stores: bool,
}

impl Routes {
    /// Whether the step is for the loops on pairs, or else for those on bytes. `None` if for neither.
    #[inline(always)]
    pub fn takes_pairs(&self, step: &Step) -> Option<bool> {
        match *step {
            Step::Load { .. } => self.loads.then_some(self.is_wide),
            Step::Store { .. } => self.stores.then_some(self.is_wide),
            Step::Clear { .. } | Step::Copy { .. } => Some(false),
            Step::AddScaled { factor, .. } => Some(factor > 255),
            Step::Two { skew, .. } | Step::Turn { skew, .. } => self.fuses.then_some(skew > 255),
            Step::Four { skews: [a, b, c], .. } => self.fuses.then_some(a | b | c > 255),
            Step::LoadFour { .. } => (self.loads && self.fuses).then_some(self.is_wide),
            Step::AddFour { skews: [a, b, c], .. } => {
                (self.is_wide && self.loads && self.fuses && a | b | c < 256).then_some(true)
            }
            Step::StoreFour { .. } => (self.stores && self.fuses).then_some(self.is_wide),
        }
    }
}

pub trait Loops: Immutable {
    /// Takes the first step, and all that follow while the routes lead here. Returns how many.
    fn take(
        &self,
        steps: &[Step],
        routes: &Routes,
        rows: &mut Rows<'_>,
        ports: &mut Ports<'_, '_>,
    ) -> usize;

    /// Makes `differences` non-zero where any number of bytes differ.
    fn mark(&self, found: &[u8], expected: &[u8], differences: &mut [u8]);
}

impl<C: Cells> Loops for C {
    fn take(
        &self,
        steps: &[Step],
        routes: &Routes,
        rows: &mut Rows<'_>,
        ports: &mut Ports<'_, '_>,
    ) -> usize {
        self.simd().enter(
            #[inline(always)]
            move || {
                for (taken, step) in steps.iter().enumerate() {
                    if taken > 0 && routes.takes_pairs(step) != Some(!C::HAS_ONLY_BYTES) {
                        return taken;
                    }
                    take_one(self, *step, rows, ports);
                }
                steps.len()
            },
        )
    }

    fn mark(&self, found: &[u8], expected: &[u8], differences: &mut [u8]) {
        mark(self.simd(), found, expected, differences);
    }
}

#[inline(always)]
fn take_one<C: Cells>(cells: &C, step: Step, rows: &mut Rows<'_>, ports: &mut Ports<'_, '_>) {
    let columns = ports.columns.clone();
    match step {
        Step::Load { row, input, factor } => {
            if let Some(ahead) = ports.inputs.get(input as usize + ROWS_AHEAD) {
                fetch(cells.simd(), ahead, columns.start, LINES_AHEAD);
            }
            import(cells, &ports.inputs[input as usize][columns], factor, rows.run(row, 1));
        }
        Step::Store { row, output, factor } => {
            if let Some(ahead) = ports.outputs.get(output as usize + ROWS_AHEAD) {
                fetch(cells.simd(), ahead, columns.start, LINES_AHEAD);
            }
            export(cells, rows.run(row, 1), factor, &mut ports.outputs[output as usize][columns]);
        }
        Step::Clear { row, count } if const { C::HAS_ONLY_BYTES } => rows.run(row, count).fill(0),
        Step::Copy { target, source, count } if const { C::HAS_ONLY_BYTES } => {
            let [target, source] = rows.runs([target, source], count);
            target.copy_from_slice(source);
        }
        Step::AddScaled { target, source, count, factor } => {
            add_scaled(cells, rows.runs([target, source], count), factor);
        }
        _ if const { C::Simd::IS_TUNED } => take_fused(cells, step, rows, ports),
        _ => unreachable!("no route leads here"),
    }
}

#[inline(always)]
fn take_fused<C: Cells>(cells: &C, step: Step, rows: &mut Rows<'_>, ports: &mut Ports<'_, '_>) {
    let columns = ports.columns.clone();
    match step {
        Step::Two { direction, row, count, skew } => match (direction, rows.run(row, 2 * count)) {
            (Direction::Forward, runs) => two::<C, false, true>(cells, runs, skew),
            (Direction::Inverse, runs) => two::<C, false, false>(cells, runs, skew),
        },
        Step::Turn { row, count, skew } => {
            two::<C, true, true>(cells, rows.run(row, 2 * count), skew)
        }
        Step::Four { direction, row, count, skews } => {
            match (direction, rows.run(row, 4 * count)) {
                (Direction::Forward, runs) => four::<C, true>(cells, runs, skews),
                (Direction::Inverse, runs) => four::<C, false>(cells, runs, skews),
            }
        }
        Step::LoadFour { row, input, skews } => {
            let inputs = (&ports.inputs[input as usize..], columns);
            match is_narrow::<C>(skews) {
                true => load_four::<_, false>(cells.narrow(), inputs, rows, row, skews),
                // Gain: 1.04 with AVX2, on 20+8 shards of 1,350 bytes.
                false if const { C::HAS_ONLY_BYTES } && matches!(skews, [0, 0, _]) => {
                    load_four::<_, true>(cells, inputs, rows, row, skews)
                }
                false => load_four::<_, false>(cells, inputs, rows, row, skews),
            }
        }
        Step::AddFour { row, input, skews } if const { !C::HAS_ONLY_BYTES } => {
            add_four(
                cells.narrow(),
                (&ports.inputs[input as usize..], columns),
                rows.run(row, 4),
                skews,
            );
        }
        Step::StoreFour { row, output, skews } => {
            let outputs = (&mut ports.outputs[output as usize..], columns);
            match is_narrow::<C>(skews) {
                true => store_four(cells.narrow(), rows.run(row, 4), outputs, skews),
                false => store_four(cells, rows.run(row, 4), outputs, skews),
            }
        }
        _ => unreachable!("no route leads here"),
    }
}

/// Whether wide symbols can do with two products of bytes, in place of three.
#[inline(always)]
fn is_narrow<C: Cells>([a, b, c]: [u16; 3]) -> bool {
    (const { !C::HAS_ONLY_BYTES }) && a | b | c < 256
}

#[inline(always)]
fn add_scaled<C: Cells>(cells: &C, [target, source]: [&mut [u8]; 2], factor: u16) {
    let pairs = target.chunks_exact_mut(C::LEN).zip(source.chunks_exact(C::LEN));
    if const { C::HAS_ONLY_BYTES } && factor == 1 {
        for (to, from) in pairs {
            cells.write(cells.sum(cells.read(to), cells.read(from)), to);
        }
    } else if factor != 0 {
        let multiplier = cells.multiplier(factor);
        for (to, from) in pairs {
            cells.write(cells.sum(cells.read(to), cells.times(cells.read(from), &multiplier)), to);
        }
    }
}

/// Sets a working row to one of the caller's, times a factor.
#[inline(always)]
fn import<C: Cells>(cells: &C, source: &[u8], factor: u16, row: &mut [u8]) {
    let multiplier = cells.multiplier(factor);
    for (to, from) in row.chunks_exact_mut(C::LEN).zip(source.chunks_exact(C::LEN)) {
        let cell = cells.import_at(from, 0, true);
        cells.write(if factor == 1 { cell } else { cells.times(cell, &multiplier) }, to);
    }
    let whole = source.len() - source.len() % C::LEN;
    if whole < source.len() {
        let cell = cells.import_at(source, whole, false);
        cells.write(cells.times(cell, &multiplier), &mut row[whole..]);
    }
}

/// The other way.
#[inline(always)]
fn export<C: Cells>(cells: &C, row: &[u8], factor: u16, target: &mut [u8]) {
    let multiplier = cells.multiplier(factor);
    // This may spoil the cell before it.
    let whole = target.len() - target.len() % C::LEN;
    if whole < target.len() {
        let cell = cells.times(cells.read(&row[whole..]), &multiplier);
        cells.export_at(cell, target, whole, false);
    }
    for (to, from) in target.chunks_exact_mut(C::LEN).zip(row.chunks_exact(C::LEN)) {
        let cell = cells.read(from);
        let cell = if factor == 1 { cell } else { cells.times(cell, &multiplier) };
        cells.export_at(cell, to, 0, true);
    }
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
