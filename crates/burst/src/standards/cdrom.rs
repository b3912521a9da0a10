use alloc::vec::Vec;

use block_code::{Code, CorrectErasures, Detect, Encode, Error, check};
use reed_solomon::ReedSolomon;

use super::VALID;

const SECTOR: usize = 2352;
const EDC_AT: usize = 2064;
const SYNC: [u8; 12] = [0, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 0];
const MAX_ROUNDS: usize = 16;

static EDC: crc::Crc<u32, crc::Table<16>> =
    crc::Crc::<u32, crc::Table<16>>::new(&crc::CRC_32_CD_ROM_EDC);

/// A CD-ROM Mode 1 sector: 2,064 bytes of sync, header and data, then EDC, eight zeros, P and Q.
///
/// P and Q are decoded in turn, and success needs the EDC to match. The sync bytes have only the
/// EDC, which suffices to restore the standard pattern, or one wrong or two erased bytes of another.
///
/// ```
/// use burst::prelude::*;
///
/// let code = burst::standards::cdrom_mode1();
/// assert_eq!((code.n(), code.k()), (2352, 2064));
/// ```
#[derive(Clone, Debug)]
pub struct CdromMode1 {
    /// The P words and then the Q words: whether each is a Q word, and where its bytes are.
    words: Vec<(usize, Vec<usize>)>,
    codes: [ReedSolomon; 2],
}

/// Builds [`CdromMode1`].
pub fn cdrom_mode1() -> CdromMode1 {
    let p = |column: usize| (0..26).map(|row| 43 * row + column).collect::<Vec<_>>();
    let q = |diagonal: usize| {
        (0..43)
            .map(|at| (44 * at + 43 * diagonal) % 1118)
            .chain([1118 + diagonal, 1144 + diagonal])
            .collect()
    };
    let symbols =
        (0..43).map(|column| (0, p(column))).chain((0..26).map(|diagonal| (1, q(diagonal))));
    // Even and odd bytes form two planes.
    let planes = |(code, word): (usize, Vec<usize>)| {
        [0, 1].map(|plane| (code, word.iter().map(|at| SYNC.len() + 2 * at + plane).collect()))
    };
    let codes = [26, 45].map(|n| ReedSolomon::new(n, n - 2).expect(VALID));
    CdromMode1 { words: symbols.flat_map(planes).collect(), codes }
}

/// The stored EDC less the computed one.
fn edc_difference(sector: &[u8]) -> u32 {
    EDC.checksum(&sector[..EDC_AT])
        ^ u32::from_le_bytes(core::array::from_fn(|at| sector[EDC_AT + at]))
}

/// Makes the EDC match by changing sync bytes alone, if that is possible.
fn mend_sync(sector: &mut [u8], erasures: &[usize]) {
    let difference = edc_difference(sector);
    if difference == 0 {
        return;
    }
    // The EDC is linear, so each bit of the sync has a fixed effect on it.
    let bit_effect = |bit: usize| {
        let mut unit = [0; EDC_AT];
        unit[bit / 8] = 1 << (bit % 8);
        EDC.checksum(&unit)
    };
    let effects: [u32; 96] = core::array::from_fn(bit_effect);
    let effect = |at: usize, change: u8| {
        (0..8).fold(0, |sum, bit| sum ^ (effects[8 * at + bit] * u32::from(change >> bit & 1)))
    };
    if (0..SYNC.len()).fold(0, |sum, at| sum ^ effect(at, sector[at] ^ SYNC[at])) == difference {
        return sector[..SYNC.len()].copy_from_slice(&SYNC);
    }
    let erased: Vec<usize> = (0..SYNC.len()).filter(|at| erasures.contains(at)).collect();
    let pairs: Vec<(usize, usize, u8)> = match erased[..] {
        [first, second] => (0..=255).map(|change| (first, second, change)).collect(),
        _ => (0..SYNC.len()).map(|at| (at, at, 0)).collect(),
    };
    for (first, second, known) in pairs {
        if let Some(change) =
            (0..=255).find(|&change| effect(first, change) ^ effect(second, known) == difference)
        {
            sector[first] ^= change;
            sector[second] ^= known;
            return;
        }
    }
}

impl CdromMode1 {
    /// Lets `visit` change each P word and then each Q word.
    fn each_word(
        &self,
        sector: &mut [u8],
        mut visit: impl FnMut(&ReedSolomon, &[usize], &mut [u8]),
    ) {
        for (code, positions) in &self.words {
            let word = &mut [0; 45][..positions.len()];
            word.iter_mut().zip(positions).for_each(|(byte, &at)| *byte = sector[at]);
            visit(&self.codes[*code], positions, word);
            word.iter().zip(positions).for_each(|(&byte, &at)| sector[at] = byte);
        }
    }
}

impl Code for CdromMode1 {
    type Symbol = u8;

    fn n(&self) -> usize {
        SECTOR
    }
    fn k(&self) -> usize {
        EDC_AT
    }
    fn d(&self) -> usize {
        3
    }
    fn q(&self) -> u32 {
        256
    }
}

impl Encode for CdromMode1 {
    fn encode(&self, sector: &mut [u8]) -> Result<(), Error> {
        check::word_len(sector.len(), SECTOR)?;
        let edc = u128::from(EDC.checksum(&sector[..EDC_AT]));
        sector[EDC_AT..EDC_AT + 12].copy_from_slice(&edc.to_le_bytes()[..12]);
        let mut outcome = Ok(());
        self.each_word(sector, |code, _, word| outcome = outcome.and(code.encode(word)));
        outcome
    }
}

impl Detect for CdromMode1 {
    fn is_codeword(&self, sector: &[u8]) -> Result<bool, Error> {
        check::word_len(sector.len(), SECTOR)?;
        let mut encoded = [0; SECTOR];
        encoded.copy_from_slice(sector);
        self.encode(&mut encoded).map(|()| encoded == sector)
    }
}

block_code::correct_without_erasures!([] CdromMode1);

impl CorrectErasures for CdromMode1 {
    fn correct_with_erasures_capped(
        &self,
        sector: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        check::received(sector, SECTOR, 256, erasures)?;
        if self.is_codeword(sector)? {
            return Ok(0);
        }
        let (mut work, mut erased) = ([0; SECTOR], [false; SECTOR]);
        work.copy_from_slice(sector);
        erasures.iter().for_each(|&at| erased[at] = true);
        for _ in 0..MAX_ROUNDS {
            let before = (work, erased);
            self.each_word(&mut work, |code, positions, word| {
                let local: Vec<usize> =
                    (0..positions.len()).filter(|&at| erased[positions[at]]).collect();
                if code.correct_with_erasures(word, &local).is_ok() {
                    local.iter().for_each(|&at| erased[positions[at]] = false);
                }
            });
            if (work, erased) == before {
                break;
            }
        }
        mend_sync(&mut work, erasures);
        if !self.is_codeword(&work)? {
            return Err(Error::Uncorrectable);
        }
        super::commit(sector, &work, erasures, max_errors)
    }
}
