//! The codes of real standards, bit for bit.
//!
//! Each constant is a [`Builder`], for a build with no heap, another length or a forced back end;
//! each function builds the usual code. Words are data first, highest power first. Scrambling and
//! framing lie outside the codes. A *check* is the start of the parity of the message 0, ..., 0, 1.
//!
//! ```
//! use reed_solomon::{InlineReedSolomon, gf_core::Gf, prelude::*, standards};
//!
//! static IN_FLASH: InlineReedSolomon<Gf<u8>, 16> = standards::DVB.build_const();
//!
//! let mut packet = [0x47; 204];
//! standards::dvb().encode(&mut packet)?;
//! assert!(IN_FLASH.is_codeword(&packet)?);
//! # Ok::<(), reed_solomon::Error>(())
//! ```

#[cfg(feature = "words")]
mod built;

use gf_core::{ConstField, Gf, Gf16, Gf64, Gf256, Gf1024};

use crate::Builder;
#[cfg(feature = "words")]
pub use built::*;

const fn bytes(n: usize, k: usize) -> Builder {
    Builder::new(Gf::from_const(Gf256::new()), n, k)
}

const fn ccsds_conventional(e: usize) -> Builder {
    let field = Gf::from_const(ConstField::<u8, 256, 0x187>::new());
    Builder::new(field, 255, 255 - 2 * e).first_root(128 - e as u32).root_step(11)
}

const fn six_bits(n: usize, k: usize) -> Builder {
    Builder::new(Gf::from_const(Gf64::new()), n, k).first_root(1)
}

const fn ten_bits(n: usize, k: usize) -> Builder<Gf<u16>> {
    Builder::new(Gf::from_const(Gf1024::new()), n, k)
}

/// The elements that the bits of a CCSDS dual-basis byte stand for, lowest first.
pub const CCSDS_DUAL_BASIS: [u8; 8] = [0xcc, 0xac, 0x79, 0xf0, 0xfd, 0x2e, 0x42, 0xc5];

/// CCSDS telemetry (255,223), in the dual basis that the standard calls for.
pub const CCSDS_E16: Builder = ccsds_conventional(16).basis(CCSDS_DUAL_BASIS);
/// CCSDS telemetry (255,239), in the dual basis.
pub const CCSDS_E8: Builder = ccsds_conventional(8).basis(CCSDS_DUAL_BASIS);
/// CCSDS (255,223) with no basis conversion, as many small satellites send it. Check: `5b 7f 56`.
pub const CCSDS_E16_CONVENTIONAL: Builder = ccsds_conventional(16);
/// CCSDS (255,239) with no basis conversion.
pub const CCSDS_E8_CONVENTIONAL: Builder = ccsds_conventional(8);
/// One period of the CCSDS pseudo-randomiser, from x^8 + x^7 + x^5 + x^3 + 1. It is added to a whole
/// code block after encoding, as `Masked::word` does. Check: `ff 48 0e c0`.
///
/// The sequence is itself a codeword of full length, and so is a word of all ones. A frame that is
/// still randomised, or inverted, thus decodes as clean.
pub const CCSDS_RANDOMIZER: [u8; 255] = {
    /// The bits of the last byte whose sum is the next bit.
    const TAPS: u8 = 0b1001_0101;
    let mut sequence: [u8; 255] = [0; 255];
    let mut window: u8 = 0xff;
    let mut bit: usize = 0;
    while bit < 8 * sequence.len() {
        if bit.is_multiple_of(8) {
            sequence[bit / 8] = window;
        }
        window = (window << 1) | ((window & TAPS).count_ones() % 2) as u8;
        bit += 1;
    }
    sequence
};
/// The bytes of the long CCSDS pseudo-randomiser of 131.0-B-5, from x^17 + x^14 + 1, without end. It
/// starts anew at each code block, as [`CCSDS_RANDOMIZER`] does. Check: `1c 71 b9 1b a9`.
pub fn ccsds_long_randomizer() -> impl Iterator<Item = u8> + Clone {
    // The next 17 bits, the first of them lowest.
    let mut window: u32 = 0b1_1000_1110_0011_1000;
    core::iter::repeat_with(move || {
        (0..8).fold(0, |byte, _| {
            let bit = window & 1;
            window = window >> 1 | (bit ^ window >> 14 & 1) << 16;
            byte << 1 | bit as u8
        })
    })
}

