//! The loops over the cells of a few runs.

use core::ops::Range;

use super::cells::{Cells, MAX_CELL};
use super::rows::Rows;
use crate::arch::{Cache, Simd};

#[inline(always)]
pub fn scaled<C: Cells, const SCALES: bool>(
    cells: C,
    cell: C::Cell,
    by: &C::Multiplier,
) -> C::Cell {
    if SCALES { cells.times(cell, by) } else { cell }
}

#[inline(always)]
pub fn import<C: Cells, const SCALES: bool>(cells: C, source: &[u8], factor: u16, row: &mut [u8]) {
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
pub fn add_scaled<C: Cells, const SCALES: bool>(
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
pub fn two<C: Cells, const FORWARD: bool>(cells: C, runs: &mut [u8], skew: u16) {
    let skew: C::Multiplier = cells.multiplier(skew);
    let (first, second) = runs.split_at_mut(runs.len() / 2);
    for (first, second) in first.chunks_exact_mut(C::LEN).zip(second.chunks_exact_mut(C::LEN)) {
        let [mut a, mut b] = [cells.read(first), cells.read(second)];
        butterfly::<C, FORWARD>(cells, &mut a, &mut b, Some(&skew));
        cells.write(a, first);
        cells.write(b, second);
    }
}

/// An inverse butterfly with no skew, and then a forward one.
#[inline(always)]
pub fn turn<C: Cells>(cells: C, runs: &mut [u8], skew: u16) {
    let skew: C::Multiplier = cells.multiplier(skew);
    let (first, second) = runs.split_at_mut(runs.len() / 2);
    for (first, second) in first.chunks_exact_mut(C::LEN).zip(second.chunks_exact_mut(C::LEN)) {
        let [mut a, mut b] = [cells.read(first), cells.read(second)];
        butterfly::<C, false>(cells, &mut a, &mut b, None);
        butterfly::<C, true>(cells, &mut a, &mut b, Some(&skew));
        cells.write(a, first);
        cells.write(b, second);
    }
}

/// Two levels of butterflies. At the origin the first two skews are zero.
#[inline(always)]
fn two_levels<C: Cells, const FORWARD: bool, const AT_ORIGIN: bool>(
    cells: C,
    [mut a, mut b, mut c, mut d]: [C::Cell; 4],
    [outer, left, right]: &[C::Multiplier; 3],
) -> [C::Cell; 4] {
    let outer: Option<&C::Multiplier> = if AT_ORIGIN { None } else { Some(outer) };
    let left: Option<&C::Multiplier> = if AT_ORIGIN { None } else { Some(left) };
    if FORWARD {
        butterfly::<C, true>(cells, &mut a, &mut c, outer);
        butterfly::<C, true>(cells, &mut b, &mut d, outer);
    }
    butterfly::<C, FORWARD>(cells, &mut a, &mut b, left);
    butterfly::<C, FORWARD>(cells, &mut c, &mut d, Some(right));
    if !FORWARD {
        butterfly::<C, false>(cells, &mut a, &mut c, outer);
        butterfly::<C, false>(cells, &mut b, &mut d, outer);
    }
    [a, b, c, d]
}

#[inline(always)]
fn multipliers<C: Cells>(cells: C, [outer, left, right]: [u16; 3]) -> [C::Multiplier; 3] {
    [cells.multiplier(outer), cells.multiplier(left), cells.multiplier(right)]
}

/// The cells at one place in four runs.
#[inline(always)]
fn read_four<C: Cells>(cells: C, [a, b, c, d]: [&[u8]; 4], at: usize) -> [C::Cell; 4] {
    let cell = at..at + C::LEN;
    [
        cells.read(&a[cell.clone()]),
        cells.read(&b[cell.clone()]),
        cells.read(&c[cell.clone()]),
        cells.read(&d[cell]),
    ]
}

#[inline(always)]
fn write_four<C: Cells>(cells: C, values: [C::Cell; 4], runs: &mut [&mut [u8]; 4], at: usize) {
    for (value, run) in values.into_iter().zip(runs) {
        cells.write(value, &mut run[at..at + C::LEN]);
    }
}

#[inline(always)]
pub fn four_in_place<C: Cells, const FORWARD: bool, const AT_ORIGIN: bool>(
    cells: C,
    mut runs: [&mut [u8]; 4],
    skews: [u16; 3],
) {
    let skews: [C::Multiplier; 3] = multipliers(cells, skews);
    for at in (0..runs[0].len() / C::LEN).map(|cell| cell * C::LEN) {
        let values: [C::Cell; 4] = read_four(cells, [runs[0], runs[1], runs[2], runs[3]], at);
        write_four(
            cells,
            two_levels::<C, FORWARD, AT_ORIGIN>(cells, values, &skews),
            &mut runs,
            at,
        );
    }
}

/// Asks for rows that come soon. Spread over a loop, the requests never queue up.
#[inline(always)]
fn fetch_ahead<C: Cells>(cells: C, rows: [&[u8]; 4], at: usize) {
    for row in rows {
        cells.simd().prefetch(row, at, Cache::First);
    }
}

/// Inverse, for cells that are the same in working rows and in the caller's.
#[inline(always)]
pub fn load_four<C: Cells>(
    cells: C,
    sources: [&[u8]; 4],
    ahead: [&[u8]; 4],
    rows: &mut Rows<'_>,
    runs: Range<usize>,
    skews: [u16; 3],
) {
    let skews: [C::Multiplier; 3] = multipliers(cells, skews);
    rows.set_quarters(
        cells,
        runs,
        #[inline(always)]
        |at: usize| {
            fetch_ahead(cells, ahead, at);
            two_levels::<C, false, false>(cells, read_four(cells, sources, at), &skews)
        },
    );
}

/// Forward, likewise.
#[inline(always)]
pub fn store_four<C: Cells>(
    cells: C,
    sources: [&[u8]; 4],
    mut targets: [&mut [u8]; 4],
    ahead: [&[u8]; 4],
    skews: [u16; 3],
) {
    let skews: [C::Multiplier; 3] = multipliers(cells, skews);
    for at in (0..sources[0].len() / C::LEN).map(|cell| cell * C::LEN) {
        fetch_ahead(cells, ahead, at);
        let values: [C::Cell; 4] = read_four(cells, sources, at);
        write_four(cells, two_levels::<C, true, false>(cells, values, &skews), &mut targets, at);
    }
}

/// Makes `marks` non-zero where a cell differs from the bytes of the caller's row.
#[inline(always)]
pub fn mark_differences<C: Cells>(cells: C, cell: C::Cell, stored: &[u8], marks: &mut [u8]) {
    let simd: C::Simd = cells.simd();
    let mut bytes: [u8; MAX_CELL] = [0; MAX_CELL];
    cells.export(cell, &mut bytes);
    for at in (0..C::LEN / C::Simd::LANES).map(|vector| vector * C::Simd::LANES) {
        let different = simd.xor(simd.load(&bytes[at..]), simd.load(&stored[at..]));
        simd.store(simd.or(simd.load(&marks[at..]), different), &mut marks[at..]);
    }
}
