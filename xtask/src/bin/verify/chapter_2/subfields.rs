//! Section 2.8, on fields. A set of powers of α is given by their exponents.

use anyhow::{Context, Result};
use gf_core::{Embedding, Field, Gf};
use gf_poly::{Cosets, Poly, minimal_polynomial};

use super::fields::{GF9, check_table};
use super::notation::{element, elements, gf, poly, show_embedded};
use crate::check::list;
use crate::{Check, Item};

pub const ITEMS: &[Item] = &[
    ("Section 2.8, subfields of GF(32)", "gf-core", prime_degree),
    ("Example 2.8.1", "gf-core", conjugates),
    ("Example 2.8.2", "gf-poly", minimal_polynomials),
    ("Section 2.8, factorization", "gf-poly", factorization),
    ("Example 2.8.6", "gf-core", isomorphism),
    ("Problem 2.8.2", "gf-core", subfields),
];

/// The sets of conjugates in GF(`large`) with respect to GF(`small`).
pub fn conjugate_sets(small: u32, large: u32) -> Result<String> {
    let (field, mut sets) = (gf(large), Vec::new());
    for leader in Cosets::new(small, large - 1)?.leaders() {
        let set = field.conjugates(field.exp(leader), small)?;
        sets.push(format!("({})", list(set.filter_map(|conjugate| field.log(conjugate)))));
    }
    Ok(sets.concat())
}

fn prime_degree(check: &mut Check) -> Result<()> {
    check.equal("sizes", list(gf(32).subfield_sizes()), "2, 32");
    Ok(())
}

fn conjugates(check: &mut Check) -> Result<()> {
    check.equal("GF(8) over GF(2)", conjugate_sets(2, 8)?, "(0) (1,2,4) (3,6,5)");
    check.equal(
        "GF(16) over GF(2)",
        conjugate_sets(2, 16)?,
        "(0) (1,2,4,8) (3,6,12,9) (5,10) (7,14,13,11)",
    );
    check.equal(
        "GF(16) over GF(4)",
        conjugate_sets(4, 16)?,
        "(0) (1,4) (2,8) (3,12) (5) (6,9) (7,13) (10) (11,14)",
    );
    Ok(())
}

fn minimal_polynomials(check: &mut Check) -> Result<()> {
    let over_gf4 = "1+x, a^5+x+x^2, a^10+x+x^2, 1+a^10x+x^2, a^5+x, 1+a^5x+x^2, a^5+a^5x+x^2, a^10+x, a^10+a^10x+x^2";
    for (small, large, printed) in [
        (2, 8, "1+x, 1+x+x^3, 1+x^2+x^3"),
        (2, 16, "1+x, 1+x+x^4, 1+x+x^2+x^3+x^4, 1+x+x^2, 1+x^3+x^4"),
        (4, 16, over_gf4),
    ] {
        let (embedding, mut shown) = (Embedding::new(gf(small), gf(large))?, Vec::new());
        for leader in Cosets::new(small, large - 1)?.leaders() {
            shown.push(show_embedded(
                &embedding,
                &minimal_polynomial(&embedding, gf(large).exp(leader))?,
            )?);
        }
        check.equal("minimal polynomials", list(shown), printed);
    }
    Ok(())
}

fn factorization(check: &mut Check) -> Result<()> {
    for (p, q) in [(2, 8), (3, 9), (2, 16), (5, 25)] {
        let (embedding, mut product) = (Embedding::new(gf(p), gf(q))?, Poly::one(gf(p)));
        for leader in Cosets::new(p, q - 1)?.leaders() {
            product = product * minimal_polynomial(&embedding, gf(q).exp(leader))?;
        }
        check.equal("their product", product, format!("{} + x^{}", p - 1, q - 1));
    }
    check.misprint("the product", "x^(q-1) - 1", "x^q - 1");
    Ok(())
}

fn isomorphism(check: &mut Check) -> Result<()> {
    let second = poly(3, "2 + 2x + x^2")?.to_integer().context("too large")?;
    let (first, second) = (gf(9), Gf::<u8>::with_polynomial(9, second as u32)?);
    check_table(check, &first, GF9);
    check_table(check, &second, "10 1, 01 x, 11 1+x, 12 1+2x, 20 2, 02 2x, 22 2+2x, 21 2+x");
    let defining = Poly::new(second.clone(), [2, 1, 1])?;
    check.equal(
        "2+x+x^2 at b^3 and b^5",
        elements(&second, [3, 5].map(|i| defining.evaluate(second.exp(i)))),
        "a^7, 0",
    );
    let mut maps: Vec<_> = Embedding::all(&first, &second)?.collect();
    maps.sort_by_key(|map| second.log(map.image(first.generator())));
    check.equal(
        "images of a",
        list(maps.iter().map(|map| element(&second, map.image(first.generator())))),
        "a^5, a^7",
    );
    let images =
        [0].into_iter().chain((0..8).map(|i| first.exp(i))).map(|each| maps[0].image(each));
    check.equal("h", elements(&second, images), "0, 1, a^5, a^2, a^7, a^4, a, a^6, a^3");
    Ok(())
}

fn subfields(check: &mut Check) -> Result<()> {
    check.equal("in GF(16)", list(gf(16).subfield_sizes()), "2, 4, 16");
    check.equal("in GF(64)", list(gf(64).subfield_sizes()), "2, 4, 8, 64");
    for (small, large, printed) in [
        (4, 16, "0, 1, a^5, a^10"),
        (4, 64, "0, 1, a^21, a^42"),
        (8, 64, "0, 1, a^9, a^18, a^27, a^36, a^45, a^54"),
    ] {
        check.equal("elements", elements(&gf(large), gf(large).subfield_elements(small)?), printed);
    }
    Ok(())
}
