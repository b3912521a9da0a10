//! Argument checks for implementers, so that every code refuses bad input alike.

use crate::internal::in_lanes;
use crate::{Error, RangeError, Symbol};

/// Checks a parameter of a code, and returns it.
///
/// # Errors
/// A value below `least` or above `most`.
pub const fn in_range(
    parameter: &'static str,
    value: usize,
    least: usize,
    most: usize,
) -> Result<usize, RangeError> {
    if least <= value && value <= most {
        Ok(value)
    } else {
        Err(RangeError { parameter, value, least, most })
    }
}

/// Checks the length of a word.
///
/// # Errors
/// [`Error::WordLength`] if the two differ.
#[inline]
pub const fn word_len(actual: usize, expected: usize) -> Result<(), Error> {
    if actual == expected { Ok(()) } else { Err(Error::WordLength { expected, actual }) }
}

/// Checks the length of a word that may be shortened.
///
/// # Errors
/// [`Error::ShortenedLength`] if it is below `least` or above `most`.
#[inline]
pub const fn shortened_len(actual: usize, least: usize, most: usize) -> Result<(), Error> {
    if least <= actual && actual <= most {
        Ok(())
    } else {
        Err(Error::ShortenedLength { least, most, actual })
    }
}

/// Checks the length of a message.
///
/// # Errors
/// [`Error::MessageLength`] if the two differ.
#[inline]
pub const fn message_len(actual: usize, expected: usize) -> Result<(), Error> {
    if actual == expected { Ok(()) } else { Err(Error::MessageLength { expected, actual }) }
}

/// Checks the length of a parity buffer.
///
/// # Errors
/// [`Error::ParityLength`] if the two differ.
#[inline]
pub const fn parity_len(actual: usize, expected: usize) -> Result<(), Error> {
    if actual == expected { Ok(()) } else { Err(Error::ParityLength { expected, actual }) }
}

/// Checks that a buffer is a whole number of words.
///
/// # Errors
/// [`Error::PartialWord`] if it is not.
pub const fn whole_words(actual: usize, word_len: usize) -> Result<(), Error> {
    if word_len > 0 && actual.is_multiple_of(word_len) {
        Ok(())
    } else {
        Err(Error::PartialWord { word_len, actual })
    }
}

/// Whether every symbol is below `q`. Free when the type holds nothing larger.
#[inline(always)]
pub fn in_alphabet<S: Symbol>(word: &[S], q: u32) -> bool {
    // Where the alphabet fills the type, as for bytes, this costs no call.
    let Ok(limit) = S::try_from(q) else { return true };
    is_below(word, limit)
}

/// In a shorter word, the symbols left over from a vectorised loop cost more than it saves.
const MIN_VECTORISED: usize = 256;

#[inline]
fn is_below<S: Symbol>(word: &[S], limit: S) -> bool {
    let q: u32 = limit.into();
    let is_short: bool = word.len() < MIN_VECTORISED;
    // A branch-free fold vectorises; `all` would not. SSE2 has no maximum of 16-bit words.
    match size_of::<S>() {
        1 if q.is_power_of_two() && is_short => union_of::<S, 8>(word) < q,
        2 if q.is_power_of_two() && is_short => union_of::<S, 4>(word) < q,
        2 if q.is_power_of_two() => {
            let any: u16 = word.iter().fold(0, |any, &symbol| any | symbol.into() as u16);
            u32::from(any) < q
        }
        _ => word.iter().fold(S::default(), |largest, &symbol| largest.max(symbol)) < limit,
    }
}

/// The bits that any symbol has, where `N` fill a `u64`. The last group overlaps the one before,
/// which spares a short word the loop over single symbols.
#[inline]
fn union_of<S: Symbol, const N: usize>(word: &[S]) -> u32 {
    let Some(last) = word.last_chunk::<N>() else {
        return word.iter().fold(0, |any, &symbol| any | symbol.into());
    };
    let groups: &[[S; N]] = word.as_chunks().0;
    let mut any: u64 = groups.iter().fold(in_lanes(last), |any, group| any | in_lanes(group));
    let mut half: usize = 32;
    while half >= 64 / N {
        any = (any | any >> half) & ((1 << half) - 1);
        half /= 2;
    }
    any as u32
}

