//! Finding blocks by their checksums, in any file and at any offset.
//!
//! A window slides over a file until it has the checksum of a block that is sought, and the search
//! then follows the run of blocks from there. Each byte is slid over once, and each block is tried a
//! bounded number of times, so the time grows with the size alone.

use std::ops::Range;

use super::Survey;
use super::placement::Run;
use super::rolling::{LANES, Rolling};
use crate::Error;
use crate::data::Data;
use crate::disk::Member;

/// Bounds the memory. More bytes than this covers are sought by the blocks of some stripes.
const MAX_ANCHORS: u64 = 1 << 18;

/// After so many false alarms, a checksum is no longer looked for.
const TRIES: u8 = 8;

/// The bytes that the window slides over between reads.
const SLIDE_LEN: usize = LANES * (32 << 10);

/// Filter bits for each anchor, so that few windows are looked up.
const FILTER_BITS: usize = 128;

/// With up to this many pairs of a window and an anchor, one search in 64 has a match by chance.
const FEW_PAIRS: u64 = 1 << 26;

#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// The likeliest files, and in them only what is not accounted for.
    Near,
    Everywhere,
}

/// A block that lies wholly in an entry.
struct Anchor {
    /// In the protected bytes.
    offset: u64,
    entry: u32,
    checksum: u32,
    tries_left: u8,
    is_sought: bool,
    is_repeated: bool,
}

/// In the order of the protected bytes.
fn anchors(survey: &Survey<'_>, entries: &[usize], block_len: usize) -> Vec<Anchor> {
    let bytes: u64 = entries.iter().map(|&entry| survey.entries[entry].len).sum();
    let layout = &survey.work().layout;
    let step = (bytes / layout.block_len(0) as u64).div_ceil(MAX_ANCHORS).max(1);
    let mut blocks = Vec::new();
    for &entry in entries {
        let range = survey.range(entry);
        let is_inside = |bytes: &Range<u64>| range.start <= bytes.start && bytes.end <= range.end;
        let whole = layout.blocks(range.clone()).filter(|block| {
            block.stripe % step == 0
                && is_inside(&block.bytes)
                && block.bytes.end - block.bytes.start == block_len as u64
                && layout.block_len(block.stripe) == block_len
        });
        blocks.extend(whole.map(|block| (block.stripe as u32, block.row as u8, entry as u32)));
    }
    blocks.sort_unstable();
    let mut anchors = Vec::with_capacity(blocks.len());
    for of_stripe in blocks.chunk_by(|one, other| one.0 == other.0) {
        let stripe = u64::from(of_stripe[0].0);
        let (Some(checksums), _) = survey.parity.recovery.checksums(stripe) else { continue };
        anchors.extend(of_stripe.iter().map(|&(_, row, entry)| Anchor {
            offset: layout.data_range(row.into(), stripe..stripe + 1).start,
            entry,
            checksum: checksums.get(row.into()),
            tries_left: TRIES,
            is_sought: true,
            is_repeated: false,
        }));
    }
    anchors.sort_unstable_by_key(|anchor| anchor.offset);
    anchors
}

/// A bit for each range of checksums, set while an anchor in that range is looked for.
struct Filter {
    words: Vec<u64>,
    shift: u32,
}

impl Filter {
    fn new(anchors: usize) -> Self {
        let bits = (anchors.max(32) * FILTER_BITS).next_power_of_two();
        Self { words: vec![0; bits / 64], shift: u32::BITS - bits.ilog2() }
    }

    fn bit(&self, checksum: u32) -> usize {
        (checksum >> self.shift) as usize
    }

    fn contains(&self, checksum: u32) -> bool {
        let bit = self.bit(checksum);
        self.words[bit / 64] >> (bit % 64) & 1 == 1
    }

    fn set(&mut self, checksum: u32, is_on: bool) {
        let bit = self.bit(checksum);
        self.words[bit / 64] =
            self.words[bit / 64] & !(1 << (bit % 64)) | u64::from(is_on) << (bit % 64);
    }
}

