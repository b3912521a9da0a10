//! Finding the blocks of what is not intact, and a repair of the rest that writes nothing.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::sync::Arc;

use rayon::prelude::*;

use super::contents::share_between_twins;
use super::guesses::guess;
use super::placement::{Placement, Run};
use super::search::{Reach, Search};
use super::{Content, Purpose, Survey};
use crate::format::digest;
use crate::stripes::{Goal, Restored};
use crate::view::{Holder, View};
use crate::{Error, date};

/// The first search reads this many times the bytes that it seeks, and this much more.
const FIRST_SEARCH: (u64, u64) = (4, 4 << 20);

/// Shorter blocks would be found by chance.
const MIN_NARROW_BLOCK: usize = 32;

/// A longer file has wide blocks enough to be found by.
const MAX_SMALL_BLOCKS: u64 = 5;

/// Each trial builds on the files that the one before restored.
const MAX_TRIALS: usize = 8;

impl Survey<'_> {
    fn unknown(&self) -> Vec<usize> {
        (0..self.entries.len()).filter(|&entry| !self.is_restorable(entry)).collect()
    }

    /// The protected bytes, as well as they are known so far.
    pub fn view(&self) -> View {
        let mut view = View::new(self.disk.clone(), self.trial.clone());
        for (place, entry) in self.entries.iter().enumerate() {
            match self.contents[place] {
                Content::Empty => {}
                Content::Intact(file) => view.push_certain(entry.len, Holder::File(file), 0),
                Content::Mended(twin) => {
                    view.push_certain(entry.len, Holder::Trial, self.range(twin).start)
                }
                Content::Unknown => {
                    let (placement, range) = (&self.placements[&place], self.range(place));
                    view.push_doubtful(
                        placement.doubt(range.clone(), &self.disk),
                        &placement.pieces(&range),
                    );
                }
            }
        }
        view
    }

    fn files_to_search(&self, sought: &[usize], reach: Reach) -> Vec<usize> {
        let guesses: BTreeSet<usize> =
            sought.iter().filter_map(|entry| self.placements[entry].main).collect();
        let lens: HashSet<u64> = sought.iter().map(|&entry| self.entries[entry].len).collect();
        let len_of = |file: usize| self.disk.found[file].len;
        let mut others: Vec<usize> =
            self.strangers().filter(|file| !guesses.contains(file)).collect();
        others.sort_by_key(|&file| !lens.contains(&len_of(file)));
        if reach == Reach::Near {
            let sought_bytes: u64 = sought.iter().map(|&entry| self.entries[entry].len).sum();
            let mut budget = FIRST_SEARCH.0 * sought_bytes + FIRST_SEARCH.1;
            others.retain(|&file| {
                budget.checked_sub(len_of(file)).map(|left| budget = left).is_some()
            });
        } else {
            others.extend((0..self.copy_of.len()).filter(|&file| self.copy_of[file].is_some()));
        }
        guesses.into_iter().chain(others).collect()
    }

    /// New placements for the entries of which any block is found.
    fn search(&self, sought: &[usize], reach: Reach) -> Result<BTreeMap<usize, Placement>, Error> {
        let layout = &self.work().layout;
        let files = self.files_to_search(sought, reach);
        let [wide, narrow] = [0, layout.stripes() - 1].map(|stripe| layout.block_len(stripe));
        let mut runs: BTreeMap<usize, Vec<Run>> = BTreeMap::new();
        // The blocks of the last stripe are narrower, and may be the only whole ones in a small file.
        let narrow = Some(narrow).filter(|narrow| (MIN_NARROW_BLOCK..wide).contains(narrow));
        for block_len in [wide].into_iter().chain(narrow) {
            let is_small = |entry: usize| self.entries[entry].len < MAX_SMALL_BLOCKS * wide as u64;
            let is_left =
                |&entry: &usize| block_len == wide || is_small(entry) && !runs.contains_key(&entry);
            let left: Vec<usize> = sought.iter().copied().filter(is_left).collect();
            let mut search = Search::new(self, &left, block_len, reach);
            for entry in left {
                if let Some(guess) = self.placements[&entry].main {
                    search.look_in_place(entry, &self.disk.open(guess)?);
                }
            }
            search.sweep(&files)?;
            for (entry, run) in search.runs {
                runs.entry(entry).or_default().push(run);
            }
        }
        let placed = |(entry, runs): (usize, Vec<Run>)| {
            let (guess, len) = (self.placements[&entry].main, self.entries[entry].len);
            (entry, Placement::new(guess, runs, len, &self.disk))
        };
        Ok(runs.into_iter().map(placed).collect())
    }

    /// Places every unknown entry by a guess, and searches where that has another length.
    fn place(&mut self, unknown: &[usize]) -> Result<(), Error> {
        let guesses = guess(self, unknown);
        for entry in unknown {
            let mut main = guesses.get(entry).copied();
            if let Some(file) = main
                && self.disk.try_open(file)?.is_err()
            {
                main = None;
            }
            self.placements.insert(*entry, Placement { main, runs: Vec::new() });
        }
        let is_unsettled = |entry: &usize| {
            self.placements[entry]
                .main
                .is_none_or(|file| self.disk.found[file].len != self.entries[*entry].len)
        };
        let sought: Vec<usize> = unknown.iter().copied().filter(is_unsettled).collect();
        if !self.is_hopeless() {
            self.placements.extend(self.search(&sought, Reach::Near)?);
        }
        Ok(())
    }

    /// Whether the header claims far more than the disk holds. Past this check, memory and time are
    /// in proportion to the real files.
    fn is_hopeless(&self) -> bool {
        let present = self.disk.found.iter().fold(0u64, |sum, found| sum.saturating_add(found.len));
        present < self.work().layout.len / 2 && !self.parity.recovery.has_room_for_checksums()
    }

    /// Those of the unknown entries that came out right.
    fn confirmed(&self, restored: &Restored, goal: Goal<'_>) -> Result<Vec<usize>, Error> {
        let is_right = |entry: usize| -> Result<bool, Error> {
            let range = self.range(entry);
            if goal.scratch.is_none() {
                let is_explained = restored.damaged.within(range.clone()).next().is_some();
                return Ok(is_explained && restored.lost.within(range).next().is_none());
            }
            self.work().plan_bytes(range.end - range.start);
            Ok(digest(self.work().hash(restored, range)?) == self.entries[entry].digest)
        };
        let outcomes =
            self.unknown().into_par_iter().map(|entry| Ok(is_right(entry)?.then_some(entry)));
        outcomes.filter_map(Result::transpose).collect()
    }

    fn attempt(&self, goal: Goal<'_>) -> Result<(Restored, Vec<usize>), Error> {
        let restored = self.parity.restore(self.view(), goal)?;
        let confirmed = self.confirmed(&restored, goal)?;
        Ok((restored, confirmed))
    }

    /// Whether nothing but an edit is at stake, which no search of every file is worth.
    fn is_only_edited(&self, entry: usize) -> bool {
        let (listed, holder) = (&self.entries[entry], self.names[entry].holder());
        !self.work().file.force
            && !self.tally.recovery_damaged
            && !self.is_of_one_file()
            && holder.map(|holder| &self.disk.found[holder]).is_some_and(|found| {
                found.len != listed.len && !date::is_same(listed.modified, found.modified)
            })
    }

    /// The first trial, or a better one after a search of every file for what it left unknown.
    fn best_attempt(&mut self, goal: Goal<'_>) -> Result<(Restored, Vec<usize>), Error> {
        let first = self.attempt(goal)?;
        let mut left = self.unknown();
        left.retain(|entry| first.1.binary_search(entry).is_err());
        if left.iter().all(|&entry| self.is_only_edited(entry)) {
            return Ok(first);
        }
        let mut found = self.search(&left, Reach::Everywhere)?;
        found.retain(|&entry, new| {
            new.pieces(&self.range(entry)) != self.placements[&entry].pieces(&self.range(entry))
        });
        if found.is_empty() {
            return Ok(first);
        }
        let before = self.placements.clone();
        self.placements.extend(found);
        let second = self.attempt(goal)?;
        if (second.1.len(), first.0.tally.lost_bytes) >= (first.1.len(), second.0.tally.lost_bytes)
        {
            return Ok(second);
        }
        self.placements = before;
        Ok(first)
    }

    fn run_trials(&mut self, goal: Goal<'_>) -> Result<(), Error> {
        let (mut restored, mut confirmed) = self.best_attempt(goal)?;
        // The margin is that of the disk as it is, which only the first trial sees.
        self.tally = self.tally.merge(restored.tally);
        for trials in 1.. {
            self.trial = Some(Arc::new(restored));
            confirmed.iter().for_each(|&entry| self.contents[entry] = Content::Mended(entry));
            share_between_twins(&self.entries, &mut self.contents);
            if self.is_whole()
                || confirmed.is_empty()
                || goal.scratch.is_none()
                || trials == MAX_TRIALS
            {
                break;
            }
            (restored, confirmed) = self.attempt(goal)?;
        }
        Ok(())
    }

    /// Finds out which of the unknown entries can be restored. Returns whether their bytes are at hand.
    pub(super) fn try_repair(&mut self, purpose: &Purpose) -> Result<bool, Error> {
        let unknown = self.unknown();
        if unknown.is_empty() {
            return Ok(true);
        }
        self.place(&unknown)?;
        if self.is_hopeless() {
            self.tally.spent = self.work().layout.parity_rows;
            return Ok(true);
        }
        let temporary = std::env::temp_dir();
        let scratch = if let Purpose::Mend(folder) = purpose { folder } else { &temporary };
        let goal =
            Goal { scratch: Some(scratch), is_thorough: matches!(purpose, Purpose::Salvage) };
        match (self.run_trials(goal), purpose) {
            (Err(no_room @ Error::Io { .. }), Purpose::Check) if self.trial.is_none() => {
                self.run_trials(Goal { scratch: None, ..goal })?;
                if self.tally.is_unconfirmed && !self.tally.has_failed {
                    Err(no_room)
                } else {
                    Ok(false)
                }
            }
            (outcome, _) => outcome.map(|()| true),
        }
    }
}
