//! 32-byte vectors, with nibble shuffles or with GFNI.

use core::arch::asm;
use core::arch::x86_64::*;
use core::mem::transmute;

use super::ssse3::{SWAP_WORD_BYTES, dot_words, product, register};
use super::vector::{ByteLanes, Cache, Carryless, Gfni, Nibbles, Simd};

cpufeatures::new!(plain_cpu, "avx2", "pclmulqdq", "bmi1", "bmi2", "popcnt");
cpufeatures::new!(clmul_cpu, "avx2", "pclmulqdq", "vpclmulqdq", "bmi1", "bmi2", "popcnt");
cpufeatures::new!(gfni_cpu, "avx2", "gfni", "vpclmulqdq", "bmi1", "bmi2", "popcnt");

pub const IDENTITY: i64 = 0x0102_0408_1020_4080;

#[inline(always)]
pub fn prefetch(bytes: &[u8], offset: usize, lines: usize, cache: Cache) {
    // With intrinsics, the addresses that both hints share are computed apart, in scarce registers.
    macro_rules! ask {
        ($instruction:literal, $($line:literal)+) => {{$(
            if $line < lines {
                // SAFETY: SSE is part of this target, and a prefetch never faults.
                unsafe {
                    core::arch::asm!(
                        concat!($instruction, " [{} + {} + 64 * ", $line, "]"),
                        in(reg) bytes.as_ptr(),
                        in(reg) offset,
                        options(nostack, readonly, preserves_flags),
                    );
                }
            }
        )+}};
    }
    match cache {
        Cache::First => ask!("prefetcht0", 0 1 2 3),
        Cache::Second => ask!("prefetcht1", 0 1 2 3),
    }
}

#[derive(Clone, Copy)]
pub struct Avx2(());

impl Avx2 {
    #[inline]
    pub fn new() -> Option<Self> {
        plain_cpu::get().then_some(Self(()))
    }
}

/// With carry-less products on whole vectors, as Zen 3 has.
#[derive(Clone, Copy)]
pub struct Avx2Clmul(());

impl Avx2Clmul {
    #[inline]
    pub fn new() -> Option<Self> {
        clmul_cpu::get().then_some(Self(()))
    }
}

#[derive(Clone, Copy)]
pub struct Avx2Gfni(());

impl Avx2Gfni {
    #[inline]
    pub fn new() -> Option<Self> {
        gfni_cpu::get().then_some(Self(()))
    }
}

/// The operations that do not multiply.
macro_rules! common_operations {
    () => {
        type Vector = __m256i;

        const LANES: usize = 32;
        const WIDE_ROW_STEPS: bool = true;

        #[inline(always)]
        fn splat(self, byte: u8) -> __m256i {
            on_registers!(_mm256_set1_epi8(byte as i8))
        }

        #[inline(always)]
        fn load(self, bytes: &[u8]) -> __m256i {
            // SAFETY: the token proves AVX2, and the slicing proves 32 readable bytes.
            unsafe { _mm256_loadu_si256(bytes[..32].as_ptr().cast()) }
        }

        #[inline(always)]
        fn store(self, vector: __m256i, bytes: &mut [u8]) {
            // SAFETY: the token proves AVX2, and the slicing proves 32 writable bytes.
            unsafe { _mm256_storeu_si256(bytes[..32].as_mut_ptr().cast(), vector) }
        }

        #[inline(always)]
        fn prefetch(self, bytes: &[u8], offset: usize, lines: usize, cache: Cache) {
            prefetch(bytes, offset, lines, cache);
        }

        #[inline(always)]
        fn xor(self, a: __m256i, b: __m256i) -> __m256i {
            on_registers!(_mm256_xor_si256(a, b))
        }

        #[inline(always)]
        fn or(self, a: __m256i, b: __m256i) -> __m256i {
            on_registers!(_mm256_or_si256(a, b))
        }

        #[inline(always)]
        fn nonzero(self, vector: __m256i) -> u64 {
            let zeros = on_registers!(_mm256_movemask_epi8(_mm256_cmpeq_epi8(vector, self.zero())));
            u64::from(!zeros as u32)
        }

        #[inline(always)]
        fn first_word(self, vector: __m256i) -> u64 {
            on_registers!(_mm_cvtsi128_si64(_mm256_castsi256_si128(vector)) as u64)
        }

        #[inline(always)]
        fn shift_down_word(self, vector: __m256i, next: __m256i) -> __m256i {
            on_registers!({
                _mm256_alignr_epi8::<8>(_mm256_permute2x128_si256::<0x21>(vector, next), vector)
            })
        }

        #[inline(always)]
        fn shift_down(self, vector: __m256i, next: __m256i) -> __m256i {
            on_registers!({
                _mm256_alignr_epi8::<1>(_mm256_permute2x128_si256::<0x21>(vector, next), vector)
            })
        }

        #[inline(always)]
        fn shift_down_two(self, vector: __m256i, next: __m256i) -> __m256i {
            on_registers!({
                _mm256_alignr_epi8::<2>(_mm256_permute2x128_si256::<0x21>(vector, next), vector)
            })
        }

        #[inline(always)]
        fn fold(self, vector: __m256i) -> [u8; 16] {
            on_registers!({
                let high = _mm256_extracti128_si256::<1>(vector);
                transmute::<__m128i, [u8; 16]>(_mm_xor_si128(_mm256_castsi256_si128(vector), high))
            })
        }
    };
}

