//! Cutting a product into tiles: bands of columns, groups of outputs, and steps of a few vectors.

use core::mem::MaybeUninit;
use core::ops::Range;

use super::factors::BySymbol;
use super::tile::{Operands, Tile};
use super::{Coefficients, MAX_ROWS, RowKernel};
use crate::arch::{Aligned, Simd};

/// With several groups of outputs, this much input is finished while it is still cached.
const CACHED_BYTES: usize = 256 << 10;

/// Every step of every back end divides a band of this many vectors.
const BAND_UNIT: usize = 12;

/// The greatest [`Simd::ROW_GROUP`] times the size of its factor.
const GROUP_BYTES: usize = 128;

/// The list for so few inputs stays within one page of the stack.
const FEW_ROWS: usize = 28;

pub struct Matrix<'a> {
    pub coefficients: Coefficients<'a>,
    /// The list of factors for each group of outputs, end to end from a cache line; or nothing.
    pub kept: &'a [u8],
}

pub struct Product<'a, S: Simd> {
    simd: S,
    min_listed: usize,
    table: &'a [S::Factor; 256],
    matrix: &'a Coefficients<'a>,
    kept: &'a [S::Factor],
}

/// Some outputs at some vectors of columns.
struct Part {
    outputs: Range<usize>,
    vectors: Range<usize>,
}

impl<'a, S: Simd> Product<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, kernel: &'a RowKernel, matrix: &'a Matrix<'a>) -> Self {
        // SAFETY: every kind of factor is an integer or an array of bytes, so any bytes are one.
        let (_, kept, _) = unsafe { matrix.kept.align_to() };
        let (min_listed, table) = (kernel.methods.min_listed, kernel.table());
        Self { simd, min_listed, table, matrix: &matrix.coefficients, kept }
    }

    #[inline(never)]
    pub fn run(&self, operands: &mut Operands<'_, '_>) {
        let (inputs, outputs) = (operands.inputs(), operands.outputs());
        let vectors = operands.len().div_ceil(S::LANES);
        let band = match outputs <= S::ROW_GROUP {
            true => vectors,
            false => (CACHED_BYTES / S::LANES / inputs.max(1)).next_multiple_of(BAND_UNIT),
        };
        let mut start = 0;
        while start < vectors {
            let end = vectors.min(start + band);
            for group in 0..outputs.div_ceil(S::ROW_GROUP) {
                let first = group * S::ROW_GROUP;
                let part =
                    Part { outputs: first..outputs.min(first + S::ROW_GROUP), vectors: start..end };
                if const { !S::IS_TUNED } {
                    self.group(operands, part, &[]);
                } else if self.kept.is_empty() && (end - start) * S::LANES >= self.min_listed {
                    match inputs <= FEW_ROWS {
                        true => self.list_first::<{ FEW_ROWS * GROUP_BYTES }>(operands, part),
                        false => self.list_first::<{ MAX_ROWS * GROUP_BYTES }>(operands, part),
                    }
                } else {
                    self.group(operands, part, self.kept.get(first * inputs..).unwrap_or(&[]));
                }
            }
            start = end;
        }
    }

    #[inline(always)]
    fn by_symbol(&self, first: usize) -> BySymbol<'a, S::Factor> {
        let matrix = Coefficients { entries: &self.matrix.entries[first..], ..*self.matrix };
        BySymbol { table: self.table, matrix }
    }

    /// Not inlined, so that only this has a list on its stack.
    #[inline(never)]
    fn list_first<const BYTES: usize>(&self, operands: &mut Operands<'_, '_>, part: Part) {
        const { assert!(S::ROW_GROUP * size_of::<S::Factor>() <= GROUP_BYTES) };
        let mut room = Aligned([MaybeUninit::<u8>::uninit(); BYTES]);
        // SAFETY: any bytes are a `MaybeUninit` of anything.
        let (_, room, _) = unsafe { room.0.align_to_mut() };
        let room = &mut room[..operands.inputs() * part.outputs.len()];
        let list = self.by_symbol(part.outputs.start).list(part.outputs.len(), room);
        self.group(operands, part, list);
    }

    /// The list may be empty.
    fn group(&self, operands: &mut Operands<'_, '_>, part: Part, list: &[S::Factor]) {
        match part.outputs.len() {
            1 => self.steps::<1>(operands, part, list),
            3 if const { S::ROW_GROUP > 2 } => self.steps::<3>(operands, part, list),
            4 if const { S::ROW_GROUP > 2 } => self.steps::<4>(operands, part, list),
            5 if const { S::ROW_GROUP > 4 } => self.steps::<5>(operands, part, list),
            6 if const { S::ROW_GROUP > 4 } => self.steps::<6>(operands, part, list),
            7 if const { S::ROW_GROUP > 4 } => self.steps::<7>(operands, part, list),
            8 if const { S::ROW_GROUP > 4 } => self.steps::<8>(operands, part, list),
            _ => self.steps::<2>(operands, part, list),
        }
    }

    /// The widest steps that fit, and then narrower ones.
    #[inline(always)]
    fn steps<const G: usize>(
        &self,
        operands: &mut Operands<'_, '_>,
        part: Part,
        list: &[S::Factor],
    ) {
        let (first, mut vectors) = (part.outputs.start, part.vectors);
        if const { S::IS_TUNED } && !list.is_empty() && operands.len() >= S::LANES {
            let tile = Tile::<S, _, G> { simd: self.simd, factors: list, first };
            // Fewer outputs leave registers for more columns. A vector split in two takes more of them.
            if const { !S::WIDE_ROW_STEPS } {
                tile.sweep::<1, true>(operands, &mut vectors);
            } else if const { G == 2 && size_of::<S::Split>() > S::LANES } {
                // Two steps of two are faster than three and one.
                let spared = if vectors.len() % 3 == 1 { vectors.len().min(4) } else { 0 };
                vectors.end -= spared;
                tile.sweep::<3, true>(operands, &mut vectors);
                vectors.end += spared;
            } else if const { 2 * G <= S::ROW_GROUP } {
                tile.sweep::<4, true>(operands, &mut vectors);
            } else {
                tile.sweep::<2, true>(operands, &mut vectors);
            }
        }
        let tile = Tile::<S, _, G> { simd: self.simd, factors: self.by_symbol(first), first };
        if const { S::WIDE_ROW_STEPS } {
            tile.sweep::<2, true>(operands, &mut vectors);
        }
        tile.sweep::<1, false>(operands, &mut vectors);
    }
}
