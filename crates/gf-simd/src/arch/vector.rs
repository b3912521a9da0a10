//! What the kernels need from an instruction set. `model.rs` says in plain Rust what each does.
//!
//! Every method must be inlined into [`Simd::enter`], which alone is compiled with the instruction
//! set enabled. Kernels therefore use loops and `#[inline(always)]`, and avoid plain closures.

use core::panic::{RefUnwindSafe, UnwindSafe};

use super::short::read_short_at_end;
use crate::field::Factor;

/// What prepared tables must be for the code that holds them to be usable anywhere.
pub trait Immutable: Threadsafe + RefUnwindSafe + UnwindSafe + 'static {}

impl<T: Threadsafe + RefUnwindSafe + UnwindSafe + 'static> Immutable for T {}

/// `Send` and `Sync`, wherever there are threads.
#[cfg(target_has_atomic = "ptr")]
pub trait Threadsafe: Send + Sync {}

#[cfg(target_has_atomic = "ptr")]
impl<T: Send + Sync> Threadsafe for T {}

/// With no atomics, as on a Cortex-M0, shared tables are counted by an `Rc`.
#[cfg(not(target_has_atomic = "ptr"))]
pub trait Threadsafe {}

#[cfg(not(target_has_atomic = "ptr"))]
impl<T> Threadsafe for T {}

/// A value on a cache-line boundary, so that no vector load of it straddles two lines.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct Aligned<T>(pub T);

/// Lane i holds i.
pub const COUNTING: [u8; 64] = {
    let mut lanes = [0; 64];
    let mut lane = 0;
    while lane < 64 {
        lanes[lane] = lane as u8;
        lane += 1;
    }
    lanes
};

#[inline(never)]
fn padded(bytes: &[u8]) -> [u8; 64] {
    let mut padded = [0; 64];
    padded[..bytes.len()].copy_from_slice(bytes);
    padded
}

/// Where a prefetch puts its line.
#[derive(Clone, Copy)]
pub enum Cache {
    /// The nearest cache.
    First,
    /// The one behind it.
    Second,
}

/// A token that proves that the CPU has an instruction set, and its operations on byte vectors.
pub trait Simd: Copy + Immutable {
    /// `LANES` bytes.
    type Vector: Copy + Immutable;
    /// A linear map in the form that [`map`](Self::map) reads.
    type Factor: Factor;
    /// A vector prepared for any number of maps.
    type Split: Copy + Immutable;

    /// Bytes in a vector: 32 or 64.
    const LANES: usize;
    /// Whether kernels may have special cases for it. Old and portable back ends get only the
    /// general loops, which keeps programs small and builds short.
    const IS_TUNED: bool = true;
    /// Whether a vector times a matrix takes eight symbols in one turn of its loop.
    const UNROLLS: bool = Self::IS_TUNED;
    /// Output rows that the row kernel keeps in registers at once.
    const ROW_GROUP: usize = 4;
    /// Whether the row kernel takes several vectors from each row at once.
    const WIDE_ROW_STEPS: bool = false;
    /// Whether one instruction adds three vectors.
    const THREE_WAY_XOR: bool = false;

    /// Runs a kernel with the instruction set enabled.
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R;

    /// The byte in every lane.
    fn splat(self, byte: u8) -> Self::Vector;
    /// Reads the first `LANES` bytes.
    fn load(self, bytes: &[u8]) -> Self::Vector;
    /// Writes the first `LANES` bytes.
    fn store(self, vector: Self::Vector, bytes: &mut [u8]);
    /// Bit by bit.
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Bit by bit.
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Bit i is set where lane i is not zero.
    fn nonzero(self, vector: Self::Vector) -> u64;
    /// Lanes 0 to 7, as a little-endian number.
    fn first_word(self, vector: Self::Vector) -> u64;
    /// Drops lane 0, and appends lane 0 of `next`.
    fn shift_down(self, vector: Self::Vector, next: Self::Vector) -> Self::Vector;
    /// Drops eight lanes, and appends the first eight of `next`.
    fn shift_down_word(self, vector: Self::Vector, next: Self::Vector) -> Self::Vector;
    /// Prepares a vector for [`map`](Self::map).
    fn split(self, vector: Self::Vector) -> Self::Split;
    /// The image of each lane.
    fn map(self, split: &Self::Split, factor: &Self::Factor) -> Self::Vector;

