//! What a file's date says of intent. Copies and clocks change the dates of many files alike, and
//! the intact ones among them are the witnesses to that.

use std::ops::RangeInclusive;

use crate::date::{SECOND, is_same, unit_of};
use crate::format::Kind;
use crate::survey::Survey;

/// The step of the clock by which systems date their files, and a little more.
const TICK: i128 = SECOND / 95;

/// One copy leaves no longer pause between files, besides the time that a file takes.
const MAX_PAUSE: i128 = 5 * SECOND;

/// The slowest copy, in bytes a second.
const SLOWEST_COPY: i128 = 1 << 20;

/// So many files with dates close together were copied, however many others were not.
const MANY: usize = 8;

/// The most ticks by which files that are no witnesses lengthen a copy. After that comes the user.
const MAX_UNSEEN: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Dating {
    /// The date that was recorded.
    Recorded,
    /// Changed just as those of intact files did.
    Carried,
    /// Changed in a way of its own.
    Own,
}

#[derive(Default)]
pub struct Witnesses {
    /// The intact files that stand for an entry, and those that a repair makes so.
    pub intact: usize,
    /// The files that were protected.
    protected: usize,
    /// Of the witnesses whose dates changed, rising: the new dates with their lengths, those dates
    /// alone, and how far they moved.
    changed: Vec<(i128, u64)>,
    dates: Vec<i128>,
    shifts: Vec<i128>,
    /// To which all those dates are rounded.
    unit: i128,
    /// The times during which many were copied.
    copies: Vec<RangeInclusive<i128>>,
}

fn count_near(sorted: &[i128], value: i128, reach: i128) -> usize {
    let [start, end] = [value.saturating_sub(reach), value.saturating_add(reach).saturating_add(1)];
    sorted.partition_point(|&other| other < end) - sorted.partition_point(|&other| other < start)
}

/// Tukey's fences, which a file that was touched soon after the copy does not widen. Each protected
/// file that is no witness may have taken a tick more.
fn time_of_copy(files: &[(i128, u64)], protected: usize) -> RangeInclusive<i128> {
    let [low, high] = [files.len() / 4, files.len() - 1 - files.len() / 4].map(|at| files[at].0);
    let unseen = protected.saturating_sub(files.len()).clamp(1, MAX_UNSEEN);
    let reach = 3 * (high - low) / 2 + unseen as i128 * TICK;
    low - reach..=high + reach
}

impl Witnesses {
    pub fn of(survey: &Survey<'_>) -> Self {
        let at_home =
            |entry: usize| survey.names[entry].holder().filter(|_| survey.is_at_home(entry));
        let standing_for = |entry: usize| Some((entry, survey.own_copy(entry).or(at_home(entry))?));
        let files = (0..survey.entries.len()).filter(|&at| survey.entries[at].kind == Kind::File);
        let mut witnesses = Self { protected: files.clone().count(), ..Self::default() };
        witnesses.add(survey, files.filter_map(standing_for));
        witnesses
    }

    /// Hears more files, each after the entry that it stands for.
    pub fn add(&mut self, survey: &Survey<'_>, more: impl Iterator<Item = (usize, usize)>) {
        for (entry, file) in more {
            let (recorded, found) = (survey.entries[entry].modified, &survey.disk.found[file]);
            self.intact += 1;
            if !is_same(recorded, found.modified) {
                self.changed.push((found.modified, found.len));
                self.shifts.push(found.modified.saturating_sub(recorded));
            }
        }
        self.changed.sort();
        self.shifts.sort();
        let follows = |&(earlier, _): &(i128, u64), &(later, len): &(i128, u64)| {
            later - earlier <= MAX_PAUSE + i128::from(len) * SECOND / SLOWEST_COPY
        };
        let is_copy =
            |files: &&[(i128, u64)]| files.len() >= MANY || 2 * files.len() >= self.intact;
        let copies = self.changed.chunk_by(follows).filter(is_copy);
        self.copies = copies.map(|files| time_of_copy(files, self.protected)).collect();
        self.dates = self.changed.iter().map(|&(date, _)| date).collect();
        self.unit = self.dates.iter().map(|&date| unit_of(date)).min().unwrap_or(1);
    }

    pub fn dating(&self, recorded: i128, found: i128) -> Dating {
        if is_same(recorded, found) {
            return Dating::Recorded;
        }
        let rounding = self.unit.min(unit_of(found)) - 1;
        let by_shift = count_near(&self.shifts, found.saturating_sub(recorded), rounding);
        let by_time = count_near(&self.dates, found, TICK);
        // One file among many may have been touched while another was edited.
        let are_enough = |witnesses: usize| witnesses >= 2 || witnesses == 1 && self.intact <= 2;
        let is_in_copy = self.copies.iter().any(|time| time.contains(&found));
        if are_enough(by_shift) || are_enough(by_time) || is_in_copy {
            Dating::Carried
        } else {
            Dating::Own
        }
    }
}
