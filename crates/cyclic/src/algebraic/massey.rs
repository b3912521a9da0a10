use gf_core::{Element, Field};
use gf_poly::slices::{mul_linear, product_coefficient};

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
    synthesize::<F, 1>(field, syndromes, erasure_locators, max_errors, scratch, |_, _| ())
}

/// With a `STRIDE` of 2, skips the steps whose discrepancy is zero for a narrow-sense binary code.
/// `observe` sees each discrepancy and the locator after it.
#[inline]
pub(super) fn synthesize<'a, F: Field, const STRIDE: usize>(
    field: &F,
    syndromes: &[F::Element],
    erasure_locators: impl IntoIterator<Item = F::Element>,
    max_errors: usize,
    scratch: &'a mut [F::Element],
    mut observe: impl FnMut(F::Element, &[F::Element]),
) -> Option<&'a [F::Element]> {
    let (zero, one) = (F::Element::ZERO, F::Element::ONE);
    let (locator, previous) =
        scratch.get_mut(..2 * syndromes.len() + 2)?.split_at_mut(syndromes.len() + 1);
    locator.fill(zero);
    locator[0] = one;
    let mut erased = 0;
    for erasure in erasure_locators {
        erased += 1;
        mul_linear(field, locator.get_mut(..=erased)?, one, field.neg(erasure));
    }
    previous.copy_from_slice(locator);

    let (mut degree, mut previous_degree, mut shift, mut previous_inverse) =
        (erased, erased, 1, one);
    for step in (erased..syndromes.len()).step_by(STRIDE) {
        let discrepancy = product_coefficient(field, &locator[..=degree], syndromes, step);
        if let Some(inverse) = field.inv(discrepancy) {
            let factor = field.mul(discrepancy, previous_inverse);
            if 2 * degree <= step + erased {
                let longer = step + 1 + erased - degree;
                if longer - erased > max_errors {
                    return None;
                }
                // From the top down, the old locator can replace `previous` as that is used up.
                for at in (0..=longer).rev() {
                    let term =
                        at.checked_sub(shift).map_or(zero, |at| field.mul(factor, previous[at]));
                    previous[at] = locator[at];
                    locator[at] = field.sub(locator[at], term);
                }
                (previous_degree, degree, shift, previous_inverse) = (degree, longer, 0, inverse);
            } else {
                for (coefficient, &term) in
                    locator[shift..].iter_mut().zip(&previous[..=previous_degree])
                {
                    *coefficient = field.sub(*coefficient, field.mul(factor, term));
                }
            }
        }
        shift += STRIDE;
        observe(discrepancy, &locator[..=degree]);
    }
    Some(&locator[..=degree])
}
