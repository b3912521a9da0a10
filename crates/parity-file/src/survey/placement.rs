//! Where the blocks of an entry lie, if it has no intact copy.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::disk::Disk;
use crate::view::{Doubt, Holder, Location};

/// Blocks that were found one after the other.
#[derive(Clone)]
pub struct Run {
    /// In the protected bytes.
    pub range: Range<u64>,
    pub file: usize,
    /// Where the run starts in the file.
    pub offset: u64,
    /// Whether it shows where its neighbours are. A block that is repeated does not.
    pub is_telling: bool,
}

#[derive(Clone, Default)]
pub struct Placement {
    /// The file that is read where no run says otherwise.
    pub main: Option<usize>,
    /// Rising.
    pub runs: Vec<Run>,
}

impl Placement {
    /// Takes for the main file the one with the most blocks, unless these are a small part of it.
    pub fn new(guess: Option<usize>, mut runs: Vec<Run>, len: u64, disk: &Disk) -> Self {
        runs.sort_unstable_by_key(|run| run.range.start);
        let mut found: BTreeMap<usize, u64> = BTreeMap::new();
        for run in runs.iter().filter(|run| run.is_telling) {
            *found.entry(run.file).or_default() += run.range.end - run.range.start;
        }
        let is_likely = |&(file, bytes): &(usize, u64)| {
            Some(file) == guess || 8 * bytes >= len.min(disk.found[file].len)
        };
        let best = found
            .into_iter()
            .filter(is_likely)
            .max_by_key(|&(file, bytes)| (bytes, Some(file) == guess));
        Self { main: best.map(|(file, _)| file).or(guess), runs }
    }

    /// All that are read, some more than once.
    pub fn files(&self) -> impl Iterator<Item = usize> {
        self.main.into_iter().chain(self.runs.iter().map(|run| run.file))
    }

    fn main_holder(&self) -> Holder {
        self.main.map_or(Holder::Nobody, Holder::File)
    }

    /// Where each part of the entry's `range` is read from, with its start.
    pub fn pieces(&self, range: &Range<u64>) -> Vec<(u64, Location)> {
        let mut between = Location::new(self.main_holder(), range.start, 0);
        let mut pieces = Vec::new();
        let mut done = range.start;
        for run in &self.runs {
            let location = Location::new(Holder::File(run.file), run.range.start, run.offset);
            pieces.extend((done < run.range.start).then_some((done, between)));
            pieces.push((run.range.start, location));
            if run.is_telling && Some(run.file) == self.main {
                between = location;
            }
            done = run.range.end;
        }
        pieces.extend((done < range.end).then_some((done, between)));
        pieces.dedup_by_key(|&mut (_, location)| location);
        pieces
    }

    pub fn doubt(&self, range: Range<u64>, disk: &Disk) -> Doubt {
        let ends = |file: usize| {
            let holder = Holder::File(file);
            [
                Location::new(holder, range.start, 0),
                Location::new(holder, range.end, disk.found[file].len),
            ]
        };
        Doubt { others: self.main.map_or([Location::NOWHERE; 2], ends), range }
    }

    /// The places at which bytes were inserted or removed.
    pub fn shifts(&self, range: &Range<u64>) -> usize {
        let pieces = self.pieces(range);
        pieces.len() - usize::from(pieces[0].1 == Location::new(self.main_holder(), range.start, 0))
    }

    /// Whether any bytes are read from another place in `file` than they belong in.
    pub fn has_moved_within(&self, file: usize, range: &Range<u64>) -> bool {
        self.runs.iter().any(|run| run.file == file && run.offset != run.range.start - range.start)
    }
}
