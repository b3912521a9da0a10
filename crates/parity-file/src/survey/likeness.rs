//! Which files are a damaged or changed form of something protected, by comparing their bytes with
//! the original ones. Names and dates only say what to compare.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::Survey;
use crate::Error;
use crate::data::{Data, Part};
use crate::disk::few_at_a_time;
use crate::format::Kind;
use crate::stripes::Restored;

/// The bytes that are compared in one go.
const PIECE_LEN: u64 = 128 << 10;

/// So many are counted in bytes, which lets vectors do it.
const RUN_LEN: usize = 224;
/// A file is recognised by any one of so many samples, of up to so many bytes.
const SAMPLES: u64 = 4;
const SAMPLE_LEN: u64 = 16;

/// The most entries that one sample, or one guess, leads to.
const MAX_CANDIDATES: usize = 4;

/// With fewer blocks, a little damage may spoil every checksum of a file.
const TELLING_BLOCKS: u64 = 4;

/// From the surest form of damage on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    /// The old length, and few changed bytes but for blanks.
    Rotted,
    /// The tail is lost, and nothing else.
    CutShort,
    /// Much of it is there, but bytes were added, removed or moved.
    Altered,
    /// The old length. Without the original, the checksums cannot tell more.
    Unclear,
}

#[derive(Clone, Copy, Debug)]
pub struct Likeness {
    pub entry: usize,
    pub form: Form,
}

#[derive(Default)]
struct Comparison {
    /// Equal bytes, but for zeros, which unrelated files share too.
    shared: u64,
    /// Differing bytes that are 0x00, 0xff or unreadable, and so hold nothing.
    blanked: u64,
    /// The other differing bytes.
    foreign: u64,
}

impl Comparison {
    fn of(
        file: &dyn Data,
        original: &dyn Data,
        ranges: impl Iterator<Item = Range<u64>>,
    ) -> Result<Self, Error> {
        let mut sum = Self::default();
        let (mut found, mut right) = (Vec::new(), Vec::new());
        for range in ranges {
            for offset in range.clone().step_by(PIECE_LEN as usize) {
                let len = (range.end - offset).min(PIECE_LEN) as usize;
                found.resize(len, 0);
                right.resize(len, 0);
                file.read_around_losses(offset, &mut found);
                original.read(offset, &mut right)?;
                found
                    .chunks(RUN_LEN)
                    .zip(right.chunks(RUN_LEN))
                    .for_each(|(found, right)| sum.add(found, right));
            }
        }
        Ok(sum)
    }

    fn add(&mut self, found: &[u8], right: &[u8]) {
        let (mut shared, mut blanked, mut differing) = (0_u8, 0_u8, 0_u8);
        for (&found, &right) in found.iter().zip(right) {
            shared += u8::from((found == right) & (found != 0));
            blanked += u8::from((found != right) & matches!(found, 0 | 0xff));
            differing += u8::from(found != right);
        }
        self.shared += u64::from(shared);
        self.blanked += u64::from(blanked);
        self.foreign += u64::from(differing - blanked);
    }

    fn differing(&self) -> u64 {
        self.blanked + self.foreign
    }
}

