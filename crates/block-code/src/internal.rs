//! What the sibling crates need. Not part of the stable interface.

#![allow(clippy::missing_errors_doc, reason = "the public methods that call these say")]

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

#[cfg(feature = "alloc")]
pub use crate::columns::{check_each_column, encode_each_column, fill_each_column};
use crate::{Change, Correct, Encode, Error, Symbol, changes, check};

/// The default of [`Encode::encode_many`].
pub fn encode_each_word<C: Encode + ?Sized>(
    code: &C,
    words: &mut [C::Symbol],
) -> Result<(), Error> {
    let (n, k, q) = (code.n(), code.k(), code.q());
    check::whole_words(words.len(), n)?;
    words.chunks_exact(n).try_for_each(|word| check::symbols(&word[..k], q))?;
    words.chunks_exact_mut(n).try_for_each(|word| code.encode(word))
}

/// The default of [`Correct::correct_many`].
pub fn correct_each_word<C: Correct + ?Sized>(
    code: &C,
    words: &mut [C::Symbol],
    report: &mut dyn FnMut(usize, Result<usize, Error>),
) -> Result<usize, Error> {
    check::whole_words(words.len(), code.n())?;
    let mut failed = 0;
    for (index, word) in words.chunks_exact_mut(code.n()).enumerate() {
        let outcome = code.correct(word);
        failed += usize::from(outcome.is_err());
        report(index, outcome);
    }
    Ok(failed)
}

/// Reports each position at which two words differ, rising. A branch on each symbol, or after each
/// difference, would be mispredicted, which adds 40% to a Reed-Solomon word.
#[inline]
pub fn for_each_difference<S: PartialEq>(old: &[S], new: &[S], mut report: impl FnMut(usize)) {
    let len = old.len().min(new.len());
    for start in (0..len).step_by(256) {
        let end = len.min(start + 256);
        let (mut places, mut count) = ([0_u8; 256 + 8], 0);
        for at in (start..end).step_by(64) {
            let mut differing = differing_bits(&old[..len], &new[..len], at);
            // Eight places are written, whether there are so many or not.
            loop {
                for slot in &mut places[count..count + 8] {
                    *slot = (at as u8).wrapping_add(differing.trailing_zeros() as u8);
                    count += usize::from(differing != 0);
                    differing &= differing.wrapping_sub(1);
                }
                if differing == 0 {
                    break;
                }
            }
        }
        places[..count].iter().for_each(|&place| report(start + usize::from(place)));
    }
}

/// A bit for each of up to 64 symbols from `at` on.
#[inline(always)]
fn differing_bits<S: PartialEq>(old: &[S], new: &[S], at: usize) -> u64 {
    // Moves the lowest bit of each byte into the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    // The last 64 overlap those before them.
    let start = at.min(old.len().saturating_sub(64));
    let mut flags = [0; 64];
    match (old[start..].first_chunk::<64>(), new[start..].first_chunk::<64>()) {
        (Some(old), Some(new)) => (0..64).for_each(|at| flags[at] = u8::from(old[at] != new[at])),
        _ => (0..old.len().min(64)).for_each(|at| flags[at] = u8::from(old[at] != new[at])),
    }
    let gathered =
        |higher: u64, &eight| higher << 8 | u64::from_le_bytes(eight).wrapping_mul(GATHER) >> 56;
    flags.as_chunks().0.iter().rfold(0, gathered) >> (at - start)
}

/// A code that says where it corrects.
pub trait Locating: crate::Code {
    /// As [`Shorten::correct_shortened_with_erasures`](crate::Shorten::correct_shortened_with_erasures).
    /// After a success, it reports each position that changed, rising.
    fn correct_and_locate(
        &self,
        word: &mut [Self::Symbol],
        erasures: &[usize],
        report: impl FnMut(usize),
    ) -> Result<usize, Error>;
}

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

/// The bytes of some bits, eight to each.
#[cfg(feature = "alloc")]
#[inline]
pub fn packed(bits: &[u8]) -> Vec<u8> {
    bits.as_chunks().0.iter().map(|&eight| pack_byte(eight)).collect()
}

/// The inverse of [`packed`].
#[cfg(feature = "alloc")]
#[inline]
pub fn unpacked(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().map(|&byte| unpack_byte(byte)).collect::<Vec<_>>().into_flattened()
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
