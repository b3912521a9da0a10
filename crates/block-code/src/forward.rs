//! A reference or a box to a code is that code.

use crate::internal::Packed;
use crate::{Error, Shorten};

/// Implements the traits of whole words for a wrapper of a code `C`.
macro_rules! forward {
    ($wrapper:ty, $(?$unsized:ident)? $($sized:ident)?, |$this:ident| $inner:expr) => {
        impl<C: $crate::Code + $(?$unsized)? $($sized)?> $crate::Code for $wrapper {
            type Symbol = C::Symbol;

            $crate::forward::methods! { |$this| $inner;
                n() -> usize;
                k() -> usize;
                d() -> usize;
                q() -> u32;
                as_word_code() -> Option<&dyn $crate::WordCode>;
            }
        }

        impl<C: $crate::Encode + $(?$unsized)? $($sized)?> $crate::Encode for $wrapper {
            $crate::forward::methods! { |$this| $inner;
                encode(word: &mut [C::Symbol]) -> Result<(), Error>;
                encode_many(words: &mut [C::Symbol]) -> Result<(), Error>;
                extract_message(word: &[C::Symbol], message: &mut [C::Symbol]) -> Result<(), Error>;
                starts_with_message() -> bool;
                #[cfg(feature = "alloc")]
                encode_columns(block: &mut [C::Symbol], depth: usize) -> Result<(), Error>;
            }
        }

        impl<C: $crate::Detect + $(?$unsized)? $($sized)?> $crate::Detect for $wrapper {
            $crate::forward::methods! { |$this| $inner;
                is_codeword(word: &[C::Symbol]) -> Result<bool, Error>;
                #[cfg(feature = "alloc")]
                check_columns(block: &[C::Symbol], intact: &mut [bool]) -> Result<(), Error>;
            }
        }

        impl<C: $crate::Correct + $(?$unsized)? $($sized)?> $crate::Correct for $wrapper {
            $crate::forward::methods! { |$this| $inner;
                correct_capped(word: &mut [C::Symbol], cap: usize) -> Result<usize, Error>;
                #[cfg(feature = "alloc")]
                screen_columns(block: &[C::Symbol], intact: &mut [bool]) -> ();
                correct_many(
                    words: &mut [C::Symbol],
                    report: &mut dyn FnMut(usize, Result<usize, Error>)
                ) -> Result<usize, Error>;
            }
        }

        impl<C: $crate::CorrectErasures + $(?$unsized)? $($sized)?> $crate::CorrectErasures for $wrapper {
            $crate::forward::methods! { |$this| $inner;
                correct_with_erasures_capped(word: &mut [C::Symbol], erasures: &[usize], cap: usize)
                    -> Result<usize, Error>;
                #[cfg(feature = "alloc")]
                correct_erased_rows(block: &mut [C::Symbol], depth: usize, rows: &[usize])
                    -> Result<usize, Error>;
            }
        }
    };
}
#[allow(unused_imports, reason = "only wrappers that need a heap use it from outside")]
pub(crate) use forward;

/// Defines methods that call the same method of an inner code.
macro_rules! methods {
    (|$this:ident| $inner:expr; $($(#[$gate:meta])? $name:ident($($argument:ident: $kind:ty),*) -> $output:ty;)*) => {$(
        $(#[$gate])?
        #[inline]
        fn $name(&self, $($argument: $kind),*) -> $output {
            let $this: &Self = self;
            C::$name($inner, $($argument),*)
        }
    )*};
}
pub(crate) use methods;

macro_rules! pointer {
    ($pointer:ty) => {
        forward!($pointer, ?Sized, |this| this);

        impl<C: Shorten + ?Sized> Shorten for $pointer {
            methods! { |this| this;
                encode_shortened(word: &mut [C::Symbol]) -> Result<(), Error>;
                is_shortened_codeword(word: &[C::Symbol]) -> Result<bool, Error>;
                correct_shortened_with_erasures_capped(word: &mut [C::Symbol], erasures: &[usize], cap: usize)
                    -> Result<usize, Error>;
                extract_shortened_message(word: &[C::Symbol], message: &mut [C::Symbol]) -> Result<(), Error>;
                min_message_len() -> usize;
                message_start() -> usize;
                as_packed() -> Option<&dyn Packed>;
            }
        }
    };
}

pointer!(&C);
#[cfg(feature = "alloc")]
pointer!(alloc::boxed::Box<C>);
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pointer!(alloc::sync::Arc<C>);

/// Implements [`Correct`](crate::Correct) for a code as [`CorrectErasures`](crate::CorrectErasures)
/// with no erasures. The brackets hold the generic parameters.
#[doc(hidden)]
#[macro_export]
macro_rules! correct_without_erasures {
    ([$($generics:tt)*] $code:ty) => {
        impl<$($generics)*> $crate::Correct for $code {
            #[inline]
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
