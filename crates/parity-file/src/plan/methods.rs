//! How each write is done, so that a file keeps what it had.

use std::collections::{HashMap, HashSet};

use super::loss::Rule;
use super::{Method, Verdicts, Write};
use crate::disk::Identity;
use crate::survey::{Content, Survey};

/// Whether only right bytes would be written, none of which anything else still has to read.
fn may_overwrite(
    survey: &Survey<'_>,
    rule: &Rule<'_>,
    verdicts: &Verdicts,
    file: usize,
    entry: usize,
) -> bool {
    verdicts.files.get(&file).is_some_and(|ailment| survey.are_twins(ailment.entry, entry))
        && rule
            .borrowers(file)
            .all(|other| survey.are_twins(other, entry) && !survey.has_moved_within(file, other))
}

pub fn choose(survey: &Survey<'_>, rule: &Rule<'_>, verdicts: &Verdicts, writes: &mut [Write<'_>]) {
    let mut replaced: HashSet<usize> = HashSet::new();
    let mut readers: HashMap<usize, usize> = HashMap::new();
    for write in &*writes {
        replaced.extend(
            write.old.as_ref().filter(|(_, disposal)| !disposal.is_kept()).map(|&(file, _)| file),
        );
        *readers.entry(survey.read_as(write.entry)).or_default() += 1;
    }
    // For each file with several names, the first write to one of them.
    let mut first_writes: HashMap<Identity, usize> = HashMap::new();
    for place in 0..writes.len() {
        let write = &writes[place];
        let (entry, rights) = (write.entry, &survey.rights[write.path]);
        let mut method = match survey.contents[entry] {
            Content::Intact(copy) if replaced.remove(&copy) => Method::Move(copy),
            _ => Method::Stage,
        };
        let mut obstacle = rights.to_rename.clone().err();
        if let Some((file, disposal)) =
            write.old.as_ref().filter(|(file, _)| write.model == Some(*file))
        {
            let found = &survey.disk.found[*file];
            let first = if found.has_other_names {
                *first_writes.entry(found.identity).or_insert(place)
            } else {
                place
            };
            // A whole new file is safer against a kill, but has no other names, and not always the old owner.
            let wants_old_file = survey.is_of_one_file()
                || found.has_other_names
                || !rights.keeps_owner
                || obstacle.is_some();
            let is_read_by_others = rule.borrowers(*file).any(|other| other != entry)
                || readers[&survey.read_as(entry)] > 1;
            if first != place && survey.are_twins(writes[first].entry, entry) {
                method = Method::Link(first);
                obstacle = if writes[first].method == Method::Overwrite { None } else { obstacle };
            } else if first == place
                && wants_old_file
                && rights.to_overwrite.is_ok()
                && may_overwrite(survey, rule, verdicts, *file, entry)
            {
                method = Method::Overwrite;
                obstacle = obstacle.filter(|_| !disposal.is_immediate());
            } else if method == Method::Stage
                && !found.has_other_names
                && !is_read_by_others
                && survey.copy_of[*file].is_none()
            {
                method = Method::StageAlone;
            }
            // Renaming would succeed even over a file that its owner has made read-only.
            if survey.is_of_one_file() {
                obstacle = rights.to_overwrite.clone().err().or(obstacle);
            }
        }
        (writes[place].method, writes[place].obstacle) = (method, obstacle);
    }
}
