//! From the name of a back end to its token.

/// A family of kernels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Backend {
    /// AVX-512 (F, BW, VL, VBMI) with GFNI and VPCLMULQDQ.
    Avx512Gfni,
    /// AVX2 with GFNI.
    Avx2Gfni,
    /// AVX2 with PCLMULQDQ, and VPCLMULQDQ where the CPU has it.
    Avx2,
    /// SSSE3, with PCLMULQDQ where the CPU has it.
    Ssse3,
    /// NEON, with PMULL where the CPU has it.
    Neon,
    /// WebAssembly with `simd128`.
    Simd128,
    /// Plain 64-bit integers.
    Portable,
    /// The kernels of `Avx512Gfni` on the model of its operations, for tests.
    #[cfg(feature = "model")]
    Avx512Model,
    /// The kernels of `Avx2Gfni` on the model of its operations, for tests.
    #[cfg(feature = "model")]
    Avx2GfniModel,
}

/// Evaluates an expression with the back end's token; `None` if the CPU lacks it. The long form
/// has one expression for each way to multiply.
macro_rules! with_simd {
    ($backend:expr, |$simd:ident| $any:expr) => {
        $crate::arch::with_simd!($backend, |$simd| gfni: $any, nibbles: $any, portable: $any)
    };
    ($backend:expr, |$simd:ident| gfni: $gfni:expr, nibbles: $nibbles:expr, portable: $portable:expr) => {{
        use $crate::arch::{self, Backend};
        match $backend {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx512Gfni => arch::avx512::Avx512::new().map(|$simd| $gfni),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx2Gfni => arch::avx2::Avx2Gfni::new().map(|$simd| $gfni),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx2 => arch::avx2::Avx2::new().map(|$simd| $nibbles),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Ssse3 => arch::ssse3::plain().map(|$simd| $nibbles),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Backend::Neon => Some(arch::neon::NEON).map(|$simd| $nibbles),
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            Backend::Simd128 => Some(arch::simd128::SIMD128).map(|$simd| $nibbles),
            #[cfg(feature = "model")]
            Backend::Avx512Model => Some(arch::model::Model::<64>).map(|$simd| $gfni),
            #[cfg(feature = "model")]
            Backend::Avx2GfniModel => Some(arch::model::Model::<32>).map(|$simd| $gfni),
            Backend::Portable => Some(arch::portable::Portable).map(|$simd| $portable),
            _ => None,
        }
    }};
}
pub(crate) use with_simd;

/// As [`with_simd`], for a kernel that plain code beats on the portable back end.
#[allow(unused_macros)]
macro_rules! with_vectors {
    ($backend:expr, |$simd:ident| $body:expr) => {
        $crate::arch::with_simd!($backend, |$simd| gfni: Some($body), nibbles: Some($body), portable: { _ = $simd; None })
            .flatten()
    };
}
pub(crate) use with_vectors;

/// As [`with_simd`], for a kernel that multiplies no bytes, so that only the width of vectors counts.
/// The compiler gives portable code the registers of SSSE3 anyway.
#[allow(unused_macros)]
macro_rules! with_width {
    ($backend:expr, |$simd:ident| $body:expr) => {{
        use $crate::arch::{self, Backend};
        match $backend {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx512Gfni => arch::avx512::Avx512::new().map(|$simd| $body),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx2Gfni | Backend::Avx2 => arch::avx2::Avx2::new().map(|$simd| $body),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Backend::Neon => Some(arch::neon::NEON).map(|$simd| $body),
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            Backend::Simd128 => Some(arch::simd128::SIMD128).map(|$simd| $body),
            #[cfg(feature = "model")]
            Backend::Avx512Model => Some(arch::model::Model::<64>).map(|$simd| $body),
            other => other.is_available().then_some(arch::portable::Portable).map(|$simd| $body),
        }
    }};
}
pub(crate) use with_width;

/// As [`with_simd`], for the back ends that can multiply without carries on this CPU.
#[allow(unused_macros)]
macro_rules! with_carryless {
    ($backend:expr, |$simd:ident| $body:expr) => {{
        use $crate::arch::{self, Backend};
        match $backend {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx512Gfni => arch::avx512::Avx512::new().map(|$simd| $body),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx2Gfni | Backend::Avx2 => match arch::avx2::Avx2Clmul::new() {
                Some($simd) => Some($body),
                None => arch::avx2::Avx2::new().map(|$simd| $body),
            },
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Ssse3 => arch::ssse3::with_clmul().map(|$simd| $body),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Backend::Neon => arch::neon::with_pmull().map(|$simd| $body),
            #[cfg(feature = "model")]
            Backend::Avx512Model => Some(arch::model::Model::<64>).map(|$simd| $body),
            _ => None,
        }
    }};
}
pub(crate) use with_carryless;

/// As [`with_simd`], for the back ends that permute whole vectors.
macro_rules! with_permutes {
    ($backend:expr, |$simd:ident| $body:expr) => {{
        use $crate::arch::{self, Backend};
        match $backend {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx512Gfni => arch::avx512::Avx512::new().map(|$simd| $body),
            #[cfg(feature = "model")]
            Backend::Avx512Model => Some(arch::model::Model::<64>).map(|$simd| $body),
            _ => None,
        }
    }};
}
pub(crate) use with_permutes;

impl Backend {
    /// Each back end, as a number, is below this.
    pub const COUNT: usize = Self::REAL.len() + 2;

    /// The back ends of real CPUs, fastest first.
    const REAL: [Self; 7] = [
        Self::Avx512Gfni,
        Self::Avx2Gfni,
        Self::Avx2,
        Self::Ssse3,
        Self::Neon,
        Self::Simd128,
        Self::Portable,
    ];

    /// Whether this CPU runs the back end.
    #[inline]
    pub fn is_available(self) -> bool {
        with_simd!(self, |_simd| ()).is_some()
    }

    /// The fastest back end that this CPU runs.
    #[inline]
    pub fn best() -> Self {
        Self::REAL.into_iter().find(|backend| backend.is_available()).unwrap_or(Self::Portable)
    }

    /// Whether the back end has vectors of 64 bytes, and permutes across them.
    pub fn has_permutes(self) -> bool {
        let entered: Option<()> = with_permutes!(self, |_simd| ());
        entered.is_some()
    }

    /// The back end for a kernel that has no use for GFNI. Every CPU with GFNI has it too.
    pub fn without_gfni(self) -> Self {
        match self {
            Self::Avx512Gfni | Self::Avx2Gfni => Self::Avx2,
            #[cfg(feature = "model")]
            Self::Avx512Model | Self::Avx2GfniModel => Self::best().without_gfni(),
            other => other,
        }
    }

    /// Every back end that can be tested here: those of this CPU, and the models.
    #[cfg(feature = "model")]
    pub fn testable() -> impl Iterator<Item = Self> {
        let real = Self::REAL.into_iter().filter(|backend| backend.is_available());
        // The models are slow, and show nothing new in another runtime.
        let models = [Self::Avx512Model, Self::Avx2GfniModel];
        real.chain(models.into_iter().filter(|_| !cfg!(target_family = "wasm")))
    }
}