/// A search for the blocks of one length.
pub struct Search<'a> {
    survey: &'a Survey<'a>,
    anchors: Vec<Anchor>,
    /// The checksum and the place of each anchor, rising.
    by_checksum: Vec<(u32, u32)>,
    filter: Filter,
    sought: usize,
    reach: Reach,
    /// The bytes of the file in hand that the last telling run accounts for.
    covered: Range<u64>,
    block: Vec<u8>,
    /// Each with its entry.
    pub runs: Vec<(usize, Run)>,
}

impl<'a> Search<'a> {
    /// `entries` are rising.
    pub fn new(survey: &'a Survey<'a>, entries: &[usize], block_len: usize, reach: Reach) -> Self {
        let mut anchors = anchors(survey, entries, block_len);
        let mut by_checksum: Vec<(u32, u32)> =
            anchors.iter().map(|anchor| anchor.checksum).zip(0..).collect();
        by_checksum.sort_unstable();
        let repeats =
            by_checksum.chunk_by(|one, other| one.0 == other.0).filter(|group| group.len() > 1);
        repeats.flatten().for_each(|&(_, place)| anchors[place as usize].is_repeated = true);
        let mut filter = Filter::new(anchors.len());
        anchors.iter().for_each(|anchor| filter.set(anchor.checksum, true));
        let sought = anchors.len();
        Self {
            survey,
            anchors,
            by_checksum,
            filter,
            sought,
            reach,
            covered: 0..0,
            block: vec![0; block_len],
            runs: Vec::new(),
        }
    }

    /// Whether the anchor `next` is in the file, if the anchor `first` is at `offset`.
    fn lies_after(&mut self, file: &Member<'_>, first: usize, offset: u64, next: usize) -> bool {
        let first = &self.anchors[first];
        self.anchors.get(next).is_some_and(|next| {
            next.entry == first.entry
                && file.read(offset + (next.offset - first.offset), &mut self.block).is_ok()
                && crc32fast::hash(&self.block) == next.checksum
        })
    }

    /// Notes the run that starts with an anchor at `offset`, if any does. Returns the anchor after it.
    fn follow(&mut self, file: &Member<'_>, first: usize, offset: u64) -> usize {
        let mut end = first;
        while self.anchors.get(end).is_some_and(|next| next.is_sought)
            && self.lies_after(file, first, offset, end)
        {
            self.anchors[end].is_sought = false;
            end += 1;
        }
        if let run @ [start, ..] = &self.anchors[first..end] {
            self.sought -= run.len();
            let range = start.offset..run[run.len() - 1].offset + self.block.len() as u64;
            let is_telling = run.iter().any(|anchor| !anchor.is_repeated);
            if is_telling && self.reach == Reach::Near {
                self.covered = offset..offset + (range.end - range.start);
            }
            self.runs
                .push((start.entry as usize, Run { range, file: file.place, offset, is_telling }));
        }
        end
    }

    /// Looks for an entry's blocks where they would be if nothing in the file had moved. A near search
    /// does so only if the file ends in place, and then takes it to have only lost or gained a tail.
    pub fn look_in_place(&mut self, entry: usize, file: &Member<'_>) {
        let [first, end] = [entry, entry + 1]
            .map(|bound| self.anchors.partition_point(|anchor| (anchor.entry as usize) < bound));
        let start = self.survey.range(entry).start;
        let fits = |anchor: &Anchor| anchor.offset - start + self.block.len() as u64 <= file.len();
        let Some(last) =
            (first..end).take(self.anchors[first..end].partition_point(fits)).next_back()
        else {
            return;
        };
        if self.reach == Reach::Near
            && !self.lies_after(file, last, self.anchors[last].offset - start, last)
        {
            return;
        }
        let mut next = first;
        while next <= last {
            next = self.follow(file, next, self.anchors[next].offset - start).max(next + 1);
        }
        for anchor in self.anchors[first..end].iter_mut().filter(|_| self.reach == Reach::Near) {
            self.sought -= usize::from(std::mem::take(&mut anchor.is_sought));
        }
    }

