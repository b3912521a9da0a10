//! Section 2.7. A row of a table is r, q, and the multiple of the syndromes: t, or s with erasures.

use anyhow::{Context, Result, bail};
use cyclic::algebraic::Steps;
use gf_poly::euclid_integers;
use reed_solomon::{Solver, Trace};

use super::notation::{Small, element, show};
use super::received::{self, Received, check_program};
use crate::check::list;
use crate::{Check, Item};

pub const ITEMS: &[Item] = &[
    ("Section 2.7, integers", "gf-poly", integers),
    ("Example 2.7.1", CRATE, over_gf8),
    ("Problem 2.7.1, first table", CRATE, shortened),
    ("Problem 2.7.1, second table", CRATE, two_errors_over_gf9),
    ("Problem 2.7.1, third table", CRATE, three_errors_over_gf9),
    ("Problem 2.7.1, fourth table", CRATE, over_gf11),
    ("Problem 2.7.2", CRATE, erasures),
    ("Problem 2.7.3", CRATE, first_root_one_with_erasures),
    ("Problem 2.7.4", CRATE, |check| check_program(check, Solver::Euclid)),
];

const CRATE: &str = "reed-solomon";

/// Compares the table from row 1 on, and λ.
pub fn check_table(
    check: &mut Check,
    trace: &Trace<Small>,
    printed: &[&str],
    lambda: &str,
) -> Result<()> {
    let Steps::Remainders { rows, scale } = &trace.steps else { bail!("another solver ran") };
    let has_erasures = trace.erasure_locator.degree() > Some(0);
    let [syndromes, power] =
        if has_erasures { [0, 1] } else { [1, 0] }.map(|row| show(&rows[row].r));
    check.equal(
        "first rows",
        list([syndromes, power]),
        format!("{}, x^{}", show(&trace.modified_syndromes), trace.syndromes.len()),
    );
    check.equal("rows", rows.len() - 2, printed.len());
    for (row, printed) in rows[2..].iter().zip(printed) {
        check.equal(
            "r, q, multiple",
            list([&row.r, &row.q, if has_erasures { &row.s } else { &row.t }].map(show)),
            printed,
        );
    }
    check.equal("lambda", element(trace.locator.field(), *scale), lambda);
    Ok(())
}

fn decode(check: &mut Check, word: &Received, printed: &[&str], lambda: &str) -> Result<()> {
    let trace = word.decode(check, Solver::Euclid)?;
    check_table(check, &trace, printed, lambda)
}

fn integers(check: &mut Check) -> Result<()> {
    let rows = euclid_integers(124, 46).context("no table")?;
    check.equal("r", list(rows.iter().map(|row| row.r)), "124, 46, 32, 14, 4, 2, 0");
    check.equal("q", list(rows[2..].iter().map(|row| row.q)), "2, 1, 2, 3, 2");
    check.equal("s", list(rows.iter().map(|row| row.s)), "1, 0, 1, -1, 3, -10, 23");
    check.equal("t", list(rows.iter().map(|row| row.t)), "0, 1, -2, 3, -8, 27, -62");
    Ok(())
}

fn over_gf8(check: &mut Check) -> Result<()> {
    let table = ["a^2x + a^5x^2, a^4x, a^4x", "a^5 + a^2x, a^2 + a^5x, 1 + a^6x + a^2x^2"];
    decode(check, &received::EXAMPLE_2_6_1, &table, "a^5")
}

fn shortened(check: &mut Check) -> Result<()> {
    let table = [
        "a^13 + a^7x + a^14x^2 + a^11x^3 + a^7x^4, a^10 + a^14x, a^10 + a^14x",
        "a^11 + a^5x + x^2 + a^13x^3, a^7 + a^9x, a^8 + a^12x + a^8x^2",
        "a^6 + a^10x + a^4x^2, a^4 + a^9x, a^3 + a^12x + a^4x^2 + a^2x^3",
    ];
    check.misprint("the x^3 term of r1 and of r2", "added", "multiplied");
    decode(check, &received::PROBLEM_2_6_1, &table, "a^13")
}

fn two_errors_over_gf9(check: &mut Check) -> Result<()> {
    let table = [
        "a^7 + a^2x + a^2x^2, a^6 + a x, a^2 + a^5x",
        "a^4 + a^7x, a^3 + a^5x, a^7 + a^2x + a^6x^2",
    ];
    decode(check, &received::PROBLEM_2_6_2, &table, "a^2")
}

fn three_errors_over_gf9(check: &mut Check) -> Result<()> {
    let table = [
        "a^3x + a^3x^3 + x^4, x, a^4x",
        "a^7 + a^6x + a^3x^2 + a^7x^3, a^7 + x, 1 + a^7x + x^2",
        "a + a^3x + a^6x^2, a^6 + a x, a^2 + a^4x + a^5x^2 + a^5x^3",
    ];
    check.misprint("q3", "a^6 + a x", "a^6 + x");
    decode(check, &received::PROBLEM_2_6_3, &table, "a^3")
}

fn over_gf11(check: &mut Check) -> Result<()> {
    let table = [
        "5 + 3x + 10x^2 + 10x^3 + 7x^4 + 5x^5 + 8x^6, 4 + 4x, 7 + 7x",
        "3 + 2x + 3x^2 + 8x^3 + 6x^4 + 4x^5, 3 + 10x, 2 + 8x + 7x^2",
        "2 + 6x + 3x^2 + 7x^3 + 7x^4, 1 + 2x, 5 + 6x + 10x^2 + 8x^3",
        "4 + 7x + 5x^2 + 9x^3, 5 + 10x, 10 + 5x + 7x^2 + 3x^3 + 8x^4",
    ];
    decode(check, &received::PROBLEM_2_6_4, &table, "7")
}

fn erasures(check: &mut Check) -> Result<()> {
    let table = [
        "a^8 + a^2x + a^10x^2 + a^13x^3 + a x^4 + a^4x^5, a^13 + a^14x, 1",
        "a + a^2x + a^8x^2, a^8 + a^11x, a^8 + a^11x",
    ];
    decode(check, &received::PROBLEM_2_6_5, &table, "a^4")
}

fn first_root_one_with_erasures(check: &mut Check) -> Result<()> {
    let table = [
        "a^8 + a^14x + a^7x^2 + a^9x^3 + a^14x^4 + a^9x^5, a^6 + a^2x, 1",
        "a^4 + a^11x + a^11x^2 + a^7x^3 + a^5x^4, a^11 + a^6x, a^11 + a^6x",
        "a^12 + a^11x + a^3x^2 + a^2x^3, a^5 + a^4x, a^4 + a^12x + a^10x^2",
    ];
    decode(check, &received::PROBLEM_2_6_7, &table, "a^5")
}
