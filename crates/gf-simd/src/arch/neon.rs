//! 16-byte registers with `tbl`, and `pmull` where the CPU has it.

use core::arch::aarch64::*;
use core::mem::transmute;

use super::halves::{Half, Halves};
use super::vector::Carryless;

type Quad = uint8x16_t;

/// Rust's "aes" feature covers PMULL. The standard library can ask on every system that tells;
/// `cpufeatures` only on Linux, Android and Apple's.
fn has_pmull() -> bool {
    cpufeatures::new!(pmull_cpu, "aes");
    #[cfg(feature = "std")]
    if std::arch::is_aarch64_feature_detected!("aes") {
        return true;
    }
    pmull_cpu::get()
}

/// NEON itself needs no check: this module is compiled only for targets that have it.
#[derive(Clone, Copy)]
pub struct Neon<const PMULL: bool>(());

pub const NEON: Halves<Neon<false>> = Halves(Neon(()));

pub fn with_pmull() -> Option<Halves<Neon<true>>> {
    has_pmull().then_some(Halves(Neon(())))
}

impl Neon<true> {
    enter_with!("aes");
}

impl<const PMULL: bool> Half for Neon<PMULL> {
    type Register = Quad;

    const IS_TUNED: bool = true;

    #[inline(always)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        if PMULL { Neon::<true>(()).enter(kernel) } else { kernel() }
    }

    intrinsics! {
        register(self, bytes: [u8; 16]) -> Quad = transmute::<[u8; 16], Quad>(bytes);
        bytes(self, register: Quad) -> [u8; 16] = transmute::<Quad, [u8; 16]>(register);
        xor(self, a: Quad, b: Quad) -> Quad = veorq_u8(a, b);
        or(self, a: Quad, b: Quad) -> Quad = vorrq_u8(a, b);
        and(self, a: Quad, b: Quad) -> Quad = vandq_u8(a, b);
        add(self, a: Quad, b: Quad) -> Quad = vaddq_u8(a, b);
        min(self, a: Quad, b: Quad) -> Quad = vminq_u8(a, b);
        equal(self, a: Quad, b: Quad) -> Quad = vceqq_u8(a, b);
        zip(self, a: Quad, b: Quad) -> [Quad; 2] = [vzip1q_u8(a, b), vzip2q_u8(a, b)];
        nonzero(self, register: Quad) -> u16 = {
            let weights = self.register([1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]);
            let bits = vandq_u8(vtstq_u8(register, register), weights);
            u16::from_le_bytes([vaddv_u8(vget_low_u8(bits)), vaddv_u8(vget_high_u8(bits))])
        };
        shift_down(self, register: Quad, next: Quad) -> Quad = vextq_u8::<1>(register, next);
        shift_down_word(self, register: Quad, next: Quad) -> Quad = vextq_u8::<8>(register, next);
        nibbles(self, register: Quad) -> [Quad; 2] =
            [vandq_u8(register, vdupq_n_u8(15)), vshrq_n_u8::<4>(register)];
        lookup(self, table: Quad, indices: Quad) -> Quad = vqtbl1q_u8(table, indices);
    }
}

#[inline]
#[target_feature(enable = "aes")]
fn multiply_words(block: Quad) -> Quad {
    let words = vreinterpretq_p64_u8(block);
    vreinterpretq_u8_p128(vmull_p64(vgetq_lane_p64::<0>(words), vgetq_lane_p64::<1>(words)))
}

#[inline]
#[target_feature(enable = "aes")]
fn product(a: u64, b: u64) -> u128 {
    vmull_p64(a, b)
}

impl Carryless for Halves<Neon<true>> {
    intrinsics! {
        multiply_words(self, [low, high]: [Quad; 2]) -> [Quad; 2] = [multiply_words(low), multiply_words(high)];
        swap_word_bytes(self, vector: [Quad; 2]) -> [Quad; 2] =
            [vrev64q_u8(vector[0]), vrev64q_u8(vector[1])];
        product(self, a: u64, b: u64) -> u128 = product(a, b);
    }
}
