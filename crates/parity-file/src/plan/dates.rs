//! What a file's date says of intent. Copies and clocks change the dates of many files alike, and
//! the intact ones among them are the witnesses to that.

use std::ops::RangeInclusive;

use crate::date::{SECOND, is_same, unit_of};
use crate::survey::Survey;

/// The step of the clock by which systems date their files, and a little more.
const TICK: i128 = SECOND / 95;

/// One copy leaves no longer pause between files, besides the time that a file takes.
const MAX_PAUSE: i128 = 5 * SECOND;

/// The slowest copy, in bytes a second.
const SLOWEST_COPY: i128 = 1 << 20;

/// So many files with dates close together were copied, however many others were not.
const MANY: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Dating {
    /// The date that was recorded.
    Recorded,
    /// Changed just as those of intact files did.
    Carried,
    /// Changed in a way of its own.
    Own,
}

pub struct Witnesses {
    /// The intact files that stand for an entry.
    pub intact: usize,
    /// Of those whose dates changed, rising: the new dates, and how far they moved.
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

/// Tukey's fences, which a file that was touched soon after the copy does not widen.
fn time_of_copy(files: &[(i128, u64)]) -> RangeInclusive<i128> {
    let [low, high] = [files.len() / 4, files.len() - 1 - files.len() / 4].map(|at| files[at].0);
    let reach = 3 * (high - low) / 2 + TICK;
    low - reach..=high + reach
}

impl Witnesses {
    pub fn of(survey: &Survey<'_>) -> Self {
        let at_home =
            |entry: usize| survey.names[entry].holder().filter(|_| survey.is_at_home(entry));
        let standing_for = |entry: usize| survey.own_copy(entry).or_else(|| at_home(entry));
        let (mut intact, mut changed, mut shifts) = (0, Vec::new(), Vec::new());
        for (place, entry) in survey.entries.iter().enumerate() {
            let found = standing_for(place).map(|file| &survey.disk.found[file]);
            let Some(found) = found.filter(|found| found.is_file()) else { continue };
            intact += 1;
            if !is_same(entry.modified, found.modified) {
                changed.push((found.modified, found.len));
                shifts.push(found.modified.saturating_sub(entry.modified));
            }
        }
        changed.sort_unstable();
        shifts.sort_unstable();
        let follows = |&(earlier, _): &(i128, u64), &(later, len): &(i128, u64)| {
            later - earlier <= MAX_PAUSE + i128::from(len) * SECOND / SLOWEST_COPY
        };
        let is_copy = |files: &&[(i128, u64)]| files.len() >= MANY || 2 * files.len() >= intact;
        let copies = changed.chunk_by(follows).filter(is_copy).map(time_of_copy).collect();
        let dates: Vec<i128> = changed.into_iter().map(|(date, _)| date).collect();
        let unit = dates.iter().map(|&date| unit_of(date)).min().unwrap_or(1);
        Self { intact, dates, shifts, unit, copies }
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
