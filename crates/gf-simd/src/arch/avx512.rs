//! 64-byte vectors with GFNI and VPCLMULQDQ.

use core::arch::x86_64::*;
use core::mem::transmute;
use core::sync::atomic::{AtomicU32, Ordering};

use super::avx2::{IDENTITY, prefetch};
use super::ssse3::{SWAP_WORD_BYTES, product, register};
use super::vector::{ByteLanes, COUNTING, Cache, Carryless, Gfni, Permutes, Simd};

cpufeatures::new!(
    cpu,
    "avx512f",
    "avx512bw",
    "avx512vl",
    "avx512vbmi",
    "gfni",
    "vpclmulqdq",
    "bmi1",
    "bmi2",
    "popcnt"
);

type Zmm = __m512i;

const ZEN_5_FAMILY: u32 = 0x1a;

#[derive(Clone, Copy)]
pub struct Avx512(());

impl Avx512 {
    #[inline]
    pub fn new() -> Option<Self> {
        cpu::get().then_some(Self(()))
    }

    intrinsics! {
        low_lanes(self, len: usize) -> u64 = _bzhi_u64(u64::MAX, len.min(64) as u32);
        /// Lane i holds `first + i`, modulo 256.
        lanes_from(self, first: usize) -> Zmm =
            self.add(self.load(&COUNTING), self.splat(first as u8));
    }

    /// The CPU's family number. It is remembered, since asking is slow in a virtual machine.
    fn family(self) -> u32 {
        static FAMILY: AtomicU32 = AtomicU32::new(0);
        // Enclaves forbid the question.
        if FAMILY.load(Ordering::Relaxed) == 0 && !cfg!(target_env = "sgx") {
            let signature = on_registers!(__cpuid(1)).eax;
            FAMILY.store((signature >> 8 & 0xf) + (signature >> 20 & 0xff), Ordering::Relaxed);
        }
        FAMILY.load(Ordering::Relaxed)
    }
}

impl Permutes for Avx512 {
    intrinsics! {
        permute_into(self, others: Zmm, mask: u64, vector: Zmm, indices: Zmm) -> Zmm =
            _mm512_mask_permutexvar_epi8(others, mask, indices, vector);
        map_by_word(self, vector: Zmm, matrices: Zmm) -> Zmm =
            _mm512_gf2p8affine_epi64_epi8::<0>(vector, matrices);
        join_words(self, words: [u64; 8]) -> Zmm = transmute::<[u64; 8], Zmm>(words);
        look_up(self, table: &[u8; 256], indices: Zmm) -> Zmm = {
            let low = _mm512_permutex2var_epi8(self.load(table), indices, self.load(&table[64..]));
            let high = _mm512_permutex2var_epi8(
                self.load(&table[128..]),
                indices,
                self.load(&table[192..]),
            );
            _mm512_mask_blend_epi8(_mm512_movepi8_mask(indices), low, high)
        };
        flip_bits(self, words: [u64; 8], positions: [u8; 8]) -> [u64; 8] = {
            let positions = _mm512_cvtepu8_epi64(_mm_cvtsi64_si128(i64::from_le_bytes(positions)));
            let flips = _mm512_sllv_epi64(_mm512_set1_epi64(1), positions);
            transmute::<Zmm, [u64; 8]>(self.xor(self.join_words(words), flips))
        };
        fold_words(self, vector: Zmm) -> u64 = {
            let block = transmute::<[u8; 16], __m128i>(self.fold(vector));
            _mm_cvtsi128_si64(_mm_xor_si128(block, _mm_unpackhi_epi64(block, block))) as u64
        };
    }
}

impl Simd for Avx512 {
    type Vector = Zmm;
    type Factor = u64;
    type Split = Zmm;

    const LANES: usize = 64;
    const ROW_GROUP: usize = 8;
    const WIDE_ROW_STEPS: bool = true;
    const THREE_WAY_XOR: bool = true;

