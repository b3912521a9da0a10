//! Reads and writes of up to 16 bytes, by two overlapping moves. A call to `memcpy` would take
//! longer than coding a short word.

/// Up to 16 bytes as a little-endian number.
#[inline(always)]
pub fn read_short(bytes: &[u8]) -> u128 {
    let len: usize = bytes.len();
    if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let beyond: u64 = u64::from_le_bytes(last).unbounded_shr(8 * (16 - len) as u32);
        u128::from(u64::from_le_bytes(first)) | u128::from(beyond) << 64
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let last: u64 = u64::from(u32::from_le_bytes(last)) << (8 * (len - 4));
        (u64::from(u32::from_le_bytes(first)) | last).into()
    } else if len > 0 {
        let placed = |at: usize| u32::from(bytes[at]) << (8 * at);
        (placed(0) | placed(len / 2) | placed(len - 1)).into()
    } else {
        0
    }
}

/// Fills up to 16 bytes from the low end of a number.
#[inline(always)]
pub fn write_short(value: u128, bytes: &mut [u8]) {
    let len: usize = bytes.len();
    let low: u64 = value as u64;
    if len >= 8 {
        bytes[..8].copy_from_slice(&low.to_le_bytes());
        bytes[len - 8..].copy_from_slice(&((value >> (8 * (len - 8))) as u64).to_le_bytes());
    } else if len >= 4 {
        bytes[..4].copy_from_slice(&(low as u32).to_le_bytes());
        bytes[len - 4..].copy_from_slice(&((low >> (8 * (len - 4))) as u32).to_le_bytes());
    } else if len > 0 {
        for at in [0, len / 2, len - 1] {
            bytes[at] = (low >> (8 * at)) as u8;
        }
    }
}

/// Up to 16 bytes at the high end of a little-endian number.
#[inline(always)]
pub fn read_short_at_end(bytes: &[u8]) -> u128 {
    read_short(bytes).unbounded_shl(8 * (16 - bytes.len()) as u32)
}

/// The places of the bits that are set, rising.
#[inline(always)]
pub fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let lowest = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(lowest)
    })
}
