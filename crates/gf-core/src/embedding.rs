use crate::field::subfield_stride;
use crate::{Element, Field, FieldError};

/// A map of one field into another that keeps sums and products. Between fields of one size, it
/// is an isomorphism.
///
/// ```
/// use gf_core::{Embedding, Field, Gf, Gf16};
///
/// let map = Embedding::new(Gf::<u8>::new(4)?, Gf16::new())?;
/// assert_eq!(map.image(2), Gf16::new().exp(5));
/// assert_eq!(map.preimage(2), None);
/// # Ok::<(), gf_core::FieldError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Embedding<S, L> {
    small: S,
    large: L,
    /// The logarithms of the images are the multiples of this.
    stride: u32,
    /// The small generator goes to α^(stride * forward); `backward` is the inverse exponent.
    forward: u32,
    backward: u32,
}

/// The value at `point` of the polynomial whose coefficients are the digits of `digits`.
fn substitute<L: Field>(large: &L, digits: u32, point: L::Element) -> L::Element {
    if digits == 0 {
        return L::Element::ZERO;
    }
    let higher = substitute(large, digits / large.characteristic(), point);
    large.add(large.mul(higher, point), large.integer(digits as usize))
}

impl<S: Field, L: Field> Embedding<S, L> {
    /// The embedding that sends x to the root of the small field's polynomial with the least logarithm.
    ///
    /// # Errors
    /// [`FieldError::NotASubfield`] if `large` has no subfield of that size.
    pub fn new(small: S, large: L) -> Result<Self, FieldError> {
        let missing = FieldError::NotASubfield { small: small.q(), large: large.q() };
        Self::all(&small, &large)?.next().ok_or(missing)
    }

    /// Every embedding: one for each root of the small field's polynomial.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn all<'a>(
        small: &'a S,
        large: &'a L,
    ) -> Result<impl Iterator<Item = Self> + 'a, FieldError> {
        let stride: u32 = subfield_stride(large, small.q())?;
        let order: u32 = small.q() - 1;
        let is_root = move |&point: &L::Element| {
            substitute(large, small.polynomial(), point) == L::Element::ZERO
        };
        Ok(large.subfield_elements(small.q())?.filter(is_root).map(move |root| {
            let image = substitute(large, small.generator().into(), root);
            let forward = large.log(image).unwrap_or(0) / stride;
            let backward =
                (0..order).find(|candidate| candidate * forward % order == 1).unwrap_or(0);
            Self { small: small.clone(), large: large.clone(), stride, forward, backward }
        }))
    }

    /// The field that is mapped.
    pub fn small(&self) -> &S {
        &self.small
    }

    /// The field that it is mapped into.
    pub fn large(&self) -> &L {
        &self.large
    }

    /// The image of an element.
    #[inline]
    pub fn image(&self, a: S::Element) -> L::Element {
        let image = |log: u32| self.large.exp(log * (self.forward * self.stride));
        self.small.log(a).map_or(L::Element::ZERO, image)
    }

    /// The element with this image, or `None` if it lies outside the subfield.
    #[inline]
    pub fn preimage(&self, a: L::Element) -> Option<S::Element> {
        let Some(log) = self.large.log(a) else { return Some(S::Element::ZERO) };
        log.is_multiple_of(self.stride).then(|| self.small.exp(log / self.stride * self.backward))
    }
}
