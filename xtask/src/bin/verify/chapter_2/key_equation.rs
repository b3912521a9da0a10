//! Section 2.5.

use anyhow::Result;
use block_code::testing::Noise;
use gf_core::Field;
use gf_poly::Poly;
use reed_solomon::{ReedSolomon, Solver};

use super::notation::{coefficients, elements, gf, rs, show_vectors, show_word, vectors};
use super::received::errata;
use crate::{Check, Item};

pub const ITEMS: &[Item] = &[
    ("Example 2.5.1", "reed-solomon", over_gf8),
    ("Problem 2.5.2", "reed-solomon", over_gf16),
    ("Problem 2.5.3", "gf-poly", derivatives),
];

fn one_error(
    check: &mut Check,
    code: &ReedSolomon,
    word: &mut [u8],
    [syndromes, error]: [&str; 2],
) -> Result<()> {
    let trace = code.trace(&mut word.to_vec(), &[], Solver::Peterson)?;
    check.equal("S", elements(code.field(), trace.syndromes.clone()), syndromes);
    check.equal("location: value", errata(&trace), error);
    check.equal("changes by formula", code.correct_by_formula(word)?, 1);
    Ok(())
}

fn over_gf8(check: &mut Check) -> Result<()> {
    let (code, field) = (rs(8, 7, 5).build()?, &gf(8));
    let mut word = vectors(field, "101 001 110 001 011 010 100")?;
    check.equal(
        "R",
        show_word(field, &word)?,
        "a^6 + a^2x + a^3x^2 + a^2x^3 + a^4x^4 + a x^5 + x^6",
    );
    one_error(check, &code, &mut word, ["a^2, a^4", "2: 1"])?;
    check.equal("c", show_vectors(field, &word), "101 001 010 001 011 010 100");
    check.equal(
        "C",
        show_word(field, &word)?,
        "a^6 + a^2x + a x^2 + a^2x^3 + a^4x^4 + a x^5 + x^6",
    );
    Ok(())
}

fn over_gf16(check: &mut Check) -> Result<()> {
    let code = rs(16, 15, 13).build()?;
    let low = "a^3 + a x + a^6x^2 + a^5x^3";
    let high = "x^5 + a^3x^6 + a^8x^7 + a^6x^8 + a^6x^9 + a^3x^10 + a^4x^11 + a^12x^12";
    let mut word = coefficients(16, &format!("{low} + a^8x^4 + {high} + a^12x^13 + a^13x^14"), 15)?;
    one_error(check, &code, &mut word, ["a^3, a^7", "4: a^14"])?;
    check.equal("U", show_word(code.field(), &word[..13])?, format!("{low} + a^6x^4 + {high}"));
    Ok(())
}

fn derivatives(check: &mut Check) -> Result<()> {
    let mut noise = Noise::new(253);
    for field in [2, 8, 9, 11, 16].map(gf) {
        let [f, g] = [9, 6].map(|len| Poly::new(field.clone(), noise.symbols(len, field.q())));
        let (f, g) = (&f?, &g?);
        check.equal("(f + g)'", (f + g).derivative(), f.derivative() + g.derivative());
        check.equal("(f g)'", (f * g).derivative(), &f.derivative() * g + f * &g.derivative());
        check.equal(
            "f'' is zero",
            f.derivative().derivative().is_zero(),
            field.characteristic() == 2,
        );
    }
    Ok(())
}
