//! What the sibling crates need of fields. Not part of the stable interface.

use crate::element::sealed::Sealed;
use crate::{Element, Field, FieldRef};

/// A field that is known to be binary, so that adding needs no test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binary<'a, E: Element>(pub FieldRef<'a, E>);

impl<E: Element> Sealed for Binary<'_, E> {}

impl<E: Element> Field for Binary<'_, E> {
    type Element = E;

    #[inline(always)]
    fn borrowed(&self) -> FieldRef<'_, E> {
        self.0
    }

    #[inline(always)]
    fn characteristic(&self) -> u32 {
        2
    }
}

/// A reference to a field. Unlike [`FieldRef`], it keeps what the compiler knows of a constant one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lent<'a, F>(pub &'a F);

impl<F> Sealed for Lent<'_, F> {}

impl<F: Field> Field for Lent<'_, F> {
    type Element = F::Element;

    #[inline(always)]
    fn borrowed(&self) -> FieldRef<'_, F::Element> {
        self.0.borrowed()
    }
}

/// Evaluates an expression with the fastest view of a field, for tight loops.
#[doc(hidden)]
#[macro_export]
macro_rules! with_view {
    ($field:expr, |$view:ident| $body:expr) => {{
        let $view = $crate::Field::borrowed($field);
        if $crate::Field::characteristic(&$view) == 2 {
            let $view = $crate::internal::Binary($view);
            $body
        } else {
            $body
        }
    }};
}

/// Work that differs with the type of the elements, for [`Element::by_width`].
pub trait ByWidth {
    /// Its result.
    type Output<E: Element>;

    /// For `u8`.
    fn bytes(self) -> Self::Output<u8>;
    /// For `u16`.
    fn pairs(self) -> Self::Output<u16>;
    /// For `u32`.
    fn quads(self) -> Self::Output<u32>;
}

/// The greatest common divisor.
pub const fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}
