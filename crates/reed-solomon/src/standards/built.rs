//! The usual code of each standard, built on the heap.

use gf_core::Gf;

use super::{
    ATSC, CCSDS_E16, DATA_MATRIX, DVB, G709, KP4, KR4, P25_24_12, P25_24_16, P25_36_20, PDF417, QR,
};
use crate::{BuildError, Builder, Interleaved, ReedSolomon};

macro_rules! fixed_codes {
    ($($name:ident: $constant:ident, $symbol:ty;)*) => {$(
        #[doc = concat!("Builds [`", stringify!($constant), "`].")]
        pub fn $name() -> ReedSolomon<Gf<$symbol>> {
            $constant.build().expect("the standard's parameters are valid")
        }
    )*};
}

fixed_codes! {
    ccsds: CCSDS_E16, u8;
    dvb: DVB, u8;
    atsc: ATSC, u8;
    kp4: KP4, u16;
    kr4: KR4, u16;
    p25_24_12: P25_24_12, u8;
    p25_24_16: P25_24_16, u8;
    p25_36_20: P25_36_20, u8;
}

/// A CCSDS code block: one of the four CCSDS builders, interleaved. The frame stays in order, and
/// the check bytes follow it.
///
/// # Errors
/// A depth other than 1, 2, 3, 4, 5 and 8, or a builder that fails.
pub fn ccsds_interleaved(
    code: Builder,
    depth: usize,
) -> Result<Interleaved<ReedSolomon>, BuildError> {
    let refusal =
        BuildError::NotInStandard { parameter: "depth", value: depth, allowed: "1 to 5, and 8" };
    Interleaved::new(code.build()?, depth)
        .ok()
        .filter(|_| matches!(depth, 1..=5 | 8))
        .ok_or(refusal)
}

/// A G.709 OTU row: 3,824 bytes of information and 256 of checks, 16 sub-rows interleaved.
pub fn g709() -> Interleaved<ReedSolomon> {
    let row = G709.build().ok().and_then(|sub_row| Interleaved::new(sub_row, 16).ok());
    row.expect("the standard's parameters are valid")
}

/// A QR Code block.
///
/// # Errors
/// A length of zero, or more than 255 bytes in all.
pub fn qr(data_len: usize, parity: usize) -> Result<ReedSolomon, BuildError> {
    QR.lengths(data_len.saturating_add(parity), data_len).build()
}

/// A Data Matrix block. Larger symbols interleave their blocks, in a way that is UNCONFIRMED.
///
/// # Errors
/// A length of zero, or more than 255 bytes in all.
pub fn data_matrix(data_len: usize, parity: usize) -> Result<ReedSolomon, BuildError> {
    DATA_MATRIX.lengths(data_len.saturating_add(parity), data_len).build()
}

/// A PDF417 symbol with 2^(level + 1) checks.
///
/// # Errors
/// A level above 8, no data, or more than 928 symbols in all.
pub fn pdf417(data_len: usize, level: usize) -> Result<ReedSolomon<Gf<u16>>, BuildError> {
    if level > 8 {
        return Err(BuildError::NotInStandard {
            parameter: "level",
            value: level,
            allowed: "0 to 8",
        });
    }
    PDF417.lengths(data_len.saturating_add(2 << level), data_len).build()
}
