//! Section 1.6. In an integer, bit 0 of the vector is the highest.

use std::collections::BTreeSet;

use anyhow::{Result, bail};
use binary_codes::{BitMatrix, LinearCode};
use block_code::bounds::sphere_volume;
use golay::textbook::{GOLAY23, GOLAY24, Q, Step, decode, trace};

use super::{parameters, rows};
use crate::check::list;
use crate::{Check, Item};

pub const ITEMS: &[Item] = &[
    ("Eq. (1.22)", CRATE, matrices),
    ("Lemma 1.6.1", CRATE, self_duality),
    ("Corollary 1.6.1", CRATE, two_generators),
    ("Lemma 1.6.2", CRATE, distance_eight),
    ("Corollary 1.6.2", CRATE, distance_seven),
    ("Example 1.6.1", CRATE, one_data_error),
    ("Problem 1.6.1", CRATE, row_reduction),
    ("Problem 1.6.2", CRATE, rows_and_columns),
    ("Problem 1.6.4", CRATE, perfection),
    ("Problem 1.6.5", CRATE, two_short_words),
    ("Problem 1.6.6", CRATE, all_patterns),
];

const CRATE: &str = "golay";

const P: &str = "101000111011, 110100011101, 011010001111, 101101000111, 110110100011, \
    111011010001, 011101101001, 001110110101, 000111011011, 100011101101, 010001110111";

fn twelve(bits: u16) -> String {
    format!("{bits:012b}")
}

fn q_columns() -> [u16; 12] {
    std::array::from_fn(|column| Q.iter().fold(0, |bits, row| bits << 1 | row >> (11 - column) & 1))
}

fn side_by_side(row: impl Fn(usize, u16) -> [u16; 2]) -> Result<BitMatrix> {
    let rows: Vec<String> = (0..12).map(|at| row(at, 0x800 >> at).map(twelve).concat()).collect();
    Ok(rows.join(";").parse()?)
}

fn h1() -> Result<BitMatrix> {
    side_by_side(|row, unit| [Q[row], unit])
}

fn g24() -> Result<LinearCode> {
    Ok(LinearCode::from_encoder(&GOLAY24)?)
}

fn matrices(check: &mut Check) -> Result<()> {
    check.equal("P", list(Q[..11].iter().copied().map(twelve)), P);
    check.equal("the last row of Q", twelve(Q[11]), "111111111110");
    for [above, below] in (0..10).map(|row| [Q[row] >> 1, Q[row + 1] >> 1]) {
        check.equal("a right rotation", below, above >> 1 | (above & 1) << 10);
    }
    check.equal("H1", rows(g24()?.check_matrix()), rows(&h1()?));
    Ok(())
}

fn self_duality(check: &mut Check) -> Result<()> {
    let code = g24()?;
    for row in h1()?.rows() {
        check.holds("a row of H1 is orthogonal to all", code.syndrome(row)?.not_any());
    }
    check.holds("self-dual", code.is_self_dual());
    Ok(())
}

fn two_generators(check: &mut Check) -> Result<()> {
    let (code, h2) = (g24()?, side_by_side(|row, unit| [unit, q_columns()[row]])?);
    check.holds("H1 generates the code", LinearCode::from_generator(h1()?)?.has_same_words(&code));
    check.holds("H2 generates the code", LinearCode::from_generator(h2)?.has_same_words(&code));
    let counts = code.weight_distribution()?;
    check.equal("weights", list((0..=24).filter(|&weight| counts[weight] > 0)), "0, 8, 12, 16, 24");
    Ok(())
}

fn distance_eight(check: &mut Check) -> Result<()> {
    check.equal("n, k, d", parameters(&g24()?)?, "24, 12, 8");
    check.equal(
        "weights of H1",
        list(h1()?.rows().take(11).map(|row| row.count_ones())),
        list([8; 11]),
    );
    Ok(())
}

fn distance_seven(check: &mut Check) -> Result<()> {
    check.equal("n, k, d", parameters(&LinearCode::from_encoder(&GOLAY23)?)?, "23, 12, 7");
    Ok(())
}

