//! Words that lie end to end, with their length unknown.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use crate::sample::{Stage, first_found, period};
use crate::tables::Tables;
use crate::{Candidate, Error, MAX_WORD_BITS, MAX_WORDS, Sample};

/// Whole blocks of common codes. A last block that is shortened hides them from the divisors.
const USUAL_LENGTHS: [usize; 7] = [255, 204, 207, 510, 1020, 1275, 4080];

/// The most parity bytes that are tried after data of a known length.
const MAX_PARITY: usize = 64;

/// Shorter words are found only if they are the whole stream.
const MIN_LEN: usize = 3;
/// Longer blocks are only tried as plain words.
const MAX_LAID_OUT_LEN: usize = 1200;
/// How much of the stream is looked at for each length.
const SAMPLE_BYTES: usize = 2048;
/// The lengths that are tried add up to at most this, where each counts for 256 to 4,096.
const BUDGET: usize = 200_000;

/// Every code that fits the blocks of a stream of bytes, the best first.
///
/// The lengths that are tried are those that divide the stream, some common ones, and if the data
/// bytes in a block are known, that number and up to 64 more.
///
/// # Errors
/// Too little evidence.
pub fn in_stream(bytes: &[u8], data_len: Option<usize>) -> Result<Vec<Candidate>, Error> {
    // A stream that repeats itself says no more than its first round does.
    let bytes = &bytes[..period(bytes, (bytes.len() / 2).min(4096)).unwrap_or(bytes.len())];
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

    let tables = Tables::default();
    let stages = [Stage::Plain, Stage::Layouts];
    first_found(
        stages.into_iter().map(|stage| in_blocks(&tables, bytes, &lengths, data_len, stage)),
    )
}

fn in_blocks(
    tables: &Tables,
    bytes: &[u8],
    lengths: &[usize],
    data_len: Option<usize>,
    stage: Stage,
) -> Result<Vec<Candidate>, Error> {
    let mut outcome = Err(Error::TooLittleEvidence { hint: None });
    let mut budget = BUDGET;
    for &len in lengths.iter().filter(|&&len| stage == Stage::Plain || len <= MAX_LAID_OUT_LEN) {
        let Some(left) = budget.checked_sub(len.clamp(256, 4096)) else { break };
        budget = left;
        let telling =
            bytes.chunks_exact(len).filter(|block| block.iter().any(|&byte| byte != block[0]));
        let mut seen = BTreeSet::new();
        let blocks: Vec<&[u8]> = telling
            .filter(|&block| seen.insert(block))
            .take((SAMPLE_BYTES / len).clamp(4, MAX_WORDS))
            .collect();
        // One word after many zeros is a word of any length.
        if bytes.len() >= 2 * len
            && bytes
                .chunks_exact(len)
                .filter(|block| block.iter().any(|&byte| byte != 0))
                .take(2)
                .count()
                == 1
        {
            continue;
        }
        let mut sample = data_len.into_iter().fold(Sample::bytes(&blocks), Sample::with_data_len);
        sample.is_guessed = len < bytes.len();
        match sample.search(tables, stage) {
            Ok(found) if !found.is_empty() => return Ok(found),
            Ok(none) => outcome = Ok(none),
            Err(error) if outcome.is_err() => outcome = Err(error),
            Err(_) => {}
        }
    }
    outcome
}
