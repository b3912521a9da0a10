//! 32-byte vectors, with nibble shuffles or with GFNI.

use core::arch::asm;
use core::arch::x86_64::*;
use core::mem::transmute;

use super::ssse3::{SWAP_WORD_BYTES, multiply_words, product, register};
use super::vector::{ByteLanes, Cache, Carryless, Gfni, Nibbles, Simd};

type Ymm = __m256i;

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

/// Defines the token for some CPU features, beside those that all here need.
macro_rules! token {
    ($name:ident, $($feature:tt),+) => {
        #[derive(Clone, Copy)]
        pub struct $name(());

        impl $name {
            #[inline]
            pub fn new() -> Option<Self> {
                cpufeatures::new!(cpu, "avx2", "bmi1", "bmi2", "popcnt", $($feature),+);
                cpu::get().then_some(Self(()))
            }
        }
    };
}

token!(Avx2, "pclmulqdq");
token!(Avx2Clmul, "pclmulqdq", "vpclmulqdq");
token!(Avx2Gfni, "gfni", "vpclmulqdq");

/// The operations that do not multiply.
macro_rules! common_operations {
    () => {
        type Vector = Ymm;

        const LANES: usize = 32;
        const WIDE_ROW_STEPS: bool = true;

        #[inline(always)]
        fn load(self, bytes: &[u8]) -> Ymm {
            // SAFETY: the token proves AVX2, and the slicing proves 32 readable bytes.
            unsafe { _mm256_loadu_si256(bytes[..32].as_ptr().cast()) }
        }

        #[inline(always)]
        fn store(self, vector: Ymm, bytes: &mut [u8]) {
            // SAFETY: the token proves AVX2, and the slicing proves 32 writable bytes.
            unsafe { _mm256_storeu_si256(bytes[..32].as_mut_ptr().cast(), vector) }
        }

        #[inline(always)]
        fn prefetch(self, bytes: &[u8], offset: usize, lines: usize, cache: Cache) {
            prefetch(bytes, offset, lines, cache);
        }

        intrinsics! {
            splat(self, byte: u8) -> Ymm = _mm256_set1_epi8(byte as i8);
            xor(self, a: Ymm, b: Ymm) -> Ymm = _mm256_xor_si256(a, b);
            or(self, a: Ymm, b: Ymm) -> Ymm = _mm256_or_si256(a, b);
            nonzero(self, vector: Ymm) -> u64 = {
                let zeros = _mm256_movemask_epi8(_mm256_cmpeq_epi8(vector, self.zero()));
                u64::from(!zeros as u32)
            };
            first_word(self, vector: Ymm) -> u64 =
                _mm_cvtsi128_si64(_mm256_castsi256_si128(vector)) as u64;
            shift_down_word(self, vector: Ymm, next: Ymm) -> Ymm =
                _mm256_alignr_epi8::<8>(_mm256_permute2x128_si256::<0x21>(vector, next), vector);
            shift_down(self, vector: Ymm, next: Ymm) -> Ymm =
                _mm256_alignr_epi8::<1>(_mm256_permute2x128_si256::<0x21>(vector, next), vector);
            shift_down_two(self, vector: Ymm, next: Ymm) -> Ymm =
                _mm256_alignr_epi8::<2>(_mm256_permute2x128_si256::<0x21>(vector, next), vector);
            fold(self, vector: Ymm) -> [u8; 16] = {
                let high = _mm256_extracti128_si256::<1>(vector);
                transmute::<__m128i, [u8; 16]>(_mm_xor_si128(_mm256_castsi256_si128(vector), high))
            };
        }
    };
}

/// The carry-less operations that all tokens do alike.
macro_rules! common_carryless {
    () => {
        intrinsics! {
            swap_word_bytes(self, vector: Ymm) -> Ymm =
                _mm256_shuffle_epi8(vector, self.load([SWAP_WORD_BYTES; 2].as_flattened()));
            product(self, a: u64, b: u64) -> u128 = product(a, b);
        }
    };
}

