//! The calls of `include/fec.h` and `include/bch.h`, which state what each needs of its pointers.

mod libfec;
mod linux_bch;

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Runs the body of a call. `None`, and any panic, become `failure`.
fn guarded<R>(failure: R, body: impl FnOnce() -> Option<R>) -> R {
    catch_unwind(AssertUnwindSafe(body)).ok().flatten().unwrap_or(failure)
}

/// `None` for a null pointer.
///
/// # Safety
/// Any other points to `len` values that nothing changes meanwhile.
unsafe fn slice<'a, T>(start: *const T, len: usize) -> Option<&'a [T]> {
    // SAFETY: the caller's promise.
    (!start.is_null()).then(|| unsafe { std::slice::from_raw_parts(start, len) })
}

/// `None` for a null pointer.
///
/// # Safety
/// Any other points to `len` values that nothing else uses meanwhile.
unsafe fn slice_mut<'a, T>(start: *mut T, len: usize) -> Option<&'a mut [T]> {
    // SAFETY: the caller's promise.
    (!start.is_null()).then(|| unsafe { std::slice::from_raw_parts_mut(start, len) })
}

fn into_handle<T>(build: impl FnOnce() -> Option<T>) -> *mut T {
    guarded(std::ptr::null_mut(), || Some(Box::into_raw(Box::new(build()?))))
}

/// # Safety
/// The handle is null, or from [`into_handle`] and never used again.
unsafe fn free_handle<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: the caller's promise.
        drop(unsafe { Box::from_raw(handle) });
    }
}