/// The carry-less operations that all tokens do alike.
macro_rules! common_carryless {
    () => {
        #[inline(always)]
        fn swap_word_bytes(self, vector: __m256i) -> __m256i {
            on_registers!(_mm256_shuffle_epi8(
                vector,
                self.load([SWAP_WORD_BYTES; 2].as_flattened())
            ))
        }

        #[inline(always)]
        fn product(self, a: u64, b: u64) -> u128 {
            on_registers!(product(a, b))
        }
    };
}

/// The multiplication of the tokens that have no GFNI.
macro_rules! nibble_operations {
    () => {
        type Factor = [u8; 32];
        type Split = [__m256i; 2];

        #[inline(always)]
        fn split(self, vector: __m256i) -> [__m256i; 2] {
            let nibble: __m256i = self.splat(15);
            on_registers!([
                _mm256_and_si256(vector, nibble),
                _mm256_and_si256(_mm256_srli_epi16::<4>(vector), nibble),
            ])
        }

        #[inline(always)]
        fn map(self, split: &[__m256i; 2], factor: &[u8; 32]) -> __m256i {
            on_registers!({
                let [low, high] = transmute::<[u8; 32], [__m128i; 2]>(*factor);
                self.xor(
                    _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(low), split[0]),
                    _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(high), split[1]),
                )
            })
        }
    };
}

impl Simd for Avx2 {
    common_operations!();
    nibble_operations!();
    enter_with!("avx2,pclmulqdq,bmi1,bmi2,popcnt");
}

impl Simd for Avx2Clmul {
    common_operations!();
    nibble_operations!();
    enter_with!("avx2,pclmulqdq,vpclmulqdq,bmi1,bmi2,popcnt");
}

impl Nibbles for Avx2 {
    #[inline(always)]
    fn lookup(self, tables: __m256i, indices: __m256i) -> __m256i {
        on_registers!(_mm256_shuffle_epi8(tables, indices))
    }

    #[inline(always)]
    fn of_nibbles(self, low: __m256i, high: __m256i) -> [__m256i; 2] {
        [low, high]
    }

    /// A rotation and a mask give the offset. Left to itself, the compiler takes up to four steps.
    #[inline(always)]
    fn tables_for(self, all: &[[u8; 32]; 256], symbols: u64, at: usize) -> __m256i {
        let mut rotated: u64 = symbols.rotate_right((8 * at as u32).wrapping_sub(5));
        // SAFETY: the template is a comment, which only hides the value from the compiler.
        unsafe {
            asm!("/* {0} */", inout(reg) rotated, options(pure, nomem, nostack, preserves_flags))
        };
        self.load(&all.as_flattened()[rotated as usize & (0xff << 5)..])
    }
}

