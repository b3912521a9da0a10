use core::fmt;

#[cfg(feature = "alloc")]
use crate::construction::{FieldError, Shape, common_tables, default_polynomial};
use crate::element::sealed::Sealed;
use crate::{ConstField, Element, Field, FieldRef};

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
    #[cfg(feature = "alloc")]
    heap: Option<gf_simd::Shared<[u16]>>,
}

impl<E: Element> Gf<E> {
    /// A compile-time field as this type, with no heap.
    pub const fn from_const<const Q: usize, const P: u32, const G: u32>(
        _: ConstField<E, Q, P, G>,
    ) -> Self {
        Self {
            fixed: ConstField::<E, Q, P, G>::VIEW,
            #[cfg(feature = "alloc")]
            heap: None,
        }
    }
}

#[cfg(feature = "alloc")]
impl<E: Element> Gf<E> {
    /// GF(q) from its [default polynomial](default_polynomial), with the least primitive element.
    ///
    /// # Errors
    /// A size that is no prime power, above the limit, or too large for `E`.
    pub fn new(q: u32) -> Result<Self, FieldError> {
        Self::with_polynomial(q, default_polynomial(q)?)
    }

    /// GF(q) from any irreducible polynomial, with the least primitive element: x, if it is one.
    ///
    /// # Errors
    /// As [`new`](Self::new), or a polynomial that is reducible or of the wrong degree.
    pub fn with_polynomial(q: u32, polynomial: u32) -> Result<Self, FieldError> {
        let shape = Shape::new(q, polynomial)?;
        let mut generator = if shape.m == 1 { 1 } else { shape.p };
        loop {
            match Self::with_generator(q, polynomial, generator) {
                Err(FieldError::NotPrimitive { .. }) => generator += 1,
                outcome => return outcome,
            }
        }
    }

    /// GF(q) from any irreducible polynomial and any primitive element.
    ///
    /// # Errors
    /// As [`with_polynomial`](Self::with_polynomial), or a generator that is not primitive.
    pub fn with_generator(q: u32, polynomial: u32, generator: u32) -> Result<Self, FieldError> {
        let shape = Shape::new(q, polynomial)?;
        if E::try_from(q - 1).is_err() {
            return Err(FieldError::ElementTooNarrow { q, bits: E::BITS });
        }
        let view = |(powers, logarithms)| FieldRef {
            shape,
            powers,
            logarithms,
            element: Default::default(),
        };
        if let Some(tables) = common_tables(shape, generator) {
            return Ok(Self { fixed: view(tables), heap: None });
        }
        shape.check_irreducible()?;
        let mut tables = alloc::vec![0; 2 * q as usize];
        let (powers, logarithms) = tables.split_at_mut(q as usize);
        shape.fill(generator, powers, logarithms)?;
        Ok(Self { fixed: view((&[], &[])), heap: Some(tables.into()) })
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
        #[cfg(feature = "alloc")]
        if let Some(tables) = &self.heap {
            let (powers, logarithms) = tables.split_at(tables.len() / 2);
            return FieldRef { powers, logarithms, ..self.fixed };
        }
        self.fixed
    }
}
