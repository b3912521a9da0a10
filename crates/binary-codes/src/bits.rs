//! Words as bit vectors.

use alloc::{string::String, vec, vec::Vec};

use bitvec::prelude::*;

use crate::BuildError;
use crate::error::{log_ceil, within};

/// Reads 0s and 1s, first bit first. Spaces are ignored.
///
/// # Errors
/// [`BuildError::NotABit`] for anything else.
pub fn parse_bits(text: &str) -> Result<BitVec, BuildError> {
    let bit = |(offset, digit): (usize, char)| match digit {
        '0' | '1' => Ok(digit == '1'),
        _ => Err(BuildError::NotABit { offset }),
    };
    text.char_indices().filter(|(_, digit)| !digit.is_whitespace()).map(bit).collect()
}

/// Writes 0s and 1s, first bit first.
pub fn format_bits(word: &BitSlice) -> String {
    word.iter().by_vals().map(|bit| if bit { '1' } else { '0' }).collect()
}

/// The number of places where two words differ; `None` if their lengths do.
pub fn distance(a: &BitSlice, b: &BitSlice) -> Option<usize> {
    (a.len() == b.len()).then(|| (a.to_bitvec() ^ b).count_ones())
}

/// The words within `radius` of `centre`, nearest first.
///
/// # Errors
/// More than 2^26 bits in all.
pub fn sphere(centre: &BitSlice, radius: usize) -> Result<Vec<BitVec>, BuildError> {
    let volume = block_code::bounds::sphere_volume(2, centre.len(), radius).unwrap_or(u128::MAX);
    let bits = usize::try_from(volume).unwrap_or(usize::MAX).saturating_mul(centre.len().max(64));
    within("bits", log_ceil(bits), 26)?;
    // Each word remembers the first position that it may still flip.
    let mut words: Vec<(usize, BitVec)> = vec![(0, centre.to_bitvec())];
    let mut shell: usize = 0;
    for _ in 0..radius.min(centre.len()) {
        for index in core::mem::replace(&mut shell, words.len())..words.len() {
            for position in words[index].0..centre.len() {
                let mut word = words[index].1.clone();
                word.set(position, !centre[position]);
                words.push((position + 1, word));
            }
        }
    }
    Ok(words.into_iter().map(|(_, word)| word).collect())
}

/// A copy whose storage words can be used directly: aligned, with the unused bits zero.
pub fn packed(word: &BitSlice) -> BitVec {
    let mut copy = word.to_bitvec();
    copy.force_align();
    copy.set_uninitialized(false);
    copy
}

/// Adds one packed word to another.
pub fn add(target: &mut BitVec, source: &BitVec) {
    target
        .as_raw_mut_slice()
        .iter_mut()
        .zip(source.as_raw_slice())
        .for_each(|(sum, word)| *sum ^= word);
}

/// The low `len` bits of a number, highest first.
pub fn from_number(number: usize, len: usize) -> BitVec {
    (0..len).rev().map(|bit| number >> bit & 1 == 1).collect()
}

pub fn to_number(word: &BitSlice) -> usize {
    word.iter().by_vals().fold(0, |number, bit| number << 1 | usize::from(bit))
}
