//! The orders in which rows and columns are decoded.

use alloc::vec::Vec;

use block_code::{BlockCode, Code, Error, changes};

use super::grid::{Grid, Pass};
use super::{full_distance, ragged_ends};

/// Passes can undo each other for ever, so iteration stops after this many rounds.
const MAX_ROUNDS: usize = 16;

/// A way to decode a product. Only the last two are sure to reach the product's full distance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// The rows, then the columns with the failed rows as erasures.
    InnerOuter,
    /// The rows with at most this many errors each, which makes a miscorrected row unlikely; then
    /// the columns; then the rows in full.
    Capped(usize),
    /// Rows and columns in turn until nothing changes, each erasing the other's failures.
    Iterative,
    /// Generalized minimum distance: every pattern with 2e + f < d₁ d₂.
    FullDistance,
    /// Full distance; then iteration, erasing ever more of the doubtful rows. That survives a row
    /// that miscorrected inside a burst, and one failed row more than the columns can erase.
    #[default]
    Strongest,
}

/// The cells of a codeword, or those at which decoding stopped.
type Outcome<S> = Result<Vec<S>, Vec<S>>;

fn judge<R: BlockCode, C: BlockCode<Symbol = R::Symbol>>(
    grid: Grid<'_, R, C>,
) -> Result<Outcome<R::Symbol>, Error> {
    Ok(if grid.code.checks(&grid.cells)? { Ok(grid.cells) } else { Err(grid.cells) })
}

fn iterate<R: BlockCode, C: BlockCode<Symbol = R::Symbol>>(
    mut grid: Grid<'_, R, C>,
    mut erased_rows: Vec<usize>,
) -> Result<Outcome<R::Symbol>, Error> {
    for round in 0..MAX_ROUNDS {
        let columns = grid.column_pass(&erased_rows)?;
        let rows = grid.row_pass(&columns.failed(), usize::MAX);
        let failed = rows.failed();
        // With no row changed or failed, the columns are as their pass left them.
        if !rows.changed && failed.is_empty() && columns.failed().is_empty() {
            return Ok(Ok(grid.cells));
        }
        if !rows.changed && !columns.changed && (round > 0 || failed == erased_rows) {
            break;
        }
        erased_rows = failed;
    }
    judge(grid)
}

/// The rows that needed correcting, most doubtful first: by cost, then those beside a failed row.
fn doubtful(rows: &Pass) -> Vec<usize> {
    let has_failed = |row: usize| rows.costs.get(row) == Some(&None);
    let mut ranked: Vec<usize> =
        (0..rows.costs.len()).filter(|&row| rows.costs[row] != Some(0)).collect();
    let doubt = |&row: &usize| {
        (
            rows.costs[row].unwrap_or(usize::MAX),
            has_failed(row.wrapping_sub(1)) || has_failed(row + 1),
        )
    };
    ranked.sort_by_cached_key(|row| core::cmp::Reverse(doubt(row)));
    ranked
}

pub fn decode<R: BlockCode, C: BlockCode<Symbol = R::Symbol>>(
    mut grid: Grid<'_, R, C>,
) -> Result<Outcome<R::Symbol>, Error> {
    let strategy = grid.code.strategy;
    let rows =
        grid.row_pass(&[], if let Strategy::Capped(cap) = strategy { cap } else { usize::MAX });
    let failed = rows.failed();
    match strategy {
        Strategy::InnerOuter | Strategy::Capped(_) => {
            grid.column_pass(&failed)?;
            if strategy != Strategy::InnerOuter {
                grid.row_pass(&[], usize::MAX);
            }
            judge(grid)
        }
        Strategy::Iterative => iterate(grid, failed),
        Strategy::FullDistance => Ok(full_distance::decode(&grid, &rows)?
            .map(|finished| finished.cells)
            .ok_or(grid.cells)),
        Strategy::Strongest => {
            let outcome = match full_distance::decode(&grid, &rows)? {
                Some(finished) => Ok(finished.cells),
                None => erase_doubtful_rows(&grid, &rows, &failed)?,
            };
            try_ragged_ends(&grid, &rows, &failed, outcome)
        }
    }
}

fn erase_doubtful_rows<R: BlockCode, C: BlockCode<Symbol = R::Symbol>>(
    grid: &Grid<'_, R, C>,
    rows: &Pass,
    failed: &[usize],
) -> Result<Outcome<R::Symbol>, Error> {
    let mut outcome = iterate(grid.clone(), failed.to_vec())?;
    let ranked = if outcome.is_ok() { Vec::new() } else { doubtful(rows) };
    for count in failed.len() + 1..=ranked.len().min(grid.code.columns.d() - 1) {
        if outcome.is_err() {
            outcome = iterate(grid.clone(), ranked[..count].to_vec())?.or(outcome);
        }
    }
    Ok(outcome)
}

/// Looks for a codeword if there is none yet, or for a nearer one if the one at hand is in doubt.
fn try_ragged_ends<R: BlockCode, C: BlockCode<Symbol = R::Symbol>>(
    grid: &Grid<'_, R, C>,
    rows: &Pass,
    failed: &[usize],
    mut outcome: Outcome<R::Symbol>,
) -> Result<Outcome<R::Symbol>, Error> {
    let distance = |outcome: &Outcome<R::Symbol>| {
        outcome.as_ref().map_or(usize::MAX, |cells| changes(&grid.cells, cells).count())
    };
    // Columns that spend all their parity on erasures turn a miscorrected row into a wrong
    // codeword. Such a row has nearly always used its whole radius.
    let is_risky = |&cost: &usize| cost > 0 && cost + 2 >= grid.code.rows.d();
    let is_in_doubt = failed.len() + 1 >= grid.code.columns.d()
        && rows.costs.iter().flatten().any(is_risky)
        && distance(&outcome) >= grid.code.d();
    if outcome.is_err() || is_in_doubt {
        for run in ragged_ends::candidates(rows) {
            if let Some(mut decoded) = ragged_ends::decode(grid, failed, run)? {
                let failed = decoded.row_pass(&[], usize::MAX).failed();
                outcome = core::cmp::min_by_key(outcome, iterate(decoded, failed)?, distance);
            }
        }
    }
    Ok(outcome)
}
