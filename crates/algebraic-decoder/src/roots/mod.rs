//! The locations of the errors, from their locator polynomial.
//!
//! Read backwards, Λ is the product of x - X over the locators X = β^l. A word is correctable only
//! if these are distinct and all lie in it.

mod affine;
pub(crate) mod splitting;

use gf_core::{Element, Field};

use crate::choice::wide;
use crate::logs::index;
use crate::syndromes::add_values;

/// The locations that are tried at once.
const BLOCK: usize = 32;

/// The locations of a word: `len` of them from `first` on, with the locators α^(step l).
#[derive(Clone, Copy)]
pub struct Span {
    /// The logarithm of β.
    pub step: u32,
    /// The lowest location.
    pub first: u32,
    /// The symbols in the word.
    pub len: usize,
}

impl Span {
    /// Whether a formula is faster than a search, for a locator of this degree.
    #[inline]
    pub fn has_formula(self, field: &impl Field, degree: usize) -> bool {
        let is_affine = field.characteristic() == 2 && degree <= affine::MAX_DEGREE;
        self.step == 1 && self.first == 0 && (degree == 1 || is_affine && wide::formulas(self.len))
    }

    /// Replaces locators by their locations, where β = α and the span starts at 0.
    #[inline]
    pub fn locate<F: Field>(self, field: &F, locators: &mut [F::Element]) -> Option<()> {
        for locator in locators {
            *locator = F::Element::truncate(field.log(*locator)?);
            if index(*locator) >= self.len {
                return None;
            }
        }
        Some(())
    }
}

/// Fills `offsets`, whose length is the locator's degree, with the locations less the span's first.
/// `None` if the span has too few.
#[inline]
pub fn find<F: Field>(
    field: &F,
    locator: &[F::Element],
    span: Span,
    offsets: &mut [F::Element],
) -> Option<()> {
    if !span.has_formula(field, offsets.len()) {
        return chien_search(field, locator, span, offsets);
    }
    match *locator {
        [constant, linear] => offsets[0] = field.neg(field.div(linear, constant)?),
        _ => affine::solve(field, locator, offsets)?,
    }
    span.locate(field, offsets)
}

/// Tries each location in turn.
fn chien_search<F: Field>(
    field: &F,
    locator: &[F::Element],
    span: Span,
    offsets: &mut [F::Element],
) -> Option<()> {
    let mut found: usize = 0;
    for start in (0..span.len).step_by(BLOCK) {
        if found == offsets.len() {
            break;
        }
        let values: &mut [F::Element] =
            &mut [F::Element::ZERO; BLOCK][..BLOCK.min(span.len - start)];
        let order: u32 = field.q() - 1;
        let first: u32 = (span.first + start as u32) % order * span.step % order;
        add_values(field, locator.iter().rev().copied(), [first, span.step], values);
        for (offset, &value) in (start..).zip(values.iter()) {
            if value == F::Element::ZERO {
                *offsets.get_mut(found)? = F::Element::truncate(offset as u32);
                found += 1;
            }
        }
    }
    (found == offsets.len()).then_some(())
}
