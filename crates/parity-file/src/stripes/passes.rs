//! The passes that check stripes against their checksums and parity.

use std::ops::Range;

use super::findings::{BlockSet, Tally};
use super::mend::{Mended, Stripe};
use super::patch::Patch;
use super::rows::Span;
use super::{Goal, Parity, Restored};
use crate::Error;
use crate::data::Data;
use crate::format::{Checksums, Layout};
use crate::view::View;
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

/// What reading a stripe showed.
#[derive(Default)]
struct Reading {
    /// The bytes of each block that are stored. The rest is padding.
    stored: Vec<usize>,
    lost: Vec<Span>,
    bad: Vec<usize>,
    doubtful: Vec<Span>,
    /// Rows that were bad, and were found in another place; each with its count of wrong bytes.
    replaced: Vec<(usize, usize)>,
}

/// How many bytes of a block were not read, or not as they are in `right`.
fn wrong_bytes<'a>(
    read: &[u8],
    lost: impl Iterator<Item = &'a Range<usize>>,
    right: &[u8],
) -> usize {
    let right_by_chance =
        |range: &Range<usize>| range.len() - differing(&read[range.clone()], &right[range.clone()]);
    differing(read, right) + lost.map(right_by_chance).sum::<usize>()
}

impl Reading {
    fn lost_in(&self, row: usize) -> impl Iterator<Item = &Range<usize>> {
        self.lost.iter().filter(move |(lost_row, _)| *lost_row == row).map(|(_, range)| range)
    }
}

