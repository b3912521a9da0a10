use block_code::{Code, CorrectErasures, Detect, Encode, Error, check};
use gf_core::Field;
use gf_poly::Poly;
use gf_simd::memory::Scratch;

use crate::{CyclicCode, Order, PolynomialCode};

/// A small cyclic code with a decoder that looks errors up. From [`CyclicCode::codec`].
///
/// It allocates for each word that it checks; the algebraic decoders do not.
///
/// ```
/// use cyclic::{CyclicCode, Order, gf_core::Gf2, gf_poly::Poly, prelude::*};
///
/// let codec = CyclicCode::new(7, Poly::from_integer(Gf2::new(), 0b1011))?.codec(Order::HighFirst)?;
/// assert_eq!(codec.encode_to_vec(&[0, 0, 0, 1])?, [0, 0, 0, 1, 0, 1, 1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct CyclicCodec<F: Field> {
    pub(crate) code: CyclicCode<F>,
    pub(crate) words: PolynomialCode<F>,
}

impl<F: Field> CyclicCodec<F> {
    /// The code's algebra.
    pub fn code(&self) -> &CyclicCode<F> {
        &self.code
    }
}

impl<F: Field> Code for CyclicCodec<F> {
    type Symbol = F::Element;

    fn n(&self) -> usize {
        self.words.n()
    }

    fn k(&self) -> usize {
        self.words.k()
    }

    fn d(&self) -> usize {
        self.words.d()
    }

    fn q(&self) -> u32 {
        self.words.q()
    }
}

impl<F: Field> Encode for CyclicCodec<F> {
    fn encode(&self, word: &mut [F::Element]) -> Result<(), Error> {
        self.words.encode(word)
    }
}

impl<F: Field> Detect for CyclicCodec<F> {
    fn is_codeword(&self, word: &[F::Element]) -> Result<bool, Error> {
        self.words.is_codeword(word)
    }
}

block_code::correct_without_erasures!([F: Field] CyclicCodec<F>);

impl<F: Field> CorrectErasures for CyclicCodec<F> {
    fn correct_with_erasures_capped(
        &self,
        word: &mut [F::Element],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        self.words.correct_with_erasures_capped(word, erasures, max_errors)
    }
}

/// Encodes a word of `n` symbols in place: its data, then as many parity symbols as the degree of
/// the monic `generator`.
///
/// # Errors
/// A wrong length, or a data symbol outside the field.
pub fn encode_in_place<F: Field>(
    generator: &Poly<F>,
    order: Order,
    n: usize,
    word: &mut [F::Element],
) -> Result<(), Error> {
    check::word_len(word.len(), n)?;
    let (data, parity) = word.split_at_mut(n.saturating_sub(generator.degree().unwrap_or(0)));
    check::symbols(data, generator.field().q())?;
    // Long division, highest power last, so that each step is one product with a whole slice.
    let field = generator.field();
    let mut scratch: Scratch<F::Element, 4096> = Scratch::new();
    let dividend: &mut [F::Element] = scratch.zeroed(n);
    let (remainder, quotient) = dividend.split_at_mut(parity.len());
    quotient.copy_from_slice(data);
    if order == Order::HighFirst {
        quotient.reverse();
    }
    let degree: usize = remainder.len();
    for top in (degree..n).rev() {
        let factor: F::Element = field.neg(dividend[top]);
        field.add_scaled(&mut dividend[top - degree..top], factor, generator.coefficients());
    }
    parity.iter_mut().zip(dividend).for_each(|(check, rest)| *check = field.neg(*rest));
    if order == Order::HighFirst {
        parity.reverse();
    }
    Ok(())
}
