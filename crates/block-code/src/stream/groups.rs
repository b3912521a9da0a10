//! Between `N` symbols side by side in a number, first highest, and each in a lane of its own.
//!
//! Each stage halves or doubles all the runs of a 64-bit word at once. There is no branch and no
//! table, so the compiler takes several words at a time.

use crate::Symbol;
use crate::internal::symbol;

/// The bytes after the last number that reading or writing four at a time may touch.
pub const SLACK: usize = 32;

/// The low `bits` of each lane of `lane_bits`.
#[inline(always)]
fn low_bits(lane_bits: usize, bits: usize) -> u64 {
    u64::MAX / (u64::MAX >> (64 - lane_bits)) * ((1 << bits) - 1)
}

/// `N` is four or eight, and the symbols take at most 56 bits.
#[inline(always)]
pub fn spread<S: Symbol, const N: usize>(width: usize, number: u64) -> [S; N] {
    let mut lanes: u64 = number;
    for stage in 1..N.ilog2() + 1 {
        let lane_bits: usize = 64 >> stage;
        let run: usize = (N >> stage) * width;
        let mask: u64 = low_bits(2 * lane_bits, run);
        lanes = (lanes >> run & mask) | (lanes & mask) << lane_bits;
    }
    core::array::from_fn(|lane| symbol((lanes >> (64 / N * lane)) as u32 % (1 << (64 / N))))
}

/// The inverse of [`spread`], from what `in_lanes` gives.
#[inline(always)]
pub fn join<const N: usize>(width: usize, mut lanes: u64) -> u64 {
    for stage in (1..N.ilog2() + 1).rev() {
        let lane_bits: usize = 64 >> stage;
        let mask: u64 = low_bits(2 * lane_bits, lane_bits);
        lanes = (lanes & mask) << ((N >> stage) * width) | (lanes >> lane_bits & mask);
    }
    lanes
}

/// Reads numbers of `len` bytes, at most seven, each into the high end of a word. Four share one
/// check of the bounds.
#[inline(always)]
pub fn read_numbers(mut bytes: &[u8], len: usize, fours: &mut [[u64; 4]]) {
    let step: usize = len % 8;
    for four in fours {
        let window: &[u8] = &bytes[..SLACK];
        for (index, number) in four.iter_mut().enumerate() {
            *number = u64::from_be_bytes(window[index * step..][..8].as_chunks().0[0]);
        }
        bytes = &bytes[4 * step..];
    }
}

/// The inverse of [`read_numbers`].
#[inline(always)]
pub fn write_numbers(fours: &[[u64; 4]], len: usize, mut bytes: &mut [u8]) {
    let step: usize = len % 8;
    for four in fours {
        let window: &mut [u8] = &mut bytes[..SLACK];
        for (index, number) in four.iter().enumerate() {
            window[index * step..][..8].copy_from_slice(&number.to_be_bytes());
        }
        bytes = &mut bytes[4 * step..];
    }
}

#[cfg(test)]
#[test]
fn groups_are_the_digits_of_their_number() {
    fn check<const N: usize>(width: usize) {
        let number = 0x9e37_79b9_7f4a_7c15 >> (64 - N * width);
        let digit = |at: usize| (number >> ((N - 1 - at) * width)) as u16 % (1 << width);
        assert_eq!(spread::<u16, N>(width, number), core::array::from_fn(digit));
        assert_eq!(
            join::<N>(width, crate::internal::in_lanes::<u16, N>(&core::array::from_fn(digit))),
            number
        );
    }
    (1..=7).for_each(check::<8>);
    (1..=14).for_each(check::<4>);
}
