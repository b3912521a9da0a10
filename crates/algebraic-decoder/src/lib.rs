#![doc = include_str!("../README.md")]
#![no_std]
#![allow(missing_debug_implementations, reason = "no stable type holds its tables in sight")]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod basis;
pub mod binary;
pub mod choice;
pub mod division;
pub mod generator;
pub mod locator;
pub mod logs;
pub mod roots;
pub mod syndromes;
pub mod values;

#[cfg(feature = "tables")]
mod correlation;
#[cfg(feature = "tables")]
pub mod finder;
