//! 16-byte registers with `pshufb`.

use core::arch::x86_64::*;
use core::mem::transmute;

use super::halves::{Half, Halves};

cpufeatures::new!(cpu, "ssse3");

#[derive(Clone, Copy)]
pub struct Ssse3(());

impl Ssse3 {
    #[inline]
    pub fn new() -> Option<Halves<Self>> {
        cpu::get().then_some(Halves(Self(())))
    }
}

impl Half for Ssse3 {
    type Register = __m128i;

    enter_with!("ssse3");

    #[inline(always)]
    fn register(self, bytes: [u8; 16]) -> __m128i {
        on_registers!(transmute::<[u8; 16], __m128i>(bytes))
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
