//! Butterflies in one pass over their rows, one level or two at a time.

use super::Direction;
use super::cells::{Cells, each_cell};
use super::rows::{Quarters, Rows};
use crate::arch::{Cache, Simd};

/// What is done to two runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pair {
    Forward,
    Inverse,
    /// An inverse butterfly with no skew, and then a forward one.
    Turn,
}

impl From<Direction> for Pair {
    fn from(direction: Direction) -> Self {
        if direction == Direction::Forward { Self::Forward } else { Self::Inverse }
    }
}

/// The runs of each call lie end to end. The caller's rows are equally long, and not too short for [`Loops`].
///
/// [`Loops`]: super::loops::Loops
pub trait Fused {
    fn two(&self, pair: Pair, runs: &mut [u8], skew: u16);

    fn four(&self, direction: Direction, runs: &mut [u8], skews: [u16; 3]);

    /// The inverse `four` of the caller's rows, into the working rows from the byte `start` on.
    fn load_four(
        &self,
        sources: &[&[u8]; 4],
        ahead: &[&[u8]; 4],
        rows: &mut Rows<'_>,
        start: usize,
        skews: [u16; 3],
    );

    /// The forward `four`, into the caller's rows.
    fn store_four(
        &self,
        runs: &mut [u8],
        targets: &mut [&mut [u8]; 4],
        ahead: &[&[u8]; 4],
        skews: [u16; 3],
    );
}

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
fn multipliers<C: Cells>(cells: &C, [outer, left, right]: [u16; 3]) -> [C::Multiplier; 3] {
    [cells.multiplier(outer), cells.multiplier(left), cells.multiplier(right)]
}

/// Asks for rows that come soon. Spread over a loop, the requests never queue up.
#[inline(always)]
fn fetch_ahead<S: Simd>(simd: S, rows: [&[u8]; 4], at: usize) {
    for row in 0..4 {
        simd.prefetch(rows[row], at, 1, Cache::First);
    }
}

fn two<C: Cells, const ADDS_FIRST: bool, const FORWARD: bool>(
    cells: &C,
    runs: &mut [u8],
    skew: u16,
) {
    cells.simd().enter(
        #[inline(always)]
        move || {
            let skew = cells.multiplier(skew);
            let (first, second) = runs.split_at_mut(runs.len() / 2);
            for (first, second) in
                first.chunks_exact_mut(C::LEN).zip(second.chunks_exact_mut(C::LEN))
            {
                let [mut a, mut b] = [cells.read(first), cells.read(second)];
                if ADDS_FIRST {
                    b = cells.sum(b, a);
                }
                butterfly::<C, FORWARD>(cells, &mut a, &mut b, Some(&skew));
                cells.write(a, first);
                cells.write(b, second);
            }
        },
    );
}

fn four<C: Cells, const FORWARD: bool, const AT_ORIGIN: bool>(
    cells: &C,
    runs: &mut [u8],
    skews: [u16; 3],
) {
    cells.simd().enter(
        #[inline(always)]
        move || {
            let skews = multipliers(cells, skews);
            let mut runs = Quarters::new(cells, runs);
            for cell in 0..runs.count() {
                let four = two_levels::<C, FORWARD, AT_ORIGIN>(cells, runs.read(cell), &skews);
                runs.write(cell, four);
            }
        },
    );
}

impl<C: Cells> Fused for C {
    fn two(&self, pair: Pair, runs: &mut [u8], skew: u16) {
        match pair {
            Pair::Forward => two::<C, false, true>(self, runs, skew),
            Pair::Inverse => two::<C, false, false>(self, runs, skew),
            Pair::Turn => two::<C, true, true>(self, runs, skew),
        }
    }

    fn four(&self, direction: Direction, runs: &mut [u8], skews: [u16; 3]) {
        // In a Cantor basis, the one skew at the origin is always a byte.
        match (direction, skews) {
            (Direction::Forward, [0, 0, _]) if const { C::HAS_ONLY_BYTES } => {
                four::<C, true, true>(self, runs, skews)
            }
            (Direction::Inverse, [0, 0, _]) if const { C::HAS_ONLY_BYTES } => {
                four::<C, false, true>(self, runs, skews)
            }
            (Direction::Forward, _) => four::<C, true, false>(self, runs, skews),
            (Direction::Inverse, _) => four::<C, false, false>(self, runs, skews),
        }
    }

    fn load_four(
        &self,
        sources: &[&[u8]; 4],
        ahead: &[&[u8]; 4],
        rows: &mut Rows<'_>,
        start: usize,
        skews: [u16; 3],
    ) {
        self.simd().enter(
            #[inline(always)]
            move || {
                let (skews, ahead, len) = (multipliers(self, skews), *ahead, sources[0].len());
                let sources =
                    [sources[0], &sources[1][..len], &sources[2][..len], &sources[3][..len]];
                rows.set_quarters(
                    self,
                    start,
                    len,
                    #[inline(always)]
                    |at, is_whole| {
                        fetch_ahead(self.simd(), ahead, at);
                        let mut four = [self.import_at(sources[0], at, is_whole); 4];
                        for run in 1..4 {
                            four[run] = self.import_at(sources[run], at, is_whole);
                        }
                        two_levels::<C, false, false>(self, four, &skews)
                    },
                );
            },
        );
    }

    fn store_four(
        &self,
        runs: &mut [u8],
        targets: &mut [&mut [u8]; 4],
        ahead: &[&[u8]; 4],
        skews: [u16; 3],
    ) {
        self.simd().enter(
            #[inline(always)]
            move || {
                let (skews, ahead, len) = (multipliers(self, skews), *ahead, targets[0].len());
                let [a, b, c, d] = targets;
                let targets = [&mut a[..len], &mut b[..len], &mut c[..len], &mut d[..len]];
                let mut runs = Quarters::new(self, runs);
                assert!(runs.count() == len.div_ceil(C::LEN));
                each_cell::<C>(
                    len,
                    #[inline(always)]
                    |cell, is_whole| {
                        let at = cell * C::LEN;
                        fetch_ahead(self.simd(), ahead, at);
                        let four = two_levels::<C, true, false>(self, runs.read(cell), &skews);
                        for run in 0..4 {
                            self.export_at(four[run], targets[run], at, is_whole);
                        }
                    },
                );
            },
        );
    }
}
