//! Mending one stripe in memory.

use erasure_shards::ShardCodec;

use super::columns::ByColumns;
use super::rows::{Rows, Span};
use crate::format::Checksums;

/// A stripe as it was read.
pub struct Stripe<'a> {
    /// The blocks, row after row.
    pub bytes: &'a [u8],
    pub block_len: usize,
    pub checksums: Option<&'a Checksums>,
    /// What could not be read.
    pub lost: &'a [Span],
    /// The rows that have such a span, or fail their checksum.
    pub bad: &'a [usize],
    /// What may be wrong: the parts of bad blocks that no hash has confirmed.
    pub doubtful: &'a [Span],
}

pub struct Mended {
    /// The rows that were wrong, rising.
    pub rows: Vec<usize>,
    pub margin: usize,
}

impl Stripe<'_> {
    pub fn block<'b>(&self, bytes: &'b [u8], row: usize) -> &'b [u8] {
        &bytes[row * self.block_len..][..self.block_len]
    }

    /// The sets of rows to erase, in the order to try them. An erasure costs half as much as an
    /// error, but one flipped bit is not worth erasing a block for when there are many.
    fn erasure_sets(&self) -> Vec<Rows> {
        let runs = self.bad.chunk_by(|above, below| above + 1 == *below);
        let longest = runs.max_by_key(|run| run.len()).unwrap_or(&[]);
        let unread: Rows = self.lost.iter().map(|&(row, _)| row).collect();
        let [bad, longest] = [self.bad, longest].map(|rows| rows.iter().copied().collect::<Rows>());
        let mut sets = vec![bad, unread, unread | longest];
        sets.dedup();
        sets
    }

    /// Leaves the blocks in `output`. If they cannot all be made to match their checksums, it has
    /// the columns mended that can be; only a thorough search finds every one of those.
    pub fn mend(&self, codec: &ShardCodec, is_thorough: bool, output: &mut [u8]) -> Option<Mended> {
        output.copy_from_slice(self.bytes);
        let mut sets = self.erasure_sets().into_iter();
        let mended = sets.find_map(|erased| self.by_blocks(codec, erased, output));
        let mended = mended.or_else(|| ByColumns::new(self, codec, is_thorough, output).mend())?;
        Some(Mended { margin: mended.margin.max(self.unused_by_doubts(codec, &mended)), ..mended })
    }

    fn by_blocks(&self, codec: &ShardCodec, erased: Rows, output: &mut [u8]) -> Option<Mended> {
        let mut blocks: Vec<&mut [u8]> = output.chunks_mut(self.block_len).collect();
        let report = codec.correct(&mut blocks, &erased.to_vec()).ok()?;
        let mended = self.confirmed(report.corrupt, report.margin, output);
        if mended.is_none() {
            output.copy_from_slice(self.bytes);
        }
        mended
    }

    /// The parity that is left if only the doubtful bytes are erased: a small file spoils a whole
    /// block's checksum, but takes parity from its own columns alone.
    fn unused_by_doubts(&self, codec: &ShardCodec, mended: &Mended) -> usize {
        if mended.rows != self.bad || self.checksums.is_none() {
            return 0;
        }
        let worst = Rows::by_column(self.doubtful, self.block_len).into_iter().map(Rows::len).max();
        codec.parity_shards().saturating_sub(worst.unwrap_or(0))
    }

    /// The outcome, if every block that was bad or has changed now matches its checksum.
    pub fn confirmed(&self, mut rows: Vec<usize>, margin: usize, output: &[u8]) -> Option<Mended> {
        rows.extend(self.bad);
        rows.sort_unstable();
        rows.dedup();
        let is_right = |&row: &usize| {
            self.checksums.is_none_or(|sums| sums.matches(row, self.block(output, row)))
        };
        rows.iter().all(is_right).then_some(Mended { rows, margin })
    }
}
