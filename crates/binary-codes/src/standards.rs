//! The Hamming and SECDED codes of real systems, bit for bit.
//!
//! ```
//! use binary_codes::standards::TELETEXT_8_4;
//!
//! let word = TELETEXT_8_4.encode_word(9)?;
//! assert_eq!(TELETEXT_8_4.decode_word(word ^ 0x10)?.message, 9);
//! # Ok::<(), binary_codes::Error>(())
//! ```

use block_code::{Decoded, Error, WordCode, check, impl_word_code};

use crate::secded::Secded;

/// The (72,64) code of OpenPOWER boot flash: a big-endian data word, then the check byte.
/// Check: `0x6dd4b78a7c7cd829` has the check byte `0xb9`.
pub static OPENPOWER: Secded<u64> = {
    let mut masks: [u64; 8] = [0; 8];
    let mut bit: usize = 0;
    while bit < 8 {
        masks[bit] = 0x0000_e842_3c0f_99ff_u64.rotate_left(8 * bit as u32);
        bit += 1;
    }
    Secded::from_masks(masks, false)
};

/// The (72,64) code of liquid-dsp: the check byte, then a big-endian data word.
/// Check: `0xa16c0b424153c690` has the check byte `0xaf`.
pub static LIQUID: Secded<u64> = Secded::from_masks(
    [
        0x0111_1116_30f0_f0ff,
        0x0222_2226_cf00_ff0f,
        0x6444_4440_f0ff_0f0c,
        0x6888_8880_ff0f_00f3,
        0xcf00_f0ff_0111_1116,
        0x30f0_ff0f_0222_2226,
        0xf0ff_00f3_6444_4440,
        0xff0f_0f0c_6888_8880,
    ],
    true,
);

/// Teletext's Hamming 8/4. A word is the byte's value, which goes on air lowest bit first; DVB
/// transport streams carry it reversed. Check: 0 is `0x15`.
pub const TELETEXT_8_4: ShortHamming = ShortHamming {
    data_bits: 0xaa,
    checks: [(0, 0b1101), (2, 0b1011), (4, 0b0111), (6, 0b1110)],
    inverted: 0x15,
    distance: 4,
};

/// P25's (10,6) code: six data bits, then four checks. Check: 1 is `0x01c`.
pub const P25_10_6: ShortHamming = ShortHamming {
    data_bits: 0x3f0,
    checks: [(3, 0x39), (2, 0x35), (1, 0x2e), (0, 0x1e)],
    inverted: 0,
    distance: 3,
};

/// A code with four check bits that corrects one error, on plain integers.
///
/// ```
/// use binary_codes::standards::TELETEXT_8_4;
///
/// assert_eq!(TELETEXT_8_4.decode_word(0x49 ^ 0x20)?.message, 2);
/// # Ok::<(), binary_codes::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShortHamming {
    /// The bits of a word that hold the message.
    data_bits: u16,
    /// Each check's place in the word, and the message bits that it covers.
    checks: [(u32, u16); 4],
    inverted: u16,
    distance: u32,
}

impl ShortHamming {
    /// Pairs of a bit of the message and its place in the word.
    fn places(&self) -> impl Iterator<Item = (usize, u32)> {
        (0..u16::BITS).filter(|place| self.data_bits >> place & 1 == 1).enumerate()
    }

    /// The codeword of a message.
    ///
    /// # Errors
    /// A bit set above the message.
    pub fn encode_word(&self, message: u8) -> Result<u16, Error> {
        check::width(message.into(), self.message_bits())?;
        Ok(self.codeword_of(message.into()) as u16)
    }

    /// Corrects one error.
    ///
    /// # Errors
    /// An error that is detected but cannot be corrected, or a bit set above the word.
    pub fn decode_word(&self, word: u16) -> Result<Decoded<u8, u16>, Error> {
        let decoded = self.decode_with_erasures(word.into(), 0, 1)?;
        Ok(Decoded::new(decoded.message as u8, decoded.codeword as u16, decoded.changed))
    }
}

impl WordCode for ShortHamming {
    fn word_bits(&self) -> u32 {
        self.message_bits() + 4
    }
    fn message_bits(&self) -> u32 {
        self.data_bits.count_ones()
    }
    fn distance(&self) -> u32 {
        self.distance
    }
    fn codeword_of(&self, message: u128) -> u128 {
        let data = self.places().map(|(bit, place)| (message >> bit & 1) << place);
        let checks = self
            .checks
            .map(|(place, mask)| u128::from((message as u16 & mask).count_ones() % 2) << place);
        data.chain(checks).fold(self.inverted.into(), |word, bit| word ^ bit)
    }
    fn message_of(&self, word: u128) -> u128 {
        self.places().fold(0, |message, (bit, place)| message | (word >> place & 1) << bit)
    }
    fn has_message_first(&self) -> bool {
        self.data_bits.trailing_zeros() == 4 && self.message_of(self.inverted.into()) == 0
    }
    fn nearest(&self, word: u128) -> Option<u128> {
        let messages = [0].into_iter().chain(self.places().map(|(bit, _)| 1 << bit));
        let mut candidates = messages.map(|flip| self.codeword_of(self.message_of(word) ^ flip));
        candidates.find(|codeword| (codeword ^ word).count_ones() <= 1)
    }
}

impl_word_code!(ShortHamming);
