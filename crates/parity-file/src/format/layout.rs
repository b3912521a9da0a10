//! Where everything lies.
//!
//! The file is cut into long rows, and each byte column is one Reed-Solomon word, so a run of
//! damage is spread over all words. A stripe is a band of columns, with one block from each row.

use std::ops::Range;

use erasure_shards::MAX_SHARDS;

use super::records::CONTENTS_LEN;
use super::{HEADER_LEN, MAX_FILE_LEN, RECORD_LEN};

pub const BLOCK_LEN: usize = 8192;

/// The most copies of the header among the parity rows.
const INNER_HEADERS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub len: u64,
    pub data_rows: usize,
    pub parity_rows: usize,
    /// The bytes in a folder's list of files. A single file has none.
    pub list_len: u64,
    /// The bytes in a row.
    width: u64,
}

pub struct Block {
    pub row: usize,
    pub stripe: u64,
    /// Its bytes in the file.
    pub bytes: Range<u64>,
}

impl Layout {
    pub fn new(len: u64, data_rows: usize, parity_rows: usize) -> Option<Self> {
        let is_valid = len <= MAX_FILE_LEN
            && (1..=data_rows).contains(&parity_rows)
            && (MAX_SHARDS / 2..=MAX_SHARDS).contains(&(data_rows + parity_rows));
        is_valid.then(|| Self {
            len,
            data_rows,
            parity_rows,
            list_len: 0,
            width: len.div_ceil(data_rows as u64),
        })
    }

    /// The longest words with that share of parity.
    pub fn for_percent(len: u64, percent: usize) -> Option<Self> {
        let data_rows = 100 * MAX_SHARDS / (100 + percent);
        Self::new(len, data_rows, (data_rows * percent + 50) / 100)
    }

    /// The percentage that gives this share of parity, or comes nearest.
    pub fn percent(&self) -> u32 {
        let distance = |&percent: &usize| {
            Self::for_percent(0, percent).map(|other| {
                self.data_rows.abs_diff(other.data_rows)
                    + self.parity_rows.abs_diff(other.parity_rows)
            })
        };
        (1..=100).min_by_key(distance).unwrap_or(100) as u32
    }

    pub fn with_list(self, list_len: u64) -> Option<Self> {
        (1..=MAX_FILE_LEN).contains(&list_len).then_some(Self { list_len, ..self })
    }

    pub fn rows(&self) -> usize {
        self.data_rows + self.parity_rows
    }

    pub fn stripes(&self) -> u64 {
        self.width.div_ceil(BLOCK_LEN as u64)
    }

    pub fn block_len(&self, stripe: u64) -> usize {
        (self.width - stripe * BLOCK_LEN as u64).min(BLOCK_LEN as u64) as usize
    }

    /// The bytes of the file in some blocks of a data row. The rest of those blocks is zeros.
    pub fn data_range(&self, row: usize, stripes: Range<u64>) -> Range<u64> {
        let offset = |stripe: u64| {
            self.len.min(row as u64 * self.width + self.width.min(stripe * BLOCK_LEN as u64))
        };
        offset(stripes.start)..offset(stripes.end)
    }

    /// The data blocks that have some bytes of a range of the file, in order.
    pub fn blocks(&self, mut range: Range<u64>) -> impl Iterator<Item = Block> {
        std::iter::from_fn(move || {
            let at = (!range.is_empty()).then_some(range.start)?;
            let row = (at / self.width) as usize;
            let stripe = at % self.width / BLOCK_LEN as u64;
            let bytes = self.data_range(row, stripe..stripe + 1);
            range.start = bytes.end;
            Some(Block { row, stripe, bytes })
        })
    }

    /// Cuts `len` bytes of the file, from `offset` on, where one block meets the next.
    pub fn block_parts(
        &self,
        offset: u64,
        len: usize,
    ) -> impl Iterator<Item = (Block, Range<usize>)> {
        self.blocks(offset..offset + len as u64).map(move |block| {
            let [start, end] =
                [block.bytes.start, block.bytes.end].map(|at| at.saturating_sub(offset) as usize);
            (block, start..end.min(len))
        })
    }

    /// The place of a data block among all of them, in the order of the file.
    pub fn block_index(&self, row: usize, stripe: u64) -> u64 {
        row as u64 * self.stripes() + stripe
    }

    pub fn list_records(&self) -> u64 {
        self.list_len.div_ceil(CONTENTS_LEN as u64)
    }

    fn table_len(&self) -> u64 {
        (self.stripes() + self.list_records()) * RECORD_LEN as u64
    }

    fn rows_per_header(&self) -> usize {
        self.parity_rows.div_ceil(INNER_HEADERS)
    }

    /// The offset of a block in the recovery file. Parity rows count from 0.
    pub fn parity_offset(&self, row: usize, stripe: u64) -> u64 {
        let headers = 2 + row / self.rows_per_header();
        let row_start = (headers * HEADER_LEN) as u64 + self.table_len() + row as u64 * self.width;
        row_start + stripe * BLOCK_LEN as u64
    }

    /// The offsets of both copies of a stripe's checksums.
    pub fn record_offsets(&self, stripe: u64) -> [u64; 2] {
        let tables = [HEADER_LEN as u64, self.parity_offset(self.parity_rows - 1, 0) + self.width];
        tables.map(|table| table + stripe * RECORD_LEN as u64)
    }

    /// The offsets of a piece of the list, and of the parity that has its number.
    pub fn list_offsets(&self, piece: u64) -> [u64; 2] {
        self.record_offsets(self.stripes() + piece)
    }

    pub fn header_offsets(&self) -> impl Iterator<Item = u64> {
        let rows = (0..self.parity_rows).step_by(self.rows_per_header());
        let inner = rows.map(|row| self.parity_offset(row, 0) - HEADER_LEN as u64);
        [0, self.recovery_len() - HEADER_LEN as u64].into_iter().chain(inner)
    }

    pub fn recovery_len(&self) -> u64 {
        self.list_offsets(self.list_records())[1] + HEADER_LEN as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_redundancy_is_met_within_a_point_from_one_mebibyte_on() {
        for len in [1 << 20, (1 << 20) + 1, 1_900_545, 2_072_577, 256 << 20, MAX_FILE_LEN] {
            for percent in 1..=100 {
                let size = Layout::for_percent(len, percent).unwrap().recovery_len();
                let actual = 100.0 * size as f64 / len as f64;
                assert!((actual - percent as f64).abs() < 1.0, "{len} at {percent}%: {actual}");
            }
        }
    }

    #[test]
    fn the_parts_tile_the_recovery_file_past_four_gibibytes_too() {
        for (len, percent) in [(0, 10), (1, 1), (5_000_000, 10), (5 << 30, 100), (9 << 30, 3)] {
            let layout = Layout::for_percent(len, percent).unwrap();
            let mut parts: Vec<_> = layout.header_offsets().map(|at| (at, HEADER_LEN)).collect();
            for stripe in 0..layout.stripes() {
                parts.extend(layout.record_offsets(stripe).map(|at| (at, RECORD_LEN)));
                let block = |row| (layout.parity_offset(row, stripe), layout.block_len(stripe));
                parts.extend((0..layout.parity_rows).map(block));
            }
            parts.sort_unstable();
            let end =
                parts.iter().try_fold(0, |end, &(at, len)| (at == end).then_some(at + len as u64));
            assert_eq!(end, Some(layout.recovery_len()));
        }
    }
}
