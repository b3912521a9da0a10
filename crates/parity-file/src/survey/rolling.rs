//! The CRC-32 of a window that slides a byte at a time.
//!
//! A CRC is affine in its bytes, so what a byte adds when it enters, and what it still adds when it
//! leaves, can be read off the CRCs of a few messages.

/// Each step waits for the one before, so several windows slide at once.
pub const LANES: usize = 4;

pub struct Rolling {
    window_len: usize,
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
            window_len,
            entering: std::array::from_fn(|byte| crc32fast::hash(&[byte as u8])),
            leaving: std::array::from_fn(|byte| before_zeros(byte) ^ of_zeros),
        }
    }

    fn slide(&self, checksum: u32, old: u8, new: u8) -> u32 {
        let shortened: u32 = checksum >> 8 ^ self.leaving[usize::from(old)];
        shortened ^ self.entering[usize::from(checksum as u8 ^ new)]
    }

    /// Slides `N` windows over `steps` starts each, the first from `first` on, and lists the wanted.
    fn scan<const N: usize>(
        &self,
        bytes: &[u8],
        first: usize,
        steps: usize,
        is_wanted: impl Fn(u32) -> bool,
        hits: &mut Vec<(u32, u32)>,
    ) {
        let starts: [usize; N] = std::array::from_fn(|lane| first + lane * steps);
        let mut checksums = starts.map(|start| crc32fast::hash(&bytes[start..][..self.window_len]));
        let old = starts.map(|start| &bytes[start..][..steps - 1]);
        let new = starts.map(|start| &bytes[start + self.window_len..][..steps - 1]);
        let mut note = |start: usize, checksum: u32| {
            if is_wanted(checksum) {
                hits.push((start as u32, checksum));
            }
        };
        (0..N).for_each(|lane| note(starts[lane], checksums[lane]));
        for step in 0..steps - 1 {
            for lane in 0..N {
                checksums[lane] = self.slide(checksums[lane], old[lane][step], new[lane][step]);
                note(starts[lane] + step + 1, checksums[lane]);
            }
        }
    }

    /// The start and the checksum of each window whose checksum is wanted, rising.
    pub fn windows_where(&self, bytes: &[u8], is_wanted: impl Fn(u32) -> bool) -> Vec<(u32, u32)> {
        let windows = (bytes.len() + 1).saturating_sub(self.window_len);
        let mut hits = Vec::new();
        if windows >= LANES {
            self.scan::<LANES>(bytes, 0, windows / LANES, &is_wanted, &mut hits);
        }
        if !windows.is_multiple_of(LANES) {
            self.scan::<1>(
                bytes,
                windows - windows % LANES,
                windows % LANES,
                &is_wanted,
                &mut hits,
            );
        }
        hits.sort_unstable();
        hits
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_window_has_its_plain_checksum() {
        let bytes: Vec<u8> = (0..9000u32).map(|at| (at * at / 7) as u8).collect();
        for len in [1, 3, 4, 100, 8192] {
            let plain = (0..).zip(bytes.windows(len).map(crc32fast::hash));
            assert!(
                Rolling::new(len).windows_where(&bytes, |_| true).into_iter().eq(plain),
                "{len}"
            );
        }
    }
}
