//! What tells one Reed-Solomon code from another.

use alloc::vec::Vec;
use core::fmt;

use gf_core::internal::gcd;
use gf_core::{FieldError, Gf, default_polynomial};
use reed_solomon::Builder;
use reed_solomon::standards::CCSDS_DUAL_BASIS;

use crate::Layout;
use crate::layout::write_mask;
use crate::sample::{Word, bits_of};

/// What the bits of a byte stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Basis {
    /// Bit i is x^i.
    Conventional,
    /// The dual basis of CCSDS.
    Dual,
    /// Bit i is x^(7 - i): the bytes were sent lowest bit first.
    Reflected,
}

impl Basis {
    /// The argument for the method `basis` of a Reed-Solomon builder.
    pub const fn elements(self) -> Option<[u8; 8]> {
        match self {
            Self::Conventional => None,
            Self::Dual => Some(CCSDS_DUAL_BASIS),
            Self::Reflected => Some([128, 64, 32, 16, 8, 4, 2, 1]),
        }
    }

    pub(crate) fn convert(self, word: &[u16]) -> Word {
        let Some(elements) = self.elements() else { return word.to_vec() };
        let element = |&symbol: &u16| {
            let chosen = elements.iter().enumerate().filter(|(bit, _)| symbol >> bit & 1 == 1);
            chosen.fold(0, |sum, (_, &element)| sum ^ u16::from(element))
        };
        word.iter().map(element).collect()
    }
}

/// A Reed-Solomon code with the roots α^(step (first + i)).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReedSolomonParameters {
    /// The symbols in the longest word, before interleaving.
    pub n: usize,
    /// Those that are data.
    pub k: usize,
    /// That of the field.
    pub polynomial: u32,
    /// α, which is 2 unless the polynomial is not primitive.
    pub generator: u32,
    /// The exponent of the first root, in steps.
    pub first_root: u32,
    /// The exponent between roots.
    pub root_step: u32,
    /// How symbols are written.
    pub basis: Basis,
    /// The words that are interleaved in a block.
    pub depth: usize,
    /// How each word lies on the wire.
    pub layout: Layout,
    /// A constant that is added to the parity as it is stored; or nothing.
    pub mask: Vec<u16>,
}

/// The bits that it takes to name the usual value, or any other among 2^`bits`.
fn naming(is_usual: bool, bits: u32) -> usize {
    if is_usual { 1 } else { 1 + bits as usize }
}

impl ReedSolomonParameters {
    /// The code of one word of a block, with no [`mask`](Self::mask), and of its [`layout`](Self::layout)
    /// only the order.
    ///
    /// # Errors
    /// Fields that were changed to values that give no field.
    pub fn to_builder(&self) -> Result<Builder<Gf<u16>>, FieldError> {
        let field = Gf::with_generator(
            1 << self.polynomial.max(1).ilog2(),
            self.polynomial,
            self.generator,
        )?;
        let builder = Builder::new(field, self.n, self.k)
            .first_root(self.first_root)
            .root_step(self.root_step)
            .order(self.layout.order);
        Ok(self.basis.elements().into_iter().fold(builder, Builder::basis))
    }

    pub(crate) fn is_shortened(&self) -> bool {
        let order = (1 << self.polynomial.max(2).ilog2()) - 1;
        self.n != (order / gcd(order, self.root_step)) as usize
    }

    pub(crate) fn naming_bits(&self) -> usize {
        let m: u32 = self.polynomial.ilog2();
        let is_default: bool = default_polynomial(1 << m) == Ok(self.polynomial);
        let family_and_size: usize = if m == 8 { 2 } else { 6 };
        // A reflected field is also a plain one with another polynomial, which is to be preferred.
        let basis: usize = naming(self.basis == Basis::Conventional, 7);
        family_and_size
            + naming(is_default, m - 2)
            + naming(self.first_root < 2, m)
            + 1
            + naming(self.root_step == 1, m)
            + naming(self.depth == 1, 5)
            + basis
            + self.layout.naming_bits(self.n)
    }
}

impl fmt::Display for ReedSolomonParameters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "rs:n={},k={}", self.n, self.k)?;
        if self.polynomial != 0x11d {
            write!(f, ",poly={:#x}", self.polynomial)?;
        }
        let keys = [
            ("generator", self.generator, 2),
            ("first", self.first_root, 0),
            ("step", self.root_step, 1),
        ];
        for (key, value, _) in keys.into_iter().filter(|(_, value, default)| value != default) {
            write!(f, ",{key}={value}")?;
        }
        match self.basis {
            Basis::Conventional => {}
            Basis::Dual => f.write_str(",basis=dual")?,
            Basis::Reflected => f.write_str(",basis=reflected")?,
        }
        write!(f, "{}", self.layout)?;
        let m = self.polynomial.max(1).ilog2() as usize;
        write_mask(f, &bits_of(&self.mask, m))?;
        if self.depth > 1 { write!(f, ",depth={}", self.depth) } else { Ok(()) }
    }
}
