//! The vector operations, and one token per instruction set. All intrinsics are called from here.

/// Calls intrinsics that touch no memory. Used only in methods of a token.
#[allow(unused_macros)]
macro_rules! on_registers {
    ($body:expr) => {{
        // SAFETY: a token is made only after the CPU was found to have its instructions, and the
        // method holds one. Transmutes are between integer and vector types of equal size.
        #[allow(unused_unsafe)]
        unsafe {
            $body
        }
    }};
}

/// A table of operations that are each [`on_registers`].
#[allow(unused_macros)]
macro_rules! intrinsics {
    ($($(#[$doc:meta])* $name:ident $(<const $n:ident>)? ($($inputs:tt)*) -> $output:ty = $body:expr;)*) => {
        operations!($($(#[$doc])* $name $(<const $n>)? ($($inputs)*) -> $output = on_registers!($body);)*);
    };
}

/// Defines `enter` for a token that stands for the given CPU features.
#[allow(unused_macros)]
macro_rules! enter_with {
    ($features:literal) => {
        #[inline(always)]
        fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
            #[target_feature(enable = $features)]
            fn enabled<R>(kernel: impl FnOnce() -> R) -> R {
                kernel()
            }
            // SAFETY: the token's constructor checked these features.
            unsafe { enabled(kernel) }
        }
    };
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) mod avx2;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) mod avx512;
#[cfg(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    all(target_arch = "wasm32", target_feature = "simd128")
))]
pub(crate) mod halves;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub(crate) mod neon;
pub(crate) mod portable;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
pub(crate) mod simd128;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) mod ssse3;

#[cfg(feature = "model")]
pub(crate) mod model;

mod backend;
mod short;
#[cfg(test)]
mod tests;
mod vector;

pub use backend::Backend;
pub(crate) use backend::{with_carryless, with_permutes, with_simd, with_vectors, with_width};
pub use short::{read_short, read_short_at_end, set_bits, write_short};
pub(crate) use vector::COUNTING;
pub use vector::{
    Aligned, ByteLanes, Cache, Carryless, Gfni, Immutable, Nibbles, Permutes, Simd, Threadsafe,
};
