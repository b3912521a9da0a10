//! Butterflies in one pass over their rows, one level or two at a time.

use core::ops::Range;

use super::MAX_WIDTH;
use super::cells::{Cells, each_cell};
use super::rows::{Quarters, Rows};
use crate::arch::{Cache, Simd};
use crate::memory::CACHE_LINE;

/// With no skew, that is zero.
#[inline(always)]
fn butterfly<C: Cells, const FORWARD: bool>(
    cells: &C,
    a: &mut C::Cell,
    b: &mut C::Cell,
    skew: Option<&C::Multiplier>,
) {
    if !FORWARD {
        *b = cells.sum(*b, *a);
    }
    if let Some(skew) = skew {
        *a = cells.sum(*a, cells.times(*b, skew));
    }
    if FORWARD {
        *b = cells.sum(*b, *a);
    }
}

/// At the origin the first two skews are zero.
#[inline(always)]
fn two_levels<C: Cells, const FORWARD: bool, const AT_ORIGIN: bool>(
    cells: &C,
    [mut a, mut b, mut c, mut d]: [C::Cell; 4],
    [outer, left, right]: &[C::Multiplier; 3],
) -> [C::Cell; 4] {
    let (outer, left) = if AT_ORIGIN { (None, None) } else { (Some(outer), Some(left)) };
    if FORWARD {
        // The next products wait for b and d.
        butterfly::<C, true>(cells, &mut b, &mut d, outer);
        butterfly::<C, true>(cells, &mut a, &mut c, outer);
    }
    butterfly::<C, FORWARD>(cells, &mut a, &mut b, left);
    butterfly::<C, FORWARD>(cells, &mut c, &mut d, Some(right));
    if !FORWARD {
        butterfly::<C, false>(cells, &mut b, &mut d, outer);
        butterfly::<C, false>(cells, &mut a, &mut c, outer);
    }
    [a, b, c, d]
}

#[inline(always)]
fn multipliers<C: Cells>(cells: &C, [outer, left, right]: [u16; 3]) -> [C::Multiplier; 3] {
    [cells.multiplier(outer), cells.multiplier(left), cells.multiplier(right)]
}

/// The first four of some rows, to be fetched; or any bytes that are at hand.
#[inline(always)]
fn upcoming<'a>(rows: &'a [impl AsRef<[u8]>], at_hand: &'a [u8]) -> [&'a [u8]; 4] {
    rows.first_chunk()
        .map_or([at_hand; 4], |[a, b, c, d]| [a.as_ref(), b.as_ref(), c.as_ref(), d.as_ref()])
}

/// Asks for the lines that start from `at` on. One that starts earlier came with the strip before.
#[inline(always)]
pub fn fetch<S: Simd>(simd: S, row: &[u8], at: usize, lines: usize) {
    simd.prefetch(row, at + CACHE_LINE - 1, lines, Cache::First);
}

/// Spread over a loop, the requests never queue up.
#[inline(always)]
fn fetch_four<S: Simd>(simd: S, rows: [&[u8]; 4], at: usize) {
    for row in 0..4 {
        fetch(simd, rows[row], at, 1);
    }
}

/// A sum first makes the forward butterfly a turn.
#[inline(always)]
pub fn two<C: Cells, const ADDS_FIRST: bool, const FORWARD: bool>(
    cells: &C,
    runs: &mut [u8],
    skew: u16,
) {
    let skew = cells.multiplier(skew);
    let (first, second) = runs.split_at_mut(runs.len() / 2);
    for (first, second) in first.chunks_exact_mut(C::LEN).zip(second.chunks_exact_mut(C::LEN)) {
        let [mut a, mut b] = [cells.read(first), cells.read(second)];
        if ADDS_FIRST {
            b = cells.sum(b, a);
        }
        butterfly::<C, FORWARD>(cells, &mut a, &mut b, Some(&skew));
        cells.write(a, first);
        cells.write(b, second);
    }
}

#[inline(always)]
pub fn four<C: Cells, const FORWARD: bool>(cells: &C, runs: &mut [u8], skews: [u16; 3]) {
    let (mut runs, multipliers) = (Quarters::new(cells, runs), multipliers(cells, skews));
    // In a Cantor basis, the one skew at the origin is always a byte.
    if const { C::HAS_ONLY_BYTES } && matches!(skews, [0, 0, _]) {
        for cell in 0..runs.count() {
            let four = two_levels::<C, FORWARD, true>(cells, runs.read(cell), &multipliers);
            runs.write(cell, four);
        }
        return;
    }
    for cell in 0..runs.count() {
        let four = two_levels::<C, FORWARD, false>(cells, runs.read(cell), &multipliers);
        runs.write(cell, four);
    }
}

