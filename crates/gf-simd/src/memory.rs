//! Where tables and working space live.

use alloc::vec::Vec;
use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};
use core::ptr::NonNull;

/// Immutable tables that clones of a code have in common.
#[cfg(target_has_atomic = "ptr")]
pub type Shared<T> = alloc::sync::Arc<T>;

/// Immutable tables that clones of a code have in common.
#[cfg(not(target_has_atomic = "ptr"))]
pub type Shared<T> = alloc::rc::Rc<T>;

/// Tables that the compiler built, or that were built on the heap. A kernel finds either with one
/// load, which an enum would not allow.
pub struct Stored<T: 'static> {
    tables: NonNull<T>,
    /// Keeps tables on the heap alive.
    owner: Option<Shared<T>>,
}

// SAFETY: it stands for a `&'static T` or a `Shared<T>`, and crosses threads only where those do.
unsafe impl<T: Sync> Send for Stored<T> where Shared<T>: Send {}
// SAFETY: likewise.
unsafe impl<T: Sync> Sync for Stored<T> where Shared<T>: Sync {}

impl<T> Stored<T> {
    /// In read-only memory.
    #[inline]
    pub fn constant(tables: &'static T) -> Self {
        Self { tables: tables.into(), owner: None }
    }

    /// Shared between clones.
    pub fn built(tables: Shared<T>) -> Self {
        Self { tables: NonNull::from(&*tables), owner: Some(tables) }
    }

    /// Whether the compiler built them.
    #[inline(always)]
    pub fn is_constant(&self) -> bool {
        self.owner.is_none()
    }
}

impl<T> Clone for Stored<T> {
    fn clone(&self) -> Self {
        Self { tables: self.tables, owner: self.owner.clone() }
    }
}

impl<T> Deref for Stored<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: the tables are static, or `owner` holds them; and nothing writes to them.
        unsafe { self.tables.as_ref() }
    }
}

pub(crate) const CACHE_LINE: usize = 64;

/// Zeroed heap bytes that start on a cache line. A clone has the same ones, wherever they lie.
#[derive(Clone, Default)]
pub struct Table {
    /// A little longer than needed: asking the allocator for alignment is several times slower.
    bytes: Vec<u8>,
    start: usize,
}

impl Table {
    /// A table of `len` zeros.
    #[inline]
    #[allow(clippy::slow_vector_initialization, reason = "glibc's calloc skips its fast cache")]
    pub fn zeroed(len: usize) -> Self {
        // A sum that wrapped would leave the vector shorter than `start`. This one cannot be allocated.
        let mut bytes: Vec<u8> = Vec::with_capacity(len.saturating_add(CACHE_LINE));
        let start = bytes.as_ptr().addr().wrapping_neg() % CACHE_LINE;
        bytes.resize(start + len, 0);
        Self { bytes, start }
    }

    /// The same with the byte at `offset` first in a line. Its pages are not touched until they are used.
    pub fn sparse(len: usize, offset: usize) -> Self {
        let mut bytes = alloc::vec![0; len.saturating_add(CACHE_LINE)];
        let start = bytes.as_ptr().addr().wrapping_add(offset).wrapping_neg() % CACHE_LINE;
        bytes.truncate(start + len);
        Self { bytes, start }
    }
}

impl Deref for Table {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        // SAFETY: the vector was made at least `start` long, and is never resized.
        unsafe { self.bytes.get_unchecked(self.start..) }
    }
}

impl DerefMut for Table {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.bytes[self.start..]
    }
}

/// Working space that is on the stack up to `N` items, and costs only the items that are used.
pub struct Scratch<T, const N: usize> {
    inline: [MaybeUninit<T>; N],
    spilled: Vec<T>,
}

impl<T, const N: usize> Scratch<T, N> {
    /// Space that is not yet touched.
    #[inline(always)]
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self { inline: [const { MaybeUninit::uninit() }; N], spilled: Vec::new() }
    }

    /// Room for `len` items.
    #[inline(always)]
    pub(crate) fn untouched(&mut self, len: usize) -> &mut [MaybeUninit<T>] {
        if len <= N {
            return &mut self.inline[..len];
        }
        self.spilled = Vec::with_capacity(len);
        &mut self.spilled.spare_capacity_mut()[..len]
    }

    /// The items, which are never dropped.
    #[inline(always)]
    pub fn listing(&mut self, items: impl ExactSizeIterator<Item = T>) -> &mut [T] {
        let (slots, mut written) = (self.untouched(items.len()), 0);
        for (slot, item) in slots.iter_mut().zip(items) {
            slot.write(item);
            written += 1;
        }
        // SAFETY: so many items were just written, and `MaybeUninit<T>` has the layout of `T`.
        unsafe { core::slice::from_raw_parts_mut(slots.as_mut_ptr().cast(), written) }
    }

    /// `len` zeros.
    #[inline(always)]
    pub fn zeroed(&mut self, len: usize) -> &mut [T]
    where
        T: Copy + Default,
    {
        // A known length is filled with no call to `memset`.
        let few: usize = N.min(CACHE_LINE / size_of::<T>());
        self.inline[..few].fill(MaybeUninit::new(T::default()));
        if len > N {
            self.spilled = alloc::vec![T::default(); len];
            return &mut self.spilled;
        }
        if len > few {
            self.inline[few..len].fill(MaybeUninit::new(T::default()));
        }
        // SAFETY: `len` items were just initialised, and `MaybeUninit<T>` has the layout of `T`.
        unsafe { core::slice::from_raw_parts_mut(self.inline.as_mut_ptr().cast(), len) }
    }
}

/// Whether `rows` rows of `row_len` items, `stride` apart, fit in `len` items. This stands before
/// unchecked reads, so it does not wrap.
#[inline(always)]
pub(crate) fn rows_fit(rows: usize, stride: usize, row_len: usize, len: usize) -> bool {
    let last_start = rows.saturating_sub(1).checked_mul(stride);
    last_start.and_then(|start| start.checked_add(row_len)).is_some_and(|end| end <= len)
}

/// Symbols as they lie in memory.
#[inline(always)]
pub fn bytes_of(symbols: &[u16]) -> &[u8] {
    // SAFETY: the same memory under the same borrow; bytes need no alignment and are all valid.
    unsafe { core::slice::from_raw_parts(symbols.as_ptr().cast(), 2 * symbols.len()) }
}

/// Symbols as they lie in memory.
#[inline(always)]
pub fn bytes_of_mut(symbols: &mut [u16]) -> &mut [u8] {
    // SAFETY: as in `bytes_of`; the borrow is exclusive, and any two bytes are a `u16`.
    unsafe { core::slice::from_raw_parts_mut(symbols.as_mut_ptr().cast(), 2 * symbols.len()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_whose_end_would_wrap_do_not_fit() {
        assert!(rows_fit(3, 10, 4, 24) && !rows_fit(3, 10, 4, 23));
        assert!(!rows_fit(3, usize::MAX / 2 + 1, 4, 24) && !rows_fit(2, usize::MAX, 4, 24));
    }

    #[test]
    #[should_panic(expected = "capacity overflow")]
    fn a_table_whose_length_would_wrap_is_refused() {
        Table::zeroed(usize::MAX - 1);
    }
}
