//! The stages of the algebraic decoder in plain code, on the caller's slices.
//!
//! A word r(x) with errors e_i at the locations l_i has the syndromes S_j = r(β^(first + j)), which
//! are the sums of e_i X_i^(first + j) over the locators X_i = β^(l_i). See sections 2.5 to 2.7 of
//! Blaum's notes.
//!
//! | Stage | Gives |
//! | --- | --- |
//! | `progression` | the syndromes |
//! | `massey` | the locator polynomial Λ, the product of 1 - X_i x |
//! | `roots` | the X_i: by trying each location, or by `affine` and `splitting` |
//! | `forney` | the e_i |
//!
//! `binary` joins them for codes of bits, which need no values.

mod affine;
pub mod binary;
pub mod forney;
pub mod massey;
pub mod progression;
pub mod roots;
mod splitting;

use gf_core::{Element, Field};

/// Positions and locations are below q, so they are kept in the scratch as elements.
#[inline(always)]
pub fn index<E: Element>(position: E) -> usize {
    position.into() as usize
}

/// The sum of two logarithms below the order, below the order.
#[inline(always)]
pub fn add_logs(a: u32, b: u32, order: u32) -> u32 {
    (a + b).min((a + b).wrapping_sub(order))
}

/// α^log times an element, for a logarithm of at most the order.
#[inline(always)]
pub fn scaled<F: Field>(field: &F, log: u32, element: F::Element) -> F::Element {
    field.log(element).map_or(F::Element::ZERO, |other| power(field, log + other))
}

/// α^log, for a logarithm below twice the order.
#[inline(always)]
pub fn power<F: Field>(field: &F, log: u32) -> F::Element {
    let reduced: u32 = add_logs(log, 0, field.q() - 1);
    F::Element::truncate(field.borrowed().tables().powers[reduced as usize].into())
}