#[inline(always)]
fn import_four<C: Cells>(
    cells: &C,
    sources: [&[u8]; 4],
    at: usize,
    is_whole: bool,
) -> [C::Cell; 4] {
    let mut four = [cells.import_at(sources[0], at, is_whole); 4];
    for run in 1..4 {
        four[run] = cells.import_at(sources[run], at, is_whole);
    }
    four
}

/// The inverse [`four`] of the first inputs, into the working rows from `row` on.
#[inline(always)]
pub fn load_four<C: Cells, const AT_ORIGIN: bool>(
    cells: &C,
    (inputs, Range { start, end }): (&[&[u8]], Range<usize>),
    rows: &mut Rows<'_>,
    row: u32,
    skews: [u16; 3],
) {
    let ([a, b, c, d], later) = inputs.split_first_chunk().expect("four");
    let sources = [&a[start..end], &b[start..end], &c[start..end], &d[start..end]];
    let (skews, ahead) = (multipliers(cells, skews), upcoming(later, a));
    rows.set_quarters(
        cells,
        row,
        end - start,
        #[inline(always)]
        |at, is_whole| {
            fetch_four(cells.simd(), ahead, start + at);
            two_levels::<C, false, AT_ORIGIN>(
                cells,
                import_four(cells, sources, at, is_whole),
                &skews,
            )
        },
    );
}

/// Adds the inverse [`four`] of up to four inputs, and then zeros, to the runs.
#[inline(always)]
pub fn add_four<C: Cells>(
    cells: &C,
    (inputs, Range { start, end }): (&[&[u8]], Range<usize>),
    runs: &mut [u8],
    skews: [u16; 3],
) {
    static ZEROS: [u8; MAX_WIDTH] = [0; MAX_WIDTH];
    let mut sources = [&ZEROS[..end - start]; 4];
    for run in 0..inputs.len().min(4) {
        sources[run] = &inputs[run][start..end];
    }
    let (skews, ahead) =
        (multipliers(cells, skews), upcoming(inputs.get(4..).unwrap_or(&[]), &[0]));
    let mut runs = Quarters::new(cells, runs);
    each_cell::<C>(
        end - start,
        #[inline(always)]
        |cell, is_whole| {
            let at = cell * C::LEN;
            fetch_four(cells.simd(), ahead, start + at);
            let mut four = two_levels::<C, false, false>(
                cells,
                import_four(cells, sources, at, is_whole),
                &skews,
            );
            let old = runs.read(cell);
            for run in 0..4 {
                four[run] = cells.sum(four[run], old[run]);
            }
            runs.write(cell, four);
        },
    );
}

/// The forward [`four`], into the first outputs.
#[inline(always)]
pub fn store_four<C: Cells>(
    cells: &C,
    runs: &mut [u8],
    (outputs, Range { start, end }): (&mut [&mut [u8]], Range<usize>),
    skews: [u16; 3],
) {
    let ([a, b, c, d], later) = outputs.split_first_chunk_mut().expect("four");
    let targets = [&mut a[start..end], &mut b[start..end], &mut c[start..end], &mut d[start..end]];
    // The branch on this gains 1.06 on 10+4 wide shards, and would slow cells of bytes by 4%.
    let is_at_origin =
        const { C::HAS_ONLY_BYTES && C::LEN > C::Simd::LANES } && matches!(skews, [0, 0, _]);
    let (skews, ahead) = (multipliers(cells, skews), upcoming(later, &[0]));
    let mut runs = Quarters::new(cells, runs);
    assert!(runs.count() == (end - start).div_ceil(C::LEN));
    each_cell::<C>(
        end - start,
        #[inline(always)]
        |cell, is_whole| {
            let at = cell * C::LEN;
            fetch_four(cells.simd(), ahead, start + at);
            let four = match is_at_origin {
                true => two_levels::<C, true, true>(cells, runs.read(cell), &skews),
                false => two_levels::<C, true, false>(cells, runs.read(cell), &skews),
            };
            for run in 0..4 {
                cells.export_at(four[run], targets[run], at, is_whole);
            }
        },
    );
}
