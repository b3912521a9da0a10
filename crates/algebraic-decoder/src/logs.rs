//! Arithmetic on logarithms, which every stage uses.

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
