//! Words that lie end to end, with their length unknown.

use alloc::vec::Vec;

use crate::{Candidate, Error, MAX_WORD_BITS, Sample};

/// Whole blocks of common codes. A last block that is shortened hides them from the divisors.
const USUAL_LENGTHS: [usize; 7] = [255, 204, 207, 510, 1020, 1275, 4080];

/// The most parity bytes that are tried after data of a known length.
const MAX_PARITY: usize = 64;

/// Shorter words are found only if they are the whole stream.
const MIN_LEN: usize = 3;

/// Every code that fits the blocks of a stream of bytes, the best first.
///
/// The lengths that are tried are those that divide the stream, some common ones, and if the data
/// bytes in a block are known, that number and up to 64 more.
///
/// # Errors
/// Too little evidence.
pub fn in_stream(bytes: &[u8], data_len: Option<usize>) -> Result<Vec<Candidate>, Error> {
    let longest: usize = bytes.len().min(MAX_WORD_BITS / 8);
    let shortest: usize = data_len.map_or(MIN_LEN, |len| len.saturating_add(1));
    let mut lengths: Vec<usize> =
        (shortest..=longest).filter(|&len| bytes.len().is_multiple_of(len)).collect();
    let others = USUAL_LENGTHS
        .into_iter()
        .chain((shortest..longest).take(data_len.map_or(0, |_| MAX_PARITY)));
    lengths.extend(
        others
            .filter(|&len| (shortest..longest).contains(&len) && !bytes.len().is_multiple_of(len)),
    );
    // Long blocks take far longer to rule out.
    lengths.sort_by_key(|&len| len > 4096);

    let mut outcome = Err(Error::TooLittleEvidence { hint: None });
    for len in lengths {
        let blocks: Vec<&[u8]> = bytes.chunks_exact(len).collect();
        // One word after many zeros is a word of any length.
        if blocks.len() > 1
            && blocks.iter().filter(|block| block.iter().any(|&byte| byte != 0)).count() == 1
        {
            continue;
        }
        let sample: Sample =
            data_len.into_iter().fold(Sample::bytes(&blocks), Sample::with_data_len);
        match sample.identify() {
            Ok(found) if !found.is_empty() => return Ok(found),
            Ok(none) => outcome = Ok(none),
            Err(error) if outcome.is_err() => outcome = Err(error),
            Err(_) => {}
        }
    }
    outcome
}
