//! The passes that check stripes against their checksums and parity.

use std::ops::Range;

use super::Survey;
use super::findings::{BlockSet, Tally};
use crate::Error;
use crate::format::Checksums;
use crate::mend::Stripe;
use crate::patch::Patch;
use crate::work::aligned;

#[derive(Default)]
struct Worker {
    received: Vec<u8>,
    mended: Vec<u8>,
    tally: Tally,
}

fn differing(a: &[u8], b: &[u8]) -> usize {
    let in_chunk =
        |(a, b): (&[u8], &[u8])| a.iter().zip(b).map(|(a, b)| u8::from(a != b)).sum::<u8>();
    a.chunks(128).zip(b.chunks(128)).map(in_chunk).map(usize::from).sum()
}

impl Survey<'_> {
    fn sum_stripes(
        &self,
        visit: impl Fn(&mut Worker, u64) -> Result<Tally, Error> + Sync,
    ) -> Result<Tally, Error> {
        let workers = self.work.each_stripe(|worker: &mut Worker, stripe| {
            worker.tally = visit(worker, stripe)?.merge(worker.tally);
            Ok(())
        })?;
        let frame =
            Tally { recovery_damaged: !self.recovery.has_intact_frame(), ..Tally::default() };
        Ok(workers.iter().map(|worker| worker.tally).fold(frame, Tally::merge))
    }

    /// Checks the recovery file alone.
    pub fn check_recovery(&self) -> Result<Tally, Error> {
        let layout = &self.work.layout;
        self.sum_stripes(|worker, stripe| {
            let (checksums, are_intact) = self.recovery.checksums(stripe);
            let block = aligned(&mut worker.received, layout.block_len(stripe));
            let is_bad = |&row: &usize| {
                self.recovery.source.read(layout.parity_offset(row, stripe), block).is_err()
                    || checksums
                        .as_ref()
                        .is_some_and(|sums| !sums.matches(layout.data_rows + row, block))
            };
            let spent = (0..layout.parity_rows).filter(is_bad).count();
            Ok(Tally { spent, recovery_damaged: spent > 0 || !are_intact, ..Tally::default() })
        })
    }

    /// Fills a block, and returns how many of its bytes are stored, and the ranges that are lost.
    fn read_block(&self, row: usize, stripe: u64, block: &mut [u8]) -> (usize, Vec<Range<usize>>) {
        let layout = &self.work.layout;
        let (source, offset, stored) = match row.checked_sub(layout.data_rows) {
            Some(row) => (&self.recovery.source, layout.parity_offset(row, stripe), block.len()),
            None => {
                let range: Range<u64> = layout.data_range(row, stripe..stripe + 1);
                (&self.data, range.start, (range.end - range.start) as usize)
            }
        };
        let (bytes, padding) = block.split_at_mut(stored);
        padding.fill(0);
        match source.read(offset, bytes) {
            Ok(()) => (stored, Vec::new()),
            Err(_) => (stored, source.salvage_sectors(offset, bytes)),
        }
    }

    /// Mends every stripe, marks the damaged data blocks, and saves their mended bytes in `patch`.
    pub(super) fn mend_stripes(
        &self,
        damaged: &BlockSet,
        patch: Option<&Patch>,
    ) -> Result<Tally, Error> {
        let (layout, codec) = (&self.work.layout, &self.work.codec);
        self.sum_stripes(|worker, stripe| {
            let block_len = layout.block_len(stripe);
            let bytes = aligned(&mut worker.received, layout.rows() * block_len);
            let (checksums, are_intact) = self.recovery.checksums(stripe);
            let (mut sizes, mut bad) = (Vec::new(), Vec::new());
            let mut lost: Vec<(usize, Range<usize>)> = Vec::new();
            for (row, block) in bytes.chunks_mut(block_len).enumerate() {
                let (stored, ranges) = self.read_block(row, stripe, block);
                let read: usize = ranges.first().map_or(stored, |range| range.start);
                lost.extend(ranges.into_iter().map(|range| (row, range)));
                sizes.push((stored, read));
                let fails = |sums: &Checksums| stored > 0 && !sums.matches(row, block);
                bad.extend((read < stored || checksums.as_ref().is_some_and(fails)).then_some(row));
            }
            let mut tally = Tally { recovery_damaged: !are_intact, ..Tally::default() };
            tally.is_unconfirmed = checksums.is_none();
            tally.right_bytes = sizes[..layout.data_rows].iter().map(|size| size.1 as u64).sum();
            let blocks: Vec<&[u8]> = bytes.chunks(block_len).collect();
            if bad.is_empty() && codec.verify(&blocks) == Ok(true) {
                return Ok(tally);
            }

            let output = aligned(&mut worker.mended, bytes.len());
            let checksums = checksums.as_ref();
            let mended =
                Stripe { bytes, block_len, checksums, lost: &lost, bad: &bad }.mend(codec, output);
            let has_bad_data = bad.first().is_some_and(|&row| row < layout.data_rows);
            tally.spent = layout.parity_rows - mended.as_ref().map_or(0, |mended| mended.margin);
            // Lost parity is no loss while the data has its checksums; the hash has the last word.
            tally.has_failed = mended.is_none() && has_bad_data;
            let mut patched: Vec<&[u8]> = Vec::new();
            for &row in mended.as_ref().map_or(&bad, |mended| &mended.rows) {
                let (stored, read) = sizes[row];
                if row >= layout.data_rows {
                    tally.recovery_damaged = true;
                } else if stored > 0 {
                    let block = &output[row * block_len..][..stored];
                    let wrong = if mended.is_some() {
                        differing(&blocks[row][..read], block)
                    } else {
                        read
                    };
                    tally.damaged_bytes += (wrong + stored - read) as u64;
                    tally.right_bytes -= wrong as u64;
                    damaged.insert(row, stripe);
                    patched.push(&output[row * block_len..][..block_len]);
                }
            }
            if let Some(patch) = patch.filter(|_| mended.is_some()) {
                patch.store(stripe, &patched)?;
            }
            Ok(tally)
        })
    }
}
