//! What the sibling crates need. Not part of the stable interface.

#![allow(clippy::missing_errors_doc, reason = "the public methods that call these say")]

use crate::{Change, Error, Symbol, changes};

/// A code of bits whose data and parity are whole bytes.
pub trait Packed {
    /// As [`Shorten::encode_shortened`](crate::Shorten::encode_shortened).
    fn encode_packed(&self, word: &mut [u8]) -> Result<(), Error>;

    /// Corrects, and returns how many bits changed.
    fn correct_packed(&self, word: &mut [u8], max_errors: usize) -> Result<usize, Error>;
}

/// A number that is known to lie in a code's alphabet, and so to fit its symbols.
#[inline(always)]
pub fn symbol<S: Symbol>(value: u32) -> S {
    let all_ones: u32 = u32::MAX >> (32 - 8 * size_of::<S>().clamp(1, 4));
    S::try_from(value & all_ones).ok().expect("a symbol holds every number of its alphabet")
}

/// Four or eight symbols side by side, first lowest. Written as bytes, they become one load.
#[inline(always)]
pub(crate) fn in_lanes<S: Symbol, const N: usize>(symbols: &[S; N]) -> u64 {
    let mut bytes: [u8; 8] = [0; 8];
    fill_lanes::<S, N>(symbols, &mut bytes);
    u64::from_le_bytes(bytes)
}

/// Writes symbols, low byte first, in lanes of which `N` fill eight bytes.
#[inline(always)]
pub(crate) fn fill_lanes<S: Symbol, const N: usize>(symbols: &[S], bytes: &mut [u8]) {
    for (lane, &symbol) in bytes.chunks_exact_mut(8 / N).zip(symbols) {
        lane.copy_from_slice(&symbol.into().to_le_bytes()[..8 / N]);
    }
}

/// The bits that differ, counted with the highest of each byte first.
pub fn flipped_bits<'a>(received: &'a [u8], corrected: &'a [u8]) -> impl Iterator<Item = usize> {
    changes(received, corrected).flat_map(|change: Change<u8>| {
        let flipped: u8 = change.received ^ change.corrected;
        (0..8).filter(move |bit| flipped << bit >= 0x80).map(move |bit| 8 * change.position + bit)
    })
}

/// Moves bit 7 - i of a byte to the lowest bit of byte i, or back, in one product.
const SPREAD: u64 = 0x8040_2010_0804_0201;
const LOW_BITS: u64 = 0x0101_0101_0101_0101;

/// The byte of eight bits, highest first.
#[inline(always)]
pub const fn pack_byte(bits: [u8; 8]) -> u8 {
    ((u64::from_le_bytes(bits) & LOW_BITS).wrapping_mul(SPREAD) >> 56) as u8
}

/// The inverse of [`pack_byte`].
#[inline(always)]
pub const fn unpack_byte(byte: u8) -> [u8; 8] {
    ((byte as u64).wrapping_mul(SPREAD) >> 7 & LOW_BITS).to_le_bytes()
}

/// Corrects a word of bits by trying each value of its few erasures. `find` gives the errors in
/// the word that it is shown, if they are within the radius.
pub fn correct_by_filling<I: Iterator<Item = usize> + Clone>(
    word: &mut [u8],
    erased: &[usize],
    find: impl Fn(&dyn Fn(usize) -> u8) -> Option<I>,
) -> Result<usize, Error> {
    for filling in 0..1u8 << erased.len() {
        let filled = |at: usize| match erased.iter().position(|&erasure| erasure == at) {
            Some(index) => filling >> index & 1,
            None => word[at],
        };
        let Some(errors) = find(&filled) else { continue };
        if errors.clone().any(|at| erased.contains(&at)) {
            continue;
        }
        let mut changed: usize = 0;
        for (index, &at) in erased.iter().enumerate() {
            let bit: u8 = filling >> index & 1;
            changed += usize::from(word[at] != bit);
            word[at] = bit;
        }
        for at in errors {
            word[at] ^= 1;
            changed += 1;
        }
        return Ok(changed);
    }
    Err(Error::Uncorrectable)
}

/// Lets a crate's error pass through `?` in a function that returns `std::io::Result`.
#[doc(hidden)]
#[macro_export]
macro_rules! into_io_error {
    ($error:ty) => {
        #[cfg(feature = "std")]
        const _: () = {
            extern crate std;

            impl From<$error> for std::io::Error {
                fn from(error: $error) -> Self {
                    Self::new(std::io::ErrorKind::InvalidInput, error)
                }
            }
        };
    };
}

/// A [`RangeError`](crate::RangeError) for a parameter that is known to be outside its range.
pub const fn out_of_range(
    parameter: &'static str,
    value: usize,
    least: usize,
    most: usize,
) -> Error {
    Error::Range(crate::RangeError { parameter, value, least, most })
}

/// By the MacWilliams identity, the words of each weight in a code over `q` symbols, from those of
/// its dual: their mean of the Krawtchouk value K_w. Each is computed only when it is read.
#[cfg(feature = "bounds")]
pub fn macwilliams(q: u32, dual: &[u64]) -> impl Iterator<Item = num_bigint::BigInt> + use<> {
    use num_bigint::BigInt;

    let (n, q, size) = (dual.len() as i64 - 1, i64::from(q), dual.iter().sum::<u64>());
    // For each weight of the dual: its count times K_(w - 1) and K_w there.
    let present = (0..).zip(dual).filter(|&(_, &count)| count > 0);
    let mut terms: alloc::vec::Vec<(i64, BigInt, BigInt)> =
        present.map(|(weight, &count)| (weight, BigInt::ZERO, count.into())).collect();
    (0..=n).map(move |w| {
        let sum: BigInt = terms.iter().map(|(.., current)| current).sum();
        for (weight, before, current) in &mut terms {
            let next = &*current * ((n - w) * (q - 1) + w - q * *weight)
                - &*before * ((q - 1) * (n - w + 1));
            *before = core::mem::replace(current, next / (w + 1));
        }
        sum / size
    })
}
