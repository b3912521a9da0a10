//! The stages of a decoding, laid out as a textbook would.

use binary_codes::{BitMatrix, bitvec::slice::BitSlice};
use cyclic::algebraic::{Steps, Trace};
use gf_core::{Field, Notation};
use gf_poly::Poly;
use golay::textbook::{self, Step};

use crate::display::{headed, section};

fn show(polynomial: &Poly<impl Field>) -> String {
    polynomial.display(Notation::Power).to_string()
}

fn solver<F: Field>(steps: &Steps<F>, element: impl Fn(F::Element) -> String) -> String {
    match steps {
        Steps::Discrepancies(steps) => {
            let rows = (1..).zip(steps).map(|(step, (discrepancy, locator)): (usize, _)| {
                [step.to_string(), element(*discrepancy), show(locator)]
            });
            section("Berlekamp-Massey", &headed(["step", "discrepancy", "locator so far"], rows))
        }
        Steps::Determinants(tried) => {
            let rows =
                tried.iter().map(|&(size, value)| [format!("{size} x {size}"), element(value)]);
            section("Peterson-Gorenstein-Zierler", &headed(["matrix", "determinant"], rows))
        }
        Steps::Remainders { rows, scale } => {
            let rows = (-1..).zip(rows).map(|(index, row): (isize, _)| {
                [index.to_string(), show(&row.r), show(&row.q), show(&row.s), show(&row.t)]
            });
            let scale = format!("lambda = {} makes the locator monic", element(*scale));
            section("Euclid", &(headed(["i", "r", "q", "s", "t"], rows) + &scale))
        }
        _ => String::new(),
    }
}

pub fn algebraic<F: Field>(trace: &Trace<F>, has_erasures: bool) -> String {
    let element =
        |value: F::Element| trace.locator.field().display(value, Notation::Power).to_string();
    let syndromes = (u64::from(trace.first_root)..).zip(&trace.syndromes);
    let syndromes: String =
        syndromes.map(|(index, &value)| format!("S{index} = {}\n", element(value))).collect();
    let mut text = section("Syndromes", &syndromes);
    if has_erasures {
        let locator: String = show(&trace.erasure_locator);
        let modified: String = show(&trace.modified_syndromes);
        text += &section(
            "Erasures",
            &format!("locator sigma2(x) = {locator}\nsigma2(x) S(x) = {modified}"),
        );
    } else if trace.outcome == Ok(0) {
        return text + "All are zero, so the word is a codeword.\n";
    }
    text += &solver(&trace.steps, element);
    if trace.error_locator.is_zero() {
        return text + "\nNo locator within the code's reach fits the syndromes.\n";
    }
    let mut equation = format!("locator sigma(x) = {}\n", show(&trace.locator));
    if has_erasures {
        equation = format!("error locator sigma1(x) = {}\n{equation}", show(&trace.error_locator));
    }
    text += &section(
        "Key equation",
        &format!("{equation}evaluator omega(x) = {}", show(&trace.evaluator)),
    );
    if trace.errata.is_empty() {
        return text + "\nThe locator does not have all its roots in the word.\n";
    }
    let rows = trace.errata.iter().map(|erratum| {
        [erratum.position.to_string(), format!("x^{}", erratum.location), element(erratum.value)]
    });
    text + &section("Errors", &headed(["position", "term", "value"], rows))
}

pub fn golay(trace: &textbook::Trace) -> String {
    let vector = |bits: u16| format!("{bits:012b}, weight {}", bits.count_ones());
    let syndromes =
        format!("s1 = {}\ns2 = {}", vector(trace.first_syndrome), vector(trace.second_syndrome));
    let finding = match trace.found.map(|(step, _)| step) {
        Some(Step::FirstSyndrome) => "s1 weighs at most 3, so the data bits are right".to_owned(),
        Some(Step::SecondSyndrome) => {
            "s2 weighs at most 3, and is the error in the data".to_owned()
        }
        Some(Step::OneDataError { row, sum }) => {
            format!("s1 + column {row} of Q = {}, so data bit {row} is wrong", vector(sum))
        }
        Some(Step::OneCheckError { row, sum }) => {
            format!("s2 + row {row} of Q = {}, is the error in the data", vector(sum))
        }
        _ => "no sum is light enough: there are at least four errors".to_owned(),
    };
    section("Syndromes", &syndromes) + &section("Search", &finding)
}

fn spelled(bits: impl Iterator<Item = bool>) -> String {
    bits.map(|bit| if bit { '1' } else { '0' }).collect()
}

/// `word` has had `offset` taken off. `errors` is `None` if it cannot be corrected.
pub fn linear(
    check: &BitMatrix,
    offset: &[u8],
    word: &BitSlice,
    errors: Option<&Vec<usize>>,
) -> String {
    let mut text = String::new();
    if offset.contains(&1) {
        let mask: String = spelled(offset.iter().map(|&bit| bit == 1));
        text += &section("Mask", &format!("{mask}\n{} without it", spelled(word.iter().by_vals())));
    }
    let rows: String = check.rows().map(|row| spelled(row.iter().by_vals()) + "\n").collect();
    text += &section("Check matrix H", &rows);
    let fails = |row: &BitSlice| word.iter_ones().filter(|&at| row[at]).count() % 2 == 1;
    let syndrome: String = spelled(check.rows().map(fails));
    text += &section("Syndrome", &format!("s = H r = {syndrome}"));
    let column = |&at: &usize| [at.to_string(), spelled(check.rows().map(|row| row[at]))];
    text + &match errors {
        _ if !syndrome.contains('1') => "It is zero, so the word is a codeword.\n".to_owned(),
        Some(errors) => section(
            "Errors: these columns of H add up to s",
            &headed(["position", "column"], errors.iter().map(column)),
        ),
        None => "\nNo columns of H within the code's reach add up to s.\n".to_owned(),
    }
}
