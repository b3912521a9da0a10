#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod backend;
mod const_field;
mod construction;
mod element;
mod embedding;
mod field;
#[rustfmt::skip]
mod generated {
    pub mod polynomials;
    pub mod tables;
}
mod gf;
#[doc(hidden)]
pub mod internal;
#[cfg(feature = "alloc")]
mod matrix;
mod notation;
mod slices;
mod value;

pub use backend::{Backend, UnknownBackend};
pub use const_field::{ConstField, Gf2, Gf8, Gf16, Gf64, Gf256, Gf1024};
pub use construction::{FieldError, MAX_FIELD_SIZE, default_polynomial};
pub use element::Element;
pub use embedding::Embedding;
pub use field::{Field, FieldMismatch, FieldRef};
pub use gf::Gf;
#[cfg(feature = "alloc")]
pub use matrix::{MAX_MATRIX_ENTRIES, Matrix, MatrixError};
pub use notation::{Notation, ParseError, Shown};
pub use value::{GfValue, Value};
