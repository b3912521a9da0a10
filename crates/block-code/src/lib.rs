#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "bounds")]
pub mod bounds;
mod change;
pub mod check;
mod error;
mod forward;
#[doc(hidden)]
pub mod internal;
mod shorten;
#[cfg(feature = "testing")]
pub mod testing;
mod traits;
mod word_code;

#[cfg(feature = "alloc")]
#[allow(clippy::missing_errors_doc, reason = "the public methods that call these say")]
mod columns;
#[cfg(feature = "alloc")]
mod interleaved;
#[cfg(feature = "alloc")]
mod layout;
#[cfg(feature = "alloc")]
pub mod stream;

pub use change::{Change, changes};
pub use error::{Error, RangeError};
pub use shorten::Shorten;
pub use traits::{BlockCode, Code, Correct, CorrectErasures, Detect, Encode, Symbol};
pub use word_code::{Decoded, WordCode};
#[cfg(feature = "alloc")]
pub use {
    interleaved::{Interleaved, MAX_BLOCK_LEN},
    layout::{Masked, Padded, Padding, ParityAt, Punctured, Shortened, Swap, Swapped},
};

/// The traits whose methods a caller needs in scope.
pub mod prelude {
    pub use crate::{BlockCode, Code, Correct, CorrectErasures, Detect, Encode, Shorten};
}

/// What the macros call. Not part of the stable interface.
#[doc(hidden)]
pub mod __private {
    pub use crate::word_code::slices;
}
