//! The syndromes of a long word of GF(256), with a third fewer loads than by way of its remainder.
//!
//! **Formula.** Write the word as A x^170 + B x^85 + C. At any point, x^85 is a cube root of one,
//! ω^e, and so the word has the value of the 85 terms of ω^2e A + ω^e B + C. Every third point has the
//! same e. So each of three short polynomials is needed at 16 points at most, which is one shuffle
//! for each term.
//!
//! **Layout.** Point j is in class j mod 3, and there in lane j mod 16. For each term and
//! each class, the table has a row like those of `shuffles.rs`.
//!
//! **Equals** the evaluation at each point, as in the tests of `byte_kernels.rs`.

use core::hint::black_box;

use super::shuffles::{Row, write_row};
use crate::arch::{Aligned, Nibbles};
use crate::field::{ByteArithmetic, ByteCode, Lookup};
use crate::memory::Table;

const THIRD: usize = 85;
const MAX_POINTS: usize = 48;

/// The terms in one turn of the loop.
const RUN: usize = 8;

/// Where the last of the three vectors of a third starts. It overlaps the second.
const LAST_VECTOR: usize = THIRD - 32;

type Block = [u8; 16];

/// The powers of some points.
pub struct Thirds {
    table: Table,
    /// For each class, e.
    exponents: [usize; 3],
    to_points: [Block; 3],
}

/// With these, lane l of block b comes from block b + `step` l, modulo 3. Step 1 takes classes to
/// points in their order, and step 2 back.
const fn masks(step: usize) -> [Block; 3] {
    let mut masks: [Block; 3] = [[0; 16]; 3];
    let mut lane: usize = 0;
    while lane < 16 {
        masks[step * lane % 3][lane] = 0xff;
        lane += 1;
    }
    masks
}

#[inline(always)]
fn mixed(blocks: &[Block; 3], masks: &[Block; 3]) -> [Block; 3] {
    let mut mixed: [Block; 3] = [[0; 16]; 3];
    for (index, block) in mixed.iter_mut().enumerate() {
        for (offset, mask) in masks.iter().enumerate() {
            for lane in 0..16 {
                block[lane] |= blocks[(index + offset) % 3][lane] & mask[lane];
            }
        }
    }
    mixed
}

impl Thirds {
    /// The shortest word that it takes.
    pub const MIN_LEN: usize = 2 * THIRD;

    /// `None` if the field is too small, or the parity too long.
    #[inline(always)]
    pub(super) fn new<S: Nibbles>(field: &Lookup<S>, code: ByteCode) -> Option<Self> {
        let (first, step, points) = (field.reduce(code.first * code.step), code.step, code.parity);
        if field.order() != 3 * THIRD || points > MAX_POINTS {
            return None;
        }
        let mut table = Table::zeroed(THIRD * size_of::<[Row; 3]>());
        let rows: &mut [[Row; 3]] = table.as_chunks_mut().0.as_chunks_mut().0.as_chunks_mut().0;
        let kept: [u8; MAX_POINTS] = core::array::from_fn(|at| if at < points { 0xff } else { 0 });
        let later_first: usize = (first + 32 * step) % field.order();
        let mut logs: [usize; 3] = [0; 3];
        // Masks that the compiler knows become slow shuffles of single bytes.
        let to_classes: [Block; 3] = black_box(const { masks(2) });
        for rows in rows.iter_mut().rev() {
            let mut powers: [u8; 64] = [0; 64];
            field.simd().store(field.powers(logs[0], logs[2]), &mut powers);
            if points > 32 {
                field.simd().store(field.powers(logs[1], logs[2]), &mut powers[32..]);
            }
            let mut blocks: [Block; 3] = [[0; 16]; 3];
            for (at, power) in blocks.as_flattened_mut().iter_mut().enumerate() {
                *power = powers[at] & kept[at];
            }
            for (entries, row) in mixed(&blocks, &to_classes).into_iter().zip(rows) {
                write_row(entries, row);
            }
            for (log, growth) in logs.iter_mut().zip([first, later_first, step]) {
                *log = field.wrap(*log + growth);
            }
        }
        let exponents: [usize; 3] = [0, 1, 2].map(|class| (first + class * step) % 3);
        Some(Self { table, exponents, to_points: const { masks(1) } })
    }

