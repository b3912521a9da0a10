use core::{fmt, marker::PhantomData};

use gf_simd::field::Logarithms;

use crate::construction::Shape;
use crate::element::sealed::Sealed;
use crate::internal::gcd;
use crate::{Element, FieldError, Notation, ParseError, Shown, notation, slices};

/// A borrowed field that is `Copy`, for tight loops. From [`Field::borrowed`].
#[derive(Clone, Copy)]
pub struct FieldRef<'a, E> {
    pub(crate) shape: Shape,
    /// q entries each; the last power is 1 again.
    pub(crate) powers: &'a [u16],
    pub(crate) logarithms: &'a [u16],
    pub(crate) element: PhantomData<E>,
}

/// Two operands that lie in different fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "GF({}) from polynomial {:#x} cannot be mixed with GF({}) from polynomial {:#x}",
    left.0, left.1, right.0, right.1
)]
#[non_exhaustive]
pub struct FieldMismatch {
    /// The size and polynomial of the left operand's field.
    pub left: (u32, u32),
    /// Those of the right one's.
    pub right: (u32, u32),
}

impl<'a, E: Element> FieldRef<'a, E> {
    /// Checks that the elements of `other` are the same integers here: it is this field with any
    /// generator, or its prime field.
    #[doc(hidden)]
    #[allow(clippy::missing_errors_doc)]
    pub fn check_includes(self, other: FieldRef<'_, E>) -> Result<(), FieldMismatch> {
        if self.shape == other.shape || other.shape.q == self.shape.p {
            return Ok(());
        }
        let [left, right] = [self.shape, other.shape].map(|shape| (shape.q, shape.polynomial));
        Err(FieldMismatch { left, right })
    }

    /// a - b on plain integers, for constant evaluation.
    #[doc(hidden)]
    #[inline]
    pub const fn difference(self, a: u16, b: u16) -> u16 {
        self.shape.add_multiple(a as u32, self.shape.p - 1, b as u32) as u16
    }

    /// The tables, for kernels and for constant evaluation.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn tables(self) -> Logarithms<'a> {
        Logarithms { powers: self.powers, logarithms: self.logarithms }
    }

    #[inline(always)]
    fn log_of(&self, a: E) -> u32 {
        self.logarithms.get(a.into() as usize).map_or(0, |&log| log.into())
    }

    /// α^log, for a logarithm below twice the group order.
    #[inline(always)]
    fn power(&self, log: u32) -> E {
        let log = log.min(log.wrapping_sub(self.shape.q - 1));
        E::truncate(self.powers.get(log as usize).map_or(0, |&power| power.into()))
    }

    /// a + scale * b in odd characteristic, where scale is 1 or p - 1.
    #[inline]
    fn add_odd(&self, a: E, scale: u32, b: E) -> E {
        let q: u32 = self.shape.q;
        let a: u32 = a.into().min(q - 1);
        let b: u32 = b.into().min(q - 1);
        if self.shape.m > 1 {
            return E::truncate(self.shape.add_multiple(a, scale, b));
        }
        let sum = a + if scale == 1 { b } else { q - b };
        E::truncate(sum.min(sum.wrapping_sub(q)))
    }
}

impl<E: Element> fmt::Debug for FieldRef<'_, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "GF({}; polynomial {:#x}, generator {})",
            self.q(),
            self.polynomial(),
            self.generator()
        )
    }
}

impl<E: Element> PartialEq for FieldRef<'_, E> {
    fn eq(&self, other: &Self) -> bool {
        self.shape == other.shape && self.generator() == other.generator()
    }
}

impl<E: Element> Eq for FieldRef<'_, E> {}

impl<E> Sealed for FieldRef<'_, E> {}

impl<E: Element> Field for FieldRef<'_, E> {
    type Element = E;

    #[inline(always)]
    fn borrowed(&self) -> FieldRef<'_, E> {
        *self
    }
}

