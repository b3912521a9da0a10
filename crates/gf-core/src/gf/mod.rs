#[cfg_attr(not(feature = "alloc"), path = "no_heap.rs")]
mod heap;

use core::{fmt, marker::PhantomData};

use crate::element::sealed::Sealed;
use crate::{ConstField, Element, Field, FieldRef};
use heap::Heap;

/// A field chosen at run time, with elements of type `E`. Clones have their tables in common.
///
/// ```
/// use gf_core::{Field, FieldError, Gf};
///
/// let field = Gf::<u16>::new(929)?;
/// assert_eq!(field.generator(), 3);
/// assert_eq!(field.mul(928, 928), 1);
///
/// let error = Gf::<u8>::with_generator(256, 0x11b, 2).unwrap_err();
/// assert_eq!(error.to_string(), "generator 2 has order 51, but a primitive element has order 255");
/// # Ok::<(), FieldError>(())
/// ```
#[derive(Clone)]
pub struct Gf<E> {
    /// Its tables are empty when they are on the heap.
    fixed: FieldRef<'static, E>,
    heap: Heap,
}

impl<E: Element> Gf<E> {
    /// A compile-time field as this type, with no heap.
    pub const fn from_const<const Q: usize, const P: u32, const G: u32>(
        _: ConstField<E, Q, P, G>,
    ) -> Self {
        Self { fixed: ConstField::<E, Q, P, G>::VIEW, heap: Heap::NONE }
    }

    /// The field for constant evaluation.
    ///
    /// # Panics
    /// If its tables were built at run time.
    #[doc(hidden)]
    pub const fn constant(&self) -> FieldRef<'static, E> {
        assert!(!self.fixed.powers.is_empty(), "the field must come from `Gf::from_const`");
        self.fixed
    }

    /// The field of [`constant`](Self::constant) again.
    #[doc(hidden)]
    pub const fn from_constant(fixed: FieldRef<'static, E>) -> Self {
        Self { fixed, heap: Heap::NONE }
    }

    /// The same field with another type of element, which must hold them all.
    #[doc(hidden)]
    pub fn retyped<T: Element>(self) -> Gf<T> {
        let FieldRef { shape, powers, logarithms, .. } = self.fixed;
        Gf { fixed: FieldRef { shape, powers, logarithms, element: PhantomData }, heap: self.heap }
    }
}

impl<E: Element, const Q: usize, const P: u32, const G: u32> From<ConstField<E, Q, P, G>>
    for Gf<E>
{
    fn from(field: ConstField<E, Q, P, G>) -> Self {
        Self::from_const(field)
    }
}

impl<E: Element> fmt::Debug for Gf<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.borrowed().fmt(f)
    }
}

impl<E: Element> PartialEq for Gf<E> {
    fn eq(&self, other: &Self) -> bool {
        self.borrowed() == other.borrowed()
    }
}

impl<E: Element> Eq for Gf<E> {}

impl<E> Sealed for Gf<E> {}

impl<E: Element> Field for Gf<E> {
    type Element = E;

    #[inline(always)]
    fn borrowed(&self) -> FieldRef<'_, E> {
        if let Some(tables) = self.heap.tables() {
            let (powers, logarithms) = tables.split_at(tables.len() / 2);
            return FieldRef { powers, logarithms, ..self.fixed };
        }
        self.fixed
    }

    #[cfg(feature = "alloc")]
    fn to_gf(&self) -> Self {
        self.clone()
    }
}
