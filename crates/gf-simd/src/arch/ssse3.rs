//! 16-byte registers with `pshufb`, and `pclmulqdq` where the CPU has it.

use core::arch::x86_64::*;
use core::mem::transmute;

use super::halves::{Half, Halves};
use super::vector::Carryless;

cpufeatures::new!(plain_cpu, "ssse3");
cpufeatures::new!(clmul_cpu, "ssse3", "pclmulqdq");

type Xmm = __m128i;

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
    type Register = Xmm;

    const IS_TUNED: bool = false;

    #[inline(always)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        if CLMUL { Ssse3::<true>(()).enter(kernel) } else { Ssse3::<false>(()).enter(kernel) }
    }

    intrinsics! {
        register(self, bytes: [u8; 16]) -> Xmm = register(&bytes);
        bytes(self, register: Xmm) -> [u8; 16] = transmute::<Xmm, [u8; 16]>(register);
        xor(self, a: Xmm, b: Xmm) -> Xmm = _mm_xor_si128(a, b);
        or(self, a: Xmm, b: Xmm) -> Xmm = _mm_or_si128(a, b);
        and(self, a: Xmm, b: Xmm) -> Xmm = _mm_and_si128(a, b);
        add(self, a: Xmm, b: Xmm) -> Xmm = _mm_add_epi8(a, b);
        min(self, a: Xmm, b: Xmm) -> Xmm = _mm_min_epu8(a, b);
        equal(self, a: Xmm, b: Xmm) -> Xmm = _mm_cmpeq_epi8(a, b);
        zip(self, a: Xmm, b: Xmm) -> [Xmm; 2] = [_mm_unpacklo_epi8(a, b), _mm_unpackhi_epi8(a, b)];
        nonzero(self, register: Xmm) -> u16 =
            !_mm_movemask_epi8(_mm_cmpeq_epi8(register, _mm_setzero_si128())) as u16;
        shift_down(self, register: Xmm, next: Xmm) -> Xmm = _mm_alignr_epi8::<1>(next, register);
        shift_down_word(self, register: Xmm, next: Xmm) -> Xmm =
            _mm_alignr_epi8::<8>(next, register);
        nibbles(self, register: Xmm) -> [Xmm; 2] = {
            let nibble = _mm_set1_epi8(15);
            [_mm_and_si128(register, nibble), _mm_and_si128(_mm_srli_epi16::<4>(register), nibble)]
        };
        lookup(self, table: Xmm, indices: Xmm) -> Xmm = _mm_shuffle_epi8(table, indices);
    }
}

#[inline(always)]
pub fn register(bytes: &[u8; 16]) -> Xmm {
    // SAFETY: both types are 16 bytes, and every bit pattern is valid in each.
    unsafe { transmute::<[u8; 16], Xmm>(*bytes) }
}

#[inline]
#[target_feature(enable = "pclmulqdq")]
pub fn product(a: u64, b: u64) -> u128 {
    let product =
        _mm_clmulepi64_si128::<0>(_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
    // SAFETY: both types are 16 bytes, and every bit pattern is valid in each.
    unsafe { transmute::<Xmm, u128>(product) }
}

#[inline]
#[target_feature(enable = "pclmulqdq")]
pub fn multiply_words(block: Xmm) -> Xmm {
    _mm_clmulepi64_si128::<1>(block, block)
}

impl Carryless for Halves<Ssse3<true>> {
    intrinsics! {
        multiply_words(self, [low, high]: [Xmm; 2]) -> [Xmm; 2] = [multiply_words(low), multiply_words(high)];
        swap_word_bytes(self, vector: [Xmm; 2]) -> [Xmm; 2] = {
            let order = self.0.register(SWAP_WORD_BYTES);
            [self.0.lookup(vector[0], order), self.0.lookup(vector[1], order)]
        };
        product(self, a: u64, b: u64) -> u128 = product(a, b);
    }
}
