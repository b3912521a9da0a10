//! Vectors of four 64-bit words, for any CPU.

use super::vector::Simd;

const LOW_BITS: u64 = 0x0101_0101_0101_0101;

#[derive(Clone, Copy)]
pub struct Portable;

impl Simd for Portable {
    type Vector = [u64; 4];
    /// The image of each bit.
    type Factor = [u8; 8];
    type Split = [u64; 4];

    const LANES: usize = 32;
    const IS_TUNED: bool = false;
    const ROW_GROUP: usize = 2;

    #[inline(always)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    operations! {
        splat(self, byte: u8) -> [u64; 4] = [LOW_BITS * u64::from(byte); 4];
        load(self, bytes: &[u8]) -> [u64; 4] = {
            let words = bytes[..32].as_chunks().0;
            core::array::from_fn(|at| u64::from_le_bytes(words[at]))
        };
        store(self, vector: [u64; 4], bytes: &mut [u8]) =
            bytes[..32].copy_from_slice(vector.map(u64::to_le_bytes).as_flattened());
        xor(self, a: [u64; 4], b: [u64; 4]) -> [u64; 4] = core::array::from_fn(|at| a[at] ^ b[at]);
        or(self, a: [u64; 4], b: [u64; 4]) -> [u64; 4] = core::array::from_fn(|at| a[at] | b[at]);
        nonzero(self, vector: [u64; 4]) -> u64 = {
            let seven_bits = LOW_BITS * 0x7f;
            vector.iter().rev().fold(0, |mask, word| {
                let flags = (((word & seven_bits) + seven_bits) | word) >> 7 & LOW_BITS;
                // The product gathers the eight flags in its top byte.
                mask << 8 | flags.wrapping_mul(0x0102_0408_1020_4080) >> 56
            })
        };
        first_word(self, vector: [u64; 4]) -> u64 = vector[0];
        shift_down_word(self, vector: [u64; 4], next: [u64; 4]) -> [u64; 4] =
            [vector[1], vector[2], vector[3], next[0]];
        shift_down(self, vector: [u64; 4], next: [u64; 4]) -> [u64; 4] = {
            let above: [u64; 4] = self.shift_down_word(vector, next);
            core::array::from_fn(|at| vector[at] >> 8 | above[at] << 56)
        };
        split(self, vector: [u64; 4]) -> [u64; 4] = vector;
    }

    #[inline]
    fn map(self, vector: &[u64; 4], factor: &[u8; 8]) -> [u64; 4] {
        let mut sum = [0; 4];
        for (bit, &image) in factor.iter().enumerate() {
            // Each byte is 0 or 1 here, so the product carries nothing into the next.
            for (sum, word) in sum.iter_mut().zip(vector) {
                *sum ^= (word >> bit & LOW_BITS).wrapping_mul(image.into());
            }
        }
        sum
    }
}
