//! What a code is: a field, the roots of its generator, and the shape of its words. See section 2.4
//! of Blaum's notes.

pub use algebraic_decoder::basis::{Basis, narrow, widen};
use cyclic::algebraic::{Alphabet, Decoder};
use cyclic::internal::Geometry;
use gf_core::internal::Lent;
use gf_core::{Element, Field, FieldRef};

#[derive(Clone, Debug)]
pub struct Definition<F> {
    pub field: F,
    pub geometry: Geometry,
    pub basis: Basis,
}

impl<F: Field> Alphabet<F::Element> for Definition<F> {
    type Symbol = F::Element;

    #[inline]
    fn size(&self) -> u32 {
        self.field.q()
    }
    #[inline]
    fn element(&self, symbol: F::Element) -> F::Element {
        widen(self.basis.element(narrow(symbol)))
    }
    #[inline]
    fn symbol(&self, element: F::Element) -> Option<F::Element> {
        Some(self.symbol_of(element))
    }
}

impl<F: Field> Definition<F> {
    #[inline]
    pub fn symbol_of(&self, element: F::Element) -> F::Element {
        widen(self.basis.symbol(narrow(element)))
    }

    #[inline]
    pub fn parity_len(&self) -> usize {
        self.geometry.roots.count
    }

    /// The textbook decoder for words of `len` symbols.
    #[inline]
    pub fn decoder(&self, len: usize) -> Decoder<Lent<'_, F>> {
        Decoder::from_geometry(Lent(&self.field), self.geometry.with_len(len))
    }
}

/// The coefficients of the generator after its leading one, highest power first.
///
/// The roots are a geometric series. By the q-binomial theorem, coefficient i + 1 is then
/// coefficient i times -β^(first + i) (1 - β^(p - i)) / (1 - β^(i + 1)), for p roots.
pub struct Taps<'a, E> {
    field: FieldRef<'a, E>,
    step: u32,
    /// The logarithms of the last coefficient, of -β^(first + i), of β^(p - i) and of β^(i + 1).
    last: u32,
    root: u32,
    falling: u32,
    rising: u32,
}

impl<'a, E: Element> Taps<'a, E> {
    #[inline]
    pub const fn new(field: FieldRef<'a, E>, geometry: &Geometry) -> Self {
        let order: u32 = field.tables().order() as u32;
        let step: u32 = geometry.roots.step;
        let minus_one: u32 = field.tables().logarithms[field.difference(0, 1) as usize] as u32;
        let root: u32 = (step * geometry.roots.first + minus_one) % order;
        Self {
            field,
            step,
            last: 0,
            root,
            falling: step * geometry.roots.count as u32 % order,
            rising: step,
        }
    }

    /// The sum of two logarithms, of which one may equal the order.
    #[inline(always)]
    const fn add(&self, a: u32, b: u32) -> u32 {
        match (a + b).checked_sub(self.field.tables().order() as u32) {
            Some(reduced) => reduced,
            None => a + b,
        }
    }

    /// The logarithm of 1 - α^log.
    #[inline(always)]
    const fn one_minus<const IS_KNOWN_BINARY: bool>(&self, log: u32) -> u32 {
        let tables = self.field.tables();
        let power: u16 = tables.powers[log as usize];
        let difference: u16 =
            if IS_KNOWN_BINARY { 1 ^ power } else { self.field.difference(1, power) };
        tables.logarithms[difference as usize] as u32
    }

    /// Writes the next coefficients.
    #[cfg(feature = "words")]
    pub fn fill(mut self, taps: &mut [u16]) {
        match self.field.characteristic() {
            2 => taps.iter_mut().for_each(|tap| *tap = self.next_in::<true>()),
            _ => taps.iter_mut().for_each(|tap| *tap = self.next_tap()),
        }
    }

    /// The next coefficient. None is zero.
    #[inline]
    pub const fn next_tap(&mut self) -> u16 {
        self.next_in::<false>()
    }

    #[inline(always)]
    const fn next_in<const IS_KNOWN_BINARY: bool>(&mut self) -> u16 {
        let order: u32 = self.field.tables().order() as u32;
        let ratio: u32 = self.add(
            self.one_minus::<IS_KNOWN_BINARY>(self.falling),
            order - self.one_minus::<IS_KNOWN_BINARY>(self.rising),
        );
        self.last = self.add(self.last, self.add(self.root, ratio));
        self.root = self.add(self.root, self.step);
        self.falling = self.add(self.falling, order - self.step);
        self.rising = self.add(self.rising, self.step);
        self.field.tables().powers[self.last as usize]
    }
}
