//! BLAKE3 of a range of bytes, with the branches of its tree on several threads.

use std::ops::Range;

use blake3::hazmat::{self, ChainingValue, HasherExt, Mode};
use blake3::{Hash, Hasher};

use crate::Error;

/// The bytes that are read in one go. They are still in the cache when they are hashed.
const PIECE_LEN: u64 = 128 << 10;

/// A branch of up to this size is read from start to end, which disks do best.
const BRANCH_LEN: u64 = 4 << 20;

/// Supplies the bytes at an offset.
pub type Fill<'a> = &'a (dyn Fn(u64, &mut [u8]) -> Result<(), Error> + Sync);

/// Feeds `hasher` from start to end.
pub fn in_order(
    mut hasher: Hasher,
    range: Range<u64>,
    mut fill: impl FnMut(u64, &mut [u8]) -> Result<(), Error>,
) -> Result<Hasher, Error> {
    let mut buffer: Vec<u8> = vec![0; (range.end - range.start).min(PIECE_LEN) as usize];
    for offset in range.clone().step_by(PIECE_LEN as usize) {
        let piece: &mut [u8] = &mut buffer[..(range.end - offset).min(PIECE_LEN) as usize];
        fill(offset, piece)?;
        hasher.update(piece);
    }
    Ok(hasher)
}

/// `origin` is where the hashed bytes start.
fn halves(origin: u64, range: Range<u64>, fill: Fill<'_>) -> Result<[ChainingValue; 2], Error> {
    let middle: u64 = range.start + hazmat::left_subtree_len(range.end - range.start);
    let (left, right) = rayon::join(
        || branch(origin, range.start..middle, fill),
        || branch(origin, middle..range.end, fill),
    );
    Ok([left?, right?])
}

fn branch(origin: u64, range: Range<u64>, fill: Fill<'_>) -> Result<ChainingValue, Error> {
    if range.end - range.start > BRANCH_LEN {
        let [left, right] = halves(origin, range, fill)?;
        return Ok(hazmat::merge_subtrees_non_root(&left, &right, Mode::Hash));
    }
    let mut hasher = Hasher::new();
    hasher.set_input_offset(range.start - origin);
    Ok(in_order(hasher, range, fill)?.finalize_non_root())
}

/// Asks `fill` for every byte once, in any order.
pub fn in_parallel(range: Range<u64>, fill: Fill<'_>) -> Result<Hash, Error> {
    if range.end - range.start <= BRANCH_LEN {
        return Ok(in_order(Hasher::new(), range, fill)?.finalize());
    }
    let [left, right] = halves(range.start, range, fill)?;
    Ok(hazmat::merge_subtrees_root(&left, &right, Mode::Hash))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tree_has_the_plain_hash_at_every_kind_of_length() {
        let bytes: Vec<u8> = (0..14u32 << 20).map(|at| (at % 251) as u8).collect();
        let fill = |offset: u64, piece: &mut [u8]| {
            piece.copy_from_slice(&bytes[offset as usize..][..piece.len()]);
            Ok(())
        };
        for len in [0, 1, BRANCH_LEN, BRANCH_LEN + 1, 2 * BRANCH_LEN, 3 * BRANCH_LEN + 77] {
            let expected = blake3::hash(&bytes[5..5 + len as usize]);
            assert_eq!(in_parallel(5..5 + len, &fill).unwrap(), expected);
        }
    }
}