impl Parity<'_> {
    fn sum_stripes(
        &self,
        visit: impl Fn(&mut Worker, u64) -> Result<Tally, Error> + Sync,
    ) -> Result<Tally, Error> {
        self.work.plan(1);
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
        // A forged header may claim any number of stripes.
        if !self.recovery.has_room_for_checksums() {
            return Ok(Tally {
                spent: layout.parity_rows,
                recovery_damaged: true,
                ..Tally::default()
            });
        }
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

    fn read_stripe(
        &self,
        view: &View,
        stripe: u64,
        checksums: Option<&Checksums>,
        bytes: &mut [u8],
    ) -> Reading {
        let layout: &Layout = &self.work.layout;
        let mut reading = Reading::default();
        for (row, block) in bytes.chunks_mut(layout.block_len(stripe)).enumerate() {
            let (source, range): (&dyn Data, Range<u64>) = match row.checked_sub(layout.data_rows) {
                None => (view, layout.data_range(row, stripe..stripe + 1)),
                Some(parity_row) => {
                    let start: u64 = layout.parity_offset(parity_row, stripe);
                    (&self.recovery.source, start..start + block.len() as u64)
                }
            };
            let stored: usize = (range.end - range.start) as usize;
            reading.stored.push(stored);
            block[stored..].fill(0);
            let lost: Vec<Range<usize>> =
                source.read_around_losses(range.start, &mut block[..stored]);
            let fails: bool = stored > 0 && checksums.is_some_and(|sums| !sums.matches(row, block));
            let is_bad = fails || !lost.is_empty();
            if !is_bad && checksums.is_some() {
                continue;
            }
            if let Some(sums) = checksums.filter(|_| row < layout.data_rows)
                && let Some(found) =
                    view.find_nearby(range.clone(), block, |found| sums.matches(row, found))
            {
                reading.replaced.push((row, wrong_bytes(block, lost.iter(), &found)));
                block.copy_from_slice(&found);
                continue;
            }
            let mut doubtful = Vec::new();
            if row < layout.data_rows {
                doubtful.extend(view.doubtful_parts(range));
            }
            let is_in_doubt =
                |lost: &Range<usize>| doubtful.iter().any(|part| part.contains(&lost.start));
            if is_bad && (doubtful.is_empty() || !lost.iter().all(is_in_doubt)) {
                doubtful = vec![0..stored; 1];
            }
            reading.doubtful.extend(doubtful.into_iter().map(|part| (row, part)));
            reading.lost.extend(lost.into_iter().map(|range| (row, range)));
            reading.bad.extend(is_bad.then_some(row));
        }
        reading
    }

    /// Mends one stripe into the sets and the patch of `restored`.
    fn mend_stripe(
        &self,
        restored: &Restored,
        goal: Goal<'_>,
        worker: &mut Worker,
        stripe: u64,
    ) -> Result<Tally, Error> {
        let layout: &Layout = &self.work.layout;
        let has_doubt = |row: usize| {
            restored
                .view
                .doubtful_parts(layout.data_range(row, stripe..stripe + 1))
                .next()
                .is_some()
        };
        if !(0..layout.data_rows).any(has_doubt) {
            return Ok(Tally::default());
        }
        let block_len: usize = layout.block_len(stripe);
        let (checksums, are_intact) = self.recovery.checksums(stripe);
        let checksums: Option<&Checksums> = checksums.as_ref();
        let bytes: &mut [u8] = aligned(&mut worker.received, layout.rows() * block_len);
        let reading: Reading = self.read_stripe(&restored.view, stripe, checksums, bytes);
        let mut tally = Tally {
            right_bytes: reading.stored[..layout.data_rows].iter().sum::<usize>() as u64,
            recovery_damaged: !are_intact,
            is_unconfirmed: checksums.is_none(),
            ..Tally::default()
        };
        let received: Vec<&[u8]> = bytes.chunks(block_len).collect();
        let looks_whole: bool = reading.bad.is_empty() && reading.replaced.is_empty();
        if looks_whole && self.work.codec.verify(&received) == Ok(true) {
            return Ok(tally);
        }

        let output: &mut [u8] = aligned(&mut worker.mended, bytes.len());
        let Reading { lost, bad, doubtful, .. } = &reading;
        let damaged = Stripe { bytes, block_len, checksums, lost, bad, doubtful };
        let mended: Option<Mended> = damaged.mend(&self.work.codec, goal.is_thorough, output);
        tally.spent = layout.parity_rows - mended.as_ref().map_or(0, |mended| mended.margin);
        let wrong_rows: &[usize] = mended.as_ref().map_or(&reading.bad, |mended| &mended.rows);
        // Lost parity is no loss while the data has its checksums; the hash has the last word.
        tally.recovery_damaged |= wrong_rows.iter().any(|&row| row >= layout.data_rows);

        let mut patched: Vec<&[u8]> = Vec::new();
        for (row, block) in output.chunks(block_len).enumerate().take(layout.data_rows) {
            let stored: usize = reading.stored[row];
            let replaced = reading.replaced.iter().find(|&&(replaced, _)| replaced == row);
            if stored == 0 || replaced.is_none() && !wrong_rows.contains(&row) {
                continue;
            }
            let is_right: bool =
                mended.is_some() || checksums.is_some_and(|sums| sums.matches(row, block));
            let wrong: usize = match replaced {
                Some(&(_, wrong)) => wrong,
                None if is_right => {
                    wrong_bytes(&received[row][..stored], reading.lost_in(row), &block[..stored])
                }
                None => stored,
            };
            tally.damaged_bytes += wrong as u64;
            tally.right_bytes -= wrong as u64;
            restored.damaged.insert(row, stripe);
            if !is_right {
                tally.has_failed = true;
                tally.lost_bytes += stored as u64;
                restored.lost.insert(row, stripe);
            }
            if is_right || block != received[row] {
                restored.patched.insert(row, stripe);
                patched.push(block);
            }
        }
        if let Some(patch) = &restored.patch {
            patch.store(stripe, &patched)?;
        }
        Ok(tally)
    }

    /// Mends the stripes in which the view has doubts.
    pub fn restore(&self, view: View, goal: Goal<'_>) -> Result<Restored, Error> {
        let layout: Layout = self.work.layout;
        let mut restored = Restored {
            layout,
            view,
            patch: goal.scratch.map(|folder| Patch::new(folder.to_owned())),
            patched: BlockSet::new(layout),
            damaged: BlockSet::new(layout),
            lost: BlockSet::new(layout),
            tally: Tally::default(),
        };
        restored.tally =
            self.sum_stripes(|worker, stripe| self.mend_stripe(&restored, goal, worker, stripe))?;
        Ok(restored)
    }
}
