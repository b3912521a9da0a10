use block_code::{Decoded, Error, WordCode, check, impl_word_code};

use crate::rows::{Rows, combine};

const UNCORRECTABLE: u16 = u16::MAX;

/// Data bits per lookup. A single table is faster, but takes 8 KiB that firmware would miss.
const DIGIT_BITS: usize = if cfg!(feature = "std") { 12 } else { 6 };
const DIGITS: usize = 1 << DIGIT_BITS;

pub struct Tables {
    /// The check bits of each value of each digit of the data.
    checks: [[u16; DIGITS]; 12 / DIGIT_BITS],
    /// By syndrome: the data bits in error, and above them the weight of the whole error.
    errors: [u16; 4096],
    data_bits: u32,
    check_bits: u32,
}

impl Tables {
    pub const fn new(rows: Rows, data_bits: u32, check_bits: u32) -> Self {
        let errors: [u16; 4096] = errors_by_syndrome(&rows, data_bits, check_bits);
        Self { checks: checks_by_digit(&rows), errors, data_bits, check_bits }
    }
}

// These two run in the compiler, where every step lengthens the user's build.

const fn checks_by_digit(rows: &Rows) -> [[u16; DIGITS]; 12 / DIGIT_BITS] {
    let mut checks: [[u16; DIGITS]; 12 / DIGIT_BITS] = [[0; DIGITS]; 12 / DIGIT_BITS];
    let mut bit: usize = 0;
    while bit < 12 {
        let table: &mut [u16; DIGITS] = &mut checks[bit / DIGIT_BITS];
        let highest: usize = 1 << (bit % DIGIT_BITS);
        let mut lower: usize = 0;
        while lower < highest {
            table[highest + lower] = table[lower] ^ rows[bit];
            lower += 1;
        }
        bit += 1;
    }
    checks
}

const fn errors_by_syndrome(rows: &Rows, data_bits: u32, check_bits: u32) -> [u16; 4096] {
    let n: u32 = data_bits + check_bits;
    let mut errors: [u16; 4096] = [UNCORRECTABLE; 4096];
    let mut pattern: u32 = 0;
    while pattern < 1 << n {
        let data: u16 = (pattern >> check_bits) as u16;
        let check: u16 = (pattern % (1 << check_bits)) as u16;
        let weight: u16 = pattern.count_ones() as u16;
        errors[(combine(rows, data) ^ check) as usize] = weight << 12 | data;
        // The next number with at most three bits: with three, the lowest must carry.
        pattern += if weight < 3 { 1 } else { 1 << pattern.trailing_zeros() };
    }
    errors
}

/// One wire form of a Golay code. Words are right-aligned, with the first bit sent highest.
///
/// Erasures and a cap on errors are in [`WordCode::decode_with_erasures`].
///
/// ```
/// let code = golay::standards::GOLAY23_C75;
/// assert_eq!(code.encode_word(1)?, 0xc75);
/// assert_eq!(code.decode_word(0xc75 ^ 0x40_0011)?.message, 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Golay {
    tables: &'static Tables,
    data_shift: u32,
    check_shift: u32,
}

impl core::fmt::Debug for Golay {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(
            f,
            "Golay({},{}; 1 -> {:#x})",
            self.word_bits(),
            self.message_bits(),
            self.codeword(1)
        )
    }
}

impl Golay {
    pub(crate) const fn data_first(tables: &'static Tables) -> Self {
        Self { tables, data_shift: tables.check_bits, check_shift: 0 }
    }

    pub(crate) const fn checks_first(tables: &'static Tables) -> Self {
        Self { tables, data_shift: 0, check_shift: tables.data_bits }
    }

    #[inline]
    const fn checks(&self, data: u16) -> u16 {
        let mut checks: u16 = 0;
        let mut place: usize = 0;
        while place < self.tables.checks.len() {
            checks ^= self.tables.checks[place][(data as usize >> (DIGIT_BITS * place)) % DIGITS];
            place += 1;
        }
        checks
    }

    #[inline]
    const fn codeword(&self, data: u16) -> u32 {
        (data as u32) << self.data_shift | (self.checks(data) as u32) << self.check_shift
    }

    #[inline]
    const fn data(&self, word: u32) -> u16 {
        (word >> self.data_shift & ((1 << self.tables.data_bits) - 1)) as u16
    }

    /// The codeword of a message.
    ///
    /// # Errors
    /// A bit set above the message.
    #[inline]
    pub const fn encode_word(&self, message: u16) -> Result<u32, Error> {
        match check::width(message as u128, self.tables.data_bits) {
            Ok(()) => Ok(self.codeword(message)),
            Err(error) => Err(error),
        }
    }

    /// Corrects up to three errors.
    ///
    /// # Errors
    /// An error that is detected but cannot be corrected, or a bit set above the word.
    #[inline]
    pub const fn decode_word(&self, word: u32) -> Result<Decoded<u16, u32>, Error> {
        if let Err(error) =
            check::width(word as u128, self.tables.data_bits + self.tables.check_bits)
        {
            return Err(error);
        }
        let received = word >> self.check_shift & ((1 << self.tables.check_bits) - 1);
        let data = self.data(word);
        match self.tables.errors[(self.checks(data) as usize ^ received as usize) % 4096] {
            UNCORRECTABLE => Err(Error::Uncorrectable),
            error => {
                let message = data ^ (error % 4096);
                Ok(Decoded::new(message, self.codeword(message), (error >> 12) as u32))
            }
        }
    }
}

impl WordCode for Golay {
    fn word_bits(&self) -> u32 {
        self.tables.data_bits + self.tables.check_bits
    }
    fn message_bits(&self) -> u32 {
        self.tables.data_bits
    }
    fn distance(&self) -> u32 {
        self.tables.check_bits - 4
    }
    fn codeword_of(&self, message: u128) -> u128 {
        self.codeword(message as u16).into()
    }
    fn message_of(&self, word: u128) -> u128 {
        self.data(word as u32).into()
    }
    fn has_message_first(&self) -> bool {
        self.check_shift == 0
    }
    fn nearest(&self, word: u128) -> Option<u128> {
        self.decode_word(word as u32).ok().map(|decoded| decoded.codeword.into())
    }
}

impl_word_code!(Golay);
