//! Section 2.6. The words, syndromes, locators and values are in `received`.

use anyhow::{Result, bail};
use block_code::Code;
use cyclic::algebraic::Steps;
use gf_core::Field;
use reed_solomon::{Solver, Trace};

use super::notation::{Small, element, elements, gf, rs, show};
use super::received::{self, Received, check_program};
use crate::check::list;
use crate::{Check, Item};

pub const ITEMS: &[Item] = &[
    ("Section 2.6, root and location", CRATE, root_and_location),
    ("Example 2.6.1", CRATE, over_gf8),
    ("Problem 2.6.1", CRATE, shortened),
    ("Problem 2.6.2", CRATE, two_errors_over_gf9),
    ("Problem 2.6.3", CRATE, three_errors_over_gf9),
    ("Problem 2.6.4", CRATE, over_gf11),
    ("Problem 2.6.5", CRATE, erasures),
    ("Problem 2.6.6", CRATE, first_root_one),
    ("Problem 2.6.7", CRATE, first_root_one_with_erasures),
    ("Problem 2.6.8", CRATE, |check| check_program(check, Solver::Peterson)),
];

const CRATE: &str = "reed-solomon";

/// Decodes, and checks the sizes of the matrices tried, the locator's roots and its derivative.
/// Returns the trace and the last determinant.
fn decode(
    check: &mut Check,
    word: &Received,
    [sizes, roots, derivative]: [&str; 3],
) -> Result<(Trace<Small>, u8)> {
    let trace = word.decode(check, Solver::Peterson)?;
    let Steps::Determinants(tried) = &trace.steps else { bail!("another solver ran") };
    let verdict = |&(size, determinant): &(usize, u8)| {
        format!("{size} {}", if determinant == 0 { "singular" } else { "regular" })
    };
    check.equal("matrices", list(tried.iter().map(verdict)), sizes);
    let (field, mut found) = (trace.locator.field(), trace.locator.roots());
    found.sort_by_key(|&root| field.log(root));
    check.equal("roots", elements(field, found), roots);
    check.equal("sigma'", show(&trace.locator.derivative()), derivative);
    let determinant = tried.last().map_or(0, |&(_, determinant)| determinant);
    Ok((trace, determinant))
}

fn root_and_location(check: &mut Check) -> Result<()> {
    let code = rs(256, 255, 253).build()?;
    let mut word = vec![0; code.n()];
    word[170] = 1;
    let trace = code.trace(&mut word, &[], Solver::Peterson)?;
    check.equal("root", elements(code.field(), trace.locator.roots()), "a^85");
    check.equal("location", list(trace.errata.iter().map(|erratum| erratum.location)), 170);
    Ok(())
}

fn over_gf8(check: &mut Check) -> Result<()> {
    decode(check, &received::EXAMPLE_2_6_1, ["2 regular", "1, a^5", "a^4"]).map(drop)
}

fn shortened(check: &mut Check) -> Result<()> {
    let (_, determinant) =
        decode(check, &received::PROBLEM_2_6_1, ["3 regular", "1, a^3, a^13", "a^10 + x^2"])?;
    check.equal("determinant", element(&gf(16), determinant), "a^14");
    Ok(())
}

fn two_errors_over_gf9(check: &mut Check) -> Result<()> {
    let (_, determinant) =
        decode(check, &received::PROBLEM_2_6_2, ["2 regular", "a^3, a^6", "a^4 + a^4x"])?;
    check.misprint("sigma'", "a^4 + a^4x", "a^10 + a^4x^2");
    check.equal("determinant", determinant, 2);
    Ok(())
}

fn three_errors_over_gf9(check: &mut Check) -> Result<()> {
    decode(check, &received::PROBLEM_2_6_3, ["3 regular", "1, a^3, a^6", "a^7 + a^4x"]).map(drop)
}

fn over_gf11(check: &mut Check) -> Result<()> {
    check.equal(
        "powers of 2",
        list((0..10).map(|exponent| gf(11).exp(exponent))),
        "1, 2, 4, 8, 5, 10, 9, 7, 3, 6",
    );
    decode(check, &received::PROBLEM_2_6_4, ["4 regular", "1, 9, 7, 6", "2 + 10x + 8x^2 + 4x^3"])
        .map(drop)
}

fn erasures(check: &mut Check) -> Result<()> {
    let (trace, determinant) = decode(
        check,
        &received::PROBLEM_2_6_5,
        ["2 singular, 1 regular", "a^3, a^6, a^12", "a^4 + x^2"],
    )?;
    check.equal("roots of sigma2", elements(&gf(16), trace.erasure_locator.roots()), "a^3, a^6");
    let modified = "a^8 + a^2x + a^10x^2 + a^13x^3 + a x^4 + a^4x^5 + a^13x^6 + a^14x^7";
    check.equal("modified S", show(&trace.modified_syndromes), modified);
    check.equal("the 1 x 1 matrix", element(&gf(16), determinant), "a^13");
    check.equal("sigma1", show(&trace.error_locator), "a^12 + x");
    Ok(())
}

fn first_root_one(check: &mut Check) -> Result<()> {
    decode(check, &received::PROBLEM_2_6_6, ["3 singular, 2 regular", "a, a^4", "1"]).map(drop)
}

fn first_root_one_with_erasures(check: &mut Check) -> Result<()> {
    let (trace, _) = decode(
        check,
        &received::PROBLEM_2_6_7,
        ["2 regular", "a^3, a^6, a^12, a^14", "a^2 + a x^2"],
    )?;
    check.equal("sigma2", show(&trace.erasure_locator), "a^11 + a^5x + x^2");
    let modified = "a^8 + a^14x + a^7x^2 + a^9x^3 + a^14x^4 + a^9x^5 + a^6x^6 + a^2x^7";
    check.equal("modified S", show(&trace.modified_syndromes), modified);
    check.equal("sigma1", show(&trace.error_locator), "a^9 + a^2x + x^2");
    let spent = [&trace.error_locator, &trace.locator].map(|locator| locator.degree().unwrap_or(0));
    check.corrected("the largest 2s + t", spent[0] + spent[1], "6", "n-k-1 = 5");
    Ok(())
}
