//! Section 1.3.

use anyhow::Result;
use binary_codes::{SyndromeTable, format_bits, sphere};

use super::{CRATE, bits, five_bit_table, sorted, systematic_code, words};
use crate::{Check, Item};

pub const ITEMS: &[Item] = &[
    ("Example 1.3.1", CRATE, syndrome_table),
    ("Example 1.3.2", CRATE, standard_array),
    ("Section 1.3, tied leaders", CRATE, tied_leaders),
    ("Problem 1.3.3", CRATE, maximum_likelihood),
];

fn syndrome_table(check: &mut Check) -> Result<()> {
    let table = SyndromeTable::new(systematic_code()?)?;
    let errors = ["00000", "10000", "01000", "00100", "00010", "00001"];
    for (error, syndrome) in errors.into_iter().zip(["000", "011", "110", "100", "010", "001"]) {
        check.equal(error, format_bits(&table.code().syndrome(&bits(error))?), syndrome);
    }
    let received = bits("10111");
    check.equal("syndrome", format_bits(&table.code().syndrome(&received)?), "100");
    check.equal("error", format_bits(&table.leader(&received)?), "00100");
    check.equal("codeword", format_bits(&table.decode(&received, 1)?), "10011");
    Ok(())
}

fn standard_array(check: &mut Check) -> Result<()> {
    let printed = [
        "00000, 01110, 10011, 11101 | 000",
        "10000, 11110, 00011, 01101 | 011",
        "01000, 00110, 11011, 10101 | 110",
        "00100, 01010, 10111, 11001 | 100",
        "00010, 01100, 10001, 11111 | 010",
        "00001, 01111, 10010, 11100 | 001",
        "11000, 10110, 01011, 00101 | 101",
        "10100, 11010, 00111, 01001 | 111",
    ];
    let table = five_bit_table()?;
    let array = table.standard_array()?;
    check.equal("rows", array.rows().len(), printed.len());
    for ((syndrome, coset), printed) in array.rows().zip(printed) {
        check.equal("coset", format!("{} | {}", words(coset), format_bits(syndrome)), printed);
    }
    let codeword = table.decode(&bits("10111"), 5)?;
    check.equal("message of 10111", format_bits(&table.code().message(&codeword)?), "10");
    Ok(())
}

fn tied_leaders(check: &mut Check) -> Result<()> {
    let (code, mut light) = (systematic_code()?, sphere(&bits("00000"), 2)?);
    light.retain(|error| code.syndrome(error) == Ok(bits("101")));
    check.equal("lightest errors with syndrome 101", sorted(light), "00101, 11000");
    Ok(())
}

fn maximum_likelihood(check: &mut Check) -> Result<()> {
    let (table, received) = (five_bit_table()?, bits("00111"));
    check.equal("syndrome", format_bits(&table.code().syndrome(&received)?), "111");
    check.equal(
        "nearest codewords",
        sorted(table.code().nearest_codewords(&received)?),
        "01110, 10011",
    );
    check.equal("with leader 10100", format_bits(&table.decode(&received, 2)?), "10011");
    let other = table.with_leader(&bits("01001"))?;
    check.equal("with leader 01001", format_bits(&other.decode(&received, 2)?), "01110");
    Ok(())
}