impl Carryless for Avx2 {
    common_carryless!();

    #[inline(always)]
    fn dot_words(self, a: __m256i, b: __m256i) -> __m256i {
        on_registers!({
            let [a, b] = transmute::<[__m256i; 2], [[__m128i; 2]; 2]>([a, b]);
            _mm256_set_m128i(dot_words(a[1], b[1]), dot_words(a[0], b[0]))
        })
    }
}

impl Simd for Avx2Gfni {
    type Factor = u64;
    type Split = __m256i;

    common_operations!();
    enter_with!("avx2,gfni,vpclmulqdq,bmi1,bmi2,popcnt");

    #[inline(always)]
    fn split(self, vector: __m256i) -> __m256i {
        vector
    }

    #[inline(always)]
    fn map(self, split: &__m256i, factor: &u64) -> __m256i {
        on_registers!(_mm256_gf2p8affine_epi64_epi8::<0>(
            *split,
            _mm256_set1_epi64x(*factor as i64)
        ))
    }
}

impl Gfni for Avx2Gfni {
    #[inline(always)]
    fn mul(self, a: __m256i, b: __m256i) -> __m256i {
        on_registers!(_mm256_gf2p8mul_epi8(a, b))
    }

    #[inline(always)]
    fn inverse(self, vector: __m256i) -> __m256i {
        on_registers!(_mm256_gf2p8affineinv_epi64_epi8::<0>(vector, _mm256_set1_epi64x(IDENTITY)))
    }

    #[inline(always)]
    fn splat_first(self, vector: __m256i) -> __m256i {
        on_registers!(_mm256_broadcastb_epi8(_mm256_castsi256_si128(vector)))
    }

    #[inline(always)]
    fn rotate_blocks<const N: i32>(self, vector: __m256i) -> __m256i {
        on_registers!(_mm256_alignr_epi8::<N>(vector, vector))
    }
}

macro_rules! byte_lanes {
    ($token:ty) => {
        impl ByteLanes for $token {
            #[inline(always)]
            fn and(self, a: __m256i, b: __m256i) -> __m256i {
                on_registers!(_mm256_and_si256(a, b))
            }

            #[inline(always)]
            fn add(self, a: __m256i, b: __m256i) -> __m256i {
                on_registers!(_mm256_add_epi8(a, b))
            }

            #[inline(always)]
            fn min(self, a: __m256i, b: __m256i) -> __m256i {
                on_registers!(_mm256_min_epu8(a, b))
            }

            #[inline(always)]
            fn equal(self, a: __m256i, b: __m256i) -> __m256i {
                on_registers!(_mm256_cmpeq_epi8(a, b))
            }

            #[inline(always)]
            fn zip_blocks(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
                on_registers!([_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b)])
            }

            #[inline(always)]
            fn load_blocks(self, [low, high, ..]: [&[u8; 16]; 4]) -> __m256i {
                on_registers!(_mm256_set_m128i(register(high), register(low)))
            }

            #[inline(always)]
            fn fold_both(self, low: __m256i, high: __m256i) -> [u8; 32] {
                on_registers!(transmute::<__m256i, [u8; 32]>(self.xor(
                    _mm256_permute2x128_si256::<0x21>(low, high),
                    _mm256_blend_epi32::<0xf0>(low, high)
                )))
            }
        }
    };
}

byte_lanes!(Avx2);
byte_lanes!(Avx2Gfni);

impl Carryless for Avx2Clmul {
    common_carryless!();

    #[inline(always)]
    fn dot_words(self, a: __m256i, b: __m256i) -> __m256i {
        on_registers!({
            self.xor(_mm256_clmulepi64_epi128::<0>(a, b), _mm256_clmulepi64_epi128::<0x11>(a, b))
        })
    }
}
