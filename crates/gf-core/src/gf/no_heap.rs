//! With no heap, every field is a compile-time one.

#[derive(Clone)]
pub struct Heap;

impl Heap {
    pub const NONE: Self = Self;

    #[inline(always)]
    pub fn tables(&self) -> Option<&[u16]> {
        None
    }
}
