//! A reference or a box to a code is that code.

use crate::{Code, Correct, CorrectErasures, Detect, Encode, Error};

macro_rules! forward {
    ($pointer:ty) => {
        impl<C: Code + ?Sized> Code for $pointer {
            type Symbol = C::Symbol;

            fn n(&self) -> usize {
                (**self).n()
            }
            fn k(&self) -> usize {
                (**self).k()
            }
            fn d(&self) -> usize {
                (**self).d()
            }
            fn q(&self) -> u32 {
                (**self).q()
            }
        }

        impl<C: Encode + ?Sized> Encode for $pointer {
            fn encode(&self, word: &mut [C::Symbol]) -> Result<(), Error> {
                (**self).encode(word)
            }
            fn extract_message(
                &self,
                word: &[C::Symbol],
                message: &mut [C::Symbol],
            ) -> Result<(), Error> {
                (**self).extract_message(word, message)
            }
            fn starts_with_message(&self) -> bool {
                (**self).starts_with_message()
            }
            #[cfg(feature = "alloc")]
            fn encode_columns(&self, block: &mut [C::Symbol], depth: usize) -> Result<(), Error> {
                (**self).encode_columns(block, depth)
            }
        }

        impl<C: Detect + ?Sized> Detect for $pointer {
            fn is_codeword(&self, word: &[C::Symbol]) -> Result<bool, Error> {
                (**self).is_codeword(word)
            }
            #[cfg(feature = "alloc")]
            fn check_columns(&self, block: &[C::Symbol], intact: &mut [bool]) -> Result<(), Error> {
                (**self).check_columns(block, intact)
            }
        }

        impl<C: Correct + ?Sized> Correct for $pointer {
            fn correct_capped(&self, word: &mut [C::Symbol], cap: usize) -> Result<usize, Error> {
                (**self).correct_capped(word, cap)
            }
        }

        impl<C: CorrectErasures + ?Sized> CorrectErasures for $pointer {
            fn correct_with_erasures_capped(
                &self,
                word: &mut [C::Symbol],
                erasures: &[usize],
                cap: usize,
            ) -> Result<usize, Error> {
                (**self).correct_with_erasures_capped(word, erasures, cap)
            }
            #[cfg(feature = "alloc")]
            fn correct_erased_rows(
                &self,
                block: &mut [C::Symbol],
                depth: usize,
                rows: &[usize],
            ) -> Result<usize, Error> {
                (**self).correct_erased_rows(block, depth, rows)
            }
        }
    };
}

forward!(&C);
#[cfg(feature = "alloc")]
forward!(alloc::boxed::Box<C>);
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
forward!(alloc::sync::Arc<C>);

/// Implements [`Correct`] for a code as [`CorrectErasures`] with no erasures. The brackets hold the
/// generic parameters.
#[doc(hidden)]
#[macro_export]
macro_rules! correct_without_erasures {
    ([$($generics:tt)*] $code:ty) => {
        impl<$($generics)*> $crate::Correct for $code {
            fn correct_capped(
                &self,
                word: &mut [Self::Symbol],
                max_errors: usize,
            ) -> ::core::result::Result<usize, $crate::Error> {
                $crate::CorrectErasures::correct_with_erasures_capped(self, word, &[], max_errors)
            }
        }
    };
}
