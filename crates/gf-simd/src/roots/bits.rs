//! From a bitmap of roots to a list.

/// Lists up to 256 set bits and returns their number. Each word writes some places whether it has that
/// many bits or not, since a loop that stopped at the last would be mispredicted.
#[inline(always)]
pub fn list_bits<const AT_ONCE: usize>(words: &[u64], places: &mut [u16; 256 + 8]) -> usize {
    let mut count: usize = 0;
    for (index, &word) in words.iter().enumerate() {
        let mut left: u64 = word;
        let mut written: usize = count;
        loop {
            for place in &mut places[written % 256..][..AT_ONCE] {
                *place = (64 * index as u32 + left.trailing_zeros()) as u16;
                left &= left.wrapping_sub(1);
            }
            written += AT_ONCE;
            if left == 0 {
                break;
            }
        }
        count += word.count_ones() as usize;
    }
    count
}
