//! The burst codes of real standards, bit for bit. Scrambling and framing lie outside the codes.
//!
//! ```
//! use burst::{prelude::*, standards};
//!
//! let dvd = standards::dvd();
//! let mut block = dvd.encode_to_vec(&vec![7; dvd.k()])?;
//! block[9000..11_000].fill(0x55); // a scratch
//! dvd.correct(&mut block)?;
//! assert_eq!(block[9000], 7);
//! # Ok::<(), burst::Error>(())
//! ```

#[cfg(feature = "cdrom")]
mod cdrom;
#[cfg(feature = "fire")]
mod dab;
#[cfg(feature = "dmr")]
mod dmr;

#[cfg(feature = "cdrom")]
pub use cdrom::{CdromMode1, CdromMode2, cdrom_mode1, cdrom_mode2};
#[cfg(feature = "fire")]
pub use dab::{DabFire, dab_fire};
#[cfg(feature = "dmr")]
pub use dmr::{DmrBptc, dmr_bptc};

#[cfg(feature = "alloc")]
const VALID: &str = "the standard's parameters are valid";

/// The DVD block: 192 rows of 172 scrambled bytes, with 10 inner (PI) bytes per row and 16 outer
/// (PO) rows at the end. On the disc one PO row follows every 12 data rows. UNCONFIRMED against a
/// real disc. Check: a block that ends in a 1 has `d8 c2 9f` after it.
#[cfg(feature = "dvd")]
pub fn dvd() -> crate::Product<reed_solomon::ReedSolomon, reed_solomon::ReedSolomon> {
    let code = |n: usize, k: usize| reed_solomon::ReedSolomon::new(n, k).expect(VALID);
    crate::Product::new(code(182, 172), code(208, 192)).expect(VALID)
}

/// GSM's (224,184) Fire code for bursts of 12 bits, with inverted checks. The 23 octets enter
/// lowest bit first. Check: the zero message has 40 ones as parity.
#[cfg(feature = "fire")]
pub fn gsm_fire() -> crate::Fire {
    crate::Fire::new(12, 0x2_0009).and_then(|code| code.shortened(184)).expect(VALID).inverted()
}

/// DVB's interleaver: 12 branches in steps of 17. Start it on a sync byte.
#[cfg(feature = "alloc")]
pub fn dvb_interleaver() -> crate::Convolutional<u8> {
    crate::Convolutional::interleaver(12, 17).expect(VALID)
}

/// Undoes [`dvb_interleaver`], 2,244 bytes later.
#[cfg(feature = "alloc")]
pub fn dvb_deinterleaver() -> crate::Convolutional<u8> {
    crate::Convolutional::deinterleaver(12, 17).expect(VALID)
}

/// Replaces a word by its correction, unless that changes too many unerased symbols.
#[cfg(any(feature = "cdrom", feature = "dmr"))]
fn commit(
    word: &mut [u8],
    corrected: &[u8],
    erasures: &[usize],
    max_errors: usize,
) -> Result<usize, crate::Error> {
    let changed: usize = crate::measures::count_differences(word, corrected);
    let errors = || {
        block_code::changes(word, corrected).filter(|change| !erasures.contains(&change.position))
    };
    if changed > max_errors && errors().count() > max_errors {
        return Err(crate::Error::Uncorrectable);
    }
    word.copy_from_slice(corrected);
    Ok(changed)
}
