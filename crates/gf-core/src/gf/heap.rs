//! Fields whose tables are built at run time.

use gf_simd::memory::Shared;

use super::Gf;
use crate::construction::{FieldError, Shape, common_tables, default_polynomial};
use crate::{Element, FieldRef};

/// The powers and then the logarithms, unless they are constants.
#[derive(Clone)]
pub struct Heap(Option<Shared<[u16]>>);

impl Heap {
    pub const NONE: Self = Self(None);

    #[inline(always)]
    pub fn tables(&self) -> Option<&[u16]> {
        self.0.as_deref()
    }
}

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
            return Ok(Self { fixed: view(tables), heap: Heap::NONE });
        }
        shape.check_irreducible()?;
        let mut tables = alloc::vec![0; 2 * q as usize];
        let (powers, logarithms) = tables.split_at_mut(q as usize);
        shape.fill(generator, powers, logarithms)?;
        Ok(Self { fixed: view((&[], &[])), heap: Heap(Some(tables.into())) })
    }

    /// This binary field, with each element written as its coordinates in a basis that starts with 1.
    #[doc(hidden)]
    pub fn in_basis(&self, basis: &[u16]) -> Self {
        let field: FieldRef<'_, E> = crate::Field::borrowed(self);
        let mut tables: alloc::vec::Vec<u16> = alloc::vec![1; 2 * field.powers.len()];
        let (powers, logarithms) = tables.split_at_mut(field.powers.len());
        let mut element: u16 = 0;
        // In Gray's order, one coordinate changes at a time.
        for count in 1..powers.len() {
            element ^= basis[count.trailing_zeros() as usize];
            let coordinates: usize = count ^ count >> 1;
            let log: u16 = field.logarithms[usize::from(element)];
            logarithms[coordinates] = log;
            powers[usize::from(log)] = coordinates as u16;
        }
        logarithms[0] = 0;
        let fixed = FieldRef { powers: &[], logarithms: &[], ..self.fixed };
        Self { fixed, heap: Heap(Some(tables.into())) }
    }

    pub(crate) fn copy_of(field: FieldRef<'_, E>) -> Self {
        let fixed =
            FieldRef { shape: field.shape, powers: &[], logarithms: &[], element: field.element };
        Self { fixed, heap: Heap(Some([field.powers, field.logarithms].concat().into())) }
    }
}
