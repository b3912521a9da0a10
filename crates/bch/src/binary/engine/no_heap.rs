//! With no heap, the inline engine is the only one.

use gf_core::Backend;

use super::Engine;

#[derive(Clone)]
pub struct Prepared;

impl Prepared {
    pub const NONE: Self = Self;

    pub fn backend(&self) -> Backend {
        Backend::Reference
    }

    #[inline]
    pub fn engine(&self) -> Option<&dyn Engine> {
        None
    }
}
