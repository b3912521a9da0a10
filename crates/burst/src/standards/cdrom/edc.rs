//! The error detection code of a sector: a CRC, and the only guard of the sync bytes.

use alloc::vec::Vec;

pub const SYNC: [u8; 12] = [0, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 0];

/// The bytes that the EDC of a Mode 1 sector covers. It follows them.
pub const COVERED: usize = 2064;

pub static EDC: crc::Crc<u32, crc::Table<16>> =
    crc::Crc::<u32, crc::Table<16>>::new(&crc::CRC_32_CD_ROM_EDC);

/// The stored EDC less the computed one.
pub fn difference(sector: &[u8]) -> u32 {
    EDC.checksum(&sector[..COVERED])
        ^ u32::from_le_bytes(core::array::from_fn(|at| sector[COVERED + at]))
}

/// The EDC is linear, so each bit of the sync has a fixed effect on it. Each is the next times x.
fn bit_effects() -> [u32; 8 * SYNC.len()] {
    let mut last_bit: [u8; COVERED] = [0; COVERED];
    last_bit[SYNC.len() - 1] = 0x80;
    let mut effect: u32 = EDC.checksum(&last_bit);
    let mut effects: [u32; 8 * SYNC.len()] = [0; 8 * SYNC.len()];
    for slot in effects.iter_mut().rev() {
        *slot = effect;
        effect = (effect >> 1) ^ ((effect & 1) * crc::CRC_32_CD_ROM_EDC.poly.reverse_bits());
    }
    effects
}

/// Makes the EDC match by changing sync bytes alone, and says whether it now does.
pub fn mend_sync(sector: &mut [u8], erasures: &[usize]) -> bool {
    let difference: u32 = difference(sector);
    if difference == 0 {
        return true;
    }
    let effects: [u32; 8 * SYNC.len()] = bit_effects();
    let effect = |at: usize, change: u8| {
        (0..8).fold(0, |sum, bit| sum ^ (effects[8 * at + bit] * u32::from(change >> bit & 1)))
    };
    if (0..SYNC.len()).fold(0, |sum, at| sum ^ effect(at, sector[at] ^ SYNC[at])) == difference {
        sector[..SYNC.len()].copy_from_slice(&SYNC);
        return true;
    }
    // Each guess is a byte to solve for, and another with its change.
    let erased: Vec<usize> = (0..SYNC.len()).filter(|at| erasures.contains(at)).collect();
    let guesses: Vec<(usize, usize, u8)> = match erased[..] {
        [first, second] => (0..=255).map(|change| (first, second, change)).collect(),
        _ => (0..SYNC.len()).map(|at| (at, at, 0)).collect(),
    };
    for (first, second, known) in guesses {
        let left: u32 = difference ^ effect(second, known);
        if let Some(change) = (0..=255).find(|&change| effect(first, change) == left) {
            sector[first] ^= change;
            sector[second] ^= known;
            return true;
        }
    }
    false
}
