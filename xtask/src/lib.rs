//! Runs the Rust examples of the manual as doctests.

#![cfg(all(doctest, feature = "verify"))]

#[doc = include_str!("../../README.md")]
mod readme {}

#[doc = include_str!("../../docs/choosing.md")]
mod choosing {}

#[doc = include_str!("../../docs/embedded.md")]
mod embedded {}

#[doc = include_str!("../../docs/shards.md")]
mod shards {}

#[doc = include_str!("../../docs/recipes.md")]
mod recipes {}

#[doc = include_str!("../../docs/past-the-bound.md")]
mod past_the_bound {}
