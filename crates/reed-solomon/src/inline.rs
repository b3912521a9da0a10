use block_code::{Code, CorrectErasures, Detect, Encode, Error, check};
use gf_core::{Element, Field};

use crate::BuildError;
use crate::definition::{Definition, impl_parameters};

/// A Reed-Solomon code with no heap and no tables but the field's, for up to `PARITY` parity
/// symbols. It is small rather than fast; correcting takes 7 `PARITY` symbols of stack.
///
/// ```
/// use reed_solomon::{prelude::*, standards};
///
/// let code = standards::DVB.build_inline::<16>()?;
/// let mut packet = [0; 204];
/// packet[9] = 1;
/// assert_eq!(code.correct(&mut packet), Ok(1));
/// # Ok::<(), reed_solomon::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct InlineReedSolomon<F: Field, const PARITY: usize> {
    definition: Definition<F>,
    /// Constant term first, without the leading one.
    generator: [F::Element; PARITY],
}

impl<F: Field, const PARITY: usize> InlineReedSolomon<F, PARITY> {
    pub(crate) fn from_definition(definition: Definition<F>) -> Result<Self, BuildError> {
        let (mut generator, parity) = ([F::Element::ZERO; PARITY], definition.parity_len());
        let used =
            generator.get_mut(..parity).ok_or(BuildError::Capacity { parity, capacity: PARITY })?;
        definition.fill_generator(used);
        Ok(Self { definition, generator })
    }

    /// Encodes with data and parity apart.
    ///
    /// # Errors
    /// A wrong length, or a symbol outside the field.
    pub fn encode_split(
        &self,
        data: &[F::Element],
        parity: &mut [F::Element],
    ) -> Result<(), Error> {
        self.definition.check_split(data, parity)?;
        check::symbols(data, self.q())?;
        self.definition.encode(&self.generator, data, parity);
        Ok(())
    }

    /// Corrects with data and parity apart. Erasures count through the data, then the parity.
    ///
    /// # Errors
    /// As [`CorrectErasures::correct_with_erasures_capped`].
    pub fn correct_split(
        &self,
        data: &mut [F::Element],
        parity: &mut [F::Element],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        self.definition.check_split(data, parity)?;
        let mut scratch = [[F::Element::ZERO; PARITY]; 7];
        let decoder = &self.definition.decoder;
        decoder.correct(
            &self.definition,
            [data, parity],
            erasures,
            max_errors,
            scratch.as_flattened_mut(),
        )
    }
}

impl_parameters!([F: Field, const PARITY: usize] InlineReedSolomon<F, PARITY>);

impl<F: Field, const PARITY: usize> Encode for InlineReedSolomon<F, PARITY> {
    fn encode(&self, word: &mut [F::Element]) -> Result<(), Error> {
        check::word_len(word.len(), self.n())?;
        let (data, parity) = word.split_at_mut(self.k());
        self.encode_split(data, parity)
    }
}

impl<F: Field, const PARITY: usize> Detect for InlineReedSolomon<F, PARITY> {
    fn is_codeword(&self, word: &[F::Element]) -> Result<bool, Error> {
        self.definition.decoder.is_codeword(&self.definition, word)
    }
}

impl<F: Field, const PARITY: usize> CorrectErasures for InlineReedSolomon<F, PARITY> {
    fn correct_with_erasures_capped(
        &self,
        word: &mut [F::Element],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        check::word_len(word.len(), self.n())?;
        let (data, parity) = word.split_at_mut(self.k());
        self.correct_split(data, parity, erasures, max_errors)
    }
}
