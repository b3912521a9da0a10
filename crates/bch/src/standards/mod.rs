//! The BCH codes of real systems, bit for bit. Scrambling and framing lie outside the codes.
//!
//! Each can be a `static`, built by the compiler, with no heap:
//!
//! ```
//! use bch::{BinaryBch, WordBch, standards};
//!
//! static NAND: BinaryBch = standards::linux_nand_const::<13>(512, 4).build_const();
//! static PAGER: WordBch = standards::pocsag();
//!
//! assert_eq!(NAND.correct_bytes(&mut [0xff; 512], &mut [0xff; 7], 4)?, 0); // an erased page
//! assert_eq!(PAGER.decode_word(0x7cd215d9)?.codeword, 0x7cd215d8);
//! # Ok::<(), bch::Error>(())
//! ```
//!
//! # The fields of Linux
//!
//! | m | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13 | 14 | 15 |
//! | --- | --- | --- | --- | --- | --- | --- | --- | --- | --- | --- | --- |
//! | polynomial | 0x25 | 0x43 | 0x83 | 0x11d | 0x211 | 0x409 | 0x805 | 0x1053 | 0x201b | 0x402b | 0x8003 |
//!
//! A field's tables take 2^(m + 2) bytes.

#[cfg(feature = "alloc")]
mod built;
mod fields;

use crate::{BinaryBch, BinaryBuilder, WordBch};
#[cfg(feature = "alloc")]
pub use built::{dvb_s2, linux, linux_nand};
use fields::{Degree, HasField};

/// Linux's BCH library over GF(2^M), with the field's tables in read-only memory.
pub const fn linux_const<const M: usize>(t: usize) -> BinaryBuilder
where
    Degree<M>: HasField,
{
    const { assert!(5 <= M && M <= 15, "Linux has fields of 5 to 15 bits") };
    BinaryBuilder::new(Degree::<M>::FIELD, t).nominal_parity(true)
}

/// The degree of the field that Linux takes for a step.
const fn nand_degree(step_bytes: usize) -> usize {
    step_bytes.ilog2() as usize + 4
}

const fn nand_step(code: BinaryBuilder, step_bytes: usize) -> BinaryBuilder {
    code.data_bits(8 * step_bytes).inverted(true)
}

/// The software ECC of Linux's NAND layer, with the field's tables in read-only memory. `M` is 13
/// for steps of 512 bytes, and 14 for 1,024.
///
/// # Panics
/// If Linux takes another field for this step. In a `static`, this stops the build.
pub const fn linux_nand_const<const M: usize>(step_bytes: usize, t: usize) -> BinaryBuilder
where
    Degree<M>: HasField,
{
    assert!(step_bytes > 0 && nand_degree(step_bytes) == M, "the step needs another M");
    nand_step(linux_const::<M>(t), step_bytes)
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
type Rate = ((u8, u8), usize, usize, Option<usize>);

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

/// The data bits and t at a rate, for the frame whose field has degree `m`.
const fn dvb_s2_shape(m: usize, rate: (u8, u8)) -> Option<(usize, usize)> {
    let mut row: usize = 0;
    while row < DVB_S2.len() {
        match (m, DVB_S2[row]) {
            (_, (other, ..)) if other.0 != rate.0 || other.1 != rate.1 => {}
            (16, (_, n, t, _)) => return Some((n - m * t, t)),
            (14, (.., Some(n))) => return Some((n - m * 12, 12)),
            _ => {}
        }
        row += 1;
    }
    None
}

/// The outer code of DVB-S2, with the field's tables in read-only memory. `M` is 16 for normal
/// frames, and 14 for short ones.
///
/// # Panics
/// If the standard has no such frame. In a `static`, this stops the build.
pub const fn dvb_s2_const<const M: usize>(rate: (u8, u8)) -> BinaryBuilder
where
    Degree<M>: HasField,
{
    let (k, t) = dvb_s2_shape(M, rate).expect("DVB-S2 has no such frame");
    BinaryBuilder::new(Degree::<M>::FIELD, t).data_bits(k)
}

const fn short<const M: usize>(t: usize) -> BinaryBch
where
    Degree<M>: HasField,
{
    BinaryBuilder::new(Degree::<M>::FIELD, t).build_const()
}

/// POCSAG: 21 message bits, 10 checks and an even-parity bit. Check: the sync word `0x7cd215d8`.
pub const fn pocsag() -> WordBch {
    WordBch::framed(short::<5>(2), false, Some(u128::MAX), 0, 6)
}

/// QR Code format information (ISO/IEC 18004): 5 bits and 10 checks, masked. Check: 0 is `0x5412`.
pub const fn qr_format() -> WordBch {
    WordBch::framed(short::<4>(3), false, None, 0x5412, 7)
}

/// The P25 network identifier: NAC and DUID, 47 checks, and a bit that is the sum of the DUID's two
/// lowest, not an overall parity. Check: `0x2935` is `0x293555ef2c653437`.
pub const fn p25_nid() -> WordBch {
    WordBch::framed(short::<6>(11), false, Some(0b11 << 47), 0, 23)
}

/// A CCSDS telecommand block: 56 bits, 7 inverted checks and a zero. Check: `0x22f600ff00421a`
/// is followed by `0x12`.
pub const fn ccsds_telecommand() -> WordBch {
    WordBch::framed(short::<6>(1), true, Some(0), 0xfe, 4)
}
