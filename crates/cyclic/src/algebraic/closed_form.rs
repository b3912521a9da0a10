//! One and two errors by formula, as in sections 2.5 and 2.6 of Blaum's notes.

use algebraic_decoder::locator::generates;
use block_code::Error;
use gf_core::{Element, Field};

use super::{Alphabet, Decoder};

impl<F: Field> Decoder<F> {
    /// Corrects up to two errors with no iterative solver. The outcome is that of
    /// [`correct`](Self::correct) capped at two.
    ///
    /// # Errors
    /// More errors than that, a wrong length, or a symbol outside the alphabet.
    pub fn correct_by_formula<A: Alphabet<F::Element>>(
        &self,
        alphabet: &A,
        word: &mut [A::Symbol],
    ) -> Result<usize, Error> {
        let field = self.field.borrowed();
        let zero: F::Element = F::Element::ZERO;
        let one: F::Element = F::Element::ONE;
        let minor = |a, b, c, d| field.sub(field.mul(a, d), field.mul(b, c));
        let mut syndromes = self.syndromes(self.checked(alphabet, [word, &[]], &[])?);
        let first: [_; 4] = core::array::from_fn(|_| syndromes.next().unwrap_or(zero));
        let [s1, s2, s3, s4] = first;
        let count: usize = self.roots().count;

        // Cramer's rule on the 2 x 2 system; if that is singular, the one locator is S2 / S1.
        let determinant = minor(s1, s2, s2, s3);
        let (mut locator, degree) = if count >= 4 && determinant != zero {
            ([determinant, minor(s2, s1, s4, s3), minor(s2, s3, s3, s4)], 2)
        } else if count >= 2 && s1 != zero {
            ([s1, field.neg(s2), zero], 1)
        } else {
            ([one, zero, zero], 0)
        };
        let locator = &mut locator[..=degree];
        let mut window = first;
        let follows = |syndrome: F::Element| {
            window = [window[1], window[2], window[3], syndrome];
            generates(&field, locator, &window)
        };
        if !(generates(&field, locator, &first[..count.min(4)]) && syndromes.all(follows)) {
            return Err(Error::Uncorrectable);
        }
        drop(syndromes);
        let mut found = [zero; 4];
        let errata = self
            .resolve(locator, &first, &mut [zero; 2], &mut found)
            .ok_or(Error::Uncorrectable)?;
        self.subtract(alphabet, [word, &mut []], &[], errata)
    }
}