    enter_with!("avx512f,avx512bw,avx512vl,avx512vbmi,gfni,vpclmulqdq,bmi1,bmi2,popcnt");

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Zmm {
        // SAFETY: the token proves AVX-512, and the slicing proves 64 readable bytes.
        unsafe { _mm512_loadu_si512(bytes[..64].as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, vector: Zmm, bytes: &mut [u8]) {
        // SAFETY: the token proves AVX-512, and the slicing proves 64 writable bytes.
        unsafe { _mm512_storeu_si512(bytes[..64].as_mut_ptr().cast(), vector) }
    }

    #[inline(always)]
    fn load_partial(self, bytes: &[u8]) -> Zmm {
        // SAFETY: the token proves AVX-512, and masked-off lanes, those past the end, are not read.
        unsafe { _mm512_maskz_loadu_epi8(self.low_lanes(bytes.len()), bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn store_partial(self, vector: Zmm, bytes: &mut [u8]) {
        let lanes = self.low_lanes(bytes.len());
        // SAFETY: the token proves AVX-512, and lanes past the end are masked off and not written.
        unsafe { _mm512_mask_storeu_epi8(bytes.as_mut_ptr().cast(), lanes, vector) }
    }

    /// A masked load that began before the slice would wait for any fresh store there.
    #[inline(always)]
    fn load_at_end(self, bytes: &[u8]) -> Zmm {
        let indices = self.lanes_from(bytes.len());
        on_registers!(_mm512_permutexvar_epi8(indices, self.load_partial(bytes)))
    }

    #[inline(always)]
    fn store_from_end(self, vector: Zmm, bytes: &mut [u8]) {
        let indices = self.lanes_from(bytes.len().wrapping_neg());
        self.store_partial(on_registers!(_mm512_permutexvar_epi8(indices, vector)), bytes);
    }

    #[inline(always)]
    fn prefetch(self, bytes: &[u8], offset: usize, lines: usize, cache: Cache) {
        prefetch(bytes, offset, lines, cache);
    }

    fn row_cache(self) -> Cache {
        // Zen 5 is tuned with the first cache, which halves Zen 4's speed on uncached rows.
        if self.family() == ZEN_5_FAMILY { Cache::First } else { Cache::Second }
    }

    /// Gain: 1.17, on 40 errors in a sector of 1,024 bytes. Other CPUs were not measured.
    #[inline]
    fn realigns(self) -> bool {
        self.family() == ZEN_5_FAMILY
    }

    intrinsics! {
        splat(self, byte: u8) -> Zmm = _mm512_set1_epi8(byte as i8);
        xor(self, a: Zmm, b: Zmm) -> Zmm = _mm512_xor_si512(a, b);
        or(self, a: Zmm, b: Zmm) -> Zmm = _mm512_or_si512(a, b);
        nonzero(self, vector: Zmm) -> u64 = _mm512_test_epi8_mask(vector, vector);
        first_word(self, vector: Zmm) -> u64 =
            _mm_cvtsi128_si64(_mm512_castsi512_si128(vector)) as u64;
        shift_down_word(self, vector: Zmm, next: Zmm) -> Zmm =
            _mm512_alignr_epi64::<1>(next, vector);
        shift_down_by(self, vector: Zmm, next: Zmm, lanes: usize) -> Zmm =
            _mm512_permutex2var_epi8(vector, self.lanes_from(lanes), next);
        shift_down(self, vector: Zmm, next: Zmm) -> Zmm = self.shift_down_by(vector, next, 1);
        shift_down_two(self, vector: Zmm, next: Zmm) -> Zmm = self.shift_down_by(vector, next, 2);
        split(self, vector: Zmm) -> Zmm = vector;
        map(self, split: &Zmm, factor: &u64) -> Zmm =
            self.map_by_word(*split, _mm512_set1_epi64(*factor as i64));
        fold(self, vector: Zmm) -> [u8; 16] = {
            let high = _mm512_extracti64x4_epi64::<1>(vector);
            let half = _mm256_xor_si256(_mm512_castsi512_si256(vector), high);
            let sum =
                _mm_xor_si128(_mm256_castsi256_si128(half), _mm256_extracti128_si256::<1>(half));
            transmute::<__m128i, [u8; 16]>(sum)
        };
    }
}

impl Gfni for Avx512 {
    intrinsics! {
        mul(self, a: Zmm, b: Zmm) -> Zmm = _mm512_gf2p8mul_epi8(a, b);
        inverse(self, vector: Zmm) -> Zmm =
            _mm512_gf2p8affineinv_epi64_epi8::<0>(vector, _mm512_set1_epi64(IDENTITY));
        splat_first(self, vector: Zmm) -> Zmm =
            _mm512_broadcastb_epi8(_mm512_castsi512_si128(vector));
        rotate_blocks<const N>(self, vector: Zmm) -> Zmm = _mm512_alignr_epi8::<N>(vector, vector);
    }
}

impl ByteLanes for Avx512 {
    intrinsics! {
        and(self, a: Zmm, b: Zmm) -> Zmm = _mm512_and_si512(a, b);
        add(self, a: Zmm, b: Zmm) -> Zmm = _mm512_add_epi8(a, b);
        min(self, a: Zmm, b: Zmm) -> Zmm = _mm512_min_epu8(a, b);
        equal(self, a: Zmm, b: Zmm) -> Zmm = _mm512_movm_epi8(_mm512_cmpeq_epi8_mask(a, b));
        /// A mask that came from a comparison stays in its mask register.
        select(self, mask: Zmm, chosen: Zmm, others: Zmm) -> Zmm =
            _mm512_mask_blend_epi8(_mm512_movepi8_mask(mask), others, chosen);
        zip_blocks(self, a: Zmm, b: Zmm) -> [Zmm; 2] =
            [_mm512_unpacklo_epi8(a, b), _mm512_unpackhi_epi8(a, b)];
        load_blocks(self, [a, b, c, d]: [&[u8; 16]; 4]) -> Zmm = {
            let low = _mm512_castsi256_si512(_mm256_set_m128i(register(b), register(a)));
            _mm512_inserti64x4::<1>(low, _mm256_set_m128i(register(d), register(c)))
        };
        fold_both(self, low: Zmm, high: Zmm) -> [u8; 32] = {
            // The blocks are two of `low`, and then two of `high`.
            let halves = self.xor(
                _mm512_shuffle_i64x2::<0b0100_0100>(low, high),
                _mm512_shuffle_i64x2::<0b1110_1110>(low, high),
            );
            let sums = self.xor(
                _mm512_shuffle_i64x2::<0b1000>(halves, halves),
                _mm512_shuffle_i64x2::<0b1101>(halves, halves),
            );
            transmute::<__m256i, [u8; 32]>(_mm512_castsi512_si256(sums))
        };
        widen(self, bytes: &[u8; 32]) -> Zmm =
            _mm512_zextsi256_si512(transmute::<[u8; 32], __m256i>(*bytes));
    }
}

impl Carryless for Avx512 {
    intrinsics! {
        multiply_words(self, vector: Zmm) -> Zmm = _mm512_clmulepi64_epi128::<1>(vector, vector);
        swap_word_bytes(self, vector: Zmm) -> Zmm =
            _mm512_shuffle_epi8(vector, self.load([SWAP_WORD_BYTES; 4].as_flattened()));
        product(self, a: u64, b: u64) -> u128 = product(a, b);
    }
}
