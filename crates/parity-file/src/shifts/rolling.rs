//! The CRC-32 of a window that slides a byte at a time.
//!
//! A CRC is affine in its bytes, so what a byte adds when it enters, and what it still adds when it
//! leaves, can be read off the CRCs of a few messages.

pub struct Rolling {
    entering: [u32; 256],
    leaving: [u32; 256],
}

impl Rolling {
    pub fn new(window_len: usize) -> Self {
        let zeros: Vec<u8> = vec![0; window_len];
        let of_zeros: u32 = crc32fast::hash(&zeros);
        let before_zeros = |byte: usize| {
            let mut hasher = crc32fast::Hasher::new();
            hasher.update(&[byte as u8]);
            hasher.update(&zeros);
            hasher.finalize()
        };
        Self {
            entering: std::array::from_fn(|byte| crc32fast::hash(&[byte as u8])),
            leaving: std::array::from_fn(|byte| before_zeros(byte) ^ of_zeros),
        }
    }

    pub fn slide(&self, checksum: u32, old: u8, new: u8) -> u32 {
        let shortened: u32 = checksum >> 8 ^ self.leaving[usize::from(old)];
        shortened ^ self.entering[usize::from(checksum as u8 ^ new)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_window_has_its_plain_checksum() {
        let bytes: Vec<u8> = (0..9000u32).map(|at| (at * at / 7) as u8).collect();
        for len in [1, 3, 4, 100, 8192] {
            let rolling = Rolling::new(len);
            for window in bytes.windows(len + 1) {
                let slid = rolling.slide(crc32fast::hash(&window[..len]), window[0], window[len]);
                assert_eq!(slid, crc32fast::hash(&window[1..]));
            }
        }
    }
}
