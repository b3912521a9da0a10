//! Generalized minimum distance decoding (Forney; Reddy and Robinson for products).
//!
//! A row that decoded at cost c, twice its errors plus its erasures, is either right or was at
//! least 2 d₁ - c from the sent one. So each candidate for a column has a least total cost, and at
//! most one stays below d₁ d₂. Erasing the costliest rows first is sure to meet it.

use alloc::{borrow::ToOwned, vec::Vec};

use block_code::{BlockCode, Error, changes};

use super::grid::{Grid, Pass};

/// Finishes a grid after one full row pass. `None` if no codeword is within the full distance.
pub fn decode<'a, R: BlockCode, C: BlockCode<Symbol = R::Symbol>>(
    grid: &Grid<'a, R, C>,
    rows: &Pass,
) -> Result<Option<Grid<'a, R, C>>, Error> {
    let (outer, d1) = (&grid.code.columns, grid.code.rows.d());
    let costs: Vec<usize> =
        rows.costs.iter().map(|cost| cost.map_or(d1, |cost| cost.min(d1))).collect();
    let Some(slack @ 1..) = (d1 * outer.d()).checked_sub(costs.iter().sum()) else {
        return Ok(None);
    };
    let mut ranked: Vec<usize> = (0..costs.len()).filter(|&row| costs[row] > 0).collect();
    ranked.sort_by_key(|&row| core::cmp::Reverse(costs[row]));
    let is_threshold = |&count: &usize| {
        let [last, next] =
            [count.checked_sub(1), Some(count)].map(|at| ranked.get(at?).map(|&row| costs[row]));
        last != next && next != Some(d1) || ranked.is_empty()
    };
    let counts: Vec<usize> = (0..=ranked.len().min(outer.d() - 1)).filter(is_threshold).collect();

    let (mut finished, mut received, mut solved) = (grid.clone(), Vec::new(), true);
    // After a plain burst only the failed rows are wrong, and all columns are filled in at once.
    let (failed, width) = (rows.failed(), grid.code.rows.n());
    if !failed.is_empty() && outer.correct_erased_rows(&mut finished.cells, width, &failed) == Ok(0)
    {
        let is_right = |&row: &usize| {
            grid.code.rows.is_codeword(&finished.cells[row * width..][..width]) == Ok(true)
        };
        return Ok(failed.iter().all(is_right).then_some(finished));
    }
    finished.each_bad_column(|_, column| {
        column.clone_into(&mut received);
        solved = solved
            && counts.iter().any(|&count| {
                column.copy_from_slice(&received);
                let Ok(changed) = outer.correct_with_erasures(column, &ranked[..count]) else {
                    return false;
                };
                let in_failed_rows = ranked
                    .iter()
                    .filter(|&&row| costs[row] == d1 && column[row] != received[row])
                    .count();
                changed == in_failed_rows
                    || changes(&received, column)
                        .map(|change| 2 * (d1 - costs[change.position]))
                        .sum::<usize>()
                        < slack
            });
    })?;
    Ok((solved && grid.code.checks(&finished.cells)?).then_some(finished))
}
