use alloc::{vec, vec::Vec};

use block_code::{Error, check};
use gf_core::{Element, Field, Matrix, MatrixError};
use gf_poly::{Poly, factor_x_n_minus_1};

use crate::{
    BuildError, CyclicCodec, Order, PolynomialCode, encoder::systematic_parity, search::Search,
};

/// The greatest length of a cyclic code.
pub const MAX_LEN: usize = 1 << 16;

/// The most codes that [`CyclicCode::all`] lists.
pub const MAX_CODES: u64 = 1 << 16;

/// The multiples of a generator polynomial, with words written constant term first.
///
/// This is the algebra; [`codec`](Self::codec) adds a decoder and the traits of `block-code`.
///
/// ```
/// use cyclic::CyclicCode;
///
/// let codes = CyclicCode::all(&gf_core::Gf2::new(), 23)?;
/// let golay = codes.iter().find(|code| code.k() == 12).unwrap();
/// assert_eq!(golay.minimum_distance()?, 7);
/// # Ok::<(), cyclic::BuildError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CyclicCode<F: Field> {
    generator: Poly<F>,
    check: Poly<F>,
    /// The data symbols left after shortening.
    k: usize,
}

impl<F: Field> CyclicCode<F> {
    /// The code of length `n` that `generator` generates.
    ///
    /// # Errors
    /// A length of zero or above [`MAX_LEN`], or a generator that does not divide x^n - 1.
    pub fn new(n: usize, generator: Poly<F>) -> Result<Self, BuildError> {
        if n == 0 || n > MAX_LEN {
            return Err(BuildError::Length { n, limit: MAX_LEN });
        }
        let generator = generator.monic();
        match Poly::x_n_minus_1(generator.field().clone(), n)?.div_rem(&generator) {
            Some((check, rest)) if rest.is_zero() => {
                Ok(Self { k: check.degree().unwrap_or(0), generator, check })
            }
            _ => Err(BuildError::NotCyclic { n }),
        }
    }

    /// Every cyclic code of a length, the two trivial ones included, by falling dimension.
    ///
    /// # Errors
    /// A length above [`gf_poly::MAX_FACTOR_LEN`], or more than [`MAX_CODES`] codes.
    pub fn all(field: &F, n: usize) -> Result<Vec<Self>, BuildError> {
        let factors = factor_x_n_minus_1(field, n)?;
        let size =
            factors.iter().fold(1u64, |count, (_, times)| count.saturating_mul(*times as u64 + 1));
        if size > MAX_CODES {
            return Err(BuildError::TooLarge { what: "codes", size, limit: MAX_CODES });
        }
        let mut generators = vec![Poly::one(field.clone())];
        for (factor, times) in factors {
            for at in 0..times * generators.len() {
                generators.push(&generators[at] * &factor);
            }
        }
        generators.sort_by_key(Poly::degree);
        generators.into_iter().map(|generator| Self::new(n, generator)).collect()
    }

    /// The code with only `k` data symbols. The others are zeros, between the data and the parity.
    ///
    /// # Errors
    /// A `k` of zero, or above the present one.
    pub fn shortened(&self, k: usize) -> Result<Self, BuildError> {
        if k == 0 || k > self.k {
            return Err(BuildError::Dimension { n: self.n(), k });
        }
        Ok(Self { k, ..self.clone() })
    }

    /// The dual of the unshortened code.
    #[must_use]
    pub fn dual(&self) -> Self {
        let generator: Poly<F> = self.check.reciprocal().monic();
        let check: Poly<F> = self.generator.reciprocal().monic();
        Self { k: self.parity_len(), generator, check }
    }

    /// The field of the symbols.
    pub fn field(&self) -> &F {
        self.generator.field()
    }

    /// Symbols in a word.
    pub fn n(&self) -> usize {
        self.k + self.parity_len()
    }

    /// Data symbols in a word.
    pub fn k(&self) -> usize {
        self.k
    }

    /// The degree of the generator.
    pub fn parity_len(&self) -> usize {
        self.generator.degree().unwrap_or(0)
    }

    /// g(x), monic.
    pub fn generator(&self) -> &Poly<F> {
        &self.generator
    }

    /// h(x) = (x^n - 1) / g(x), for the unshortened length.
    pub fn check_polynomial(&self) -> &Poly<F> {
        &self.check
    }

