//! Mode 2 sectors (CD-ROM XA).
//!
//! After the sync and header come two copies of a subheader, which names the form. Form 1 has 2,048
//! bytes of data, an EDC, and P and Q as in Mode 1 but over a header of zeros. Form 2 has 2,324
//! bytes and an EDC, which may be left zero.

use alloc::vec::Vec;
use core::ops::Range;

use block_code::{Code, CorrectErasures, Detect, Encode, Error, check};

use super::SECTOR;
use super::edc::EDC;
use super::layers::Layers;
use crate::standards::commit;

/// The sync and the header come before it.
const SUBHEADER_AT: usize = 16;
const COPIES: [Range<usize>; 2] = [16..20, 20..24];

/// The byte of a copy that names the form, and its bit.
const SUBMODE: usize = 2;
const FORM_2: u8 = 0x20;

/// Where the EDC of each form is.
const FORM_1_END: usize = 2072;
const FORM_2_END: usize = 2348;

type Sector = [u8; SECTOR];

/// Whether each copy of the subheader says Form 2.
fn votes(sector: &Sector) -> [bool; 2] {
    COPIES.map(|copy| sector[copy.start + SUBMODE] & FORM_2 != 0)
}

fn edc(sector: &Sector, end: usize) -> [u8; 4] {
    EDC.checksum(&sector[SUBHEADER_AT..end]).to_le_bytes()
}

fn has_edc(sector: &Sector, end: usize) -> bool {
    sector[end..end + 4] == edc(sector, end)
}

fn is_form_2(sector: &Sector) -> bool {
    let omits_edc: bool = sector[FORM_2_END..] == [0; 4] && votes(sector)[1];
    votes(sector)[0] && (omits_edc || has_edc(sector, FORM_2_END))
}

/// A Form 2 sector whose only damage is in one copy of its subheader.
fn with_mended_subheader(received: &Sector) -> Option<Sector> {
    [(0, 1), (1, 0)].into_iter().find_map(|(from, to): (usize, usize)| {
        let mut sector: Sector = *received;
        sector.copy_within(COPIES[from].clone(), COPIES[to].start);
        (votes(&sector)[0] && has_edc(&sector, FORM_2_END)).then_some(sector)
    })
}

/// A CD-ROM Mode 2 sector, in Form 1 or 2 as its subheader says.
///
/// The message is all that comes before the EDC: [`k`](Code::k) bytes in Form 1, and 276 more in
/// Form 2, which [`encode`](Encode::encode) leaves in place. Form 1 is corrected as Mode 1 is. Form
/// 2 can only be checked, and not even that if its EDC is zero. Nothing guards the sync and header,
/// so the distance is 1.
///
/// ```
/// use burst::prelude::*;
///
/// let code = burst::standards::cdrom_mode2().without_header();
/// let mut sector = [0; 2336];
/// sector[..8].copy_from_slice(&[0, 0, 0x20, 0, 0, 0, 0x20, 0]); // Form 2
/// code.encode(&mut sector)?;
/// assert_eq!(code.message_len(&sector), Some(8 + 2324));
/// # Ok::<(), burst::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CdromMode2 {
    layers: Layers,
    /// The bytes of a whole sector that come before those given.
    left_out: usize,
}

/// Builds [`CdromMode2`], for sectors of 2,352 bytes.
pub fn cdrom_mode2() -> CdromMode2 {
    CdromMode2 { layers: Layers::new(), left_out: 0 }
}

impl CdromMode2 {
    /// The code for sectors of 2,336 bytes, which start with their subheader.
    #[must_use]
    pub fn without_header(self) -> Self {
        Self { left_out: SUBHEADER_AT, ..self }
    }

    /// The bytes before the EDC of a sector that starts so. `None` if it ends before naming its form.
    pub fn message_len(&self, start: &[u8]) -> Option<usize> {
        let submode: u8 = *start.get(SUBHEADER_AT + SUBMODE - self.left_out)?;
        Some(if submode & FORM_2 == 0 { FORM_1_END } else { FORM_2_END } - self.left_out)
    }

    /// Where the subheader is in the bytes given.
    fn start(&self) -> usize {
        SUBHEADER_AT - self.left_out
    }

    /// The sector as its checks see it: with zeros before the subheader.
    fn covered(&self, given: &[u8]) -> Result<Sector, Error> {
        check::word_len(given.len(), self.n())?;
        let mut sector: Sector = [0; SECTOR];
        sector[SUBHEADER_AT..].copy_from_slice(&given[self.start()..]);
        Ok(sector)
    }

    fn as_form_1(&self, received: &Sector, erasures: &[usize]) -> Result<Option<Sector>, Error> {
        let mut sector: Sector = *received;
        let has_parity: bool =
            !has_edc(received, FORM_1_END) && self.layers.correct(&mut sector, erasures)?;
        let is_mended: bool = !votes(&sector)[0] && has_edc(&sector, FORM_1_END);
        // The EDC vouches for the data even where the parity is past mending.
        if is_mended && !(has_parity && sector.starts_with(&[0; SUBHEADER_AT])) {
            sector[..SUBHEADER_AT].fill(0);
            self.layers.encode(&mut sector)?;
        }
        // An empty Form 2 sector is only a few bytes away from an empty one of Form 1.
        let was_form_2: bool = votes(received) == [true; 2] && sector == [0; SECTOR];
        Ok((is_mended && !was_form_2).then_some(sector))
    }
}

impl Code for CdromMode2 {
    type Symbol = u8;

    fn n(&self) -> usize {
        SECTOR - self.left_out
    }
    fn k(&self) -> usize {
        FORM_1_END - self.left_out
    }
    fn d(&self) -> usize {
        1
    }
    fn q(&self) -> u32 {
        256
    }
}

impl Encode for CdromMode2 {
    fn encode(&self, given: &mut [u8]) -> Result<(), Error> {
        let mut sector: Sector = self.covered(given)?;
        let end: usize = if votes(&sector)[0] { FORM_2_END } else { FORM_1_END };
        let checksum: [u8; 4] = edc(&sector, end);
        sector[end..end + 4].copy_from_slice(&checksum);
        if end == FORM_1_END {
            self.layers.encode(&mut sector)?;
        }
        given[self.start()..].copy_from_slice(&sector[SUBHEADER_AT..]);
        Ok(())
    }
}

impl Detect for CdromMode2 {
    fn is_codeword(&self, given: &[u8]) -> Result<bool, Error> {
        let sector: Sector = self.covered(given)?;
        if votes(&sector)[0] {
            return Ok(is_form_2(&sector));
        }
        Ok(has_edc(&sector, FORM_1_END) && self.layers.are_intact(&sector)?)
    }
}

block_code::correct_without_erasures!([] CdromMode2);

impl CorrectErasures for CdromMode2 {
    fn correct_with_erasures_capped(
        &self,
        given: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        check::received(given, self.n(), 256, erasures)?;
        if self.is_codeword(given)? {
            return Ok(0);
        }
        let received: Sector = self.covered(given)?;
        let places = erasures.iter().map(|at| at + self.left_out);
        let erased: Vec<usize> = places.filter(|&at| at >= SUBHEADER_AT).collect();
        let mut sector: Sector = match with_mended_subheader(&received) {
            Some(sector) => sector,
            None => self.as_form_1(&received, &erased)?.ok_or(Error::Uncorrectable)?,
        };
        sector[self.left_out..SUBHEADER_AT].copy_from_slice(&given[..self.start()]);
        commit(given, &sector[self.left_out..], erasures, max_errors)
    }
}
