#![doc = include_str!("../README.md")]
#![no_std]
// Without a heap only the table-free kernels remain, and they use few of the vector operations.
#![cfg_attr(not(feature = "alloc"), allow(dead_code))]

#[cfg(feature = "alloc")]
extern crate alloc;

#[cfg(feature = "alloc")]
mod aligned;
mod arch;
mod backend;
#[cfg(feature = "alloc")]
mod buckets;
#[cfg(feature = "alloc")]
mod byte_codec;
mod check_bytes;
#[cfg(feature = "alloc")]
mod divider;
mod linear_map;
#[cfg(feature = "alloc")]
mod root_search;
#[cfg(feature = "alloc")]
mod rows;
mod scale;
mod shift_register;
#[cfg(feature = "alloc")]
mod solver;
#[cfg(feature = "alloc")]
mod strided;
mod vector;
#[cfg(feature = "alloc")]
mod wide_matrix;
#[cfg(feature = "alloc")]
mod wide_solver;

pub use backend::Backend;
pub use check_bytes::{NO_BIT, check_bytes, flip_bits};
pub use linear_map::LinearMap;
pub use scale::add_mapped;
pub use shift_register::times_x;
#[cfg(feature = "alloc")]
pub use {
    byte_codec::{ByteCode, ByteCodec},
    divider::{Divider, MAX_DIVISOR_WORDS},
    root_search::RootSearch,
    rows::{MAX_ROWS, RowMatrix},
    strided::{MAX_STRIDE, gather_strided},
    wide_matrix::WideMatrix,
    wide_solver::WideSolver,
};

/// Immutable tables that clones of a code have in common.
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pub type Shared<T> = alloc::sync::Arc<T>;

/// Immutable tables that clones of a code have in common.
#[cfg(all(feature = "alloc", not(target_has_atomic = "ptr")))]
pub type Shared<T> = alloc::rc::Rc<T>;

/// What a prepared kernel must be for the code that holds it to be usable anywhere.
trait Immutable: Send + Sync + core::panic::RefUnwindSafe + core::panic::UnwindSafe + 'static {}

impl<T> Immutable for T where
    T: Send + Sync + core::panic::RefUnwindSafe + core::panic::UnwindSafe + 'static
{
}

/// `Debug` for a handle whose tables are too large to print.
#[cfg(feature = "alloc")]
macro_rules! opaque_debug {
    ($name:ident) => {
        impl core::fmt::Debug for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    };
}
#[cfg(feature = "alloc")]
use opaque_debug;
