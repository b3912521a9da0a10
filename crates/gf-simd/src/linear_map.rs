/// A map of bytes that is linear over GF(2), such as multiplication by a field element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LinearMap(
    /// The images of the bytes 1, 2, 4, ..., 128.
    pub [u8; 8],
);

impl LinearMap {
    /// Samples a linear function.
    pub fn from_fn(map: impl Fn(u8) -> u8) -> Self {
        Self(core::array::from_fn(|bit| map(1 << bit)))
    }

    /// The image of one byte.
    pub const fn apply(&self, byte: u8) -> u8 {
        let (mut image, mut rest) = (0, byte);
        while rest != 0 {
            image ^= self.0[rest.trailing_zeros() as usize];
            rest &= rest - 1;
        }
        image
    }

    /// The operand of GFNI's affine instruction: byte 7 - i selects the inputs of output bit i.
    pub const fn affine_matrix(&self) -> u64 {
        let mut bits = u64::from_le_bytes(self.0);
        // An 8 x 8 bit transpose: swap the off-diagonal blocks of size 1, 2 and 4.
        let steps = [(7, 0x00aa_00aa_00aa_00aa), (14, 0x0000_cccc_0000_cccc), (28, 0xf0f0_f0f0)];
        let mut step = 0;
        while step < steps.len() {
            let (shift, mask) = steps[step];
            let swapped = (bits ^ bits >> shift) & mask;
            bits ^= swapped ^ swapped << shift;
            step += 1;
        }
        bits.swap_bytes()
    }

    /// The images of the 16 low nibbles, then of the 16 high nibbles.
    pub fn nibble_tables(&self) -> [u8; 32] {
        let mut tables = [0; 32];
        for (table, images) in tables.chunks_exact_mut(16).zip(self.0.chunks_exact(4)) {
            for nibble in 1..16usize {
                table[nibble] =
                    table[nibble & (nibble - 1)] ^ images[nibble.trailing_zeros() as usize];
            }
        }
        tables
    }
}
