//! CD-ROM sectors (ECMA-130).

mod edc;
mod layers;
mod mode_2;

use block_code::{Code, CorrectErasures, Detect, Encode, Error, check};

use super::VALID;
use edc::{COVERED, EDC};
use layers::Layers;
pub use mode_2::{CdromMode2, cdrom_mode2};

const SECTOR: usize = 2352;

/// The EDC, and then zeros up to here, follow the data.
const P_AT: usize = COVERED + 12;

fn has_zeros(sector: &[u8]) -> bool {
    sector[COVERED + 4..P_AT] == [0; 8]
}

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
    layers: Layers,
}

/// Builds [`CdromMode1`].
pub fn cdrom_mode1() -> CdromMode1 {
    CdromMode1 { layers: Layers::new() }
}

impl Code for CdromMode1 {
    type Symbol = u8;

    fn n(&self) -> usize {
        SECTOR
    }
    fn k(&self) -> usize {
        COVERED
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
        let edc = u128::from(EDC.checksum(&sector[..COVERED]));
        sector[COVERED..P_AT].copy_from_slice(&edc.to_le_bytes()[..12]);
        self.layers.encode(sector)
    }
}

impl Detect for CdromMode1 {
    fn is_codeword(&self, sector: &[u8]) -> Result<bool, Error> {
        check::word_len(sector.len(), SECTOR)?;
        Ok(self.layers.are_intact(sector)? && has_zeros(sector) && edc::difference(sector) == 0)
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
        if !erasures.is_empty() && self.is_codeword(sector)? {
            return Ok(0);
        }
        let mut work: [u8; SECTOR] = [0; SECTOR];
        work.copy_from_slice(sector);
        if !(self.layers.correct(&mut work, erasures)?
            && has_zeros(&work)
            && edc::mend_sync(&mut work, erasures))
        {
            return Err(Error::Uncorrectable);
        }
        super::commit(sector, &work, erasures, max_errors)
    }
}
