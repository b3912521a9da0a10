//! A polynomial at points in geometric progression: the syndromes, and Chien's search.

#[cfg(feature = "tables")]
pub(crate) mod chirp;
#[cfg(feature = "binary")]
pub(crate) mod odd;

use gf_core::{Element, Field};

use crate::logs::add_logs;

/// Adds to `sums[j]` the value at α^(first + j step). The coefficients start with the constant,
/// and both exponents are below q - 1.
///
/// Each term runs through a progression of its own, which in logarithms is one addition a point.
#[inline]
pub fn add_values<F: Field>(
    field: &F,
    coefficients: impl Iterator<Item = F::Element>,
    [first, step]: [u32; 2],
    sums: &mut [F::Element],
) {
    let order: u32 = field.q() - 1;
    let powers: &[u16] = &field.borrowed().tables().powers[..order as usize];
    let power = |log: u32| F::Element::truncate(powers[log as usize].into());
    let mut term_first: u32 = 0;
    let mut term_step: u32 = 0;
    // The logarithm of each term that is not zero, and its step.
    let mut terms = coefficients.filter_map(|coefficient| {
        let term = field.log(coefficient).map(|log| (add_logs(log, term_first, order), term_step));
        term_first = add_logs(term_first, first, order);
        term_step = add_logs(term_step, step, order);
        term
    });
    // Each logarithm waits for the one before, so two terms take little longer than one.
    while let Some((mut log, step)) = terms.next() {
        let Some((mut other_log, other_step)) = terms.next() else {
            for sum in sums.iter_mut() {
                *sum = field.add(*sum, power(log));
                log = add_logs(log, step, order);
            }
            return;
        };
        for sum in sums.iter_mut() {
            *sum = field.add(*sum, field.add(power(log), power(other_log)));
            log = add_logs(log, step, order);
            other_log = add_logs(other_log, other_step, order);
        }
    }
}
