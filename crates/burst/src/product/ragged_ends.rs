//! Decoding a burst when one row too many has failed.
//!
//! A burst spoils only the end of its first row and the start of its last. Columns on the left can
//! therefore trust the first row, and those on the right the last, which saves each an erasure.

use alloc::{vec, vec::Vec};

use block_code::{BlockCode, Error};

use super::grid::{Grid, Pass};

/// The first and last index of the longest run of set flags.
fn longest_run(flags: &[bool]) -> Option<(usize, usize)> {
    let mut longest: Option<(usize, usize)> = None;
    let mut first: usize = 0;
    for (at, &is_set) in flags.iter().enumerate() {
        if !is_set {
            first = at + 1;
        } else if longest.is_none_or(|(start, end)| at - first >= end - start) {
            longest = Some((first, at));
        }
    }
    longest
}

/// The first and last row that the burst may have, likeliest first.
pub fn candidates(rows: &Pass) -> Vec<(usize, usize)> {
    // A row between two failed ones lies in the burst, even if it seemed to decode.
    let has_failed = |row: usize| rows.costs.get(row) == Some(&None);
    let is_suspect =
        |row: usize| has_failed(row) || has_failed(row.wrapping_sub(1)) && has_failed(row + 1);
    let suspects: Vec<bool> = (0..rows.costs.len()).map(is_suspect).collect();
    let Some((first, last)) = longest_run(&suspects) else { return Vec::new() };
    // The row at either end may have miscorrected too.
    let is_damaged = |row: usize| rows.costs.get(row).is_some_and(|&cost| cost != Some(0));
    let mut runs = vec![(first, last), (first.wrapping_sub(1), last), (first, last + 1)];
    runs.retain(|&(first, last)| is_damaged(first) && is_damaged(last));
    runs
}

/// The grid with its columns so decoded; `None` if the failed rows do not look like that.
pub fn decode<'a, R: BlockCode, C: BlockCode<Symbol = R::Symbol>>(
    grid: &Grid<'a, R, C>,
    failed: &[usize],
    (first, last): (usize, usize),
) -> Result<Option<Grid<'a, R, C>>, Error> {
    let outer = &grid.code.columns;
    let all_but = |trusted: &[usize]| -> Vec<usize> {
        let is_erased = |row: &usize| failed.contains(row) || (first..=last).contains(row);
        (0..outer.n()).filter(|row| is_erased(row) && !trusted.contains(row)).collect()
    };
    let left: Vec<usize> = all_but(&[first]);
    let middle: Vec<usize> = all_but(&[first, last]);
    let right: Vec<usize> = all_but(&[last]);
    if left.len() >= outer.d() {
        return Ok(None);
    }
    let mut is_between = vec![true; grid.code.rows.n()];
    grid.clone().each_bad_column(|index, column| {
        is_between[index] = outer.correct_with_erasures(column, &middle).is_ok();
    })?;
    let Some((border, _)) = longest_run(&is_between) else { return Ok(None) };
    let mut decoded = grid.clone();
    decoded.each_bad_column(|index, column| {
        // A column that fails stays as it is, for the rows to mend.
        let _ = outer.correct_with_erasures(column, if index < border { &left } else { &right });
    })?;
    Ok(Some(decoded))
}