impl Survey<'_> {
    /// The parts of an entry in which a file may differ from the original, counted from its start.
    pub fn suspect_ranges(&self, file: usize, entry: usize) -> Vec<Range<u64>> {
        let entry = self.read_as(entry);
        let range = self.range(entry);
        let whole = 0..range.end - range.start;
        let was_read_in_place = self
            .placements
            .get(&entry)
            .is_some_and(|placement| placement.main == Some(file) && placement.shifts(&range) == 0);
        // A later trial read what was mended from the one before, and so saw no damage there.
        let saw_damage = |trial: &&Arc<Restored>| trial.is_first() || !self.is_restorable(entry);
        match self.trial.as_ref().filter(saw_damage).filter(|_| was_read_in_place) {
            Some(trial) => trial
                .damaged
                .within(range.clone())
                .map(|part| part.start - range.start..part.end - range.start)
                .collect(),
            None => vec![whole],
        }
    }

    /// The bytes of an entry that a search found in a file.
    fn found_in(&self, file: usize, entry: usize) -> u64 {
        let runs = self
            .placements
            .get(&self.read_as(entry))
            .into_iter()
            .flat_map(|placement| &placement.runs);
        runs.filter(|run| run.file == file && run.is_telling)
            .map(|run| run.range.end - run.range.start)
            .sum()
    }

    /// Whether the original is put together from other places in this file.
    pub fn has_moved_within(&self, file: usize, entry: usize) -> bool {
        let entry = self.read_as(entry);
        self.placements
            .get(&entry)
            .is_some_and(|placement| placement.has_moved_within(file, &self.range(entry)))
    }

    fn form_by_bytes(
        &self,
        file: usize,
        entry: usize,
        original: &dyn Data,
    ) -> Result<Option<Form>, Error> {
        let Ok(found) = self.disk.try_open(file)? else { return Ok(None) };
        let (len, common) = (original.len(), original.len().min(found.len()));
        let is_mostly_found = 2 * self.found_in(file, entry) >= len;
        if is_mostly_found && found.len() != len && self.has_moved_within(file, entry) {
            return Ok(Some(Form::Altered));
        }
        let has_its_name = self.names[entry].holder() == Some(file);
        let whole = || std::iter::once(0..common);
        let from_start = match has_its_name && found.len() == len {
            true => Comparison::of(&found, original, self.suspect_ranges(file, entry).into_iter())?,
            false => Comparison::of(&found, original, whole())?,
        };
        // Under another name, only what the two share shows that they belong together.
        let is_like = match has_its_name {
            true => from_start.foreign <= ((common - from_start.blanked) / 2).max(1),
            false => {
                from_start.shared >= from_start.differing().max(1)
                    && from_start.foreign <= common.div_ceil(4)
            }
        };
        if is_like && found.len() == len {
            return Ok(Some(if self.has_moved_within(file, entry) {
                Form::Altered
            } else {
                Form::Rotted
            }));
        }
        if is_like
            && found.len() < len
            && from_start.differing() == 0
            && (has_its_name || 2 * common >= len)
        {
            return Ok(Some(Form::CutShort));
        }
        let mut kept = from_start.shared;
        if 2 * kept < len && found.len() != len && !is_mostly_found {
            let [found, original] = [&found, original]
                .map(|data| Part { data, range: data.len() - common..data.len() });
            kept += Comparison::of(&found, &original, whole())?.shared;
        }
        Ok((is_mostly_found || 2 * kept >= len).then_some(Form::Altered))
    }

    /// For an entry whose original is not at hand.
    fn form_by_checksums(&self, file: usize, entry: usize) -> Option<Form> {
        let len = self.entries[entry].len;
        if self.disk.found[file].len != len || self.has_moved_within(file, entry) {
            return (2 * self.found_in(file, entry) >= len).then_some(Form::Altered);
        }
        let suspect: u64 =
            self.suspect_ranges(file, entry).iter().map(|range| range.end - range.start).sum();
        let right = (len - suspect).max(self.found_in(file, entry));
        let is_short = len < TELLING_BLOCKS * self.work().layout.block_len(0) as u64;
        match right {
            _ if 2 * right >= len => Some(Form::Rotted),
            0 if !is_short => None,
            _ => Some(Form::Unclear),
        }
    }

    /// The surest likeness of a file to any of the entries.
    fn best_likeness(
        &self,
        file: usize,
        entries: &[usize],
        has_bytes: bool,
    ) -> Result<Option<Likeness>, Error> {
        let mut best: Option<Likeness> = None;
        for &entry in entries {
            let form = match has_bytes && self.is_restorable(entry) {
                true => {
                    self.with_original(entry, |original| self.form_by_bytes(file, entry, original))?
                }
                false => self.form_by_checksums(file, entry),
            };
            match form {
                Some(Form::Rotted) => return Ok(Some(Likeness { entry, form: Form::Rotted })),
                Some(form) if best.is_none_or(|best| form < best.form) => {
                    best = Some(Likeness { entry, form })
                }
                _ => {}
            }
        }
        Ok(best)
    }
}

/// A length, the number of a sample, and its bytes.
type Sample = (u64, u64, [u8; SAMPLE_LEN as usize]);

fn samples(data: &dyn Data) -> Vec<Sample> {
    let sample = |number: u64| {
        let mut bytes = [0; SAMPLE_LEN as usize];
        let [start, end] = [number, number + 1].map(|part| data.len() * part / SAMPLES);
        data.read_around_losses(start, &mut bytes[..(end - start).min(SAMPLE_LEN) as usize]);
        (data.len(), number, bytes)
    };
    (0..SAMPLES).map(sample).collect()
}

