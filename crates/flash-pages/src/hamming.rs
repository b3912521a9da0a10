//! The three-byte Hamming code of SmartMedia.
//!
//! Each data bit has an address: its place in its byte, and the byte's index. For each bit of the
//! address there are two checks, the parities of the data where that is 0 and where it is 1. So one
//! error flips one check of every pair, and those spell its address.

use block_code::Error;

/// The lower check of every pair.
const LOWER: u32 = 0x55_5555;
/// Where the pair for each bit of an address, lowest first, lies in the little-endian ECC.
const PAIRS: [u32; 12] = [18, 20, 22, 0, 2, 4, 6, 8, 10, 12, 14, 16];

/// The sum of the addresses of the ones, and whether their number is odd.
fn address_sum(data: &[u8]) -> (u32, bool) {
    const PLACES: [u64; 6] = [
        0xaaaa_aaaa_aaaa_aaaa,
        0xcccc_cccc_cccc_cccc,
        0xf0f0_f0f0_f0f0_f0f0,
        0xff00_ff00_ff00_ff00,
        0xffff_0000_ffff_0000,
        0xffff_ffff_0000_0000,
    ];
    let mut words = [0; 64];
    for (word, bytes) in words.iter_mut().zip(data.as_chunks().0) {
        *word = u64::from_le_bytes(*bytes);
    }
    let mut sum = 0;
    for half in [32, 16, 8, 4, 2, 1] {
        let (low, high) = words[..2 * half].split_at_mut(half);
        sum = sum << 1 | (high.iter().fold(0, |all, word| all ^ word).count_ones() % 2);
        low.iter_mut().zip(high).for_each(|(low, high)| *low ^= *high);
    }
    for place in PLACES.into_iter().rev() {
        sum = sum << 1 | ((words[0] & place).count_ones() % 2);
    }
    (sum, words[0].count_ones() % 2 == 1)
}

#[derive(Clone, Copy, Debug)]
pub struct Hamming {
    /// Linux exchanges the first two bytes.
    pub has_linux_order: bool,
}

/// The pairs that a step of 256 or 512 bytes has.
fn pairs(data: &[u8]) -> impl Iterator<Item = (usize, u32)> + use<> {
    PAIRS.into_iter().enumerate().take(data.len().ilog2() as usize + 3)
}

/// The checks that the ones at these addresses flip.
fn checks(data: &[u8], (addresses, is_odd): (u32, bool)) -> u32 {
    pairs(data).fold(0, |checks, (bit, at)| {
        let upper = addresses >> bit & 1;
        checks | (upper << 1 | (upper ^ u32::from(is_odd))) << at
    })
}

impl Hamming {
    fn stored(self, checks: u32) -> [u8; 3] {
        let [first, second, third, _] = (!checks).to_le_bytes();
        if self.has_linux_order { [second, first, third] } else { [first, second, third] }
    }

    fn read(self, ecc: &[u8]) -> u32 {
        let first = usize::from(self.has_linux_order);
        !u32::from_le_bytes([ecc[first], ecc[1 - first], ecc[2], 0xff])
    }

    pub fn encode(self, data: &[u8], ecc: &mut [u8]) {
        ecc.copy_from_slice(&self.stored(checks(data, address_sum(data))));
    }

    pub fn correct(self, data: &mut [u8], ecc: &mut [u8], cap: usize) -> Result<usize, Error> {
        let expected = checks(data, address_sum(data));
        let syndrome = expected ^ self.read(ecc);
        if syndrome == 0 {
            return Ok(0);
        }
        let upper = syndrome & !LOWER;
        let address =
            pairs(data).fold(0, |address, (bit, at)| address | (upper >> (at + 1) & 1) << bit);
        match cap {
            1.. if syndrome.is_power_of_two() => ecc.copy_from_slice(&self.stored(expected)),
            1.. if syndrome == checks(data, (address, true)) => {
                data[address as usize / 8] ^= 1 << (address % 8);
            }
            _ => return Err(Error::Uncorrectable),
        }
        Ok(1)
    }
}
