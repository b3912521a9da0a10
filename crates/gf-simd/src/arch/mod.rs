//! One token per instruction set. All intrinsics are called from here.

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
pub mod avx2;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub mod avx512;
#[cfg(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
))]
pub mod halves;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub mod neon;
pub mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub mod ssse3;

/// Evaluates an expression with the back end's token; `None` if the CPU lacks it. The long form
/// has one expression for each way to multiply.
macro_rules! with_simd {
    ($backend:expr, |$simd:ident| $any:expr) => {
        $crate::arch::with_simd!($backend, |$simd| gfni: $any, nibbles: $any, portable: $any)
    };
    ($backend:expr, |$simd:ident| gfni: $gfni:expr, nibbles: $nibbles:expr, portable: $portable:expr) => {{
        use $crate::{Backend, arch};
        match $backend {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx512Gfni => arch::avx512::Avx512::new().map(|$simd| $gfni),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx2Gfni => arch::avx2::Avx2Gfni::new().map(|$simd| $gfni),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx2 => arch::avx2::Avx2::new().map(|$simd| $nibbles),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Ssse3 => arch::ssse3::Ssse3::new().map(|$simd| $nibbles),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Backend::Neon => Some(arch::neon::NEON).map(|$simd| $nibbles),
            Backend::Portable => Some(arch::portable::Portable).map(|$simd| $portable),
            _ => None,
        }
    }};
}
pub(crate) use with_simd;
