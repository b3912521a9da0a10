//! Layouts: how the words of an unchanged code lie on the wire. They wrap one another in any order.
//!
//! Positions and erasures always count in the word as it arrived.

mod masked;
mod padded;
mod parity_at;
mod punctured;
mod rewritten;
mod shortened;
mod swapped;

pub use masked::Masked;
pub use padded::{Padded, Padding};
pub use parity_at::ParityAt;
pub use punctured::Punctured;
pub use shortened::Shortened;
pub use swapped::{Swap, Swapped};

use alloc::vec;

use crate::{Error, Shorten, check};

/// Checks the length of a word that may be shortened.
#[inline]
fn check_len(code: &(impl Shorten + ?Sized), len: usize) -> Result<(), Error> {
    check::shortened_len(len, code.min_message_len() + code.parity_len(), code.n())
}

/// Lends `work` room for a word, which is on the stack if it has up to 255 symbols.
#[inline]
fn with_room<S: Copy + Default, R>(len: usize, work: impl FnOnce(&mut [S]) -> R) -> R {
    let (mut on_stack, mut on_heap);
    work(if len <= 256 {
        on_stack = [S::default(); 256];
        &mut on_stack[..len]
    } else {
        on_heap = vec![S::default(); len];
        &mut on_heap[..]
    })
}

/// Implements the traits of whole words for a layout of a code `C`, by way of its [`Shorten`]. The
/// layout has a field `inner`, and the methods `message_len` and `leads_with_message`. The second
/// argument serves as its `correct_many`.
macro_rules! whole_words {
    ($layout:ty, $many:path) => {
        impl<C: Shorten> $crate::Code for $layout {
            type Symbol = C::Symbol;

            fn n(&self) -> usize {
                self.message_len() + self.inner.parity_len()
            }

            fn k(&self) -> usize {
                self.message_len()
            }

            $crate::forward::methods! { |this| &this.inner;
                d() -> usize;
                q() -> u32;
                parity_len() -> usize;
            }
        }

        impl<C: Shorten> $crate::Encode for $layout {
            fn encode(&self, word: &mut [C::Symbol]) -> Result<(), Error> {
                check::word_len(word.len(), self.n())?;
                self.encode_shortened(word)
            }

            fn extract_message(
                &self,
                word: &[C::Symbol],
                message: &mut [C::Symbol],
            ) -> Result<(), Error> {
                check::word_len(word.len(), self.n())?;
                self.extract_shortened_message(word, message)
            }

            fn starts_with_message(&self) -> bool {
                self.leads_with_message() && self.inner.starts_with_message()
            }
        }

        impl<C: Shorten> $crate::Detect for $layout {
            fn is_codeword(&self, word: &[C::Symbol]) -> Result<bool, Error> {
                check::word_len(word.len(), self.n())?;
                self.is_shortened_codeword(word)
            }
        }

        impl<C: Shorten> $crate::Correct for $layout {
            #[inline]
            fn correct_capped(&self, word: &mut [C::Symbol], cap: usize) -> Result<usize, Error> {
                $crate::CorrectErasures::correct_with_erasures_capped(self, word, &[], cap)
            }
            fn correct_many(
                &self,
                words: &mut [C::Symbol],
                report: &mut dyn FnMut(usize, Result<usize, Error>),
            ) -> Result<usize, Error> {
                $many(self, words, report)
            }
        }

        impl<C: Shorten> $crate::CorrectErasures for $layout {
            #[inline]
            fn correct_with_erasures_capped(
                &self,
                word: &mut [C::Symbol],
                erasures: &[usize],
                max_errors: usize,
            ) -> Result<usize, Error> {
                check::word_len(word.len(), self.n())?;
                self.correct_shortened_with_erasures_capped(word, erasures, max_errors)
            }
        }
    };
}
use whole_words;
