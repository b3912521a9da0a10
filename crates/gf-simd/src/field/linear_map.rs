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
        let mut image: u8 = 0;
        let mut rest: u8 = byte;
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
    pub const fn nibble_tables(&self) -> [u8; 32] {
        let mut tables: [u8; 32] = [0; 32];
        let mut nibble: usize = 1;
        while nibble < 16 {
            let lowest: usize = nibble.trailing_zeros() as usize;
            let rest: usize = nibble & (nibble - 1);
            tables[nibble] = tables[rest] ^ self.0[lowest];
            tables[16 + nibble] = tables[16 + rest] ^ self.0[4 + lowest];
            nibble += 1;
        }
        tables
    }

    /// This map, and then another.
    pub const fn then(&self, next: &Self) -> Self {
        let mut images: [u8; 8] = self.0;
        let mut bit: usize = 0;
        while bit < 8 {
            images[bit] = next.apply(images[bit]);
            bit += 1;
        }
        Self(images)
    }

    /// The map that undoes this one, if there is one. Elimination turns the images into the single
    /// bits, and the same steps turn the bits into their preimages.
    pub const fn inverse(&self) -> Option<Self> {
        let mut images: [u8; 8] = self.0;
        let mut preimages: [u8; 8] = [1, 2, 4, 8, 16, 32, 64, 128];
        let mut bit: usize = 0;
        while bit < 8 {
            let mut pivot: usize = bit;
            while images[pivot] >> bit & 1 == 0 {
                pivot += 1;
                if pivot == 8 {
                    return None;
                }
            }
            images.swap(bit, pivot);
            preimages.swap(bit, pivot);
            let mut other: usize = 0;
            while other < 8 {
                if other != bit && images[other] >> bit & 1 == 1 {
                    images[other] ^= images[bit];
                    preimages[other] ^= preimages[bit];
                }
                other += 1;
            }
            bit += 1;
        }
        Some(Self(preimages))
    }
}