/// A finite field. Elements are integers below [`q`](Self::q), and α is the generator.
///
/// Other integers give an unspecified result, but never a panic. The trait is sealed.
///
/// ```
/// use gf_core::{Field, Gf8};
///
/// let field = Gf8::new();
/// assert_eq!(field.mul(field.exp(6), field.exp(5)), field.exp(4));
/// assert_eq!(field.div(1, 0), None);
/// ```
pub trait Field: Clone + fmt::Debug + Eq + Sealed {
    /// The integer type of an element.
    type Element: Element;

    /// The same field as a `Copy` view of its tables.
    fn borrowed(&self) -> FieldRef<'_, Self::Element>;

    /// The same field, sharing its tables where it can.
    #[cfg(feature = "alloc")]
    #[doc(hidden)]
    fn to_gf(&self) -> crate::Gf<Self::Element> {
        crate::Gf::copy_of(self.borrowed())
    }

    /// The number of elements, p^m.
    #[inline(always)]
    fn q(&self) -> u32 {
        self.borrowed().shape.q
    }

    /// The prime p.
    #[inline(always)]
    fn characteristic(&self) -> u32 {
        self.borrowed().shape.p
    }

    /// The degree m over the prime field.
    fn degree(&self) -> u32 {
        self.borrowed().shape.m
    }

    /// The irreducible polynomial, with its coefficients as digits in base p.
    fn polynomial(&self) -> u32 {
        self.borrowed().shape.polynomial
    }

    /// The primitive element α: the base of all logarithms.
    fn generator(&self) -> Self::Element {
        self.exp(1)
    }

    /// Whether an integer is an element.
    fn contains(&self, a: Self::Element) -> bool {
        a.into() < self.q()
    }

    /// All elements, in integer order.
    fn elements(&self) -> impl Iterator<Item = Self::Element> {
        (0..self.q()).map(Self::Element::truncate)
    }

    /// The sum of `count` ones.
    #[inline(always)]
    fn integer(&self, count: usize) -> Self::Element {
        let p = self.characteristic() as usize;
        Self::Element::truncate(if p == 2 { count & 1 } else { count % p } as u32)
    }

    /// a + b.
    #[inline(always)]
    fn add(&self, a: Self::Element, b: Self::Element) -> Self::Element {
        match self.characteristic() {
            2 => Self::Element::truncate(a.into() ^ b.into()),
            _ => self.borrowed().add_odd(a, 1, b),
        }
    }

    /// a - b.
    #[inline(always)]
    fn sub(&self, a: Self::Element, b: Self::Element) -> Self::Element {
        match self.characteristic() {
            2 => Self::Element::truncate(a.into() ^ b.into()),
            p => self.borrowed().add_odd(a, p - 1, b),
        }
    }

    /// -a.
    #[inline(always)]
    fn neg(&self, a: Self::Element) -> Self::Element {
        self.sub(Self::Element::ZERO, a)
    }

    /// a times b.
    #[inline(always)]
    fn mul(&self, a: Self::Element, b: Self::Element) -> Self::Element {
        let field: FieldRef<'_, Self::Element> = self.borrowed();
        let zero: Self::Element = Self::Element::ZERO;
        if a == zero || b == zero { zero } else { field.power(field.log_of(a) + field.log_of(b)) }
    }

    /// 1 / a, or `None` for zero.
    #[inline(always)]
    fn inv(&self, a: Self::Element) -> Option<Self::Element> {
        self.log(a).map(|log| self.borrowed().power(self.q() - 1 - log))
    }

    /// a / b, or `None` if b is zero.
    #[inline(always)]
    fn div(&self, a: Self::Element, b: Self::Element) -> Option<Self::Element> {
        self.inv(b).map(|inverse| self.mul(a, inverse))
    }

    /// a^exponent, with 0^0 = 1.
    #[inline]
    fn pow(&self, a: Self::Element, exponent: u32) -> Self::Element {
        match self.log(a) {
            Some(log) => self.exp(log * (exponent % (self.q() - 1))),
            None if exponent == 0 => Self::Element::ONE,
            None => Self::Element::ZERO,
        }
    }

    /// α^exponent.
    #[inline(always)]
    fn exp(&self, exponent: u32) -> Self::Element {
        let order = self.q() - 1;
        self.borrowed().power(if exponent < 2 * order { exponent } else { exponent % order })
    }

