//! The Berlekamp-Massey algorithm, for the key equation of section 2.5 of Blaum's notes.
//!
//! The syndromes follow the recurrence whose taps are the locator Λ. Each step measures how far
//! the present Λ misses the next syndrome, and cancels that discrepancy with a shifted multiple of
//! the Λ that last missed. Starting from the erasures' locator keeps that as a factor.

#[cfg(feature = "binary")]
pub(crate) mod few_errors;
#[cfg(feature = "alloc")]
pub mod joint;
#[cfg(feature = "binary")]
pub(crate) mod unrolled;

use gf_core::{Element, Field};
use gf_poly::slices::{mul_linear, product_coefficient};

use crate::logs::{add_logs, scaled};

/// The locator of the shortest pattern of errors, beside the erasures, that explains the syndromes.
///
/// The result is the product of 1 - X x over the errata locators X, constant first, with one
/// coefficient more than there are errata; a locator of zero shows as a top coefficient of zero.
/// `None` if more than `max_errors` errors are needed, or if `scratch` has fewer than
/// 2 (syndromes + 1) elements. Whether the locator has its roots is for the caller to check.
pub fn berlekamp_massey<'a, F: Field>(
    field: &F,
    syndromes: &[F::Element],
    erasure_locators: impl IntoIterator<Item = F::Element>,
    max_errors: usize,
    scratch: &'a mut [F::Element],
) -> Option<&'a [F::Element]> {
    let degree: usize =
        synthesize::<F, 1>(field, syndromes, erasure_locators, max_errors, scratch, |_, _| ())?;
    Some(&scratch[..=degree])
}

/// Leaves the locator at the start of `scratch`, and returns its degree.
///
/// With a `STRIDE` of 2, skips the steps whose discrepancy is zero for a narrow-sense binary code.
/// `observe` sees each discrepancy and the locator after it.
#[inline]
pub fn synthesize<F: Field, const STRIDE: usize>(
    field: &F,
    syndromes: &[F::Element],
    erasure_locators: impl IntoIterator<Item = F::Element>,
    max_errors: usize,
    scratch: &mut [F::Element],
    mut observe: impl FnMut(F::Element, &[F::Element]),
) -> Option<usize> {
    let order: u32 = field.q() - 1;
    let (locator, previous) =
        scratch.get_mut(..2 * syndromes.len() + 2)?.split_at_mut(syndromes.len() + 1);
    locator.fill(F::Element::ZERO);
    locator[0] = F::Element::ONE;
    let mut erased: usize = 0;
    for erasure in erasure_locators {
        erased += 1;
        mul_linear(field, locator.get_mut(..=erased)?, F::Element::ONE, field.neg(erasure));
    }
    previous.copy_from_slice(locator);

    let mut degree: usize = erased;
    let mut previous_degree: usize = erased;
    // How far back `previous` missed, and the logarithm of one over its discrepancy.
    let mut shift: usize = 1;
    let mut previous_inverse: u32 = 0;
    for step in (erased..syndromes.len()).step_by(STRIDE) {
        let discrepancy: F::Element =
            product_coefficient(field, &locator[..=degree], syndromes, step);
        if let Some(log) = field.log(discrepancy) {
            let factor: u32 = add_logs(log, previous_inverse, order);
            if 2 * degree <= step + erased {
                let longer: usize = step + 1 + erased - degree;
                if longer - erased > max_errors {
                    return None;
                }
                // From the top down, the old locator can replace `previous` as that is used up.
                let (locator, previous) = (&mut locator[..=longer], &mut previous[..=longer]);
                for at in (1..longer + 1).rev() {
                    let term: F::Element = match at.checked_sub(shift) {
                        Some(lower) => scaled(field, factor, previous[lower]),
                        None => F::Element::ZERO,
                    };
                    previous[at] = locator[at];
                    locator[at] = field.sub(locator[at], term);
                }
                previous_degree = degree;
                previous_inverse = order - log;
                degree = longer;
                shift = 0;
            } else {
                for (coefficient, &term) in
                    locator[shift..].iter_mut().zip(&previous[..=previous_degree])
                {
                    *coefficient = field.sub(*coefficient, scaled(field, factor, term));
                }
            }
        }
        shift += STRIDE;
        observe(discrepancy, &locator[..=degree]);
    }
    Some(degree)
}

/// Whether the syndromes follow the recurrence of the locator. With all its roots in the word,
/// that is the same as the errata having these syndromes.
pub fn generates<F: Field>(field: &F, locator: &[F::Element], syndromes: &[F::Element]) -> bool {
    let mut later = locator.len() - 1..syndromes.len();
    later.all(|power| product_coefficient(field, locator, syndromes, power) == F::Element::ZERO)
}
