//! The calls of both public types: each checks its arguments, and hands the word to the engine.

/// Implements the code traits and the calls on split words. The type has `definition()`,
/// `engine()`, and `correct_unclean`, which takes erased symbols that lie outside the alphabet.
macro_rules! impl_contract {
    ([$($generics:tt)*] $code:ty, encode: { $($encode:tt)* } detect: { $($detect:tt)* }
        correct: { $($correct:tt)* } erasures: { $($erasures:tt)* }) => {
        impl<$($generics)*> $code {
            #[inline]
            fn check_split(&self, data: &[F::Element], parity: &[F::Element]) -> Result<(), Error> {
                check::message_len(data.len(), self.k())?;
                check::parity_len(parity.len(), self.parity_len())
            }

            #[inline]
            fn check_shortened(&self, len: usize) -> Result<(), Error> {
                check::shortened_len(len, self.parity_len() + 1, self.n())
            }

            /// Encodes with data and parity apart.
            ///
            /// # Errors
            /// A wrong length, or a symbol outside the field.
            #[inline]
            pub fn encode_split(&self, data: &[F::Element], parity: &mut [F::Element]) -> Result<(), Error> {
                self.check_split(data, parity)?;
                self.encode_shortened_split(data, parity)
            }

            /// As [`encode_split`](Self::encode_split), for 1 to k data symbols.
            ///
            /// # Errors
            /// A wrong length, or a symbol outside the field.
            #[inline]
            pub fn encode_shortened_split(&self, data: &[F::Element], parity: &mut [F::Element]) -> Result<(), Error> {
                check::parity_len(parity.len(), self.parity_len())?;
                self.check_shortened(data.len() + parity.len())?;
                check::symbols(data, self.q())?;
                self.engine().encode(data, parity);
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
                self.check_split(data, parity)?;
                self.correct_shortened_split(data, parity, erasures, max_errors)
            }

            /// As [`correct_split`](Self::correct_split), for 1 to k data symbols.
            ///
            /// # Errors
            /// As [`Shorten::correct_shortened_with_erasures_capped`].
            pub fn correct_shortened_split(
                &self,
                data: &mut [F::Element],
                parity: &mut [F::Element],
                erasures: &[usize],
                max_errors: usize,
            ) -> Result<usize, Error> {
                check::parity_len(parity.len(), self.parity_len())?;
                self.check_shortened(data.len() + parity.len())?;
                check::erasures(erasures, data.len() + parity.len())?;
                if check::in_alphabet(data, self.q()) && check::in_alphabet(parity, self.q()) {
                    return self.engine().correct_split(data, parity, erasures, max_errors);
                }
                check::unerased_symbols(data.iter().chain(&*parity).copied(), self.q(), erasures)?;
                self.correct_unclean(data, parity, erasures, max_errors)
            }

            /// Corrects a word whose length has been checked.
            #[inline]
            fn correct_word(&self, word: &mut [F::Element], erasures: &[usize], max_errors: usize) -> Result<usize, Error> {
                if !check::in_alphabet(word, self.q()) {
                    let (data, parity) = word.split_at_mut(word.len() - self.parity_len());
                    return self.correct_shortened_split(data, parity, erasures, max_errors);
                }
                check::erasures(erasures, word.len())?;
                self.engine().correct(word, erasures, max_errors)
            }

            fn describe(&self, name: &str, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                let definition: &Definition<F> = self.definition();
                let mut fields = f.debug_struct(name);
                fields.field("n", &self.n()).field("k", &self.k()).field("field", &definition.field);
                fields.field("first_root", &definition.geometry.roots.first);
                fields.field("root_step", &definition.geometry.roots.step);
                fields.field("order", &definition.geometry.order).finish_non_exhaustive()
            }
        }

        impl<$($generics)*> Code for $code {
            type Symbol = F::Element;

            #[inline]
            fn n(&self) -> usize {
                self.definition().geometry.n
            }
            #[inline]
            fn k(&self) -> usize {
                self.definition().geometry.k
            }
            #[inline]
            fn d(&self) -> usize {
                self.parity_len() + 1
            }
            #[inline]
            fn q(&self) -> u32 {
                self.definition().field.q()
            }
            #[inline]
            fn parity_len(&self) -> usize {
                self.definition().parity_len()
            }
        }

        impl<$($generics)*> Encode for $code {
            #[inline]
            fn encode(&self, word: &mut [F::Element]) -> Result<(), Error> {
                check::word_len(word.len(), self.n())?;
                self.encode_shortened(word)
            }

            $($encode)*
        }

        impl<$($generics)*> Detect for $code {
            #[inline]
            fn is_codeword(&self, word: &[F::Element]) -> Result<bool, Error> {
                check::word_len(word.len(), self.n())?;
                self.is_shortened_codeword(word)
            }

            $($detect)*
        }

        impl<$($generics)*> Correct for $code {
            #[inline]
            fn correct_capped(&self, word: &mut [F::Element], max_errors: usize) -> Result<usize, Error> {
                self.correct_with_erasures_capped(word, &[], max_errors)
            }

            $($correct)*
        }

        impl<$($generics)*> CorrectErasures for $code {
            #[inline]
            fn correct_with_erasures_capped(
                &self,
                word: &mut [F::Element],
                erasures: &[usize],
                max_errors: usize,
            ) -> Result<usize, Error> {
                check::word_len(word.len(), self.n())?;
                self.correct_word(word, erasures, max_errors)
            }

            $($erasures)*
        }

        impl<$($generics)*> Shorten for $code {
            #[inline]
            fn encode_shortened(&self, word: &mut [F::Element]) -> Result<(), Error> {
                self.check_shortened(word.len())?;
                let (data, parity) = word.split_at_mut(word.len() - self.parity_len());
                check::symbols(data, self.q())?;
                self.engine().encode(data, parity);
                Ok(())
            }

            #[inline]
            fn is_shortened_codeword(&self, word: &[F::Element]) -> Result<bool, Error> {
                self.check_shortened(word.len())?;
                check::symbols(word, self.q())?;
                Ok(self.engine().is_codeword(word))
            }

            #[inline]
            fn correct_shortened_with_erasures_capped(
                &self,
                word: &mut [F::Element],
                erasures: &[usize],
                max_errors: usize,
            ) -> Result<usize, Error> {
                self.check_shortened(word.len())?;
                self.correct_word(word, erasures, max_errors)
            }
        }
    };
}
pub(crate) use impl_contract;