/// Checks that every symbol is below `q`.
///
/// # Errors
/// [`Error::SymbolOutOfRange`] for the first that is not.
#[inline]
pub fn symbols<S: Symbol>(word: &[S], q: u32) -> Result<(), Error> {
    if in_alphabet(word, q) { Ok(()) } else { unerased_symbols(word.iter().copied(), q, &[]) }
}

/// Checks that every symbol is below `q` or erased.
///
/// # Errors
/// [`Error::SymbolOutOfRange`] for the first that is neither.
pub fn unerased_symbols<S: Symbol>(
    word: impl IntoIterator<Item = S>,
    q: u32,
    erasures: &[usize],
) -> Result<(), Error> {
    let mut values = word.into_iter().map(Into::<u32>::into).enumerate();
    match values.find(|(position, value)| *value >= q && !erasures.contains(position)) {
        Some((position, value)) => Err(Error::SymbolOutOfRange { position, value, q }),
        None => Ok(()),
    }
}

/// Checks that every erasure lies in a word of `len` symbols.
///
/// # Errors
/// [`Error::ErasureOutOfRange`] for the first that does not.
#[inline]
pub fn erasures(erasures: &[usize], len: usize) -> Result<(), Error> {
    // With no early exit, the usual case goes in vectors. The top bit is set for one out of range.
    let gaps =
        erasures.iter().map(|&position| position | len.wrapping_sub(position).wrapping_sub(1));
    if gaps.fold(0, |any, gap| any | gap).leading_zeros() > 0 {
        return Ok(());
    }
    match erasures.iter().find(|&&position| position >= len) {
        Some(&position) => Err(Error::ErasureOutOfRange { position, len }),
        None => Ok(()),
    }
}

/// All the checks of a word about to be corrected: length, erasures and symbols.
///
/// # Errors
/// The first of those that fails.
#[inline]
pub fn received<S: Symbol>(word: &[S], n: usize, q: u32, erased: &[usize]) -> Result<(), Error> {
    word_len(word.len(), n)?;
    erasures(erased, n)?;
    if in_alphabet(word, q) { Ok(()) } else { unerased_symbols(word.iter().copied(), q, erased) }
}

/// Checks that an integer uses only its low `width` bits.
///
/// # Errors
/// [`Error::BitAboveWord`] if it uses more.
#[inline]
pub const fn width(value: u128, width: u32) -> Result<(), Error> {
    if width >= u128::BITS || value >> width == 0 {
        Ok(())
    } else {
        Err(Error::BitAboveWord { bit: value.ilog2(), width })
    }
}

/// The most errors that a code of distance `d` corrects beside `erased` erasures, under a cap.
///
/// # Errors
/// [`Error::TooManyErasures`] if `erased` is `d` or more.
#[inline]
pub const fn radius(d: usize, erased: usize, max_errors: usize) -> Result<usize, Error> {
    if erased >= d {
        return Err(Error::TooManyErasures { limit: d.saturating_sub(1) });
    }
    let radius = (d - 1 - erased) / 2;
    Ok(if radius < max_errors { radius } else { max_errors })
}

/// Lists each erasure once in `store`, whose length is the most that the code restores.
///
/// # Errors
/// [`Error::TooManyErasures`] if they do not fit.
pub fn distinct<'a>(erasures: &[usize], store: &'a mut [usize]) -> Result<&'a [usize], Error> {
    let mut count: usize = 0;
    let limit: usize = store.len();
    for position in erasures {
        if !store[..count].contains(position) {
            *store.get_mut(count).ok_or(Error::TooManyErasures { limit })? = *position;
            count += 1;
        }
    }
    Ok(&store[..count])
}

#[cfg(test)]
#[test]
fn one_symbol_outside_the_alphabet_is_found_anywhere_in_a_word_of_any_length() {
    fn check<S: Symbol>(q: u32) {
        let [largest, outside] = [q - 1, q].map(crate::internal::symbol::<S>);
        for len in (0..20).chain([255, 256, 257, 1001]) {
            let mut word = [largest; 1001];
            assert!(in_alphabet(&word[..len], q));
            for position in 0..len {
                word[position] = outside;
                assert!(!in_alphabet(&word[..len], q), "{q} {len} {position}");
                word[position] = largest;
            }
        }
    }
    [2, 64, 113, 128].into_iter().for_each(check::<u8>);
    [2, 256, 929, 1024, 32768].into_iter().for_each(check::<u16>);
}
