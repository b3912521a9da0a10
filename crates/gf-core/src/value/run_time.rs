//! Operators over a field that is chosen at run time.

use core::{fmt, ops};

use num_traits::{Inv, Pow};

use crate::{Element, Field, FieldRef, Gf};

/// An element of a run-time field, with operators. From [`Gf::value`].
///
/// As with [`Value`](crate::Value), a / 0 is 0, and `inv` tells that case apart.
///
/// # Panics
/// An operator whose two sides lie in different fields: see [`field`](Self::field).
///
/// ```
/// let field = gf_core::Gf::<u16>::new(929)?;
/// let (a, b) = (field.value(900).unwrap(), field.value(30).unwrap());
/// assert_eq!((a + b).get(), 1);
/// assert_eq!(a * b / b, a);
/// assert_eq!(field.value(27).unwrap().log(), Some(3)); // α is 3
/// # Ok::<(), gf_core::FieldError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GfValue<'a, E: Element> {
    field: FieldRef<'a, E>,
    element: E,
}

impl<E: Element> Gf<E> {
    /// Wraps an integer, for use with operators; `None` if it is no element.
    pub fn value(&self, element: E) -> Option<GfValue<'_, E>> {
        self.contains(element).then(|| GfValue { field: self.borrowed(), element })
    }
}

impl<'a, E: Element> GfValue<'a, E> {
    /// The plain integer.
    pub fn get(self) -> E {
        self.element
    }

    /// The logarithm to base α; `None` for zero.
    pub fn log(self) -> Option<u32> {
        self.field.log(self.element)
    }

    /// The field.
    pub fn field(self) -> FieldRef<'a, E> {
        self.field
    }

    fn with(self, element: E) -> Self {
        Self { element, ..self }
    }

    #[track_caller]
    fn operands(self, other: Self) -> (FieldRef<'a, E>, E, E) {
        if let Err(mismatch) = self.field.check_includes(other.field) {
            panic!("{mismatch}");
        }
        (self.field, self.element, other.element)
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $assign_name:ident, $assign:ident, |$field:ident, $a:ident, $b:ident| $body:expr) => {
        impl<E: Element> ops::$name for GfValue<'_, E> {
            type Output = Self;

            #[track_caller]
            fn $method(self, other: Self) -> Self {
                let ($field, $a, $b) = self.operands(other);
                self.with($body)
            }
        }

        impl<E: Element> ops::$assign_name for GfValue<'_, E> {
            #[track_caller]
            fn $assign(&mut self, other: Self) {
                *self = ops::$name::$method(*self, other);
            }
        }
    };
}

arithmetic!(operator, E::ZERO);

impl<E: Element> ops::Neg for GfValue<'_, E> {
    type Output = Self;

    fn neg(self) -> Self {
        self.with(self.field.neg(self.element))
    }
}

impl<E: Element> Inv for GfValue<'_, E> {
    type Output = Option<Self>;

    fn inv(self) -> Option<Self> {
        self.field.inv(self.element).map(|inverse| self.with(inverse))
    }
}

impl<E: Element> Pow<u32> for GfValue<'_, E> {
    type Output = Self;

    fn pow(self, exponent: u32) -> Self {
        self.with(self.field.pow(self.element, exponent))
    }
}

formats!([E: Element] GfValue<'_, E>, element);