    /// The anchors whose checksums differ from this one in no more than their `low_bits`.
    fn group(&self, checksum: u32, low_bits: u32) -> impl Iterator<Item = usize> {
        let high = checksum >> low_bits;
        let start = self.by_checksum.partition_point(|&(other, _)| other >> low_bits < high);
        let members = self.by_checksum[start..]
            .iter()
            .take_while(move |&&(other, _)| other >> low_bits == high);
        members.map(|&(_, place)| place as usize)
    }

    /// Whether there is more to go by than one checksum, which one window in some thousands has by
    /// chance: the next block is there too, or the block is as far from an end of the file as it was.
    fn is_confirmed(&mut self, file: &Member<'_>, place: usize, offset: u64) -> bool {
        let anchor = &self.anchors[place];
        let range = self.survey.range(anchor.entry as usize);
        offset == anchor.offset - range.start
            || file.len() - offset == range.end - anchor.offset
            || self.lies_after(file, place, offset, place + 1)
    }

    /// Deals with a window whose checksum has passed the filter.
    fn try_window(&mut self, file: &Member<'_>, offset: u64, checksum: u32, trusts_one: bool) {
        let is_alive = |search: &Self, place: usize| search.anchors[place].tries_left > 0;
        if !self.group(checksum, 0).next().is_some_and(|first| is_alive(self, first)) {
            return;
        }
        let members: Vec<usize> = self.group(checksum, 0).collect();
        let sought: Vec<usize> =
            members.iter().copied().filter(|&place| self.anchors[place].is_sought).collect();
        let is_there = sought.is_empty()
            || trusts_one
            || sought.iter().any(|&place| self.is_confirmed(file, place, offset));
        if is_there {
            sought.into_iter().for_each(|place| _ = self.follow(file, place, offset));
        }
        for place in members {
            let tries_left = &mut self.anchors[place].tries_left;
            *tries_left = if is_there { 0 } else { *tries_left - 1 };
        }
        // Otherwise repeated contents would bring every window here.
        let is_needed = self.group(checksum, self.filter.shift).any(|place| is_alive(self, place));
        self.filter.set(checksum, is_needed);
    }

    /// Slides over the files, until every block is found.
    pub fn sweep(&mut self, files: &[usize]) -> Result<(), Error> {
        if self.sought == 0 {
            return Ok(());
        }
        let (disk, work) = (&self.survey.disk, self.survey.work());
        let windows: u64 = files.iter().map(|&file| disk.found[file].len).sum();
        let trusts_one = windows.saturating_mul(self.sought as u64) <= FEW_PAIRS;
        let block_len = self.block.len();
        let rolling = Rolling::new(block_len);
        let mut buffer = vec![0; SLIDE_LEN + block_len];
        work.plan_bytes(windows);
        for &place in files.iter().filter(|&&file| disk.found[file].len >= block_len as u64) {
            // A new file that cannot be read is no concern of ours.
            let Ok(file) = disk.try_open(place)? else { continue };
            self.covered = 0..0;
            for offset in (0..=file.len() - block_len as u64).step_by(SLIDE_LEN) {
                if self.sought == 0 {
                    return Ok(());
                }
                let len = (file.len() - offset).min((SLIDE_LEN + block_len - 1) as u64) as usize;
                // A twin's blocks are cut in other places, so its run starts a little later.
                let is_well_inside = self.covered.start + 2 * block_len as u64 <= offset;
                work.advance(len as u64);
                if is_well_inside && offset + len as u64 <= self.covered.end {
                    continue;
                }
                file.read_around_losses(offset, &mut buffer[..len]);
                let hits = rolling
                    .windows_where(&buffer[..len], |checksum| self.filter.contains(checksum));
                for (start, checksum) in hits {
                    if self.filter.contains(checksum) {
                        self.try_window(&file, offset + u64::from(start), checksum, trusts_one);
                    }
                }
            }
        }
        Ok(())
    }
}
