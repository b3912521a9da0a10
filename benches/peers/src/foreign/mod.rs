//! Safe wrappers of the peers that are written in C. Calling C takes `unsafe`; none of it ships.

#![allow(unsafe_code)]

#[cfg(feature = "isa-l")]
pub mod isa_l;
pub mod libfec;
pub mod linux_bch;
pub mod our_bch;
