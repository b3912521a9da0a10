//! What a code is, and its plain encoder and decoder. Both public types are built on this.

use block_code::{Error, check};
use cyclic::algebraic::{Alphabet, Decoder};
use gf_core::{Element, Field};
use gf_simd::LinearMap;

#[derive(Clone, Copy, Debug)]
pub struct Basis {
    to_element: LinearMap,
    to_symbol: LinearMap,
}

impl Basis {
    pub fn new(elements: [u8; 8]) -> Option<Self> {
        let to_element = LinearMap(elements);
        let mut symbols = [0; 8];
        for (bit, symbol) in symbols.iter_mut().enumerate() {
            *symbol = (1..=255).find(|&symbol| to_element.apply(symbol) == 1 << bit)?;
        }
        Some(Self { to_element, to_symbol: LinearMap(symbols) })
    }
}

#[derive(Clone, Debug)]
pub struct Definition<F> {
    pub decoder: Decoder<F>,
    pub basis: Option<Basis>,
}

fn convert<E: Element>(map: Option<LinearMap>, value: E) -> E {
    map.map_or(value, |map| E::truncate(map.apply(value.into() as u8).into()))
}

impl<F: Field> Alphabet<F::Element> for Definition<F> {
    type Symbol = F::Element;

    #[inline]
    fn size(&self) -> u32 {
        self.decoder.field().q()
    }
    fn element(&self, symbol: F::Element) -> F::Element {
        convert(self.basis.map(|basis| basis.to_element), symbol)
    }
    fn symbol(&self, element: F::Element) -> Option<F::Element> {
        Some(self.symbol_of(element))
    }
}

impl<F: Field> Definition<F> {
    pub fn symbol_of(&self, element: F::Element) -> F::Element {
        convert(self.basis.map(|basis| basis.to_symbol), element)
    }

    #[inline]
    pub fn parity_len(&self) -> usize {
        self.decoder.roots().count
    }

    /// Writes the generator, constant first, without its leading one. As its roots are a geometric
    /// series, each coefficient is the one above times a ratio of Gaussian binomials.
    pub fn fill_generator(&self, coefficients: &mut [F::Element]) {
        let (field, count) = (self.decoder.field(), self.parity_len());
        let step = self.decoder.roots().step;
        let gaussian = |power: usize| field.sub(F::Element::ONE, field.exp(step * power as u32));
        let mut above = F::Element::ONE;
        for (index, coefficient) in coefficients.iter_mut().rev().enumerate() {
            let ratio = field.div(gaussian(count - index), gaussian(index + 1)).unwrap_or_default();
            above = field.mul(field.mul(above, field.neg(self.decoder.root(index))), ratio);
            *coefficient = above;
        }
    }

    #[inline]
    pub fn check_split(&self, data: &[F::Element], parity: &[F::Element]) -> Result<(), Error> {
        check::message_len(data.len(), self.decoder.k())?;
        check::parity_len(parity.len(), self.parity_len())
    }

    pub fn encode(&self, generator: &[F::Element], data: &[F::Element], parity: &mut [F::Element]) {
        let (field, elements) =
            (self.decoder.field().borrowed(), data.iter().map(|&symbol| self.element(symbol)));
        cyclic::__private::systematic_parity(
            &field,
            generator,
            self.decoder.order(),
            elements,
            parity,
        );
        parity.iter_mut().for_each(|value| *value = self.symbol_of(*value));
    }
}

/// [`block_code::Code`] and [`block_code::Correct`] for a type with a `definition`.
macro_rules! impl_parameters {
    ([$($generics:tt)*] $code:ty) => {
        impl<$($generics)*> block_code::Code for $code {
            type Symbol = F::Element;

            #[inline]
            fn n(&self) -> usize {
                self.definition.decoder.n()
            }
            #[inline]
            fn k(&self) -> usize {
                self.definition.decoder.k()
            }
            #[inline]
            fn d(&self) -> usize {
                self.definition.parity_len() + 1
            }
            #[inline]
            fn q(&self) -> u32 {
                self.definition.decoder.field().q()
            }
        }

        impl<$($generics)*> block_code::Correct for $code {
            #[inline]
            fn correct_capped(&self, word: &mut [F::Element], max_errors: usize) -> Result<usize, Error> {
                self.correct_with_erasures_capped(word, &[], max_errors)
            }
        }
    };
}
pub(crate) use impl_parameters;
