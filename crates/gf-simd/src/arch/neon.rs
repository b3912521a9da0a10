//! 16-byte registers with `tbl`, and `pmull` where the CPU has it.

use core::arch::aarch64::*;
use core::mem::transmute;

use super::halves::{Half, Halves};
use super::vector::Carryless;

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
    type Register = uint8x16_t;

    const IS_TUNED: bool = true;

    #[inline(always)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        if PMULL { Neon::<true>(()).enter(kernel) } else { kernel() }
    }

    #[inline(always)]
    fn register(self, bytes: [u8; 16]) -> uint8x16_t {
        on_registers!(transmute::<[u8; 16], uint8x16_t>(bytes))
    }

    #[inline(always)]
    fn bytes(self, register: uint8x16_t) -> [u8; 16] {
        on_registers!(transmute::<uint8x16_t, [u8; 16]>(register))
    }

    #[inline(always)]
    fn xor(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        on_registers!(veorq_u8(a, b))
    }

    #[inline(always)]
    fn or(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        on_registers!(vorrq_u8(a, b))
    }

    #[inline(always)]
    fn and(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        on_registers!(vandq_u8(a, b))
    }

    #[inline(always)]
    fn add(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        on_registers!(vaddq_u8(a, b))
    }

    #[inline(always)]
    fn min(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        on_registers!(vminq_u8(a, b))
    }

    #[inline(always)]
    fn equal(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        on_registers!(vceqq_u8(a, b))
    }

    #[inline(always)]
    fn zip(self, a: uint8x16_t, b: uint8x16_t) -> [uint8x16_t; 2] {
        on_registers!([vzip1q_u8(a, b), vzip2q_u8(a, b)])
    }

    #[inline(always)]
    fn nonzero(self, register: uint8x16_t) -> u16 {
        let weights = self.register([1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]);
        on_registers!({
            let bits = vandq_u8(vtstq_u8(register, register), weights);
            u16::from_le_bytes([vaddv_u8(vget_low_u8(bits)), vaddv_u8(vget_high_u8(bits))])
        })
    }

    #[inline(always)]
    fn shift_down(self, register: uint8x16_t, next: uint8x16_t) -> uint8x16_t {
        on_registers!(vextq_u8::<1>(register, next))
    }

    #[inline(always)]
    fn shift_down_word(self, register: uint8x16_t, next: uint8x16_t) -> uint8x16_t {
        on_registers!(vextq_u8::<8>(register, next))
    }

    #[inline(always)]
    fn nibbles(self, register: uint8x16_t) -> [uint8x16_t; 2] {
        on_registers!([vandq_u8(register, vdupq_n_u8(15)), vshrq_n_u8::<4>(register)])
    }

    #[inline(always)]
    fn lookup(self, table: uint8x16_t, indices: uint8x16_t) -> uint8x16_t {
        on_registers!(vqtbl1q_u8(table, indices))
    }
}

#[inline]
#[target_feature(enable = "aes")]
fn dot_words(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
    let a: poly64x2_t = vreinterpretq_p64_u8(a);
    let b: poly64x2_t = vreinterpretq_p64_u8(b);
    let low = vmull_p64(vgetq_lane_p64::<0>(a), vgetq_lane_p64::<0>(b));
    veorq_u8(vreinterpretq_u8_p128(low), vreinterpretq_u8_p128(vmull_high_p64(a, b)))
}

#[inline]
#[target_feature(enable = "aes")]
fn product(a: u64, b: u64) -> u128 {
    vmull_p64(a, b)
}

impl Carryless for Halves<Neon<true>> {
    #[inline(always)]
    fn dot_words(self, mut a: [uint8x16_t; 2], b: [uint8x16_t; 2]) -> [uint8x16_t; 2] {
        for (a, b) in a.iter_mut().zip(b) {
            *a = on_registers!(dot_words(*a, b));
        }
        a
    }

    #[inline(always)]
    fn swap_word_bytes(self, vector: [uint8x16_t; 2]) -> [uint8x16_t; 2] {
        on_registers!([vrev64q_u8(vector[0]), vrev64q_u8(vector[1])])
    }

    #[inline(always)]
    fn product(self, a: u64, b: u64) -> u128 {
        on_registers!(product(a, b))
    }
}
