use crate::arch::with_simd;

/// A family of kernels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Backend {
    /// AVX-512 (F, BW, VL, VBMI) with GFNI and VPCLMULQDQ.
    Avx512Gfni,
    /// AVX2 with GFNI.
    Avx2Gfni,
    /// AVX2 with PCLMULQDQ.
    Avx2,
    /// SSSE3.
    Ssse3,
    /// NEON, with PMULL where the CPU has it.
    Neon,
    /// Plain 64-bit integers.
    Portable,
}

impl Backend {
    /// Every back end, fastest first.
    const ALL: [Self; 6] =
        [Self::Avx512Gfni, Self::Avx2Gfni, Self::Avx2, Self::Ssse3, Self::Neon, Self::Portable];

    /// The back end at a place in the order of speed. This is how the public `Backend` of
    /// `gf-core`, which has the same order, finds its kernels without naming this type.
    pub fn from_rank(rank: usize) -> Option<Self> {
        Self::ALL.get(rank).copied()
    }

    /// Whether this CPU runs the back end.
    pub fn is_available(self) -> bool {
        with_simd!(self, |_simd| ()).is_some()
    }

    /// The fastest back end that this CPU runs.
    pub fn best() -> Self {
        Self::ALL.into_iter().find(|backend| backend.is_available()).unwrap_or(Self::Portable)
    }
}
