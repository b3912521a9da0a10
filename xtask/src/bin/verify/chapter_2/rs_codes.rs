//! Section 2.4.

use anyhow::Result;
use block_code::Encode;
use block_code::testing::Noise;
use cyclic::CyclicCode;
use gf_core::Field;
use gf_poly::Poly;

use super::notation::{coefficients, rs, show, show_vectors, show_word, vectors};
use crate::{Check, Item};

pub const ITEMS: &[Item] = &[
    ("Example 2.4.1", "reed-solomon", over_gf8),
    ("Problem 2.4.3", "reed-solomon", over_gf16),
    ("Problem 2.4.4", "reed-solomon", over_gf9),
    ("Problem 2.4.6", "reed-solomon", encoder_program),
];

fn over_gf8(check: &mut Check) -> Result<()> {
    let code = rs(8, 7, 3).build()?;
    let (field, message) = (code.field(), vectors(code.field(), "101 001 111")?);
    check.equal("g", show(code.generator()), "a^3 + a x + x^2 + a^3x^3 + x^4");
    check.equal("u", show_word(field, &message)?, "a^6 + a^2x + a^5x^2");
    let product = code.encode_by_product(&message)?;
    check.equal(
        "u g",
        show_word(field, &product)?,
        "a^2 + a^4x + a^2x^2 + a^6x^3 + a^6x^4 + a^4x^5 + a^5x^6",
    );
    check.equal("as vectors", show_vectors(field, &product), "001 011 001 101 101 011 111");
    let codeword = code.encode_to_vec(&message)?;
    check.equal(
        "systematic",
        show_word(field, &codeword)?,
        "a^6 + a^2x + a^5x^2 + a^6x^3 + a^5x^4 + a^4x^5 + a^4x^6",
    );
    check.equal("as vectors", show_vectors(field, &codeword), "101 001 111 101 111 011 011");
    Ok(())
}

fn over_gf16(check: &mut Check) -> Result<()> {
    let code = rs(16, 15, 9).build()?;
    check.equal(
        "g",
        show(code.generator()),
        "a^6 + a^9x + a^6x^2 + a^4x^3 + a^14x^4 + a^10x^5 + x^6",
    );
    let message = "a^3 + a^9x^2 + a^7x^3 + a^5x^4 + a^10x^6 + a^2x^7 + a^12x^8";
    let codeword = code.encode_to_vec(&coefficients(16, message, 9)?)?;
    let printed = format!("{message} + a^14x^9 + a^8x^10 + a^11x^11 + a^4x^12 + a^2x^13");
    check.equal("c", show_word(code.field(), &codeword)?, printed);
    Ok(())
}

fn over_gf9(check: &mut Check) -> Result<()> {
    let code = rs(9, 8, 4).build()?;
    check.equal("g", show(code.generator()), "a^2 + a^4x + a^2x^2 + a^7x^3 + x^4");
    let message = "a^2 + a^2x + a^7x^2 + a^3x^3";
    let codeword = code.encode_to_vec(&coefficients(9, message, 4)?)?;
    check.equal(
        "c",
        show_word(code.field(), &codeword)?,
        format!("{message} + a^3x^4 + a^4x^5 + x^6 + a x^7"),
    );
    check.equal("as vectors", show_vectors(code.field(), &codeword), "12 12 11 22 22 20 10 01");
    Ok(())
}

fn encoder_program(check: &mut Check) -> Result<()> {
    let mut noise = Noise::new(246);
    for (q, k) in [(8, 3), (9, 4), (11, 2), (16, 9), (27, 20), (256, 223)] {
        let (n, message) = (q as usize - 1, noise.symbols(k, q));
        let code = rs(q, n, k).build()?;
        let codeword = code.encode_to_vec(&message)?;
        check.holds("the message comes first", codeword.starts_with(&message));
        let as_poly = Poly::new(code.field().clone(), &codeword[..])?;
        check.holds(
            "it has all the roots",
            (1..=n - k).all(|i| as_poly.evaluate(code.field().exp(i as u32)) == 0),
        );
        let cyclic = CyclicCode::new(n, code.generator().clone())?;
        check.holds("Algorithm 2.3.1 agrees", cyclic.encode_systematic(&message)? == codeword);
    }
    Ok(())
}