    /// The values at the points, and then zeros.
    #[inline(always)]
    pub(super) fn values<S: Nibbles>(&self, field: &Lookup<S>, word: &[u8]) -> [Block; 3] {
        let simd: S = field.simd();
        let mut polynomials: Aligned<[[u8; 96]; 3]> = Aligned([[0; 96]; 3]);
        let word: [&[u8]; 3] = match word.split_last_chunk::<{ 2 * THIRD }>() {
            Some((a, rest)) => [a, &rest[..THIRD], &rest[THIRD..]],
            None => unreachable!("no shorter word is served"),
        };
        shorten::<S, 0>(field, word, &mut polynomials.0);
        shorten::<S, 32>(field, word, &mut polynomials.0);
        shorten::<S, LAST_VECTOR>(field, word, &mut polynomials.0);
        let [first, second, third] = self.exponents;
        let terms: [&[u8; 96]; 3] =
            [&polynomials.0[first], &polynomials.0[second], &polynomials.0[third]];

        let rows: &[[[u8; 32]; 3]] = &self.table.as_chunks().0.as_chunks().0[..THIRD];
        let mut sums: [S::Vector; 3] = [simd.zero(); 3];
        if const { S::UNROLLS } {
            let (runs, last_rows) = rows.as_chunks::<RUN>();
            for (run, rows) in runs.iter().enumerate() {
                add_run(field, &mut sums, terms, run, rows);
            }
            add_run(field, &mut sums, terms, runs.len(), last_rows);
        } else {
            for class in 0..3 {
                for (&symbol, row) in terms[class].iter().zip(rows) {
                    let tables = simd.load(&field.factors()[usize::from(symbol)]);
                    sums[class] =
                        simd.xor(sums[class], simd.lookup(tables, simd.load(&row[class])));
                }
            }
        }
        mixed(&[simd.fold(sums[0]), simd.fold(sums[1]), simd.fold(sums[2])], &self.to_points)
    }
}

/// Adds up to [`RUN`] terms of each class, times their rows.
#[inline(always)]
fn add_run<S: Nibbles>(
    field: &Lookup<S>,
    sums: &mut [S::Vector; 3],
    terms: [&[u8; 96]; 3],
    run: usize,
    rows: &[[[u8; 32]; 3]],
) {
    let simd: S = field.simd();
    for class in 0..3 {
        // Loads are what bounds this loop, so the symbols come in one.
        let symbols: u64 = u64::from_le_bytes(terms[class].as_chunks().0[run]);
        for (at, row) in rows.iter().enumerate() {
            let tables: S::Vector = simd.tables_for(field.factors(), symbols, at);
            sums[class] = simd.xor(sums[class], simd.lookup(tables, simd.load(&row[class])));
        }
    }
}

/// Writes 32 terms of the short polynomial for each e. A may lack its highest terms.
#[inline(always)]
fn shorten<S: Nibbles, const START: usize>(
    field: &Lookup<S>,
    [a, b, c]: [&[u8]; 3],
    polynomials: &mut [[u8; 96]; 3],
) {
    let simd: S = field.simd();
    let a: &[u8] = &a[..a.len().saturating_sub(LAST_VECTOR - START)];
    let a: S::Vector = match a.last_chunk::<32>() {
        Some(whole) => simd.load(whole),
        None => simd.load_at_end(a),
    };
    let b: S::Vector = simd.load(&b[START..]);
    let c: S::Vector = simd.load(&c[START..]);
    let values: [S::Vector; 3] = field.at_cube_roots([c, b, a], field.power(THIRD));
    for (value, polynomial) in values.into_iter().zip(polynomials) {
        simd.store(value, &mut polynomial[START..]);
    }
}
