//! Section 1.4.

use anyhow::Result;
use binary_codes::{Hamming, LinearCode, format_bits};
use block_code::Code;
use block_code::bounds::{is_perfect, sphere_volume};

use super::{CRATE, bits, parameters, rows, six_bit_table, sorted, systematic_code, words};
use crate::check::list;
use crate::{Check, Item};

pub const ITEMS: &[Item] = &[
    ("Example 1.4.1", CRATE, counting_order),
    ("Section 1.4, shortening", CRATE, shortening),
    ("Problem 1.4.1", CRATE, perfection),
    ("Problem 1.4.2", CRATE, standard_array),
    ("Problem 1.4.3", CRATE, extension),
    ("Problem 1.4.5", CRATE, simplex),
    ("Problem 1.4.6", CRATE, self_duality),
];

fn systematic_hamming() -> Result<LinearCode> {
    Ok(LinearCode::from_encoder(&Hamming::new(3)?)?)
}

fn counting_order(check: &mut Check) -> Result<()> {
    let hamming = Hamming::new(3)?.in_counting_order();
    let printed = LinearCode::from_check("0001111; 0110011; 1010101".parse()?)?;
    check.holds("H is the code's", printed.has_same_words(&LinearCode::from_encoder(&hamming)?));
    check.equal("n, k, d", parameters(&printed)?, "7, 4, 3");
    let mut word = bits("1100101");
    check.equal("syndrome", format_bits(&printed.syndrome(&word)?), "001");
    hamming.correct_bits(&mut word)?;
    check.equal("codeword", format_bits(&word), "0100101");
    Ok(())
}

fn shortening(check: &mut Check) -> Result<()> {
    let shortened = systematic_hamming()?.shortened(&[1, 3])?;
    check.equal(
        "H without two columns",
        rows(shortened.check_matrix()),
        rows(systematic_code()?.check_matrix()),
    );
    check.equal("the shortest code for two bits", Hamming::for_message(2)?.n(), 5);
    Ok(())
}

fn perfection(check: &mut Check) -> Result<()> {
    for r in 2..=16 {
        let code = Hamming::new(r)?;
        check.equal("V(1)", sphere_volume(2, code.n(), 1).unwrap_or(0), 1 << r);
        check.holds("perfect", is_perfect(2, code.n(), code.k(), code.d())?);
    }
    Ok(())
}

fn standard_array(check: &mut Check) -> Result<()> {
    let messages = [0b000, 0b001, 0b010, 0b100, 0b011, 0b101, 0b110, 0b111];
    let printed = [
        ("000", "000000, 001110, 010101, 100011, 011011, 101101, 110110, 111000"),
        ("001", "000001, 001111, 010100, 100010, 011010, 101100, 110111, 111001"),
        ("010", "000010, 001100, 010111, 100001, 011001, 101111, 110100, 111010"),
        ("100", "000100, 001010, 010001, 100111, 011111, 101001, 110010, 111100"),
        ("110", "001000, 000110, 011101, 101011, 010011, 100101, 111110, 110000"),
        ("101", "010000, 011110, 000101, 110011, 001011, 111101, 100110, 101000"),
        ("011", "100000, 101110, 110101, 000011, 111011, 001101, 010110, 011000"),
        ("111", "100100, 101010, 110001, 000111, 111111, 001001, 010010, 011100"),
    ];
    let array = six_bit_table()?.standard_array()?;
    for (syndrome, printed) in printed {
        let row = array.rows().find(|row| row.0 == bits(syndrome));
        let coset = row.map(|(_, coset)| words(messages.map(|message: usize| &coset[message])));
        check.equal(syndrome, coset.unwrap_or_default(), printed);
    }
    Ok(())
}

fn extension(check: &mut Check) -> Result<()> {
    let code = systematic_hamming()?;
    check.equal("H", rows(code.check_matrix()), "0111100, 1011010, 1101001");
    let extended = code.extended()?;
    check.equal("H'", rows(extended.check_matrix()), "01111000, 10110100, 11010010, 11111111");
    let (systematic, _) = extended.systematic();
    check.equal("H''", rows(systematic.check_matrix()), "01111000, 10110100, 11010010, 11100001");
    check.equal(
        "G''",
        rows(systematic.generator_matrix()),
        "10000111, 01001011, 00101101, 00011110",
    );
    check.equal("n, k, d", parameters(&systematic)?, "8, 4, 4");
    Ok(())
}

fn simplex(check: &mut Check) -> Result<()> {
    let code = systematic_hamming()?;
    check.equal("G", rows(code.generator_matrix()), "1000011, 0100101, 0010110, 0001111");
    let printed =
        ["0000000", "0111100", "1011010", "1101001", "1100110", "1010101", "0110011", "0001111"];
    check.equal("the dual's words", sorted(code.dual().codewords()?), sorted(printed.map(bits)));
    check.equal("the dual", parameters(&code.dual())?, "7, 3, 4");
    for r in 2..=6 {
        let counts = LinearCode::simplex(r)?.weight_distribution()?;
        check.equal(
            "simplex weights",
            list((1..counts.len()).filter(|&weight| counts[weight] > 0)),
            1 << (r - 1),
        );
    }
    Ok(())
}

fn self_duality(check: &mut Check) -> Result<()> {
    check.holds(
        "[8,4,4] is self-dual",
        LinearCode::from_encoder(&Hamming::new(3)?.extended())?.is_self_dual(),
    );
    check.holds("[7,4,3] is not", !systematic_hamming()?.is_self_dual());
    Ok(())
}