    /// Zero in every lane.
    #[inline(always)]
    fn zero(self) -> Self::Vector {
        self.splat(0)
    }

    /// Lane 0.
    #[inline(always)]
    fn first(self, vector: Self::Vector) -> u8 {
        self.first_word(vector) as u8
    }

    /// Drops two lanes, and appends the first two of `next`.
    #[inline(always)]
    fn shift_down_two(self, vector: Self::Vector, next: Self::Vector) -> Self::Vector {
        self.shift_down(self.shift_down(vector, next), self.shift_down(next, next))
    }

    /// Reads up to `LANES` bytes; the missing lanes are zero.
    #[inline(always)]
    fn load_partial(self, bytes: &[u8]) -> Self::Vector {
        if bytes.len() >= Self::LANES {
            return self.load(bytes);
        }
        self.load(&padded(bytes))
    }

    /// Writes up to `LANES` bytes.
    #[inline(always)]
    fn store_partial(self, vector: Self::Vector, bytes: &mut [u8]) {
        if bytes.len() >= Self::LANES {
            return self.store(vector, bytes);
        }
        let mut padded: [u8; 64] = [0; 64];
        self.store(vector, &mut padded);
        bytes.copy_from_slice(&padded[..bytes.len()]);
    }

    /// Reads at most `LANES` bytes into the last lanes; those before them are zero.
    #[inline(always)]
    fn load_at_end(self, bytes: &[u8]) -> Self::Vector {
        const { assert!(Self::LANES == 32, "wider vectors have masked loads") };
        let (low, high) = bytes.split_at(bytes.len().saturating_sub(16));
        let halves: [[u8; 16]; 2] =
            [read_short_at_end(low).to_le_bytes(), read_short_at_end(high).to_le_bytes()];
        self.load(halves.as_flattened())
    }

    /// Writes the last lanes to at most `LANES` bytes.
    #[inline(always)]
    fn store_from_end(self, vector: Self::Vector, bytes: &mut [u8]) {
        let mut lanes: [u8; 64] = [0; 64];
        self.store(vector, &mut lanes);
        bytes.copy_from_slice(&lanes[Self::LANES - bytes.len()..Self::LANES]);
    }

    /// Hints that up to four cache lines, `offset` into `bytes` and perhaps past its end, are wanted soon.
    #[inline(always)]
    fn prefetch(self, _bytes: &[u8], _offset: usize, _lines: usize, _cache: Cache) {}

    /// The cache that this CPU's row kernel does best to prefetch into.
    fn row_cache(self) -> Cache {
        Cache::First
    }

    /// Whether a long run is read faster in whole cache lines, and then moved by
    /// [`shift_down_by`](Self::shift_down_by), than where it lies.
    fn realigns(self) -> bool {
        false
    }

    /// Drops fewer than `LANES` lanes, and appends as many of `next`.
    #[inline(always)]
    fn shift_down_by(self, vector: Self::Vector, next: Self::Vector, lanes: usize) -> Self::Vector {
        let mut both = [0; 128];
        self.store(vector, &mut both);
        self.store(next, &mut both[Self::LANES..]);
        self.load(&both[lanes..])
    }

    /// The sum of the vector's 16-byte blocks.
    #[inline(always)]
    fn fold(self, vector: Self::Vector) -> [u8; 16] {
        let mut bytes: [u8; 64] = [0; 64];
        self.store(vector, &mut bytes);
        let mut sum: [u8; 16] = [0; 16];
        for lane in 0..Self::LANES {
            sum[lane % 16] ^= bytes[lane];
        }
        sum
    }
}

