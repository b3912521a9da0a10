//! Mending one stripe in memory.

use reed_solomon::shards::ShardCodec;

use crate::format::Checksums;

/// A stripe as it was read.
pub struct Stripe<'a> {
    /// The blocks, row after row.
    pub bytes: &'a [u8],
    pub block_len: usize,
    pub checksums: Option<&'a Checksums>,
    /// The rows that could not be read in full.
    pub unread: &'a [usize],
    /// Those, and the rows that fail their checksum.
    pub bad: &'a [usize],
}

pub struct Mended {
    /// The rows that were wrong, rising.
    pub rows: Vec<usize>,
    pub margin: usize,
}

impl Stripe<'_> {
    /// The sets of rows to erase, in the order to try them. An erasure costs half as much as an
    /// error, but one flipped bit is not worth erasing a block for when there are many.
    fn erasure_sets(&self) -> [Vec<usize>; 3] {
        let runs = self.bad.chunk_by(|above, below| above + 1 == *below);
        let longest = runs.max_by_key(|run| run.len()).unwrap_or_default();
        [self.bad.to_vec(), self.unread.to_vec(), [self.unread, longest].concat()]
    }

    /// Leaves the mended blocks in `output`, if there is a way to make them match their checksums.
    pub fn mend(&self, codec: &ShardCodec, output: &mut [u8]) -> Option<Mended> {
        let mut sets = self.erasure_sets().into_iter().map(|mut erased| {
            erased.sort_unstable();
            erased.dedup();
            erased
        });
        sets.find_map(|erased| {
            if erased.len() > codec.parity_shards() {
                return None;
            }
            output.copy_from_slice(self.bytes);
            let mut blocks: Vec<&mut [u8]> = output.chunks_mut(self.block_len).collect();
            let report = codec.correct(&mut blocks, &erased).ok()?;
            let mut rows = [self.bad, &report.corrupt].concat();
            rows.sort_unstable();
            rows.dedup();
            let is_right =
                |&row: &usize| self.checksums.is_none_or(|sums| sums.matches(row, blocks[row]));
            rows.iter().all(is_right).then_some(Mended { rows, margin: report.margin })
        })
    }
}
