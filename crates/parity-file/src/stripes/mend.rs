//! Mending one stripe in memory.

use std::ops::Range;

use reed_solomon::shards::{Report, ShardCodec};

use crate::format::Checksums;

/// Fewer columns would be too few to tell wrong rows apart.
pub const MIN_COLUMNS: usize = 32;

/// A stripe as it was read.
pub struct Stripe<'a> {
    /// The blocks, row after row.
    pub bytes: &'a [u8],
    pub block_len: usize,
    pub checksums: Option<&'a Checksums>,
    /// Rows, each with a range of its columns that could not be read.
    pub lost: &'a [(usize, Range<usize>)],
    /// Those rows, and the ones that fail their checksum.
    pub bad: &'a [usize],
}

pub struct Mended {
    /// The rows that were wrong, rising.
    pub rows: Vec<usize>,
    pub margin: usize,
}

/// The rows that have one of their ranges within some columns, rising.
pub fn rows_over(ranges: &[(usize, Range<usize>)], columns: &Range<usize>) -> Vec<usize> {
    let overlapping =
        ranges.iter().filter(|(_, range)| range.start < columns.end && columns.start < range.end);
    let mut rows: Vec<usize> = overlapping.map(|&(row, _)| row).collect();
    rows.sort_unstable();
    rows.dedup();
    rows
}

pub fn columns_of<'a>(
    stripe: &'a mut [u8],
    block_len: usize,
    columns: &Range<usize>,
) -> Vec<&'a mut [u8]> {
    stripe.chunks_mut(block_len).map(|block| &mut block[columns.clone()]).collect()
}

impl Stripe<'_> {
    /// The sets of rows to erase, in the order to try them. An erasure costs half as much as an
    /// error, but one flipped bit is not worth erasing a block for when there are many.
    fn erasure_sets(&self) -> [Vec<usize>; 3] {
        let runs = self.bad.chunk_by(|above, below| above + 1 == *below);
        let longest: &[usize] = runs.max_by_key(|run| run.len()).unwrap_or(&[]);
        let unread: Vec<usize> = self.lost.iter().map(|&(row, _)| row).collect();
        [self.bad.to_vec(), unread.clone(), [&unread, longest].concat()]
    }

    /// Leaves the mended blocks in `output`, if there is a way to make them match their checksums.
    pub fn mend(&self, codec: &ShardCodec, output: &mut [u8]) -> Option<Mended> {
        let mut sets = self.erasure_sets().into_iter();
        let by_blocks = sets.find_map(|erased| self.by_blocks(codec, erased, output));
        by_blocks.or_else(|| self.by_sectors(codec, output))
    }

    fn by_blocks(
        &self,
        codec: &ShardCodec,
        mut erased: Vec<usize>,
        output: &mut [u8],
    ) -> Option<Mended> {
        erased.sort_unstable();
        erased.dedup();
        if erased.len() > codec.parity_shards() {
            return None;
        }
        output.copy_from_slice(self.bytes);
        let mut blocks: Vec<&mut [u8]> = output.chunks_mut(self.block_len).collect();
        let report: Report = codec.correct(&mut blocks, &erased).ok()?;
        self.confirmed(report.corrupt, report.margin, output)
    }

    /// A bad sector covers only some columns of its block, and neighbouring columns have the same bad
    /// rows. So ranges of columns are decoded jointly, and halved until few enough rows are bad.
    fn by_sectors(&self, codec: &ShardCodec, output: &mut [u8]) -> Option<Mended> {
        output.copy_from_slice(self.bytes);
        let mut corrupt: Vec<usize> = Vec::new();
        let mut margin: usize = codec.parity_shards();
        let mut pending: Vec<Range<usize>> = Vec::new();
        pending.push(0..self.block_len);
        while let Some(columns) = pending.pop() {
            let erased: Vec<usize> = rows_over(self.lost, &columns);
            let can_halve: bool = columns.len() >= 2 * MIN_COLUMNS;
            let mut parts: Vec<&mut [u8]> = columns_of(output, self.block_len, &columns);
            // With no parity to spare silent damage would pass, and the halves may have some.
            let is_premature: bool = can_halve && erased.len() >= codec.parity_shards();
            match (!is_premature).then(|| codec.correct_jointly(&mut parts, &erased)) {
                Some(Ok(report)) => {
                    corrupt.extend(report.corrupt);
                    margin = margin.min(report.margin);
                }
                _ if !can_halve => return None,
                _ => {
                    let middle: usize = columns.start.midpoint(columns.end);
                    pending.extend([columns.start..middle, middle..columns.end]);
                }
            }
        }
        self.confirmed(corrupt, margin, output)
    }

    /// The outcome, if every block that was bad or has changed now matches its checksum.
    fn confirmed(&self, mut rows: Vec<usize>, margin: usize, output: &[u8]) -> Option<Mended> {
        rows.extend(self.bad);
        rows.sort_unstable();
        rows.dedup();
        let block = |row: usize| &output[row * self.block_len..][..self.block_len];
        let is_right =
            |&row: &usize| self.checksums.is_none_or(|sums| sums.matches(row, block(row)));
        rows.iter().all(is_right).then_some(Mended { rows, margin })
    }
}
