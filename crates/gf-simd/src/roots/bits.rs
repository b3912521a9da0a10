//! From a bitmap of roots to a list.

use arrayvec::ArrayVec;

const MAX_LISTED: usize = 256;

/// With room for the places that are written ahead.
pub type Places = ArrayVec<u16, { MAX_LISTED + 8 }>;

/// Lists the first 256 set bits, counting from `first`. Each word writes some places whether it has that many bits or
/// not, since a loop that stopped at the last would be mispredicted.
#[inline(always)]
pub fn list_bits<const AT_ONCE: usize>(words: &[u64], first: u32, places: &mut Places) {
    const { assert!(AT_ONCE <= 8) };
    let mut count: usize = 0;
    for (index, &word) in words.iter().enumerate() {
        let mut left: u64 = word;
        let mut written: usize = count;
        loop {
            for ahead in 0..AT_ONCE {
                let place: u16 = (first + 64 * index as u32 + left.trailing_zeros()) as u16;
                // SAFETY: the offset is below the capacity.
                unsafe { places.as_mut_ptr().add(written.min(MAX_LISTED) + ahead).write(place) };
                left &= left.wrapping_sub(1);
            }
            written += AT_ONCE;
            if left == 0 {
                break;
            }
        }
        count += word.count_ones() as usize;
    }
    // SAFETY: each word wrote at least one place for each of its bits, straight after those before.
    unsafe { places.set_len(count.min(MAX_LISTED)) };
}

#[cfg(test)]
#[test]
fn the_first_places_are_listed_at_every_count() {
    for (count, stride) in (0..600).flat_map(|count| [(count, 1), (count, 3)]) {
        let bits = (5..).step_by(stride).take(count);
        let mut words = [0; 32];
        bits.clone().for_each(|bit: u16| words[usize::from(bit / 64)] |= 1 << (bit % 64));
        let mut places = Places::new();
        list_bits::<3>(&words, 0, &mut places);
        assert!(places.into_iter().eq(bits.take(MAX_LISTED)), "{count} at a stride of {stride}");
    }
}