    /// The logarithm to base α, below q - 1; `None` for zero.
    #[inline(always)]
    fn log(&self, a: Self::Element) -> Option<u32> {
        (a != Self::Element::ZERO).then(|| self.borrowed().log_of(a))
    }

    /// The least i > 0 with a^i = 1; `None` for zero.
    fn order(&self, a: Self::Element) -> Option<u32> {
        self.log(a).map(|log| (self.q() - 1) / gcd(self.q() - 1, log))
    }

    /// Whether the powers of `a` are all non-zero elements.
    fn is_primitive(&self, a: Self::Element) -> bool {
        self.order(a) == Some(self.q() - 1)
    }

    /// The primitive elements, in integer order.
    fn primitive_elements(&self) -> impl Iterator<Item = Self::Element> {
        self.elements().filter(|&a| self.is_primitive(a))
    }

    /// The sizes of the subfields, rising to the field's own.
    fn subfield_sizes(&self) -> impl Iterator<Item = u32> {
        let p: u32 = self.characteristic();
        let m: u32 = self.degree();
        (1..=m).filter(move |&degree| m.is_multiple_of(degree)).map(move |degree| p.pow(degree))
    }

    /// The elements of the subfield of size `small`: zero, then by logarithm.
    ///
    /// # Errors
    /// [`FieldError::NotASubfield`] if there is none.
    fn subfield_elements(
        &self,
        small: u32,
    ) -> Result<impl Iterator<Item = Self::Element>, FieldError> {
        let stride = subfield_stride(self, small)?;
        let powers = (0..small - 1).map(move |index| self.exp(index * stride));
        Ok(core::iter::once(Self::Element::ZERO).chain(powers))
    }

    /// The distinct conjugates a, a^small, a^(small^2), ... over the subfield of size `small`.
    ///
    /// # Errors
    /// [`FieldError::NotASubfield`] if there is no such subfield.
    fn conjugates(
        &self,
        a: Self::Element,
        small: u32,
    ) -> Result<impl Iterator<Item = Self::Element>, FieldError> {
        subfield_stride(self, small)?;
        let next =
            move |&last: &Self::Element| Some(self.pow(last, small)).filter(|&next| next != a);
        Ok(core::iter::successors(Some(a), next).take(self.degree() as usize))
    }

    /// Multiplies every element of a slice by `factor`.
    fn scale(&self, target: &mut [Self::Element], factor: Self::Element) {
        slices::scale(self.borrowed(), target, factor);
    }

    /// Adds `factor` times `source` to `target`, as far as both reach.
    fn add_scaled(
        &self,
        target: &mut [Self::Element],
        factor: Self::Element,
        source: &[Self::Element],
    ) {
        slices::add_scaled(self.borrowed(), target, factor, source);
    }

    /// The sum of the products, as far as both slices reach.
    fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        a.iter().zip(b).fold(Self::Element::ZERO, |sum, (&a, &b)| self.add(sum, self.mul(a, b)))
    }

    /// An element for printing.
    fn display(&self, a: Self::Element, notation: Notation) -> Shown<'_, Self::Element> {
        Shown { field: self.borrowed(), element: a, notation }
    }

    /// Reads an element. Spaces are ignored.
    ///
    /// # Errors
    /// Text that is no element in that notation.
    fn parse(&self, text: &str, notation: Notation) -> Result<Self::Element, ParseError> {
        notation::parse(self.borrowed(), text, notation)
    }

    /// The field's table for printing: each element as vector, polynomial, power and logarithm.
    fn table(&self) -> impl fmt::Display {
        notation::FieldTable(self.borrowed())
    }
}

/// The logarithm of the subfield's generator.
pub(crate) fn subfield_stride<F: Field>(field: &F, small: u32) -> Result<u32, FieldError> {
    match field.subfield_sizes().any(|size| size == small) {
        true => Ok((field.q() - 1) / (small - 1)),
        false => Err(FieldError::NotASubfield { small, large: field.q() }),
    }
}