    /// The symbols that shortening removed.
    fn gap(&self) -> usize {
        self.check.degree().unwrap_or(0) - self.k
    }

    /// The power of x at a position.
    fn location(&self, position: usize) -> usize {
        if position < self.k { position } else { position + self.gap() }
    }

    /// The coefficient at a position of x^shift times `poly`, modulo x^n - 1.
    fn shifted(&self, poly: &Poly<F>, shift: usize, position: usize) -> F::Element {
        let cycle = self.n() + self.gap();
        poly.coefficient((self.location(position) + cycle - shift % cycle) % cycle)
    }

    /// The shift that keeps the multiples of g(x) clear of the symbols that shortening removed.
    fn first_shift(&self) -> usize {
        if self.gap() == 0 { 0 } else { self.k + self.gap() }
    }

    /// G, whose rows are shifts of g(x).
    ///
    /// # Errors
    /// Too many entries.
    pub fn generator_matrix(&self) -> Result<Matrix<F>, MatrixError> {
        let entry = |row: usize, position: usize| {
            self.shifted(&self.generator, self.first_shift() + row, position)
        };
        Matrix::from_fn(self.field().clone(), self.k, self.n(), entry)
    }

    /// H, whose rows are shifts of h(x) reversed.
    ///
    /// # Errors
    /// Too many entries.
    pub fn check_matrix(&self) -> Result<Matrix<F>, MatrixError> {
        let reversed = self.check.reciprocal();
        let entry = |row: usize, position: usize| self.shifted(&reversed, row, position);
        Matrix::from_fn(self.field().clone(), self.parity_len(), self.n(), entry)
    }

    fn message(&self, message: &[F::Element]) -> Result<Poly<F>, Error> {
        check::message_len(message.len(), self.k)?;
        check::symbols(message, self.field().q())?;
        Ok(Poly::new(self.field().clone(), message)
            .unwrap_or_else(|_| Poly::zero(self.field().clone())))
    }

    /// The message times g(x): a codeword in which the message does not show.
    ///
    /// # Errors
    /// A wrong length, or a symbol outside the field.
    pub fn encode_by_product(&self, message: &[F::Element]) -> Result<Vec<F::Element>, Error> {
        let product = &self.message(message)? * &self.generator;
        Ok((0..self.n())
            .map(|position| self.shifted(&product, self.first_shift(), position))
            .collect())
    }

    /// The message, then its parity.
    ///
    /// # Errors
    /// A wrong length, or a symbol outside the field.
    pub fn encode_systematic(&self, message: &[F::Element]) -> Result<Vec<F::Element>, Error> {
        self.message(message)?;
        let mut parity = vec![F::Element::ZERO; self.parity_len()];
        let generator: &[F::Element] = self.generator.coefficients();
        let data = message.iter().copied();
        systematic_parity(self.field(), generator, Order::LowFirst, data, &mut parity);
        Ok([message, &parity].concat())
    }

    /// The word modulo g(x): zero for a codeword.
    ///
    /// # Errors
    /// A wrong length, or a symbol outside the field.
    pub fn syndrome(&self, word: &[F::Element]) -> Result<Poly<F>, Error> {
        check::received(word, self.n(), self.field().q(), &[])?;
        let padded =
            [&word[..self.k], &vec![F::Element::ZERO; self.gap()], &word[self.k..]].concat();
        let word = Poly::new(self.field().clone(), padded)
            .unwrap_or_else(|_| Poly::zero(self.field().clone()));
        Ok(&word % &self.generator)
    }

    /// The minimum distance, by listing the codewords or the light error patterns.
    ///
    /// # Errors
    /// A code with no data, or more than [`MAX_SEARCH`](crate::MAX_SEARCH) of both to list.
    pub fn minimum_distance(&self) -> Result<usize, BuildError> {
        Search::new(&self.generator, self.k, Order::LowFirst).map(|search| search.distance)
    }

    /// An encoder and decoder for words in either order.
    ///
    /// # Errors
    /// As [`minimum_distance`](Self::minimum_distance).
    pub fn codec(&self, order: Order) -> Result<CyclicCodec<F>, BuildError> {
        let search = Search::new(&self.generator, self.k, order)?;
        let words = PolynomialCode { generator: self.generator.clone(), k: self.k, order, search };
        Ok(CyclicCodec { code: self.clone(), words })
    }
}
