//! Which file is likeliest to be a damaged form of an entry. A guess only says where to read; a
//! wrong one costs about what a missing file does.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ffi::OsStr;
use std::path::Path;

use super::Survey;
use crate::format::Digest;

#[derive(Clone, Copy, PartialEq)]
enum Clue {
    Len,
    Date,
    LastName,
    Path,
}

/// What an entry and a file must have in common, from the strongest evidence on.
const CLUES: [&[Clue]; 8] = {
    use Clue::*;
    [
        &[Len, Date, Path],
        &[Len, Date, LastName],
        &[Len, Date],
        &[Len, Path],
        &[Len, LastName],
        &[Path],
        &[Len],
        &[Date],
    ]
};

type Key<'a> = (Option<u64>, Option<i128>, Option<&'a OsStr>);

fn key<'a>(clues: &[Clue], len: u64, date: i128, path: &'a Path) -> Key<'a> {
    let name = match clues.contains(&Clue::LastName) {
        true => path.file_name(),
        false => clues.contains(&Clue::Path).then_some(path.as_os_str()),
    };
    (clues.contains(&Clue::Len).then_some(len), clues.contains(&Clue::Date).then_some(date), name)
}

/// The items by their keys. A key that several have leads to none.
fn unique<'a>(items: impl Iterator<Item = (Key<'a>, usize)>) -> HashMap<Key<'a>, Option<usize>> {
    let mut index = HashMap::new();
    for (key, item) in items {
        index.entry(key).and_modify(|seen| *seen = None).or_insert(Some(item));
    }
    index
}

/// A file for those of the `unknown` entries that the clues pair with one beyond doubt.
pub fn guess(survey: &Survey<'_>, unknown: &[usize]) -> BTreeMap<usize, usize> {
    let mut guesses = BTreeMap::new();
    let mut free: BTreeSet<usize> = survey.strangers().collect();
    for clues in CLUES {
        let files = unique(free.iter().map(|&place| {
            let found = &survey.disk.found[place];
            (key(clues, found.len, found.modified, &found.path), place)
        }));
        let open = unknown.iter().filter(|entry| !guesses.contains_key(*entry));
        let entries = unique(open.map(|&place| {
            let entry = &survey.entries[place];
            (key(clues, entry.len, entry.modified, &entry.path), place)
        }));
        for (key, entry) in entries {
            if let (Some(entry), Some(&Some(file))) = (entry, files.get(&key)) {
                guesses.insert(entry, file);
                free.remove(&file);
            }
        }
    }
    // A damaged twin is better than nothing.
    let digest = |entry: usize| survey.entries[entry].digest;
    let of_twins: HashMap<Digest, usize> =
        guesses.iter().map(|(&entry, &file)| (digest(entry), file)).collect();
    for &entry in unknown {
        if let Some(&file) = of_twins.get(&digest(entry)) {
            guesses.entry(entry).or_insert(file);
        }
    }
    guesses
}
