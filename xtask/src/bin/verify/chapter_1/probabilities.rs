//! Section 1.5. Counts are of error patterns, by weight from 0 to n.

use anyhow::Result;
use binary_codes::channel::{capacity, first_term, probability, word_error_bound};

use super::{CRATE, five_bit_table, six_bit_table};
use crate::check::list;
use crate::{Check, Item};

pub const ITEMS: &[Item] = &[
    ("Eq. (1.16)", CRATE, bound),
    ("Eq. (1.19)", CRATE, bit_errors),
    ("Section 1.5, capacity", CRATE, channel_capacity),
    ("Problem 1.5.2", CRATE, word_errors),
    ("Problem 1.5.4", CRATE, five_bits_with_detection),
    ("Problem 1.5.5", CRATE, six_bits_with_detection),
];

const P: f64 = 0.01;
const COMPLETE: usize = usize::MAX;

fn rounded(probability: f64) -> String {
    format!("{probability:.5}")
}

fn bound(check: &mut Check) -> Result<()> {
    check.equal("bound", rounded(word_error_bound(5, 1, P)), "0.00098");
    check.equal("first term", rounded(first_term(5, 1, P)), "0.00097");
    check.holds("the first term is below the sum", first_term(3, 1, P) < word_error_bound(3, 1, P));
    check.misprint("the first term", "an approximation", "a bound");
    Ok(())
}

fn bit_errors(check: &mut Check) -> Result<()> {
    let table = five_bit_table()?;
    for counts in table.error_counts(COMPLETE)?.bit_errors {
        check.equal("counts", list(counts), "0, 0, 5, 7, 3, 1");
    }
    check.equal("p_err", rounded(table.bit_error_probability(COMPLETE, P)?), "0.00049");
    check.corrected(
        "its first term",
        rounded(probability(&[0, 0, 5, 0, 0, 0], P)),
        "0.00049",
        "0.00048",
    );
    Ok(())
}

fn channel_capacity(check: &mut Check) -> Result<()> {
    check.equal("C(0.01)", format!("{:.4}", capacity(P)), "0.9192");
    check.holds("it lies between the rates", (0.9..0.92).contains(&capacity(P)));
    Ok(())
}

fn word_errors(check: &mut Check) -> Result<()> {
    let table = five_bit_table()?;
    check.equal("counts", list(table.error_counts(COMPLETE)?.word_errors), "0, 0, 8, 10, 5, 1");
    check.equal("P_err", rounded(table.probabilities(COMPLETE, P)?.word_error), "0.00079");
    Ok(())
}

fn five_bits_with_detection(check: &mut Check) -> Result<()> {
    let table = five_bit_table()?;
    let (counts, chances) = (table.error_counts(1)?, table.probabilities(1, P)?);
    check.equal("word errors", list(counts.word_errors), "0, 0, 6, 6, 5, 1");
    for counts in counts.bit_errors {
        check.equal("bit errors", list(counts), "0, 0, 3, 5, 3, 1");
    }
    check.equal("detections", list(counts.detections), "0, 0, 4, 4, 0, 0");
    check.equal("P_err", rounded(chances.word_error), "0.00059");
    check.equal("p_err", rounded(table.bit_error_probability(1, P)?), "0.00030");
    check.equal("P_det", rounded(chances.detection), "0.00039");
    Ok(())
}

fn six_bits_with_detection(check: &mut Check) -> Result<()> {
    let table = six_bit_table()?;
    let (counts, chances) = (table.error_counts(1)?, table.probabilities(1, P)?);
    check.equal("word errors", list(counts.word_errors), "0, 0, 12, 16, 15, 6, 0");
    for counts in &counts.bit_errors {
        check.equal("bit errors", list(counts), "0, 0, 6, 10, 8, 4, 0");
    }
    check.corrected("the p^6 term of p1", counts.bit_errors[1][6], "0", "1");
    check.equal("detections", list(counts.detections), "0, 0, 3, 4, 0, 0, 1");
    check.equal("P_err", rounded(chances.word_error), "0.00117");
    check.corrected("p_err", rounded(table.bit_error_probability(1, P)?), "0.00059", "0.00052");
    check.corrected("P_det", rounded(chances.detection), "0.00029", "0.00027");
    Ok(())
}
