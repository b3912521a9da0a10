//! Section 2.8, on codes.

use anyhow::Result;
use bch::{Bch, Builder};
use block_code::Code;
use cyclic::algebraic::Solver;
use cyclic::{CyclicCode, Order};
use gf_core::Embedding;

use super::euclid::check_table;
use super::notation::{Small, elements, gf, show, show_embedded, show_vectors};
use super::received::errata;
use super::subfields::conjugate_sets;
use crate::check::list;
use crate::{Check, Item};

pub const ITEMS: &[Item] = &[
    ("Example 2.8.3", "bch", length_seven),
    ("Example 2.8.4", "bch", length_fifteen),
    ("Example 2.8.5", "bch", over_gf4),
    ("Problem 2.8.6", "bch", length_thirty_one),
    ("Problem 2.8.7", "bch", decoding),
];

fn bch(small: u32, large: u32, designed: usize) -> Result<Bch<Small, Small>> {
    Ok(Builder::new(gf(small), gf(large)).order(Order::LowFirst).build_for_distance(designed)?)
}

/// Checks the generator's factors, and then its degree, n, k and the true distance.
fn check_code(
    check: &mut Check,
    (small, large, designed): (u32, u32, usize),
    factors: &[&str],
    shape: &str,
) -> Result<()> {
    let (code, embedding) = (bch(small, large, designed)?, Embedding::new(gf(small), gf(large))?);
    let shown: Result<Vec<String>> =
        code.minimal_polynomials().iter().map(|factor| show_embedded(&embedding, factor)).collect();
    check.equal("factors of g", list(shown?), list(factors));
    let degree = code.generator().degree().unwrap_or(0);
    check.equal("degree, n, k", list([degree, code.n(), code.k()]), shape);
    check.holds("d is at least as designed", distance(&code)? >= designed);
    Ok(())
}

fn distance(code: &Bch<Small, Small>) -> Result<usize> {
    Ok(CyclicCode::new(code.n(), code.generator().clone())?.minimum_distance()?)
}

fn length_seven(check: &mut Check) -> Result<()> {
    let factors = ["1+x+x^3", "1+x^2+x^3"];
    check_code(check, (2, 8, 3), &factors[..1], "3, 7, 4")?;
    check_code(check, (2, 8, 5), &factors, "6, 7, 1")?;
    check.equal("g", show(bch(2, 8, 5)?.generator()), "1+x+x^2+x^3+x^4+x^5+x^6");
    check.equal(
        "true distances",
        list([distance(&bch(2, 8, 3)?)?, distance(&bch(2, 8, 5)?)?]),
        "3, 7",
    );
    Ok(())
}

fn length_fifteen(check: &mut Check) -> Result<()> {
    let factors = ["1+x+x^4", "1+x+x^2+x^3+x^4", "1+x+x^2"];
    check_code(check, (2, 16, 3), &factors[..1], "4, 15, 11")?;
    check.equal("true distance", distance(&bch(2, 16, 3)?)?, 3);
    check_code(check, (2, 16, 5), &factors[..2], "8, 15, 7")?;
    check_code(check, (2, 16, 7), &factors, "10, 15, 5")
}

fn over_gf4(check: &mut Check) -> Result<()> {
    let factors = ["a^5+x+x^2", "a^10+x+x^2", "1+a^10x+x^2", "a^5+x", "1+a^5x+x^2"];
    check_code(check, (4, 16, 3), &factors[..2], "4, 15, 11")?;
    check_code(check, (4, 16, 5), &factors[..3], "6, 15, 9")?;
    check_code(check, (4, 16, 7), &factors, "9, 15, 6")
}

fn length_thirty_one(check: &mut Check) -> Result<()> {
    let sets = "(0) (1,2,4,8,16) (3,6,12,24,17) (5,10,20,9,18) (7,14,28,25,19) (11,22,13,26,21) (15,30,29,27,23)";
    check.equal("conjugates", conjugate_sets(2, 32)?, sets);
    check.misprint("the degree of the minimal polynomial of 1", "1", "5");
    let dimensions: Result<Vec<usize>> =
        (3..=9).map(|designed| Ok(bch(2, 32, designed)?.k())).collect();
    check.equal("dimensions", list(dimensions?), "26, 21, 21, 16, 16, 11, 11");
    Ok(())
}

fn decoding(check: &mut Check) -> Result<()> {
    let mut word = [1, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1, 1, 0, 0, 0];
    let trace = bch(2, 16, 7)?.trace(&mut word, &[], Solver::Euclid)?;
    check.equal("S", elements(&gf(16), trace.syndromes.clone()), "a^14, a^13, a^6, a^11, 1, a^12");
    let table = [
        "a^5 + a^10x + a^13x^2 + a^11x^3 + a^8x^4, a^6 + a^3x, a^6 + a^3x",
        "a^14 + a^10x + a^8x^2 + a^9x^3, a^4x, 1 + a^10x + a^7x^2",
        "a^7 + a^6x^2, a^14 + a^14x, a^8 + a^7x + a^5x^2 + a^6x^3",
    ];
    check_table(check, &trace, &table, "a^9")?;
    check.equal("sigma", show(&trace.locator), "a^2 + a x + a^14x^2 + x^3");
    check.equal("roots", elements(&gf(16), trace.locator.roots()), "a^7, a^13, a^12");
    check.equal("location: value", errata(&trace), "2: 1, 3: 1, 8: 1");
    check.equal("codeword", show_vectors(&gf(2), &word), "100110101111000");
    Ok(())
}
