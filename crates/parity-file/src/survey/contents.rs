//! Finding intact copies by their hashes, under any name.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::{Content, Name};
use crate::Error;
use crate::disk::{Disk, few_at_a_time};
use crate::error::Refusal;
use crate::format::{Digest, Entry, digest};
use crate::work::Work;

/// For each file, unless it was not worth hashing or could not be read to its end.
type Digests = Vec<Option<Digest>>;

/// Hashes the files that have the length of an entry. Also returns those that would not open.
pub fn hash_candidates(
    work: &Work<'_>,
    entries: &[Entry],
    names: &[Name],
    disk: &Disk,
    known: Option<&[Digest]>,
) -> Result<(Digests, BTreeMap<usize, Refusal>), Error> {
    let lens: HashSet<u64> = entries.iter().map(|entry| entry.len).filter(|&len| len > 0).collect();
    let mut has_listed_name = vec![false; disk.found.len()];
    names.iter().filter_map(|name| name.holder()).for_each(|holder| has_listed_name[holder] = true);
    let unreadable = Mutex::new(BTreeMap::new());
    let digest_of = |place: usize| {
        let found = &disk.found[place];
        let is_candidate = lens.contains(&found.len);
        if !found.is_file() || disk.unreadable.contains_key(&place) {
            return Ok(None);
        }
        // Opening a protected file shows whether it may be read at all.
        if known.is_some() || !is_candidate && !has_listed_name[place] {
            return Ok(known.filter(|_| is_candidate).map(|digests| digests[place]));
        }
        match disk.try_open(place)? {
            Ok(file) => {
                Ok(is_candidate.then(|| work.hash(&file, 0..found.len).ok()).flatten().map(digest))
            }
            Err(cause) => {
                unreadable
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .insert(place, cause.into());
                Ok(None)
            }
        }
    };
    work.plan(known.map_or(1, |_| 0));
    let digests = few_at_a_time((0..disk.found.len()).into_par_iter())
        .map(digest_of)
        .collect::<Result<_, Error>>()?;
    Ok((digests, unreadable.into_inner().unwrap_or_else(PoisonError::into_inner)))
}

/// The content of each entry, and for each file an entry of which it is a copy.
pub fn match_contents(
    entries: &[Entry],
    names: &[Name],
    digests: &Digests,
) -> (Vec<Content>, Vec<Option<u32>>) {
    let mut copy_of = vec![None; digests.len()];
    let mut contents = Vec::with_capacity(entries.len());
    for ((place, entry), name) in (0..).zip(entries).zip(names) {
        contents.push(match name.holder() {
            _ if entry.len == 0 => Content::Empty,
            Some(holder) if digests[holder] == Some(entry.digest) => {
                copy_of[holder] = Some(place);
                Content::Intact(holder)
            }
            _ => Content::Unknown,
        });
    }

    // For each digest, the files that have it and are not at home. The first comes last.
    let mut strays: HashMap<Digest, Vec<usize>> = HashMap::new();
    for (file, digest) in
        digests.iter().enumerate().rev().filter(|&(file, _)| copy_of[file].is_none())
    {
        digest.inspect(|&digest| strays.entry(digest).or_default().push(file));
    }
    // Each stray stands for one entry if there are enough, so that a move is seen as one.
    for (place, entry) in entries.iter().enumerate() {
        if contents[place] == Content::Unknown
            && let Some(file) = strays.get_mut(&entry.digest).and_then(Vec::pop)
        {
            contents[place] = Content::Intact(file);
            copy_of[file] = Some(place as u32);
        }
    }
    for (place, entry) in (0..).zip(entries) {
        for file in strays.remove(&entry.digest).into_iter().flatten() {
            copy_of[file] = Some(place);
        }
    }
    share_between_twins(entries, &mut contents);
    (contents, copy_of)
}

/// Gives each unknown entry the content of a twin that has any.
pub fn share_between_twins(entries: &[Entry], contents: &mut [Content]) {
    let unknown =
        entries.iter().zip(&*contents).filter(|(_, content)| **content == Content::Unknown);
    let mut wanted: HashMap<Digest, Content> =
        unknown.map(|(entry, &content)| (entry.digest, content)).collect();
    for (entry, &content) in entries.iter().zip(&*contents) {
        if let (Some(slot), Content::Intact(_) | Content::Mended(_)) =
            (wanted.get_mut(&entry.digest), content)
        {
            *slot = content;
        }
    }
    for (entry, content) in
        entries.iter().zip(contents).filter(|(_, content)| **content == Content::Unknown)
    {
        *content = wanted[&entry.digest];
    }
}
