//! 16-byte registers with `pshufb`, and `pclmulqdq` where the CPU has it.

use core::arch::x86_64::*;
use core::mem::transmute;

use super::halves::{Half, Halves};
use super::vector::Carryless;

cpufeatures::new!(plain_cpu, "ssse3");
cpufeatures::new!(clmul_cpu, "ssse3", "pclmulqdq");

pub const SWAP_WORD_BYTES: [u8; 16] = [7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8];

#[derive(Clone, Copy)]
pub struct Ssse3<const CLMUL: bool>(());

#[inline]
pub fn plain() -> Option<Halves<Ssse3<false>>> {
    plain_cpu::get().then_some(Halves(Ssse3(())))
}

pub fn with_clmul() -> Option<Halves<Ssse3<true>>> {
    clmul_cpu::get().then_some(Halves(Ssse3(())))
}

impl Ssse3<false> {
    enter_with!("ssse3");
}

impl Ssse3<true> {
    enter_with!("ssse3,pclmulqdq");
}

impl<const CLMUL: bool> Half for Ssse3<CLMUL> {
    type Register = __m128i;

    const IS_TUNED: bool = false;

    #[inline(always)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        if CLMUL { Ssse3::<true>(()).enter(kernel) } else { Ssse3::<false>(()).enter(kernel) }
    }

    #[inline(always)]
    fn register(self, bytes: [u8; 16]) -> __m128i {
        register(&bytes)
    }

    #[inline(always)]
    fn bytes(self, register: __m128i) -> [u8; 16] {
        on_registers!(transmute::<__m128i, [u8; 16]>(register))
    }

    #[inline(always)]
    fn xor(self, a: __m128i, b: __m128i) -> __m128i {
        on_registers!(_mm_xor_si128(a, b))
    }

    #[inline(always)]
    fn or(self, a: __m128i, b: __m128i) -> __m128i {
        on_registers!(_mm_or_si128(a, b))
    }

    #[inline(always)]
    fn and(self, a: __m128i, b: __m128i) -> __m128i {
        on_registers!(_mm_and_si128(a, b))
    }

    #[inline(always)]
    fn add(self, a: __m128i, b: __m128i) -> __m128i {
        on_registers!(_mm_add_epi8(a, b))
    }

    #[inline(always)]
    fn min(self, a: __m128i, b: __m128i) -> __m128i {
        on_registers!(_mm_min_epu8(a, b))
    }

    #[inline(always)]
    fn equal(self, a: __m128i, b: __m128i) -> __m128i {
        on_registers!(_mm_cmpeq_epi8(a, b))
    }

    #[inline(always)]
    fn zip(self, a: __m128i, b: __m128i) -> [__m128i; 2] {
        on_registers!([_mm_unpacklo_epi8(a, b), _mm_unpackhi_epi8(a, b)])
    }

    #[inline(always)]
    fn nonzero(self, register: __m128i) -> u16 {
        on_registers!(!_mm_movemask_epi8(_mm_cmpeq_epi8(register, _mm_setzero_si128())) as u16)
    }

    #[inline(always)]
    fn shift_down(self, register: __m128i, next: __m128i) -> __m128i {
        on_registers!(_mm_alignr_epi8::<1>(next, register))
    }

    #[inline(always)]
    fn shift_down_word(self, register: __m128i, next: __m128i) -> __m128i {
        on_registers!(_mm_alignr_epi8::<8>(next, register))
    }

    #[inline(always)]
    fn nibbles(self, register: __m128i) -> [__m128i; 2] {
        on_registers!({
            let nibble = _mm_set1_epi8(15);
            [_mm_and_si128(register, nibble), _mm_and_si128(_mm_srli_epi16::<4>(register), nibble)]
        })
    }

    #[inline(always)]
    fn lookup(self, table: __m128i, indices: __m128i) -> __m128i {
        on_registers!(_mm_shuffle_epi8(table, indices))
    }
}

#[inline(always)]
pub fn register(bytes: &[u8; 16]) -> __m128i {
    // SAFETY: both types are 16 bytes, and every bit pattern is valid in each.
    unsafe { transmute::<[u8; 16], __m128i>(*bytes) }
}

#[inline]
#[target_feature(enable = "pclmulqdq")]
pub fn product(a: u64, b: u64) -> u128 {
    let product =
        _mm_clmulepi64_si128::<0>(_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
    // SAFETY: both types are 16 bytes, and every bit pattern is valid in each.
    unsafe { transmute::<__m128i, u128>(product) }
}

#[inline]
#[target_feature(enable = "pclmulqdq")]
pub fn dot_words(a: __m128i, b: __m128i) -> __m128i {
    _mm_xor_si128(_mm_clmulepi64_si128::<0>(a, b), _mm_clmulepi64_si128::<0x11>(a, b))
}

impl Carryless for Halves<Ssse3<true>> {
    #[inline(always)]
    fn dot_words(self, a: [__m128i; 2], b: [__m128i; 2]) -> [__m128i; 2] {
        on_registers!([dot_words(a[0], b[0]), dot_words(a[1], b[1])])
    }

    #[inline(always)]
    fn swap_word_bytes(self, vector: [__m128i; 2]) -> [__m128i; 2] {
        let order: __m128i = self.0.register(SWAP_WORD_BYTES);
        [self.0.lookup(vector[0], order), self.0.lookup(vector[1], order)]
    }

    #[inline(always)]
    fn product(self, a: u64, b: u64) -> u128 {
        on_registers!(product(a, b))
    }
}