/// Arithmetic on each byte, and moves among blocks of 16: all but the portable back end has these.
pub trait ByteLanes: Simd {
    /// Bit by bit.
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Lane by lane, modulo 256.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Lane by lane, unsigned.
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// All ones in the lanes where the two are equal, and zero in the others.
    fn equal(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// In each block, the lanes of `a` and `b` by turns: the first 16, and the rest.
    fn zip_blocks(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    /// Reads the first `LANES / 16` blocks, wherever they lie.
    fn load_blocks(self, blocks: [&[u8; 16]; 4]) -> Self::Vector;

    /// The sum of the blocks of `low`, and after it that of `high`.
    #[inline(always)]
    fn fold_both(self, low: Self::Vector, high: Self::Vector) -> [u8; 32] {
        let mut both = [0; 32];
        both[..16].copy_from_slice(&self.fold(low));
        both[16..].copy_from_slice(&self.fold(high));
        both
    }

    /// Reads 32 lanes in one piece; any others are zero.
    #[inline(always)]
    fn widen(self, bytes: &[u8; 32]) -> Self::Vector {
        self.load_partial(bytes)
    }

    /// `chosen` in the lanes where the mask is all ones, and `others` where it is zero.
    #[inline(always)]
    fn select(
        self,
        mask: Self::Vector,
        chosen: Self::Vector,
        others: Self::Vector,
    ) -> Self::Vector {
        self.xor(others, self.and(mask, self.xor(chosen, others)))
    }
}

/// Byte shuffles on 32-byte vectors, whose factors are nibble tables.
pub trait Nibbles: ByteLanes<Factor = [u8; 32]> {
    /// In each half, the table bytes that the indices name. An index is below 16, or else at least
    /// 0x80, which gives zero.
    fn lookup(self, tables: Self::Vector, indices: Self::Vector) -> Self::Vector;
    /// What `split` gives for the vector that has these low and high nibbles.
    fn of_nibbles(self, low: Self::Vector, high: Self::Vector) -> Self::Split;

    /// The tables for byte `at` of eight symbols, which are little-endian.
    #[inline(always)]
    fn tables_for(self, all: &[[u8; 32]; 256], symbols: u64, at: usize) -> Self::Vector {
        self.load(&all[(symbols >> (8 * at)) as usize % 256])
    }
}

/// Arithmetic in the field of 0x11b.
pub trait Gfni: ByteLanes<Factor = u64, Split = <Self as Simd>::Vector> {
    /// Lane by lane.
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Lane by lane; zero stays zero.
    fn inverse(self, vector: Self::Vector) -> Self::Vector;
    /// Lane 0 in every lane.
    fn splat_first(self, vector: Self::Vector) -> Self::Vector;
    /// Rotates each 16-byte block down by `N` lanes.
    fn rotate_blocks<const N: i32>(self, vector: Self::Vector) -> Self::Vector;
}

/// Moves of bytes across a whole 64-byte vector, which is also seen as eight words.
pub trait Permutes: Gfni {
    /// Lane i is the lane of `vector` that `indices[i]` names if `mask` has bit i, and else that
    /// of `others`.
    fn permute_into(
        self,
        others: Self::Vector,
        mask: u64,
        vector: Self::Vector,
        indices: Self::Vector,
    ) -> Self::Vector;
    /// Maps the bytes of word i by the affine matrix in word i of `matrices`.
    fn map_by_word(self, vector: Self::Vector, matrices: Self::Vector) -> Self::Vector;
    /// The words' little-endian bytes.
    fn join_words(self, words: [u64; 8]) -> Self::Vector;
    /// The entry of the table for each lane.
    fn look_up(self, table: &[u8; 256], indices: Self::Vector) -> Self::Vector;
    /// Flips one bit of each word; none for a position of 64 or more.
    fn flip_bits(self, words: [u64; 8], positions: [u8; 8]) -> [u64; 8];
    /// The sum of the eight words.
    fn fold_words(self, vector: Self::Vector) -> u64;
}

/// Products of binary polynomials.
pub trait Carryless: Simd {
    /// In each 16-byte block, the product of its two words.
    fn multiply_words(self, vector: Self::Vector) -> Self::Vector;
    /// Reverses the bytes of each word.
    fn swap_word_bytes(self, vector: Self::Vector) -> Self::Vector;
    /// One product.
    fn product(self, a: u64, b: u64) -> u128;
}
