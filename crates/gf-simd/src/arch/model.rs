//! Every vector operation in plain Rust, with the shapes of the GFNI back ends.
//!
//! This is their specification. It lets any machine run the kernels of AVX-512 and GFNI, which
//! emulators lack, and the tests compare it with each instruction set that the machine has.

use core::array::from_fn;

use super::vector::{ByteLanes, Carryless, Gfni, Permutes, Simd};

/// A CPU with GFNI and vectors of `N` bytes.
#[derive(Clone, Copy)]
pub struct Model<const N: usize>;

fn word(bytes: &[u8], index: usize) -> u64 {
    u64::from_le_bytes(bytes.as_chunks().0[index])
}

/// GF2P8AFFINEQB: output bit i is the parity of the inputs that byte 7 - i of the matrix selects.
fn affine(byte: u8, matrix: u64) -> u8 {
    let rows: [u8; 8] = matrix.to_be_bytes();
    (0..8).map(|bit| ((rows[bit] & byte).count_ones() as u8 & 1) << bit).sum()
}

/// GF2P8MULB: the product modulo x^8 + x^4 + x^3 + x + 1.
fn multiply(mut a: u8, b: u8) -> u8 {
    let mut product: u8 = 0;
    for bit in 0..8 {
        product ^= a * (b >> bit & 1);
        a = (a << 1) ^ ((a >> 7) * 0x1b);
    }
    product
}

/// a^254 = a^2 a^4 ... a^128.
fn invert(a: u8) -> u8 {
    let mut square: u8 = a;
    let mut inverse: u8 = 1;
    for _ in 0..7 {
        square = multiply(square, square);
        inverse = multiply(inverse, square);
    }
    inverse
}

fn shifted<const N: usize>(vector: [u8; N], next: [u8; N], by: usize) -> [u8; N] {
    from_fn(|lane| if lane + by < N { vector[lane + by] } else { next[lane + by - N] })
}

impl<const N: usize> Simd for Model<N> {
    type Vector = [u8; N];
    type Factor = u64;
    type Split = [u8; N];

    const LANES: usize = N;
    const ROW_GROUP: usize = N / 8;
    const WIDE_ROW_STEPS: bool = true;
    const THREE_WAY_XOR: bool = N == 64;

    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    fn realigns(self) -> bool {
        true
    }

    fn splat(self, byte: u8) -> [u8; N] {
        [byte; N]
    }

    #[inline(never)]
    fn load(self, bytes: &[u8]) -> [u8; N] {
        from_fn(|lane| bytes[lane])
    }

    #[inline(never)]
    fn store(self, vector: [u8; N], bytes: &mut [u8]) {
        bytes[..N].copy_from_slice(&vector);
    }

    #[inline(never)]
    fn load_at_end(self, bytes: &[u8]) -> [u8; N] {
        let mut vector: [u8; N] = [0; N];
        vector[N - bytes.len()..].copy_from_slice(bytes);
        vector
    }

    #[inline(never)]
    fn xor(self, a: [u8; N], b: [u8; N]) -> [u8; N] {
        from_fn(|lane| a[lane] ^ b[lane])
    }

    #[inline(never)]
    fn or(self, a: [u8; N], b: [u8; N]) -> [u8; N] {
        from_fn(|lane| a[lane] | b[lane])
    }

    #[inline(never)]
    fn nonzero(self, vector: [u8; N]) -> u64 {
        (0..N).map(|lane| u64::from(vector[lane] != 0) << lane).sum()
    }

    fn first_word(self, vector: [u8; N]) -> u64 {
        word(&vector, 0)
    }

    #[inline(never)]
    fn shift_down(self, vector: [u8; N], next: [u8; N]) -> [u8; N] {
        shifted(vector, next, 1)
    }

    #[inline(never)]
    fn shift_down_word(self, vector: [u8; N], next: [u8; N]) -> [u8; N] {
        shifted(vector, next, 8)
    }

    fn split(self, vector: [u8; N]) -> [u8; N] {
        vector
    }

    #[inline(never)]
    fn map(self, split: &[u8; N], factor: &u64) -> [u8; N] {
        split.map(|byte| affine(byte, *factor))
    }
}

