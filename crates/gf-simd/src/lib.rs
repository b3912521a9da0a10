#![doc = include_str!("../README.md")]
#![no_std]
// Each target and feature set uses its own part of the vector operations.
#![cfg_attr(
    not(all(
        feature = "batches",
        feature = "binary",
        feature = "fft",
        feature = "wide-slices",
        feature = "words",
        target_arch = "x86_64",
        target_feature = "sse2"
    )),
    allow(dead_code, unused_imports, unused_variables, unused_mut)
)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(test, feature = "std"))]
extern crate std;

#[cfg(target_pointer_width = "16")]
compile_error!(
    "the codes count symbols and table entries in a usize, which needs at least 32 bits"
);

/// Methods that must be inlined into a kernel, as a table: `name(inputs) -> Output = expression;`.
macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident $(<const $n:ident>)? ($($inputs:tt)*) $(-> $output:ty)? = $body:expr;)*) => {$(
        $(#[$doc])*
        // Forced into an unoptimised kernel, they would double the time to compile it.
        #[cfg_attr(debug_assertions, inline)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $name $(<const $n: i32>)? ($($inputs)*) $(-> $output)? {
            $body
        }
    )*};
}

pub mod arch;
pub mod field;
#[cfg(feature = "alloc")]
pub mod memory;

#[cfg(feature = "batches")]
pub mod batch;
pub mod division;
#[cfg(feature = "fft")]
pub mod fft;
#[cfg(feature = "any-field")]
pub mod key_equation;
pub mod linear;
#[cfg(feature = "any-field")]
pub mod roots;

#[cfg(any(feature = "fft", feature = "rows"))]
pub mod sink;

#[cfg(feature = "words")]
pub mod byte_kernels;
#[cfg(test)]
mod testing;
