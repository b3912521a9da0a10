//! Section 2.3.

use anyhow::Result;
use cyclic::CyclicCode;
use gf_core::Matrix;
use gf_poly::factor_x_n_minus_1;

use super::notation::{Small, gf, poly, show, show_vectors, show_word};
use crate::check::list;
use crate::{Check, Item};

pub const ITEMS: &[Item] = &[
    ("Example 2.3.1", "cyclic", by_product),
    ("Example 2.3.2", "cyclic", systematic),
    ("Problem 2.3.4", "cyclic", ternary_length_four),
    ("Problem 2.3.5", "cyclic", cyclic_hamming),
    ("Problem 2.3.6", "cyclic", ternary_dual),
];

fn ternary() -> Result<CyclicCode<Small>> {
    Ok(CyclicCode::new(8, poly(3, "2 + x^2 + x^3 + 2x^4 + x^5")?)?)
}

fn rows(matrix: &Matrix<Small>) -> String {
    list(matrix.rows().map(|row| show_vectors(matrix.field(), row)))
}

fn check_systematic(
    check: &mut Check,
    code: &CyclicCode<Small>,
    message: &[u8],
    [residue, codeword]: [&str; 2],
) -> Result<()> {
    let shifted = [&vec![0; code.parity_len()], message].concat();
    check.equal("r", show(&code.syndrome(&shifted)?), residue);
    check.equal(
        "codeword",
        show_vectors(code.field(), &code.encode_systematic(message)?),
        codeword,
    );
    Ok(())
}

fn by_product(check: &mut Check) -> Result<()> {
    let code = ternary()?;
    check.equal("k", code.k(), 3);
    check.equal("h", show(code.check_polynomial()), "1 + x^2 + x^3");
    let codeword = code.encode_by_product(&[2, 0, 1])?;
    check.equal("c(x)", show_word(code.field(), &codeword)?, "1 + x^2 + 2x^3 + 2x^4 + 2x^6 + x^7");
    check.equal("c", show_vectors(code.field(), &codeword), "10122021");
    Ok(())
}

fn systematic(check: &mut Check) -> Result<()> {
    check_systematic(check, &ternary()?, &[2, 0, 1], ["2 + x + 2x^2", "20112100"])
}

fn ternary_length_four(check: &mut Check) -> Result<()> {
    let sorted = |mut texts: Vec<String>| {
        texts.sort();
        list(texts)
    };
    let factors = factor_x_n_minus_1(&gf(3), 4)?
        .into_iter()
        .map(|(factor, times)| format!("{factor} ({times})"));
    check.equal("factors", sorted(factors.collect()), "1+x (1), 1+x^2 (1), 2+x (1)");
    let codes = CyclicCode::all(&gf(3), 4)?.into_iter().filter(|code| (1..4).contains(&code.k()));
    let described = codes.map(|code| format!("{}: {}", code.k(), code.generator()));
    let printed = "1: 1+x+x^2+x^3, 1: 2+x+2x^2+x^3, 2: 1+x^2, 2: 2+x^2, 3: 1+x, 3: 2+x";
    check.equal("k and g", sorted(described.collect()), printed);
    Ok(())
}

fn cyclic_hamming(check: &mut Check) -> Result<()> {
    let code = CyclicCode::new(7, poly(2, "1 + x + x^3")?)?;
    check.equal("h", show(code.check_polynomial()), "1 + x + x^2 + x^4");
    check.equal("G", rows(&code.generator_matrix()?), "1101000, 0110100, 0011010, 0001101");
    check.equal("H", rows(&code.check_matrix()?), "1011100, 0101110, 0010111");
    check.equal("d", code.minimum_distance()?, 3);
    check_systematic(check, &code, &[1, 0, 1, 1], ["1", "1011100"])
}

fn ternary_dual(check: &mut Check) -> Result<()> {
    let code = CyclicCode::new(8, poly(3, "1 + x + x^3")?)?;
    check.equal("h", show(code.check_polynomial()), "2 + x + 2x^2 + 2x^3 + x^5");
    check.equal("the dual of Example 2.3.1", ternary()?.dual().generator(), code.generator());
    check_systematic(check, &code, &[2, 1, 0, 1, 1], ["1 + 2x + 2x^2", "21011211"])
}
