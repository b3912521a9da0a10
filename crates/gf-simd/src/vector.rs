//! What the kernels need from an instruction set.
//!
//! Every method must be inlined into [`Simd::enter`], which alone is compiled with the instruction
//! set enabled. Kernels therefore use loops and `#[inline(always)]`, and avoid plain closures.

use crate::{Immutable, LinearMap};

/// Where a prefetch puts its line.
#[derive(Clone, Copy)]
pub enum Cache {
    First,
    #[cfg_attr(not(all(target_arch = "x86_64", target_feature = "sse2")), allow(dead_code))]
    Second,
}

/// A token that proves that the CPU has an instruction set, and its operations on byte vectors.
pub trait Simd: Copy + Immutable {
    type Vector: Copy;
    /// A linear map in the form that [`map`](Self::map) reads.
    type Factor: Copy + Immutable;
    /// A vector prepared for any number of maps.
    type Split: Copy;

    /// Bytes in a vector: 32 or 64.
    const LANES: usize;
    /// Output rows that the row kernel keeps in registers at once.
    const ROW_GROUP: usize = 4;
    /// Whether the row kernel takes several vectors from each row at once.
    const WIDE_ROW_STEPS: bool = false;
    /// Whether one instruction adds three vectors.
    const THREE_WAY_XOR: bool = false;

    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R;

    fn splat(self, byte: u8) -> Self::Vector;
    /// Reads the first `LANES` bytes.
    fn load(self, bytes: &[u8]) -> Self::Vector;
    /// Writes the first `LANES` bytes.
    fn store(self, vector: Self::Vector, bytes: &mut [u8]);
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Bit i is set where lane i is not zero.
    fn nonzero(self, vector: Self::Vector) -> u64;
    fn first(self, vector: Self::Vector) -> u8;
    /// Drops lane 0, and appends lane 0 of `next`.
    fn shift_down(self, vector: Self::Vector, next: Self::Vector) -> Self::Vector;

    fn factor(map: &LinearMap) -> Self::Factor;
    fn split(self, vector: Self::Vector) -> Self::Split;
    fn map(self, split: &Self::Split, factor: &Self::Factor) -> Self::Vector;

    #[inline(always)]
    fn zero(self) -> Self::Vector {
        self.splat(0)
    }

    /// Reads up to `LANES` bytes; the missing lanes are zero.
    #[inline(always)]
    fn load_partial(self, bytes: &[u8]) -> Self::Vector {
        if bytes.len() >= Self::LANES {
            return self.load(bytes);
        }
        let mut padded = [0; 64];
        padded[..bytes.len()].copy_from_slice(bytes);
        self.load(&padded)
    }

    /// Writes up to `LANES` bytes.
    #[inline(always)]
    fn store_partial(self, vector: Self::Vector, bytes: &mut [u8]) {
        if bytes.len() >= Self::LANES {
            return self.store(vector, bytes);
        }
        let mut padded = [0; 64];
        self.store(vector, &mut padded);
        bytes.copy_from_slice(&padded[..bytes.len()]);
    }

    /// Hints that the byte `offset` into `bytes`, which may lie past its end, is wanted soon.
    #[inline(always)]
    fn prefetch(self, _bytes: &[u8], _offset: usize, _cache: Cache) {}

    /// The cache that this CPU's row kernel does best to prefetch into.
    fn row_cache(self) -> Cache {
        Cache::First
    }

    /// The sum of the vector's 16-byte blocks.
    #[inline(always)]
    fn fold(self, vector: Self::Vector) -> [u8; 16] {
        let mut bytes = [0; 64];
        self.store(vector, &mut bytes);
        let mut sum = [0; 16];
        for lane in 0..Self::LANES {
            sum[lane % 16] ^= bytes[lane];
        }
        sum
    }
}

/// Byte shuffles on 32-byte vectors, whose factors are nibble tables.
pub trait Nibbles: Simd<Factor = [u8; 32]> {
    /// In each half, the table bytes that the indices (below 16) name.
    fn lookup(self, tables: Self::Vector, indices: Self::Vector) -> Self::Vector;
}

/// Arithmetic in the field of 0x11b.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub trait Gfni: Simd<Factor = u64> {
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn inverse(self, vector: Self::Vector) -> Self::Vector;
    fn splat_first(self, vector: Self::Vector) -> Self::Vector;
    /// Rotates each 16-byte block down by one lane.
    fn rotate_blocks(self, vector: Self::Vector) -> Self::Vector;
    /// `vector` where `test` is zero, and zero elsewhere.
    fn where_zero(self, test: Self::Vector, vector: Self::Vector) -> Self::Vector;
}

/// Products of binary polynomials.
pub trait Carryless: Simd {
    /// In each 16-byte block, the product of the low words plus the product of the high words.
    fn dot_words(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn swap_word_bytes(self, vector: Self::Vector) -> Self::Vector;
    fn product(self, a: u64, b: u64) -> u128;
}
