#![doc = include_str!("../README.md")]
#![no_std]
#![allow(missing_debug_implementations, reason = "no stable type holds its tables in sight")]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod binary;
pub mod locator;
pub mod logs;
pub mod roots;
pub mod syndromes;
pub mod values;

#[cfg(feature = "tables")]
pub mod correlation;
#[cfg(feature = "wide")]
pub mod few_errors;
#[cfg(feature = "tables")]
pub mod finder;
