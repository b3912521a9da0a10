//! A polynomial at points in geometric progression: the syndromes, and Chien's search.

use gf_core::Field;

use super::add_logs;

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
    let mut term_first: u32 = 0;
    let mut term_step: u32 = 0;
    for coefficient in coefficients {
        if let Some(log) = field.log(coefficient) {
            let mut log: u32 = add_logs(log, term_first, order);
            for sum in sums.iter_mut() {
                *sum = field.add(*sum, gf_core::Element::truncate(powers[log as usize].into()));
                log = add_logs(log, term_step, order);
            }
        }
        term_first = add_logs(term_first, first, order);
        term_step = add_logs(term_step, step, order);
    }
}
