use alloc::{vec, vec::Vec};

use block_code::{Encode, check};
use gf_core::{Element, Field, Matrix};

use crate::Error;
use crate::error::{bits, within};

/// The greatest length of a code given by its matrices.
pub const MAX_LEN: usize = 1024;

/// A linear code with its generator matrix G and check matrix H, and the constant that some standards
/// add to every word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Linear<F: Field> {
    generator: Matrix<F>,
    check: Matrix<F>,
    offset: Vec<F::Element>,
}

fn check_len(n: usize) -> Result<(), block_code::Error> {
    check::in_range("the length of a code with matrices", n, 1, MAX_LEN)?;
    Ok(())
}

/// Shows `visit` the sum of `start` and each combination of the rows, in counting order.
pub(crate) fn span<F: Field>(
    rows: &Matrix<F>,
    start: &[F::Element],
    mut visit: impl FnMut(&[F::Element]),
) {
    let field = rows.field();
    let rows: Vec<&[F::Element]> = rows.rows().collect();
    let (mut word, mut digits) = (start.to_vec(), vec![F::Element::ZERO; rows.len()]);
    loop {
        visit(&word);
        let has_next = digits.iter_mut().zip(&rows).rev().any(|(digit, row)| {
            let next = F::Element::truncate(((*digit).into() + 1) % field.q());
            field.add_scaled(&mut word, field.sub(next, *digit), row);
            *digit = next;
            next != F::Element::ZERO
        });
        if !has_next {
            return;
        }
    }
}

impl<F: Field> Linear<F> {
    /// The code that the rows of G span. If G is (I | V), then H is (-Vᵀ | I).
    ///
    /// # Errors
    /// Dependent rows, or a length of zero or above [`MAX_LEN`].
    pub fn from_generator(generator: Matrix<F>) -> Result<Self, Error> {
        let (k, n) = generator.shape();
        check_len(n)?;
        let check = generator.null_space()?;
        if check.shape().0 + k != n {
            return Err(Error::NoBasis);
        }
        Ok(Self { generator, check, offset: vec![F::Element::ZERO; n] })
    }

    /// Reads G off an encoder whose symbols are the elements of `field`.
    ///
    /// # Errors
    /// A length above [`MAX_LEN`], or an encoder that is found not to be linear.
    pub fn from_encoder(
        field: F,
        code: &(impl Encode<Symbol = F::Element> + ?Sized),
    ) -> Result<Self, Error> {
        check_len(code.n())?;
        if code.q() != field.q() {
            return Err(Error::NotLinear);
        }
        let mut message = vec![F::Element::ZERO; code.k()];
        let offset = code.encode_to_vec(&message)?;
        let mut rows = Vec::new();
        for one in 0..code.k() {
            message[one] = F::Element::ONE;
            let mut row = code.encode_to_vec(&message)?;
            field.add_scaled(&mut row, field.neg(F::Element::ONE), &offset);
            message[one] = F::Element::ZERO;
            rows.push(row);
        }
        // A message that takes in one more power of α at each step must give the sum of its rows.
        let mut sum = offset.clone();
        for (at, row) in rows.iter().enumerate() {
            message[at] = field.exp(at as u32 + 1);
            field.add_scaled(&mut sum, message[at], row);
            if code.encode_to_vec(&message)? != sum {
                return Err(Error::NotLinear);
            }
        }
        Ok(Self { offset, ..Self::from_generator(Matrix::from_rows(field, rows)?)? })
    }

    /// Takes another H for the same code.
    ///
    /// # Errors
    /// A matrix that is none.
    pub fn with_check_matrix(self, check: Matrix<F>) -> Result<Self, Error> {
        if check.reduced() == self.check.reduced() {
            Ok(Self { check, ..self })
        } else {
            Err(Error::NoBasis)
        }
    }

    /// Symbols in a codeword.
    pub fn n(&self) -> usize {
        self.offset.len()
    }

    /// Symbols in a message.
    pub fn k(&self) -> usize {
        self.generator.shape().0
    }

    /// The field of the symbols.
    pub fn field(&self) -> &F {
        self.generator.field()
    }

    /// G.
    pub fn generator_matrix(&self) -> &Matrix<F> {
        &self.generator
    }

    /// H.
    pub fn check_matrix(&self) -> &Matrix<F> {
        &self.check
    }

    /// The codeword of the zero message.
    pub fn offset(&self) -> &[F::Element] {
        &self.offset
    }

    /// The code whose G is this one's H.
    #[must_use]
    pub fn dual(&self) -> Self {
        let offset = vec![F::Element::ZERO; self.n()];
        Self { generator: self.check.clone(), check: self.generator.clone(), offset }
    }

    /// H times the word less the offset: zero for a codeword.
    ///
    /// # Errors
    /// A wrong length, or a symbol outside the field.
    pub fn syndrome(&self, word: &[F::Element]) -> Result<Vec<F::Element>, Error> {
        let field = self.field();
        check::received(word, self.n(), field.q(), &[])?;
        let mut plain = word.to_vec();
        field.add_scaled(&mut plain, field.neg(F::Element::ONE), &self.offset);
        Ok(self.check.mul_vector(&plain)?)
    }

    /// The codewords, by message in counting order.
    ///
    /// # Errors
    /// More than 2^22 symbols in all.
    pub fn codewords(&self) -> Result<Vec<Vec<F::Element>>, Error> {
        within("symbols in the codewords", bits(self.field().q(), self.k(), self.n()), 22)?;
        let mut words = Vec::new();
        span(&self.generator, &self.offset, |word| words.push(word.to_vec()));
        Ok(words)
    }
}
