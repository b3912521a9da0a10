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
#[cfg(feature = "alloc")]
#[allow(clippy::missing_errors_doc, reason = "the trait methods that call it say")]
mod columns;
mod error;
#[allow(clippy::missing_errors_doc, reason = "the trait methods that call it say")]
mod filling;
mod forward;
#[cfg(feature = "alloc")]
mod interleaved;
#[cfg(feature = "testing")]
pub mod testing;
mod traits;
mod word_code;

pub use change::{Change, changes};
pub use error::{Error, RangeError};
#[cfg(feature = "alloc")]
pub use interleaved::{Interleaved, MAX_BLOCK_LEN};
pub use traits::{BlockCode, Code, Correct, CorrectErasures, Detect, Encode, Symbol};
pub use word_code::{Decoded, WordCode};

/// The traits whose methods a caller needs in scope.
pub mod prelude {
    pub use crate::{BlockCode, Code, Correct, CorrectErasures, Detect, Encode};
}

/// What the macros and the sibling crates call. Not part of the stable interface.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "alloc")]
    pub use crate::columns::{
        Scratch, check_each_column, check_erased_rows, encode_each_column, fill_each_column,
        gather, zeroed,
    };
    pub use crate::filling::correct_by_filling;
    pub use crate::word_code::slices;
}
