//! One locator for several words whose errors lie in the same places.
//!
//! Their syndromes all follow the same recurrence, so together they fix a longer one than any does
//! alone. This is Berlekamp-Massey for several sequences (Schmidt and Sidorenko, 2006): each
//! sequence remembers the locator that last failed on it and had to be lengthened.

use alloc::{vec, vec::Vec};

use gf_core::{Element, Field};
use gf_poly::slices::product_coefficient;

#[derive(Clone)]
struct Failure<E> {
    /// Divided by its discrepancy; empty before the first failure.
    locator: Vec<E>,
    degree: usize,
    /// The syndromes up to the one that it missed.
    terms: usize,
}

/// The shortest Λ that generates all the sequences, which are equally long. It has the form of that
/// of `berlekamp_massey`, and whether it has its roots is for the caller to check.
pub fn common_locator<F: Field>(field: &F, sequences: &[Vec<F::Element>]) -> Vec<F::Element> {
    let mut locator: Vec<F::Element> = vec![F::Element::ONE];
    let none = Failure { locator: Vec::new(), degree: 0, terms: 0 };
    let mut failures: Vec<Failure<F::Element>> = vec![none; sequences.len()];
    for terms in 1..=sequences.first().map_or(0, Vec::len) {
        for (sequence, failure) in sequences.iter().zip(&mut failures) {
            let degree: usize = locator.len() - 1;
            if terms <= degree {
                break;
            }
            let discrepancy: F::Element = product_coefficient(field, &locator, sequence, terms - 1);
            let Some(inverse) = field.inv(discrepancy) else { continue };
            let shift: usize = terms - failure.terms;
            let mut mended: Vec<F::Element> = locator.clone();
            mended.resize(degree.max(failure.degree + shift) + 1, F::Element::ZERO);
            field.add_scaled(&mut mended[shift..], field.neg(discrepancy), &failure.locator);
            let mut old: Vec<F::Element> = core::mem::replace(&mut locator, mended);
            if locator.len() > old.len() {
                field.scale(&mut old, inverse);
                *failure = Failure { locator: old, degree, terms };
            }
        }
    }
    locator
}

/// Forney's syndromes: one fewer for each erased point, and blind to the values there.
pub fn without_erasures<F: Field>(
    field: &F,
    mut syndromes: Vec<F::Element>,
    points: impl Iterator<Item = F::Element>,
) -> Vec<F::Element> {
    for point in points {
        let cancelled = |pair: &[F::Element]| field.sub(pair[1], field.mul(pair[0], point));
        syndromes = syndromes.windows(2).map(cancelled).collect();
    }
    syndromes
}
