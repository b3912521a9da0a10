use core::{fmt, str::FromStr};

use gf_simd::arch::Backend as Kernels;

/// A family of kernels. All give the same results; codes pick the fastest unless told otherwise.
///
/// ```
/// use gf_core::Backend;
///
/// assert_eq!("portable".parse(), Ok(Backend::Portable));
/// assert!(Backend::available().any(|backend| backend == Backend::best()));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// AVX-512 with GFNI: Intel from Ice Lake, AMD from Zen 4.
    Avx512Gfni,
    /// AVX2 with GFNI.
    Avx2Gfni,
    /// AVX2.
    Avx2,
    /// SSSE3.
    Ssse3,
    /// ARM NEON, with PMULL where present.
    Neon,
    /// Tuned code on plain integers, for any CPU.
    Portable,
    /// The plain generic algorithms, with no prepared tables.
    Reference,
    /// WebAssembly's vectors, in a build with the target feature `simd128`.
    Simd128,
}

impl Backend {
    /// Every back end, fastest first.
    pub const ALL: &'static [Self] = &[
        Self::Avx512Gfni,
        Self::Avx2Gfni,
        Self::Avx2,
        Self::Ssse3,
        Self::Neon,
        Self::Simd128,
        Self::Portable,
        Self::Reference,
    ];

    /// The name that [`FromStr`] reads.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Avx512Gfni => "avx512-gfni",
            Self::Avx2Gfni => "avx2-gfni",
            Self::Avx2 => "avx2",
            Self::Ssse3 => "ssse3",
            Self::Neon => "neon",
            Self::Simd128 => "simd128",
            Self::Portable => "portable",
            Self::Reference => "reference",
        }
    }

    /// Its kernels, for the sibling crates.
    #[doc(hidden)]
    #[inline]
    pub const fn kernels(self) -> Option<Kernels> {
        match self {
            Self::Avx512Gfni => Some(Kernels::Avx512Gfni),
            Self::Avx2Gfni => Some(Kernels::Avx2Gfni),
            Self::Avx2 => Some(Kernels::Avx2),
            Self::Ssse3 => Some(Kernels::Ssse3),
            Self::Neon => Some(Kernels::Neon),
            Self::Simd128 => Some(Kernels::Simd128),
            Self::Portable => Some(Kernels::Portable),
            Self::Reference => None,
        }
    }

    /// Whether this CPU runs it.
    #[inline]
    pub fn is_available(self) -> bool {
        self.kernels().is_none_or(Kernels::is_available)
    }

    /// The back ends that this CPU runs, fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|backend| backend.is_available())
    }

    /// The fastest back end that this CPU runs.
    pub fn best() -> Self {
        Self::available().next().unwrap_or(Self::Portable)
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that is no back end's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "the back ends are avx512-gfni, avx2-gfni, avx2, ssse3, neon, simd128, portable and reference"
)]
#[non_exhaustive]
pub struct UnknownBackend;

impl FromStr for Backend {
    type Err = UnknownBackend;

    fn from_str(name: &str) -> Result<Self, UnknownBackend> {
        let mut all = Self::ALL.iter().copied();
        all.find(|backend| backend.name().eq_ignore_ascii_case(name)).ok_or(UnknownBackend)
    }
}
