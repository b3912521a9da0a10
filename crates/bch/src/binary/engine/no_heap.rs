//! With no heap, the inline engine is the only one.

use gf_core::Backend;

use super::Inline;

#[derive(Clone)]
pub struct Prepared;

impl Prepared {
    pub const NONE: Self = Self;

    pub fn backend(&self) -> Backend {
        Backend::Reference
    }

    #[inline]
    pub fn engine(&self) -> Option<&Inline> {
        None
    }
}