/// For each of the files, the known entries that have its length and one of its samples. An entry
/// that is at home counts only for a copy that has its date.
fn by_samples(survey: &Survey<'_>, files: &[usize]) -> Result<BTreeMap<usize, Vec<usize>>, Error> {
    let found = files.iter().map(|&file| &survey.disk.found[file]);
    let lens: HashSet<u64> = found.clone().map(|found| found.len).collect();
    let dated: HashSet<(u64, i128)> = found.map(|found| (found.len, found.modified)).collect();
    let (at_home, away): (Vec<usize>, Vec<usize>) = (0..survey.entries.len())
        .filter(|&entry| lens.contains(&survey.entries[entry].len) && survey.entries[entry].len > 0)
        .partition(|&entry| survey.is_at_home(entry));
    let has_dated_copy = |&entry: &usize| {
        dated.contains(&(survey.entries[entry].len, survey.entries[entry].modified))
    };
    let mut index: HashMap<Sample, Vec<usize>> = HashMap::new();
    let mut indexed_lens = HashSet::new();
    for entry in away
        .into_iter()
        .chain(at_home.into_iter().filter(has_dated_copy))
        .filter(|&entry| survey.is_restorable(entry))
    {
        indexed_lens.insert(survey.entries[entry].len);
        for sample in survey.with_original(entry, |original| Ok(samples(original)))? {
            let entries = index.entry(sample).or_default();
            entries.extend((entries.len() < MAX_CANDIDATES).then_some(entry));
        }
    }
    let mut candidates = BTreeMap::new();
    for &file in files.iter().filter(|&&file| indexed_lens.contains(&survey.disk.found[file].len)) {
        let Ok(found) = survey.disk.try_open(file)? else { continue };
        let entries: BTreeSet<usize> = samples(&found)
            .iter()
            .filter_map(|sample| index.get(sample))
            .flatten()
            .copied()
            .collect();
        let mut entries = Vec::from_iter(entries);
        entries.sort_by_key(|&entry| survey.is_at_home(entry));
        candidates.insert(file, entries);
    }
    Ok(candidates)
}

/// For each of the files, the entry that has its date, if only its twins share that.
fn by_date(survey: &Survey<'_>, files: &[usize]) -> BTreeMap<usize, Vec<usize>> {
    let date_of = |file: usize| survey.disk.found[file].modified;
    let mut dated: HashMap<i128, Vec<usize>> =
        files.iter().map(|&file| (date_of(file), Vec::new())).collect();
    for (place, entry) in survey.entries.iter().enumerate().filter(|(_, entry)| entry.len > 0) {
        if let Some(entries) = dated.get_mut(&entry.modified)
            && entries.last().is_none_or(|&last| !survey.are_twins(last, place))
        {
            entries.push(place);
        }
    }
    dated.retain(|_, entries| entries.len() == 1);
    files.iter().filter_map(|&file| Some((file, dated.get(&date_of(file))?.clone()))).collect()
}

fn best_of_each(
    survey: &Survey<'_>,
    candidates: BTreeMap<usize, Vec<usize>>,
    has_bytes: bool,
) -> Result<BTreeMap<usize, Likeness>, Error> {
    let best = |(file, entries): (usize, Vec<usize>)| {
        Ok(survey.best_likeness(file, &entries, has_bytes)?.map(|likeness| (file, likeness)))
    };
    few_at_a_time(Vec::from_iter(candidates).into_par_iter())
        .map(best)
        .filter_map(Result::transpose)
        .collect()
}

pub fn find_all(survey: &Survey<'_>, has_bytes: bool) -> Result<BTreeMap<usize, Likeness>, Error> {
    let mut candidates: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    let holders =
        survey.names.iter().enumerate().filter_map(|(entry, name)| Some((entry, name.holder()?)));
    let main_files =
        survey.placements.iter().filter_map(|(&entry, placement)| Some((entry, placement.main?)));
    for (entry, file) in holders.chain(main_files) {
        let is_file = survey.entries[entry].kind == Kind::File && survey.entries[entry].len > 0;
        if is_file && survey.is_stranger(file) && !survey.has_made_way_for_empty(entry) {
            let entries = candidates.entry(file).or_default();
            entries.extend(
                (entries.len() < MAX_CANDIDATES && !entries.contains(&entry)).then_some(entry),
            );
        }
    }
    let mut likenesses = best_of_each(survey, candidates, has_bytes)?;
    if has_bytes {
        let is_open = |file: &usize| {
            likenesses.get(file).is_none_or(|likeness| likeness.form != Form::Rotted)
        };
        let open: Vec<usize> = survey.strangers().filter(is_open).collect();
        let sampled = best_of_each(survey, by_samples(survey, &open)?, true)?;
        likenesses
            .extend(sampled.into_iter().filter(|(_, likeness)| likeness.form == Form::Rotted));
        let unexplained: Vec<usize> =
            survey.strangers().filter(|file| !likenesses.contains_key(file)).collect();
        let dated = best_of_each(survey, by_date(survey, &unexplained), true)?;
        likenesses.extend(dated.into_iter().filter(|(_, likeness)| likeness.form == Form::Altered));
    }
    Ok(likenesses)
}
