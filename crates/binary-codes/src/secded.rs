//! Single error correction and double error detection for memory words. No heap is needed.
//!
//! "(72,64)" alone promises no compatibility, since there is no one standard matrix. The four
//! `SECDED_` codes take the lightest odd-weight columns, rising, from data bit 0 up.

use core::marker::PhantomData;

use block_code::{Error, WordCode, check, impl_word_code};
use gf_simd::arch::Backend::Avx512Gfni;
use gf_simd::field::LinearMap;
use gf_simd::linear::check_bits::{NO_BIT, check_bytes, flip_bits};

/// (13,8), for `u8`.
pub static SECDED_8: Secded<u8> = Secded::odd_weight(5);
/// (22,16), for `u16`.
pub static SECDED_16: Secded<u16> = Secded::odd_weight(6);
/// (39,32), for `u32`.
pub static SECDED_32: Secded<u32> = Secded::odd_weight(7);
/// (72,64), for `u64`.
pub static SECDED_64: Secded<u64> = Secded::odd_weight(8);

/// The integer types that SECDED guards: `u8`, `u16`, `u32` and `u64`. The trait is sealed.
pub trait Word: Copy + Into<u64> + sealed::Sealed {}

mod sealed {
    pub trait Sealed: Sized {
        fn truncate(value: u64) -> Self;
        fn as_u64(words: &[Self]) -> &[u64];
        fn as_u64_mut(words: &mut [Self]) -> &mut [u64];
    }
}

macro_rules! word {
    ($integer:ty, |$words:ident| $as_u64:expr) => {
        impl Word for $integer {}
        impl sealed::Sealed for $integer {
            #[inline(always)]
            fn truncate(value: u64) -> Self {
                value as Self
            }
            #[inline(always)]
            fn as_u64($words: &[Self]) -> &[u64] {
                $as_u64
            }
            #[inline(always)]
            fn as_u64_mut($words: &mut [Self]) -> &mut [u64] {
                $as_u64
            }
        }
        impl_word_code!(Secded<$integer>);
    };
}

word!(u8, |_words| &mut []);
word!(u16, |_words| &mut []);
word!(u32, |_words| &mut []);
word!(u64, |words| words);

/// Words whose syndromes are computed in one go.
const BATCH: usize = 256;

/// What a call over many words did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// Words in which one bit was corrected.
    pub corrected: usize,
    /// Words left as they were.
    pub failed: usize,
}

/// A code of distance 4 with a data word of type `W`, and its check bits low in a byte.
///
/// ```
/// use binary_codes::secded::SECDED_32;
///
/// let (mut data, mut check) = (0xbeef ^ 0x100, SECDED_32.check_bits(0xbeef));
/// assert_eq!(SECDED_32.correct_word(&mut data, &mut check), Ok(1));
/// assert_eq!(data, 0xbeef);
/// ```
#[derive(Clone)]
pub struct Secded<W> {
    check_bits: u32,
    check_first: bool,
    /// The check bits of each value of each data byte, as tables and as matrices for the kernel.
    tables: [[u8; 256]; 8],
    matrices: [u64; 8],
    /// By syndrome, the data bit to flip.
    positions: [u8; 256],
    word: PhantomData<W>,
}

impl<W: Word> core::fmt::Debug for Secded<W> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "Secded({},{})", self.word_bits(), Self::BITS)
    }
}

impl<W: Word> Secded<W> {
    const BITS: u32 = 8 * size_of::<W>() as u32;

    const fn from_columns(columns: [u8; 64], check_bits: u32, check_first: bool) -> Self {
        let mut tables: [[u8; 256]; 8] = [[0; 256]; 8];
        let mut matrices: [u64; 8] = [0; 8];
        let mut positions: [u8; 256] = [NO_BIT; 256];
        let mut at = 0;
        while at < 256 * size_of::<W>() {
            let byte: usize = at / 256;
            let value: usize = at % 256;
            let map = LinearMap(columns.as_chunks().0[byte]);
            tables[byte][value] = map.apply(value as u8);
            if value < 8 {
                (matrices[byte], positions[map.0[value] as usize]) =
                    (map.affine_matrix(), (8 * byte + value) as u8);
            }
            at += 1;
        }
        Self { check_bits, check_first, tables, matrices, positions, word: PhantomData }
    }

    const fn odd_weight(check_bits: u32) -> Self {
        let mut columns: [u8; 64] = [0; 64];
        let mut count: usize = 0;
        let mut candidate: u32 = 0;
        while count < Self::BITS as usize {
            // All columns are tried for weight 3, then for 5, and so on.
            let weight: u32 = 3 + 2 * (candidate >> check_bits);
            let column: u32 = candidate % (1 << check_bits);
            if column.count_ones() == weight {
                columns[count] = column as u8;
                count += 1;
            }
            candidate += 1;
        }
        Self::from_columns(columns, check_bits, false)
    }

