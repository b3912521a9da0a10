//! The check that shards are equally long.

use alloc::vec::Vec;

use super::ShardError;

#[inline]
pub fn check_count(actual: usize, expected: usize) -> Result<(), ShardError> {
    if actual == expected { Ok(()) } else { Err(ShardError::Count { expected, actual }) }
}

/// The length that all shards have, each given with its index. Zero if there are none.
#[inline]
pub fn common_len(
    mut lens: impl Iterator<Item = (usize, usize)>,
    is_wide: bool,
) -> Result<usize, ShardError> {
    let Some((first, len)) = lens.next() else { return Ok(0) };
    let mut equal: usize = 1;
    while let Some(other) = lens.next() {
        if other.1 != len {
            return Err(blame((first, len), equal, core::iter::once(other).chain(lens).collect()));
        }
        equal += 1;
    }
    if is_wide && len % 2 == 1 { Err(ShardError::OddLength { len }) } else { Ok(len) }
}

/// Names the odd one out. `equal` shards were like the first, and `rest` starts with one that is not.
#[cold]
fn blame((first, len): (usize, usize), equal: usize, rest: Vec<(usize, usize)>) -> ShardError {
    let (other, other_len) = rest[0];
    let count = |wanted: usize| rest.iter().filter(|shard| shard.1 == wanted).count();
    if (count(other_len), other_len > 0) > (equal + count(len), len > 0) {
        ShardError::Length { shard: first, expected: other_len, actual: len }
    } else {
        ShardError::Length { shard: other, expected: len, actual: other_len }
    }
}
