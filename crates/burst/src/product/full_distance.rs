//! Generalized minimum distance decoding (Forney; Reddy and Robinson for products).
//!
//! A row that decoded at cost c, twice its errors plus its erasures, is either right or was at
//! least 2 d₁ - c from the sent one. So each candidate for a column has a least total cost, and at
//! most one stays below d₁ d₂. Erasing the costliest rows first is sure to meet it.

use alloc::{borrow::ToOwned, vec::Vec};

use block_code::{BlockCode, Error, Symbol, changes};

use super::grid::{Grid, Pass};

/// How far the row pass leaves each row in doubt.
struct Doubts {
    /// For each row. One that failed costs `d1`, and no row costs more.
    costs: Vec<usize>,
    d1: usize,
    /// The rows with a cost, costliest first.
    ranked: Vec<usize>,
    /// What d₁ d₂ leaves after all costs.
    slack: usize,
}

impl Doubts {
    /// `None` if the rows have used up the full distance.
    fn new(rows: &Pass, d1: usize, d2: usize) -> Option<Self> {
        let costs: Vec<usize> =
            rows.costs.iter().map(|cost| cost.map_or(d1, |cost| cost.min(d1))).collect();
        let slack: usize = (d1 * d2).checked_sub(costs.iter().sum()).filter(|&slack| slack > 0)?;
        let mut ranked: Vec<usize> = (0..costs.len()).filter(|&row| costs[row] > 0).collect();
        ranked.sort_by_key(|&row| core::cmp::Reverse(costs[row]));
        Some(Self { costs, d1, ranked, slack })
    }

    /// Whether to try erasing the first `count` rows: all failed ones, and equal ones alike.
    fn is_worth_erasing(&self, count: usize) -> bool {
        let cost_at = |rank: usize| self.ranked.get(rank).map(|&row| self.costs[row]);
        let last_erased: Option<usize> = count.checked_sub(1).and_then(cost_at);
        let first_kept: Option<usize> = cost_at(count);
        self.ranked.is_empty() || last_erased != first_kept && first_kept != Some(self.d1)
    }

    /// Whether a candidate for a column, with so many symbols changed, is within the full distance.
    fn allows<S: Symbol>(&self, received: &[S], candidate: &[S], changed: usize) -> bool {
        let is_free =
            |&&row: &&usize| self.costs[row] == self.d1 && candidate[row] != received[row];
        if changed == self.ranked.iter().filter(is_free).count() {
            return true;
        }
        let changed_rows = changes(received, candidate).map(|change| change.position);
        let added_cost: usize = changed_rows.map(|row| 2 * (self.d1 - self.costs[row])).sum();
        added_cost < self.slack
    }
}

/// Finishes a grid after one full row pass. `None` if no codeword is within the full distance.
pub fn decode<'a, R: BlockCode, C: BlockCode<Symbol = R::Symbol>>(
    grid: &Grid<'a, R, C>,
    rows: &Pass,
) -> Result<Option<Grid<'a, R, C>>, Error> {
    let outer: &C = &grid.code.columns;
    let Some(doubts) = Doubts::new(rows, grid.code.rows.d(), outer.d()) else { return Ok(None) };
    let mut finished: Grid<'_, R, C> = grid.clone();

    // After a plain burst only the failed rows are wrong, and all columns are filled in at once.
    let failed: Vec<usize> = rows.failed();
    let width: usize = grid.code.rows.n();
    if !failed.is_empty() && outer.correct_erased_rows(&mut finished.cells, width, &failed) == Ok(0)
    {
        let is_right = |&row: &usize| {
            grid.code.rows.is_codeword(&finished.cells[row * width..][..width]) == Ok(true)
        };
        return Ok(failed.iter().all(is_right).then_some(finished));
    }

    let most_erased: usize = doubts.ranked.len().min(outer.d() - 1);
    let counts = (0..=most_erased).filter(|&count| doubts.is_worth_erasing(count));
    let trials: Vec<&[usize]> = counts.map(|count| &doubts.ranked[..count]).collect();
    let mut received: Vec<R::Symbol> = Vec::new();
    let mut is_solved: bool = true;
    finished.each_bad_column(|_, column| {
        column.clone_into(&mut received);
        let succeeds = |erased: &&[usize]| {
            column.copy_from_slice(&received);
            let outcome: Result<usize, Error> = outer.correct_with_erasures(column, erased);
            outcome.is_ok_and(|changed| doubts.allows(&received, column, changed))
        };
        is_solved = is_solved && trials.iter().any(succeeds);
    })?;
    Ok((is_solved && grid.code.checks(&finished.cells)?).then_some(finished))
}
