//! Section 1.2.

use std::collections::BTreeSet;

use anyhow::Result;
use binary_codes::bitvec::prelude::BitVec;
use binary_codes::{BitMatrix, LinearCode, format_bits};

use super::{CRATE, bits, first_code, parameters, rows, sorted, systematic_code};
use crate::check::list;
use crate::{Check, Item};

pub const ITEMS: &[Item] = &[
    ("Example 1.2.1", CRATE, span),
    ("Eq. (1.3)", CRATE, systematic_generator),
    ("Eq. (1.7)", CRATE, systematic_check),
    ("Problem 1.2.3", CRATE, parity_and_repetition),
    ("Problem 1.2.4", CRATE, binary_mds_codes),
    ("Problem 1.2.5", CRATE, extension),
];

fn span(check: &mut Check) -> Result<()> {
    check.equal("codewords", sorted(first_code()?.codewords()?), "00000, 00111, 11011, 11100");
    Ok(())
}

fn systematic_generator(check: &mut Check) -> Result<()> {
    let columns =
        |code: &LinearCode| sorted(code.generator_matrix().transpose().rows().map(BitVec::from));
    let code = systematic_code()?;
    check.equal("columns of G' and of G", columns(&code), columns(&first_code()?));
    check.equal("11 encodes to", format_bits(&code.encode_bits(&bits("11"))?), "11101");
    Ok(())
}

fn systematic_check(check: &mut Check) -> Result<()> {
    check.equal("H", rows(systematic_code()?.check_matrix()), "01100, 11010, 10001");
    Ok(())
}

fn parity_and_repetition(check: &mut Check) -> Result<()> {
    for n in 2..=10 {
        let (parity, repetition) = (LinearCode::parity(n)?, LinearCode::repetition(n)?);
        let row = |one: usize| format!("{}1{}1", "0".repeat(one), "0".repeat(n - 2 - one));
        check.equal("G1", rows(parity.generator_matrix()), list((0..n - 1).map(row)));
        check.equal("H1", rows(parity.check_matrix()), "1".repeat(n));
        check.equal("G2", rows(repetition.generator_matrix()), "1".repeat(n));
        check.equal("parity code", parameters(&parity)?, list([n, n - 1, 2]));
        check.equal("repetition code", parameters(&repetition)?, list([n, 1, n]));
        check.holds("they are duals", parity.dual().has_same_words(&repetition));
    }
    let systematic = LinearCode::repetition(4)?.systematic().0;
    check.corrected(
        "the systematic H2 for n = 4",
        rows(systematic.check_matrix()),
        "1100, 1010, 1001",
        "G1",
    );
    Ok(())
}

/// Every code is equivalent to one with G = (I | V), so trying each V is enough.
fn binary_mds_codes(check: &mut Check) -> Result<()> {
    for n in 3..=7 {
        let mut dimensions = BTreeSet::new();
        for (k, v) in (1..=n).flat_map(|k| (0..1u32 << (k * (n - k))).map(move |v| (k, v))) {
            let bit = move |row: usize, at: usize| {
                if at < k { at == row } else { v >> (row * (n - k) + at - k) & 1 == 1 }
            };
            let rows = (0..k).map(|row| (0..n).map(|at| bit(row, at)).collect::<BitVec>());
            if LinearCode::from_generator(BitMatrix::from_rows(rows)?)?.is_mds()? {
                dimensions.insert(k);
            }
        }
        check.equal("dimensions of MDS codes", list(dimensions), list([1, n - 1, n]));
    }
    Ok(())
}

fn extension(check: &mut Check) -> Result<()> {
    let extended = systematic_code()?.extended()?;
    check.equal("H'", rows(extended.check_matrix()), "011000, 110100, 100010, 111111");
    check.equal("an odd distance grows", parameters(&extended)?, "6, 2, 4");
    check.equal("an even one does not", parameters(&extended.extended()?)?, "7, 2, 4");
    Ok(())
}
