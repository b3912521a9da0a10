//! A working copy of a block, and the passes over its rows and columns.

use alloc::{collections::BTreeSet, vec, vec::Vec};

use block_code::{BlockCode, Error};

use super::Product;

/// Columns that are turned into words together, so that each row is visited once for all of them.
const STRIP: usize = 8;

pub struct Grid<'a, R: BlockCode, C> {
    pub code: &'a Product<R, C>,
    pub cells: Vec<R::Symbol>,
    /// The erased cells that no pass has filled yet.
    erased: BTreeSet<usize>,
}

/// The outcome of a pass.
pub struct Pass {
    /// For each line that decoded, twice its errors plus its erasures.
    pub costs: Vec<Option<usize>>,
    pub changed: bool,
}

impl Pass {
    fn record(&mut self, changed: Option<usize>, cost: Option<usize>) {
        self.costs.push(cost);
        self.changed |= changed > Some(0);
    }

    pub fn failed(&self) -> Vec<usize> {
        (0..self.costs.len()).filter(|&line| self.costs[line].is_none()).collect()
    }
}

/// Corrects whole lines that have no erasures, and tells `record` what changed in each.
fn correct_lines<C: BlockCode>(
    code: &C,
    lines: &mut [C::Symbol],
    max_errors: usize,
    record: &mut dyn FnMut(usize, Option<usize>),
) {
    let mut report = |index: usize, outcome: Result<usize, Error>| record(index, outcome.ok());
    if max_errors == usize::MAX && code.correct_many(lines, &mut report).is_ok() {
        return;
    }
    for (index, line) in lines.chunks_exact_mut(code.n()).enumerate() {
        report(index, code.correct_capped(line, max_errors));
    }
}

impl<R: BlockCode, C> Clone for Grid<'_, R, C> {
    fn clone(&self) -> Self {
        Self { code: self.code, cells: self.cells.clone(), erased: self.erased.clone() }
    }
}

impl<'a, R: BlockCode, C: BlockCode<Symbol = R::Symbol>> Grid<'a, R, C> {
    pub fn new(
        code: &'a Product<R, C>,
        cells: &[R::Symbol],
        erased: impl Iterator<Item = usize>,
    ) -> Self {
        let mut cells: Vec<R::Symbol> = cells.to_vec();
        let erased: BTreeSet<usize> = erased.collect();
        erased.iter().for_each(|&cell| cells[cell] = R::Symbol::default());
        Self { code, cells, erased }
    }

    pub fn erased_cells(&self) -> Vec<usize> {
        self.erased.iter().copied().collect()
    }

    /// Decodes each row with its erased cells, and `columns` too if it has room for them.
    pub fn row_pass(&mut self, columns: &[usize], max_errors: usize) -> Pass {
        let code: &R = &self.code.rows;
        let width: usize = self.code.rows.n();
        let mut pass = Pass { costs: Vec::with_capacity(self.code.columns.n()), changed: false };
        if self.erased.is_empty() && columns.is_empty() {
            correct_lines(code, &mut self.cells, max_errors, &mut |_, changed| {
                pass.record(changed, changed.map(|changed| 2 * changed));
            });
            return pass;
        }
        for (index, row) in self.cells.chunks_exact_mut(width).enumerate() {
            let mut erasures: Vec<usize> = self
                .erased
                .range(index * width..(index + 1) * width)
                .map(|cell| cell % width)
                .collect();
            if erasures.len() + columns.len() < code.d() {
                erasures.extend(columns);
            }
            let before: Vec<_> = erasures.iter().map(|&at| row[at]).collect();
            let changed = code.correct_with_erasures_capped(row, &erasures, max_errors).ok();
            let filled = erasures.iter().zip(before).filter(|&(&at, old)| row[at] != old).count();
            pass.record(
                changed,
                changed.map(|changed| 2 * changed.saturating_sub(filled) + erasures.len()),
            );
        }
        self.erased.retain(|cell| pass.costs[cell / width].is_none());
        pass
    }

    /// Decodes each column with `rows` erased if it has room for them, else with its erased cells.
    pub fn column_pass(&mut self, rows: &[usize]) -> Result<Pass, Error> {
        let code: &C = &self.code.columns;
        let width: usize = self.code.rows.n();
        let mut by_cells = vec![vec![]; if rows.len() < code.d() { 0 } else { width }];
        if !by_cells.is_empty() {
            self.erased.iter().for_each(|cell| by_cells[cell % width].push(cell / width));
        }
        let mut pass = Pass { costs: vec![Some(0); width], changed: false };
        let mut record = |index: usize, changed: Option<usize>| {
            pass.costs[index] = changed.map(|changed| 2 * changed);
            pass.changed |= changed > Some(0);
        };
        if rows.is_empty() && self.erased.is_empty() {
            self.each_bad_strip(|strip, words| {
                correct_lines(code, words, usize::MAX, &mut |at, changed| {
                    record(strip[at], changed)
                });
            })?;
        } else {
            self.each_bad_column(|index, column| {
                let erasures: &[usize] = by_cells.get(index).map_or(rows, |cells| cells);
                record(index, code.correct_with_erasures(column, erasures).ok());
            })?;
        }
        self.erased.retain(|cell| pass.costs[cell % width].is_none());
        Ok(pass)
    }

    /// Lets `visit` change each column that is no codeword.
    pub fn each_bad_column(
        &mut self,
        mut visit: impl FnMut(usize, &mut [R::Symbol]),
    ) -> Result<(), Error> {
        let height: usize = self.code.columns.n();
        self.each_bad_strip(|strip, words| {
            for (&index, word) in strip.iter().zip(words.chunks_exact_mut(height)) {
                visit(index, word);
            }
        })
    }

    /// As [`each_bad_column`](Self::each_bad_column), for some columns end to end.
    fn each_bad_strip(
        &mut self,
        mut visit: impl FnMut(&[usize], &mut [R::Symbol]),
    ) -> Result<(), Error> {
        let width: usize = self.code.rows.n();
        let height: usize = self.code.columns.n();
        let mut words = vec![R::Symbol::default(); STRIP * height];
        let bad = self.code.bad_columns(&self.cells)?;
        for strip in bad.chunks(STRIP) {
            // A short last strip repeats its last column, and so has the same fixed shape.
            let lanes: [usize; STRIP] = core::array::from_fn(|lane| lane.min(strip.len() - 1));
            let places = lanes.map(|lane| (strip[lane], lane * height));
            for (at, row) in self.cells.chunks_exact(width).enumerate() {
                places.iter().for_each(|&(column, start)| words[start + at] = row[column]);
            }
            visit(strip, &mut words[..strip.len() * height]);
            for (at, row) in self.cells.chunks_exact_mut(width).enumerate() {
                places.iter().for_each(|&(column, start)| row[column] = words[start + at]);
            }
        }
        Ok(())
    }
}
