//! Errors in a binary code whose first root is β. Every value is 1, and as S_2j = S_j², half of
//! the syndromes and half of the solver's steps come for free.

use gf_core::Field;

use crate::choice;
use crate::locator::synthesize;
use crate::roots::{self, Span, splitting};

/// The elements of scratch that [`locate`] needs for a code that corrects `t` errors.
pub const fn scratch_len(t: usize) -> usize {
    2 * t + 1 + splitting::scratch_len(t)
}

/// Fills in S_2, S_4 and so on. The syndromes start with S_1.
#[inline]
pub fn fill_even_syndromes<F: Field>(field: &F, syndromes: &mut [F::Element]) {
    for half in 0..syndromes.len() / 2 {
        syndromes[2 * half + 1] = field.mul(syndromes[half], syndromes[half]);
    }
}

/// Leaves the locator of at most `max_errors` errors at the start of `work`, and returns its degree.
#[inline]
pub fn locator<F: Field>(
    field: &F,
    syndromes: &[F::Element],
    max_errors: usize,
    work: &mut [F::Element],
) -> Option<usize> {
    synthesize::<F, 2>(field, syndromes, [], max_errors.min(syndromes.len() / 2), work, |_, _| ())
}

/// Writes the locations of the errors, all below `len`, and returns their number. Here β = α.
#[inline]
pub fn locate<F: Field>(
    field: &F,
    syndromes: &[F::Element],
    len: usize,
    max_errors: usize,
    scratch: &mut [F::Element],
    locations: &mut [F::Element],
) -> Option<usize> {
    let degree: usize = locator(field, syndromes, max_errors, scratch)?;
    let (locator, scratch) = scratch.split_at_mut(degree + 1);
    find_roots(field, locator, len, scratch, &mut locations[..degree]).map(|()| degree)
}

/// As `roots::find`, by whichever plain way is the fastest.
#[inline]
pub fn find_roots<F: Field>(
    field: &F,
    locator: &[F::Element],
    len: usize,
    scratch: &mut [F::Element],
    locations: &mut [F::Element],
) -> Option<()> {
    let span = Span { step: 1, first: 0, len };
    let degree = locations.len();
    if degree < 2
        || span.has_formula(field, degree)
        || !choice::binary::splitting(field.degree(), degree, len)
    {
        return roots::find(field, locator, span, locations);
    }
    splitting::solve(field, locator, locations, scratch)?;
    span.locate(field, locations)
}