/// The multiplication of the tokens that have no GFNI.
macro_rules! nibble_operations {
    () => {
        type Factor = [u8; 32];
        type Split = [Ymm; 2];

        intrinsics! {
            split(self, vector: Ymm) -> [Ymm; 2] = {
                let nibble = self.splat(15);
                [
                    _mm256_and_si256(vector, nibble),
                    _mm256_and_si256(_mm256_srli_epi16::<4>(vector), nibble),
                ]
            };
            map(self, split: &[Ymm; 2], factor: &[u8; 32]) -> Ymm = {
                let [low, high] = transmute::<[u8; 32], [__m128i; 2]>(*factor);
                self.xor(
                    _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(low), split[0]),
                    _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(high), split[1]),
                )
            };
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
    intrinsics! {
        lookup(self, tables: Ymm, indices: Ymm) -> Ymm = _mm256_shuffle_epi8(tables, indices);
        of_nibbles(self, low: Ymm, high: Ymm) -> [Ymm; 2] = [low, high];
    }

    /// A rotation and a mask give the offset. Left to itself, the compiler takes up to four steps.
    #[inline(always)]
    fn tables_for(self, all: &[[u8; 32]; 256], symbols: u64, at: usize) -> Ymm {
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

    intrinsics! {
        multiply_words(self, vector: Ymm) -> Ymm = {
            let [low, high] = transmute::<Ymm, [__m128i; 2]>(vector);
            _mm256_set_m128i(multiply_words(high), multiply_words(low))
        };
    }
}

impl Simd for Avx2Gfni {
    type Factor = u64;
    type Split = Ymm;

    common_operations!();
    enter_with!("avx2,gfni,vpclmulqdq,bmi1,bmi2,popcnt");

    intrinsics! {
        split(self, vector: Ymm) -> Ymm = vector;
        map(self, split: &Ymm, factor: &u64) -> Ymm =
            _mm256_gf2p8affine_epi64_epi8::<0>(*split, _mm256_set1_epi64x(*factor as i64));
    }
}

impl Gfni for Avx2Gfni {
    intrinsics! {
        mul(self, a: Ymm, b: Ymm) -> Ymm = _mm256_gf2p8mul_epi8(a, b);
        inverse(self, vector: Ymm) -> Ymm =
            _mm256_gf2p8affineinv_epi64_epi8::<0>(vector, _mm256_set1_epi64x(IDENTITY));
        splat_first(self, vector: Ymm) -> Ymm =
            _mm256_broadcastb_epi8(_mm256_castsi256_si128(vector));
        rotate_blocks<const N>(self, vector: Ymm) -> Ymm = _mm256_alignr_epi8::<N>(vector, vector);
    }
}

macro_rules! byte_lanes {
    ($token:ty) => {
        impl ByteLanes for $token {
            intrinsics! {
                and(self, a: Ymm, b: Ymm) -> Ymm = _mm256_and_si256(a, b);
                add(self, a: Ymm, b: Ymm) -> Ymm = _mm256_add_epi8(a, b);
                min(self, a: Ymm, b: Ymm) -> Ymm = _mm256_min_epu8(a, b);
                equal(self, a: Ymm, b: Ymm) -> Ymm = _mm256_cmpeq_epi8(a, b);
                zip_blocks(self, a: Ymm, b: Ymm) -> [Ymm; 2] =
                    [_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b)];
                load_blocks(self, [low, high, ..]: [&[u8; 16]; 4]) -> Ymm =
                    _mm256_set_m128i(register(high), register(low));
                fold_both(self, low: Ymm, high: Ymm) -> [u8; 32] = {
                    transmute::<Ymm, [u8; 32]>(self.xor(
                        _mm256_permute2x128_si256::<0x21>(low, high),
                        _mm256_blend_epi32::<0xf0>(low, high)
                    ))
                };
            }
        }
    };
}

byte_lanes!(Avx2);
byte_lanes!(Avx2Gfni);

impl Carryless for Avx2Clmul {
    common_carryless!();

    intrinsics! {
        multiply_words(self, vector: Ymm) -> Ymm = _mm256_clmulepi64_epi128::<1>(vector, vector);
    }
}
