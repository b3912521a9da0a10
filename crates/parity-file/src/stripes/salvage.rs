//! Mending some columns of a stripe that cannot be mended whole.
//!
//! No checksum can confirm part of a block. So a result stands only if it has parity to spare, or
//! changes nothing but bytes that look lost: unreadable ones, and blank runs in bad blocks.

use std::ops::Range;

use reed_solomon::shards::ShardCodec;

use super::mend::{MIN_COLUMNS, Stripe, columns_of, rows_over};

/// Shorter runs of 0x00 or 0xff are common in good data.
const BLANK_RUN: usize = 32;

/// Where so many columns in a row fail, their neighbours are not tried.
const PATIENCE: usize = 3;

fn blank_runs(block: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut start: usize = 0;
    block.chunk_by(|left, right| left == right).filter_map(move |run| {
        let range: Range<usize> = start..start + run.len();
        start = range.end;
        (run.len() >= BLANK_RUN && matches!(run[0], 0x00 | 0xff)).then_some(range)
    })
}

struct Salvager<'a> {
    stripe: &'a Stripe<'a>,
    codec: &'a ShardCodec,
    output: &'a mut [u8],
}

impl Salvager<'_> {
    fn try_columns(&mut self, columns: Range<usize>, erased: &[usize]) -> bool {
        let block_len: usize = self.stripe.block_len;
        let mut parts: Vec<&mut [u8]> = columns_of(self.output, block_len, &columns);
        let Ok(report) = self.codec.correct_jointly(&mut parts, erased) else { return false };
        let may_be_wrong =
            |row: &usize| self.stripe.checksums.is_none() || self.stripe.bad.contains(row);
        let is_credible: bool = report.corrupt.is_empty()
            || report.margin > 0 && report.corrupt.iter().all(may_be_wrong);
        if !is_credible {
            for (part, received) in parts.into_iter().zip(self.stripe.bytes.chunks(block_len)) {
                part.copy_from_slice(&received[columns.clone()]);
            }
        }
        is_credible
    }

    fn mend(&mut self, columns: Range<usize>, erased: &[usize]) {
        if self.try_columns(columns.clone(), erased) {
            return;
        }
        if columns.len() >= 2 * MIN_COLUMNS {
            let middle: usize = columns.start.midpoint(columns.end);
            self.mend(columns.start..middle, erased);
            return self.mend(middle..columns.end, erased);
        }
        let mut failures: usize = 0;
        for column in columns {
            failures = if self.try_columns(column..column + 1, erased) { 0 } else { failures + 1 };
            if failures == PATIENCE {
                return;
            }
        }
    }
}

impl Stripe<'_> {
    /// Leaves the blocks in `output`, with the columns mended that can be.
    pub fn salvage(&self, codec: &ShardCodec, output: &mut [u8]) {
        let mut suspect: Vec<(usize, Range<usize>)> = self.lost.to_vec();
        for &row in self.bad {
            let block: &[u8] = &self.bytes[row * self.block_len..][..self.block_len];
            suspect.extend(blank_runs(block).map(|run| (row, run)));
        }
        let mut cuts: Vec<usize> = vec![0, self.block_len];
        cuts.extend(suspect.iter().flat_map(|(_, range)| [range.start, range.end]));
        cuts.sort_unstable();
        cuts.dedup();

        output.copy_from_slice(self.bytes);
        let mut salvager = Salvager { stripe: self, codec, output };
        for columns in cuts.windows(2).map(|pair| pair[0]..pair[1]) {
            // Data that is mostly blank has too many such runs to mean anything.
            let choices: [Vec<usize>; 2] =
                [&suspect, self.lost].map(|all| rows_over(all, &columns));
            if let Some(erased) = choices.iter().find(|rows| rows.len() <= codec.parity_shards()) {
                salvager.mend(columns, erased);
            }
        }
    }
}