impl<const N: usize> Gfni for Model<N> {
    #[inline(never)]
    fn mul(self, a: [u8; N], b: [u8; N]) -> [u8; N] {
        from_fn(|lane| multiply(a[lane], b[lane]))
    }

    #[inline(never)]
    fn inverse(self, vector: [u8; N]) -> [u8; N] {
        vector.map(invert)
    }

    fn splat_first(self, vector: [u8; N]) -> [u8; N] {
        [vector[0]; N]
    }

    #[inline(never)]
    fn rotate_blocks<const BY: i32>(self, vector: [u8; N]) -> [u8; N] {
        from_fn(|lane| vector[lane / 16 * 16 + (lane + BY as usize) % 16])
    }
}

impl<const N: usize> ByteLanes for Model<N> {
    #[inline(never)]
    fn and(self, a: [u8; N], b: [u8; N]) -> [u8; N] {
        from_fn(|lane| a[lane] & b[lane])
    }

    #[inline(never)]
    fn add(self, a: [u8; N], b: [u8; N]) -> [u8; N] {
        from_fn(|lane| a[lane].wrapping_add(b[lane]))
    }

    #[inline(never)]
    fn min(self, a: [u8; N], b: [u8; N]) -> [u8; N] {
        from_fn(|lane| a[lane].min(b[lane]))
    }

    #[inline(never)]
    fn equal(self, a: [u8; N], b: [u8; N]) -> [u8; N] {
        from_fn(|lane| if a[lane] == b[lane] { 0xff } else { 0 })
    }

    #[inline(never)]
    fn zip_blocks(self, a: [u8; N], b: [u8; N]) -> [[u8; N]; 2] {
        [0, 8].map(|half| from_fn(|lane| [a, b][lane % 2][lane / 16 * 16 + half + lane % 16 / 2]))
    }

    #[inline(never)]
    fn load_blocks(self, blocks: [&[u8; 16]; 4]) -> [u8; N] {
        from_fn(|lane| blocks[lane / 16][lane % 16])
    }
}

impl Permutes for Model<64> {
    fn permute_into(
        self,
        others: [u8; 64],
        mask: u64,
        vector: [u8; 64],
        indices: [u8; 64],
    ) -> [u8; 64] {
        from_fn(|lane| match mask >> lane & 1 {
            1 => vector[usize::from(indices[lane]) % 64],
            _ => others[lane],
        })
    }

    fn map_by_word(self, vector: [u8; 64], matrices: [u8; 64]) -> [u8; 64] {
        from_fn(|lane| affine(vector[lane], word(&matrices, lane / 8)))
    }

    fn join_words(self, words: [u64; 8]) -> [u8; 64] {
        from_fn(|lane| words[lane / 8].to_le_bytes()[lane % 8])
    }

    fn look_up(self, table: &[u8; 256], indices: [u8; 64]) -> [u8; 64] {
        indices.map(|index| table[usize::from(index)])
    }

    fn flip_bits(self, words: [u64; 8], positions: [u8; 8]) -> [u64; 8] {
        from_fn(|index| words[index] ^ 1u64.unbounded_shl(positions[index].into()))
    }

    fn fold_words(self, vector: [u8; 64]) -> u64 {
        (0..8).fold(0, |sum, index| sum ^ word(&vector, index))
    }
}

impl<const N: usize> Carryless for Model<N> {
    #[inline(never)]
    fn multiply_words(self, vector: [u8; N]) -> [u8; N] {
        let mut products = [0; N];
        for (block, product) in products.as_chunks_mut().0.iter_mut().enumerate() {
            *product =
                self.product(word(&vector, 2 * block), word(&vector, 2 * block + 1)).to_le_bytes();
        }
        products
    }

    fn swap_word_bytes(self, vector: [u8; N]) -> [u8; N] {
        from_fn(|lane| vector[lane ^ 7])
    }

    #[inline(never)]
    fn product(self, a: u64, b: u64) -> u128 {
        (0..64).fold(0, |sum, bit| sum ^ (u128::from(a * (b >> bit & 1)) << bit))
    }
}
