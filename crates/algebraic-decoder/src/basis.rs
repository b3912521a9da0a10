//! Between the symbols of a word and the elements of its field.

use gf_core::Element;
use gf_simd::field::LinearMap;

/// Another way to write the elements of GF(256) as bytes; or none.
#[derive(Clone, Copy, Debug)]
pub struct Basis(Option<[LinearMap; 2]>);

impl Basis {
    /// Symbols are the elements themselves.
    pub const PLAIN: Self = Self(None);

    /// `None` if the elements are dependent.
    pub const fn new(elements: [u8; 8]) -> Option<Self> {
        let to_element = LinearMap(elements);
        match to_element.inverse() {
            Some(to_symbol) => Some(Self(Some([to_element, to_symbol]))),
            None => None,
        }
    }

    /// What [`new`](Self::new) was given.
    pub fn elements(&self) -> Option<[u8; 8]> {
        self.0.map(|[to_element, _]| to_element.0)
    }

    /// The element that a symbol stands for.
    #[inline]
    pub const fn element(&self, symbol: u16) -> u16 {
        match &self.0 {
            Some([to_element, _]) => to_element.apply(symbol as u8) as u16,
            None => symbol,
        }
    }

    /// The symbol for an element.
    #[inline]
    pub const fn symbol(&self, element: u16) -> u16 {
        match &self.0 {
            Some([_, to_symbol]) => to_symbol.apply(element as u8) as u16,
            None => element,
        }
    }
}

/// Every field has at most 2^16 elements.
#[inline(always)]
pub fn narrow<E: Element>(element: E) -> u16 {
    element.into() as u16
}

/// Back to the type of the symbols.
#[inline(always)]
pub fn widen<E: Element>(element: u16) -> E {
    E::truncate(element.into())
}
