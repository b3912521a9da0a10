//! The BCH codes of real systems, bit for bit. Scrambling and framing lie outside the codes.

use gf_core::{ConstField, Gf};

use crate::{BinaryBch, BinaryBuilder, WordBch};
#[cfg(feature = "alloc")]
use block_code::check::in_range;

#[cfg(feature = "alloc")]
use crate::BuildError;

/// Linux's BCH library with its default polynomial for `m` from 5 to 15. Chain
/// [`reflected`](BinaryBuilder::reflected) for its `swap_bits`. No flash dump was checked.
///
/// With no heap, give [`BinaryBuilder::new`] a constant field and set
/// [`nominal_parity`](BinaryBuilder::nominal_parity).
///
/// # Errors
/// Another `m`.
#[cfg(feature = "alloc")]
pub fn linux(m: usize, t: usize) -> Result<BinaryBuilder, BuildError> {
    Ok(BinaryBuilder::new(Gf::new(1 << in_range("m", m, 5, 15)?)?, t).nominal_parity(true))
}

/// The software ECC of Linux's NAND layer for steps of `step_bytes`, in which an erased page is
/// valid. Its default is 512 bytes with t = 4. Where the ECC sits in the spare area is the caller's matter.
///
/// # Errors
/// A step outside 2 to 4,095 bytes.
#[cfg(feature = "alloc")]
pub fn linux_nand(step_bytes: usize, t: usize) -> Result<BinaryBuilder, BuildError> {
    let bits = 8 * in_range("the step", step_bytes, 2, 4095)?;
    Ok(linux(bits.ilog2() as usize + 1, t)?.data_bits(bits).inverted(true))
}

/// The size of a DVB-S2 frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Frame {
    /// 64,800 bits.
    Normal,
    /// 16,200 bits.
    Short,
}

/// A rate, with n and t of the normal frame and n of the short one.
#[cfg(feature = "alloc")]
type Rate = ((u8, u8), usize, usize, Option<usize>);

#[cfg(feature = "alloc")]
const DVB_S2: [Rate; 11] = [
    ((1, 4), 16_200, 12, Some(3240)),
    ((1, 3), 21_600, 12, Some(5400)),
    ((2, 5), 25_920, 12, Some(6480)),
    ((1, 2), 32_400, 12, Some(7200)),
    ((3, 5), 38_880, 12, Some(9720)),
    ((2, 3), 43_200, 10, Some(10_800)),
    ((3, 4), 48_600, 12, Some(11_880)),
    ((4, 5), 51_840, 12, Some(12_600)),
    ((5, 6), 54_000, 10, Some(13_320)),
    ((8, 9), 57_600, 8, Some(14_400)),
    ((9, 10), 58_320, 8, None),
];

/// The outer code of DVB-S2 at a code rate such as `(3, 4)`. The message is the scrambled baseband frame.
///
/// # Errors
/// A rate that the standard does not have for this frame.
#[cfg(feature = "alloc")]
pub fn dvb_s2(frame: Frame, rate: (u8, u8)) -> Result<BinaryBuilder, BuildError> {
    let (m, n, t) = match (frame, DVB_S2.iter().find(|row| row.0 == rate)) {
        (Frame::Normal, Some(&(_, n, t, _))) => (16, n, t),
        (Frame::Short, Some(&(_, _, _, Some(n)))) => (14, n, 12),
        _ => return Err(BuildError::NoSuchFrame(rate.0, rate.1)),
    };
    Ok(BinaryBuilder::new(Gf::new(1 << m)?, t).data_bits(n - m * t))
}

fn short<const Q: usize, const POLYNOMIAL: u32>(t: usize) -> BinaryBch {
    let field = Gf::from_const(ConstField::<u16, Q, POLYNOMIAL>::new());
    BinaryBuilder::new(field, t).build_inline().expect("the standard's parameters are valid")
}

/// POCSAG: 21 message bits, 10 checks and an even-parity bit. Check: the sync word `0x7cd215d8`.
pub fn pocsag() -> WordBch {
    WordBch::framed(short::<32, 0x25>(2), false, Some(u128::MAX), 0, 6)
}

/// QR Code format information (ISO/IEC 18004): 5 bits and 10 checks, masked. Check: 0 is `0x5412`.
pub fn qr_format() -> WordBch {
    WordBch::framed(short::<16, 0x13>(3), false, None, 0x5412, 7)
}

/// The P25 network identifier: NAC and DUID, 47 checks, and a bit that is the sum of the DUID's two
/// lowest, not an overall parity. Check: `0x2935` is `0x293555ef2c653437`.
pub fn p25_nid() -> WordBch {
    WordBch::framed(short::<64, 0x43>(11), false, Some(0b11 << 47), 0, 23)
}

/// A CCSDS telecommand block: 56 bits, 7 inverted checks and a zero. Check: `0x22f600ff00421a`
/// is followed by `0x12`.
pub fn ccsds_telecommand() -> WordBch {
    WordBch::framed(short::<64, 0x43>(1), true, Some(0), 0xfe, 4)
}
