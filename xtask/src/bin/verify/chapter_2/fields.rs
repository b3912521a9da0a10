//! Section 2.2.

use anyhow::Result;
use gf_core::{Field, Gf, Notation};
use gf_poly::{irreducible_polynomials, primitive_polynomials};

use super::notation::{Small, gf, poly, show, show_vectors, vectors};
use crate::check::list;
use crate::{Check, Item};

pub const ITEMS: &[Item] = &[
    ("Example 2.2.1", "gf-core", powers_in_gf8),
    ("Table 2.1", "gf-core", table_of_gf8),
    ("Section 2.2, a product", "gf-core", product_by_logarithms),
    ("Problem 2.2.5", "gf-poly", quartics),
    ("Problem 2.2.6", "gf-core", table_of_gf16),
    ("Problem 2.2.7", "gf-core", table_of_gf9),
];

/// Compares the rows for 1, α, α², ... Each is given as its vector and its polynomial.
pub fn check_table(check: &mut Check, field: &Small, printed: &str) {
    let table = field.table().to_string();
    let mut rows = table.lines().skip(1);
    let zero = "0".repeat(field.degree() as usize);
    check.equal("zero", rows.next().unwrap_or_default(), format!("{zero} 0 0 -"));
    for (log, printed) in printed.split(", ").enumerate() {
        let power = ["1", "a"].get(log).map_or(format!("a^{log}"), |&power| power.to_owned());
        check.equal("row", rows.next().unwrap_or_default(), format!("{printed} {power} {log}"));
    }
    check.equal("further rows", rows.count(), 0);
}

fn powers_in_gf8(check: &mut Check) -> Result<()> {
    check.holds("f is irreducible", poly(2, "1 + x + x^3")?.is_irreducible()?);
    let field = Gf::<u8>::with_polynomial(8, 0b1011)?;
    let powers =
        (3..=7).map(|exponent| field.display(field.pow(2, exponent), Notation::Polynomial));
    check.equal("a^3 to a^7", list(powers), "1+x, x+x^2, 1+x+x^2, 1+x^2, 1");
    check.holds("a is primitive", field.is_primitive(2));
    Ok(())
}

fn table_of_gf8(check: &mut Check) -> Result<()> {
    check_table(check, &gf(8), "100 1, 010 x, 001 x^2, 110 1+x, 011 x+x^2, 111 1+x+x^2, 101 1+x^2");
    Ok(())
}

fn product_by_logarithms(check: &mut Check) -> Result<()> {
    let field = gf(8);
    let factors = vectors(&field, "101 111")?;
    let product = field.mul(factors[0], factors[1]);
    check.equal(
        "logarithms",
        list([factors[0], factors[1], product].into_iter().filter_map(|each| field.log(each))),
        "6, 5, 4",
    );
    check.equal("product", show_vectors(&field, &[product]), "011");
    Ok(())
}

fn quartics(check: &mut Check) -> Result<()> {
    check.equal(
        "irreducible",
        list(irreducible_polynomials(gf(2), 4)?),
        "1+x+x^4, 1+x^3+x^4, 1+x+x^2+x^3+x^4",
    );
    check.equal("primitive", list(primitive_polynomials(gf(2), 4)?), "1+x+x^4, 1+x^3+x^4");
    check.equal("order of the third", list(poly(2, "1+x+x^2+x^3+x^4")?.order()?), 5);
    let quadratics: Vec<_> = irreducible_polynomials(gf(2), 2)?.collect();
    check.equal("irreducible quadratics", list(&quadratics), "1+x+x^2");
    check.equal("its square", show(&(&quadratics[0] * &quadratics[0])), "1+x^2+x^4");
    Ok(())
}

fn table_of_gf16(check: &mut Check) -> Result<()> {
    let printed = "1000 1, 0100 x, 0010 x^2, 0001 x^3, 1100 1+x, 0110 x+x^2, 0011 x^2+x^3, \
        1101 1+x+x^3, 1010 1+x^2, 0101 x+x^3, 1110 1+x+x^2, 0111 x+x^2+x^3, 1111 1+x+x^2+x^3, \
        1011 1+x^2+x^3, 1001 1+x^3";
    check_table(check, &gf(16), printed);
    Ok(())
}

pub const GF9: &str = "10 1, 01 x, 12 1+2x, 22 2+2x, 20 2, 02 2x, 21 2+x, 11 1+x";

fn table_of_gf9(check: &mut Check) -> Result<()> {
    check.holds("2+x+x^2 is primitive", poly(3, "2 + x + x^2")?.is_primitive()?);
    check_table(check, &gf(9), GF9);
    Ok(())
}
