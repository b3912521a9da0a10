//! The 16-byte registers of WebAssembly.

use core::arch::wasm32::*;
use core::mem::transmute;

use super::halves::{Half, Halves};

/// It needs no check: a runtime that lacks these instructions refuses the whole module.
#[derive(Clone, Copy)]
pub struct Simd128(());

pub const SIMD128: Halves<Simd128> = Halves(Simd128(()));

impl Half for Simd128 {
    type Register = v128;

    const IS_TUNED: bool = true;
    /// Node would load eight rows ahead, and spill them. Gain: 1.4 to check RS(255,223), and 1.3 to encode.
    const UNROLLS: bool = false;

    #[inline(always)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    intrinsics! {
        register(self, bytes: [u8; 16]) -> v128 = transmute::<[u8; 16], v128>(bytes);
        bytes(self, register: v128) -> [u8; 16] = transmute::<v128, [u8; 16]>(register);
        xor(self, a: v128, b: v128) -> v128 = v128_xor(a, b);
        or(self, a: v128, b: v128) -> v128 = v128_or(a, b);
        and(self, a: v128, b: v128) -> v128 = v128_and(a, b);
        add(self, a: v128, b: v128) -> v128 = u8x16_add(a, b);
        min(self, a: v128, b: v128) -> v128 = u8x16_min(a, b);
        equal(self, a: v128, b: v128) -> v128 = u8x16_eq(a, b);
        zip(self, a: v128, b: v128) -> [v128; 2] = [
            u8x16_shuffle::<0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23>(a, b),
            u8x16_shuffle::<8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31>(a, b),
        ];
        nonzero(self, register: v128) -> u16 = !u8x16_bitmask(u8x16_eq(register, u8x16_splat(0)));
        shift_down(self, register: v128, next: v128) -> v128 =
            u8x16_shuffle::<1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16>(register, next);
        shift_down_word(self, register: v128, next: v128) -> v128 =
            u64x2_shuffle::<1, 2>(register, next);
        nibbles(self, register: v128) -> [v128; 2] = {
            // x86 cannot shift bytes, so Node would build another mask at each use. Gain: 1.18, on shards.
            let nibble = u8x16_splat(15);
            [v128_and(register, nibble), v128_and(u16x8_shr(register, 4), nibble)]
        };
        lookup(self, table: v128, indices: v128) -> v128 = u8x16_swizzle(table, indices);
    }
}