/// DAB+ (120,110). A superframe is interleaved to a depth of its bit rate over 8 kbit/s. Check:
/// `d8 c2 9f`.
pub const DAB: Builder = bytes(120, 110);
/// DMR full link control (12,9). Its parity is sent with a mask added, as `Masked::parity` does.
/// Check: `0e 38 40`.
pub const DMR_12_9: Builder = bytes(12, 9).first_root(1);
/// The mask of [`DMR_12_9`] in a voice header.
pub const DMR_HEADER_MASK: [u8; 3] = [0x96; 3];
/// The mask of [`DMR_12_9`] in a terminator.
pub const DMR_TERMINATOR_MASK: [u8; 3] = [0x99; 3];
/// DVB (204,188): a transport packet after energy dispersal, sync byte included. Check: `3b 0d 68`.
pub const DVB: Builder = bytes(204, 188);
/// ATSC (207,187): a randomised packet without its sync byte. Check: `98 b9 f0`.
pub const ATSC: Builder = bytes(207, 187);
/// One (255,239) sub-row of ITU-T G.709, Annex A. Check: `3b 0d 68`.
pub const G709: Builder = bytes(255, 239);
/// A QR Code block (ISO/IEC 18004), with the lengths of version 1-M. Check: `d8 c2 9f`.
pub const QR: Builder = bytes(26, 16);
/// A Data Matrix ECC 200 block (ISO/IEC 16022), with the lengths of 10 x 10. Check: `3e 6f 0f`.
pub const DATA_MATRIX: Builder =
    Builder::new(Gf::from_const(ConstField::<u8, 256, 0x12d>::new()), 8, 3).first_root(1);
/// The Aztec Code mode message (ISO/IEC 24778): (7,2) in compact symbols, (10,4) in full ones.
pub const AZTEC_4: Builder = Builder::new(Gf::from_const(Gf16::new()), 7, 2).first_root(1);
/// Aztec Code of 1 or 2 layers. Set the lengths.
pub const AZTEC_6: Builder = six_bits(17, 10);
/// Aztec Code of 3 to 8 layers. Set the lengths.
pub const AZTEC_8: Builder = DATA_MATRIX;
/// Aztec Code of 9 to 22 layers. Set the lengths.
pub const AZTEC_10: Builder<Gf<u16>> = ten_bits(230, 176).first_root(1);
/// Aztec Code of 23 to 32 layers. Set the lengths.
pub const AZTEC_12: Builder<Gf<u16>> =
    Builder::new(Gf::from_const(ConstField::<u16, 4096, 0x1069>::new()), 920, 704).first_root(1);
/// PDF417 (ISO/IEC 15438) over GF(929), at level 1 and full length. Check: `809 723 568 522`.
pub const PDF417: Builder<Gf<u16>> =
    Builder::new(Gf::from_const(ConstField::<u16, 929, 929, 3>::new()), 928, 924).first_root(1);
/// IEEE 802.3 KP4 (544,514). Check: `575 552 187`. That each 10-bit symbol is sent lowest bit
/// first is UNCONFIRMED, and left to the caller.
pub const KP4: Builder<Gf<u16>> = ten_bits(544, 514);
/// IEEE 802.3 KR4 (528,514). Check: `904 6 701`. Confirmed against one other implementation only.
pub const KR4: Builder<Gf<u16>> = ten_bits(528, 514);
/// P25 link control (24,12), one 6-bit symbol per byte.
pub const P25_24_12: Builder = six_bits(24, 12);
/// P25 encryption sync (24,16).
pub const P25_24_16: Builder = six_bits(24, 16);
/// P25 header (36,20).
pub const P25_36_20: Builder = six_bits(36, 20);

/// Where byte after byte of one block stands in a QR symbol's stream: its data, then its parity.
///
/// The symbol has `data_len` data bytes in `blocks` blocks, shorter ones first, each with `parity`
/// parity bytes. `None` if there is no such block.
pub fn qr_block_positions(
    data_len: usize,
    blocks: usize,
    parity: usize,
    block: usize,
) -> Option<impl Iterator<Item = usize>> {
    let short = data_len.checked_div(blocks).filter(|_| block < blocks)?;
    parity.checked_mul(blocks)?.checked_add(data_len)?;
    let extra = block.checked_sub(blocks - data_len % blocks).map(|rank| short * blocks + rank);
    let column =
        move |start: usize, len: usize| (0..len).map(move |row| start + row * blocks + block);
    Some(column(0, short).chain(extra).chain(column(data_len, parity)))
}
