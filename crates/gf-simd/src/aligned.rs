use alloc::{boxed::Box, vec};
use core::ops::{Deref, DerefMut};

/// A value on a cache-line boundary, so that no vector load of it straddles two lines.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct Aligned<T>(pub T);

/// Zeroed heap bytes that start on a cache line and fill whole lines.
pub struct Table(Box<[Aligned<[u8; 64]>]>);

impl Table {
    pub fn zeroed(len: usize) -> Self {
        Self(vec![Aligned([0; 64]); len.div_ceil(64)].into())
    }
}

impl Deref for Table {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        // SAFETY: each line is 64 initialised bytes with no padding, and `self` is borrowed.
        unsafe { core::slice::from_raw_parts(self.0.as_ptr().cast(), self.0.len() * 64) }
    }
}

impl DerefMut for Table {
    fn deref_mut(&mut self) -> &mut [u8] {
        // SAFETY: as in `deref`; the borrow is exclusive and every byte value is valid.
        unsafe { core::slice::from_raw_parts_mut(self.0.as_mut_ptr().cast(), self.0.len() * 64) }
    }
}