    /// From the data bits that each check bit covers, lowest check bit first.
    pub(crate) const fn from_masks(masks: [u64; 8], check_first: bool) -> Self {
        let mut columns: [u8; 64] = [0; 64];
        let mut at: usize = 0;
        while at < 8 * 64 {
            columns[at / 8] |= ((masks[at % 8] >> (at / 8) & 1) << (at % 8)) as u8;
            at += 1;
        }
        Self::from_columns(columns, 8, check_first)
    }

    /// The check bits of a word.
    #[inline]
    pub fn check_bits(&self, data: W) -> u8 {
        let bytes = data.into().to_le_bytes().into_iter().take(size_of::<W>());
        bytes.zip(&self.tables).fold(0, |check, (byte, table)| check ^ table[usize::from(byte)])
    }

    #[inline(always)]
    fn mend(&self, syndrome: u8, data: &mut W, check: &mut u8) -> Result<usize, Error> {
        let position = self.positions[usize::from(syndrome)];
        if let Some(flip) = 1u64.checked_shl(position.into()) {
            *data = W::truncate((*data).into() ^ flip);
        } else if syndrome == 0 {
            return Ok(0);
        } else if syndrome.is_power_of_two() {
            *check ^= syndrome;
        } else {
            return Err(Error::Uncorrectable);
        }
        Ok(1)
    }

    /// Corrects one flipped bit, in the data or the check bits, and returns how many changed.
    ///
    /// # Errors
    /// Two flipped bits, or a bit set above the check bits.
    #[inline]
    pub fn correct_word(&self, data: &mut W, check: &mut u8) -> Result<usize, Error> {
        check::width((*check).into(), self.check_bits)?;
        self.mend(self.check_bits(*data) ^ *check, data, check)
    }

    /// Computes the check bits of many words.
    ///
    /// # Errors
    /// Slices of different lengths.
    pub fn encode_slice(&self, data: &[W], checks: &mut [u8]) -> Result<(), Error> {
        check::parity_len(checks.len(), data.len())?;
        let done = check_bytes(Avx512Gfni, &self.matrices, W::as_u64(data), checks);
        checks[done..]
            .iter_mut()
            .zip(&data[done..])
            .for_each(|(check, &word)| *check = self.check_bits(word));
        Ok(())
    }

    /// Corrects many words, and hands `failed` the index of each that stays as it was.
    ///
    /// # Errors
    /// Slices of different lengths, or a bit set above the check bits. No word is changed then.
    pub fn correct_slice(
        &self,
        data: &mut [W],
        checks: &mut [u8],
        mut failed: impl FnMut(usize),
    ) -> Result<Tally, Error> {
        check::parity_len(checks.len(), data.len())?;
        check::symbols(checks, 1 << self.check_bits)?;
        let mut tally: Tally = Tally::default();
        let mut syndromes: [u8; BATCH] = [0; BATCH];
        for (batch, (data, checks)) in
            data.chunks_mut(BATCH).zip(checks.chunks_mut(BATCH)).enumerate()
        {
            let syndromes = &mut syndromes[..data.len()];
            self.encode_slice(data, syndromes)?;
            let mut damaged = 0;
            for (syndrome, check) in syndromes.iter_mut().zip(&*checks) {
                *syndrome ^= check;
                damaged += u16::from(*syndrome != 0);
            }
            tally.corrected += usize::from(damaged);
            if damaged == 0 {
                continue;
            }
            let (done, flipped) =
                flip_bits(Avx512Gfni, &self.positions, syndromes, W::as_u64_mut(data));
            if flipped == usize::from(damaged) {
                continue;
            }
            for (index, ((word, check), &syndrome)) in
                data.iter_mut().zip(checks).zip(&*syndromes).enumerate()
            {
                if index < done && self.positions[usize::from(syndrome)] != NO_BIT {
                    continue;
                }
                if self.mend(syndrome, word, check).is_err() {
                    (tally.corrected, tally.failed) = (tally.corrected - 1, tally.failed + 1);
                    failed(batch * BATCH + index);
                }
            }
        }
        Ok(tally)
    }

    /// The shifts of the data and of the check bits in a whole word.
    fn shifts(&self) -> (u32, u32) {
        if self.check_first { (0, Self::BITS) } else { (self.check_bits, 0) }
    }
}

impl<W: Word> WordCode for Secded<W> {
    fn word_bits(&self) -> u32 {
        Self::BITS + self.check_bits
    }
    fn message_bits(&self) -> u32 {
        Self::BITS
    }
    fn distance(&self) -> u32 {
        4
    }
    fn codeword_of(&self, message: u128) -> u128 {
        let check = self.check_bits(W::truncate(message as u64));
        message << self.shifts().0 | u128::from(check) << self.shifts().1
    }
    fn message_of(&self, word: u128) -> u128 {
        W::truncate((word >> self.shifts().0) as u64).into().into()
    }
    fn has_message_first(&self) -> bool {
        !self.check_first
    }
    fn nearest(&self, word: u128) -> Option<u128> {
        let mut data = W::truncate(self.message_of(word) as u64);
        let mut check = ((word >> self.shifts().1) % (1 << self.check_bits)) as u8;
        self.correct_word(&mut data, &mut check).ok().map(|_| self.codeword_of(data.into().into()))
    }
}
