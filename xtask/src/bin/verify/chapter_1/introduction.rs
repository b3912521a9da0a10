//! Section 1.1.

use anyhow::Result;
use binary_codes::{LinearCode, format_bits, sphere};
use block_code::bounds::sphere_volume;

use super::{CRATE, bits, first_code, parameters, sorted, words};
use crate::{Check, Item};

pub const ITEMS: &[Item] = &[
    ("Example 1.1.1", CRATE, spheres),
    ("Section 1.1, search size", CRATE, search_size),
    ("Section 1.1, parity bit", CRATE, parity_bit),
];

fn spheres(check: &mut Check) -> Result<()> {
    let code = first_code()?;
    for (message, codeword) in [("00", "00000"), ("10", "00111"), ("01", "11100"), ("11", "11011")]
    {
        check.equal(message, format_bits(&code.encode_bits(&bits(message))?), codeword);
    }
    check.equal("n, k, d", parameters(&code)?, "5, 2, 3");
    check.equal(
        "sphere",
        sorted(sphere(&bits("11100"), 1)?),
        "01100, 10100, 11000, 11100, 11101, 11110",
    );
    let nearest = code.nearest_codewords(&bits("10100"))?;
    check.equal("10100 decodes to", words(&nearest), "11100");
    check.equal("its message", format_bits(&code.message(&nearest[0])?), "01");
    check.equal("00101 miscorrects to", words(code.nearest_codewords(&bits("00101"))?), "00111");
    Ok(())
}

fn search_size(check: &mut Check) -> Result<()> {
    let mut searched = 0;
    for codeword in first_code()?.codewords()? {
        searched += sphere(&codeword, 1)?.len();
    }
    check.equal("words in a sphere", sphere_volume(2, 5, 1).unwrap_or(0), 6);
    check.equal("words in all spheres", searched, 24);
    Ok(())
}

fn parity_bit(check: &mut Check) -> Result<()> {
    let code = LinearCode::parity(5)?;
    let sent = code.encode_bits(&bits("0100"))?;
    check.equal("codeword", format_bits(&sent), "01001");
    for errors in sphere(&bits("00000"), 5)? {
        let is_detected = code.syndrome(&(sent.clone() ^ &errors))?.any();
        check.equal("detected", is_detected, errors.count_ones() % 2 == 1);
    }
    Ok(())
}