fn one_data_error(check: &mut Check) -> Result<()> {
    let steps = trace(0b0111_1011_1010_0011_0000_0010)?;
    check.equal("s1", twelve(steps.first_syndrome), "100010111110");
    let Some((Step::OneDataError { row, sum }, message)) = steps.found else { bail!("{steps:?}") };
    check.equal("i", row, 6);
    check.equal("s1 plus that row", twelve(sum), "000000001001");
    check.equal("output", twelve(message), "011110011010");
    Ok(())
}

fn row_reduction(check: &mut Check) -> Result<()> {
    let extended = LinearCode::from_encoder(&GOLAY23)?.extended()?;
    let mut reduced: Vec<_> = extended.check_matrix().rows().map(|row| row.to_bitvec()).collect();
    check.holds("the last row of H' is all ones", reduced[11].all());
    reduced[11] = reduced[..11].iter().fold(reduced[11].clone(), |sum, row| sum ^ row);
    check.equal(
        "with that row replaced by the sum",
        rows(&BitMatrix::from_rows(reduced)?),
        rows(&h1()?),
    );
    Ok(())
}

fn rows_and_columns(check: &mut Check) -> Result<()> {
    for lines in [Q, q_columns()] {
        let pairs = (0..12).flat_map(|j| (0..j).map(move |i| (lines[i], lines[j], j == 11)));
        let profile = |(a, b, is_last): (u16, u16, bool)| {
            format!("{} {} {is_last}", (a ^ b).count_ones(), (a & b).count_ones())
        };
        check.equal(
            "distance, overlap, with line 11",
            list(pairs.map(profile).collect::<BTreeSet<_>>()),
            "6 4 false, 6 6 true",
        );
    }
    for (i, (column, row)) in q_columns().iter().zip(Q).enumerate().take(11) {
        check.equal("column i plus row i", twelve(column ^ row), twelve(0xffe ^ 0x800 >> i));
    }
    check.misprint("the zero in column i plus row i", "at i", "at 0");
    Ok(())
}

fn perfection(check: &mut Check) -> Result<()> {
    check.equal("V(3)", sphere_volume(2, 23, 3).unwrap_or(0), 2048);
    check.holds("perfect", LinearCode::from_encoder(&GOLAY23)?.is_perfect()?);
    Ok(())
}

fn two_short_words(check: &mut Check) -> Result<()> {
    let [first, second] = [0b110_0111_0110_0011_1101_1101, 0b010_0111_1101_1011_1100_0000];
    let steps = trace(first << 1)?;
    check.equal("s1", twelve(steps.first_syndrome), "111010100011");
    let Some((Step::OneDataError { row, sum }, message)) = steps.found else { bail!("{steps:?}") };
    check.corrected("the row of Q transposed", row, "1", "2");
    check.equal("the sum", twelve(sum), "100001000000");
    check.equal("output", twelve(message), "100011101100");
    check.equal("the fast decoder", GOLAY23.decode_word(first)?.message, message);

    check.holds("appending 0 fails", decode(second << 1).is_err());
    let steps = trace(second << 1 | 1)?;
    check.equal(
        "s1, s2",
        list([steps.first_syndrome, steps.second_syndrome].map(twelve)),
        "110001100100, 011001110011",
    );
    let Some((Step::OneCheckError { row, sum }, message)) = steps.found else { bail!("{steps:?}") };
    check.corrected("the row of Q", row, "10", "1");
    check.equal("the sum", twelve(sum), "001000000100");
    check.equal("output", twelve(message), "011011111111");
    check.equal("the fast decoder", GOLAY23.decode_word(second)?.message, message);
    Ok(())
}

fn all_patterns(check: &mut Check) -> Result<()> {
    let sent = GOLAY24.encode_word(0xb1a)?;
    let (light, four): (Vec<u32>, Vec<u32>) = (0..1u32 << 24)
        .filter(|errors| errors.count_ones() <= 4)
        .partition(|errors| errors.count_ones() < 4);
    check.equal(
        "corrected",
        light.iter().filter(|&errors| decode(sent ^ errors) == Ok(0xb1a)).count(),
        2325,
    );
    check.equal(
        "detected",
        four.iter().filter(|&errors| decode(sent ^ errors).is_err()).count(),
        10626,
    );
    Ok(())
}
