//! The wire forms in use. A *check* is the codeword of the message 1.
//!
//! ```
//! use golay::standards::GOLAY24_C75;
//!
//! assert_eq!(GOLAY24_C75.encode_word(1)?, 0x0018eb);
//! assert_eq!(GOLAY24_C75.decode_word(0x8018e8)?.message, 1);
//! # Ok::<(), golay::Error>(())
//! ```

use crate::code::{Golay, Tables};
use crate::rows::{from_masks, from_polynomial, reflected, with_parity};

/// P25: 12 data bits, then 11 checks from 0xc75. Check: `0x000c75`.
pub const GOLAY23_C75: Golay = Golay::data_first(&Tables::new(from_polynomial(0xc75), 12, 11));

/// M17, P25 and IRIG 106 Chapter 7: [`GOLAY23_C75`], then an even-parity bit. Check: `0x0018eb`.
pub const GOLAY24_C75: Golay =
    Golay::data_first(&Tables::new(with_parity(from_polynomial(0xc75)), 12, 12));

/// The P25 header's (18,6): [`GOLAY24_C75`] less six leading zeros. Check: `0x018eb`.
pub const GOLAY18_C75: Golay =
    Golay::data_first(&Tables::new(with_parity(from_polynomial(0xc75)), 6, 12));

/// DMR's slot type (20,8): [`GOLAY24_C75`] less four leading zeros. Check: `0x018eb`.
pub const GOLAY20_C75: Golay =
    Golay::data_first(&Tables::new(with_parity(from_polynomial(0xc75)), 8, 12));

/// HF link establishment: 12 data bits, 11 checks from 0xae3, an even-parity bit. Check:
/// `0x0015c7`. Any further inversion or interleaving on that link is UNCONFIRMED.
pub const GOLAY24_AE3: Golay =
    Golay::data_first(&Tables::new(with_parity(from_polynomial(0xae3)), 12, 12));

/// [`GOLAY23_C75`] read backwards, as right-shifting software that names 0xae3 has it: the data
/// is in the low 12 bits. Check: `0x2e3001`.
pub const GOLAY23_AE3_REFLECTED: Golay =
    Golay::checks_first(&Tables::new(reflected(from_polynomial(0xc75)), 12, 11));

/// The length field of GomSpace AX100 frames: 12 checks, then the data. Check: `0xffe001`.
pub const GOLAY24_AX100: Golay = Golay::checks_first(&Tables::new(
    from_masks([
        0x8ed, 0x1db, 0x3b5, 0x769, 0xed1, 0xda3, 0xb47, 0x68f, 0xd1d, 0xa3b, 0x477, 0xffe,
    ]),
    12,
    12,
));

/// QR Code version information (ISO/IEC 18004): 6 bits, then 12 checks from 0x1f25. Check: `0x01f25`.
pub const QR_VERSION: Golay = Golay::data_first(&Tables::new(from_polynomial(0x1f25), 6, 12));
