//! Writing the recovery file for a folder.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use staged_file::{Access, Origin};

use super::ProtectedFolder;
use super::repair::ensure_related;
use crate::data::Data;
use crate::disk::{Bounds, Disk, Found, Nature, patiently};
use crate::error::Refusal;
use crate::exclusions::Exclusions;
use crate::format::{
    Digest, EXCLUDING_VERSION, Entry, FOLDER_VERSION, Header, Kind, Layout, digest, entry_len,
    name_digest, write_entry, write_patterns,
};
use crate::plan::{Verdicts, is_old_parity_needed, rotten_files};
use crate::recovery::{List, Recovery};
use crate::renewal::{Predecessor, checked_percent, install};
use crate::survey::{Purpose, Survey};
use crate::view::{Holder, View};
use crate::work::Work;
use crate::writing::Writer;
use crate::{Error, FolderProtection, ProtectedFile};

/// A file or folder that is protected.
struct Member {
    /// In the walk.
    place: usize,
    kind: Kind,
    access: Access,
}

/// The inner error is a fault of this one file or folder.
fn access_of(disk: &Disk, place: usize, kind: Kind) -> Result<io::Result<Access>, Error> {
    match kind {
        Kind::File => {
            Ok(disk.try_open(place)?.and_then(|opened| staged_file::access_of(&opened.file)))
        }
        Kind::Folder => Ok(patiently(|| staged_file::folder_access(&disk.path_of(place)))),
    }
}

/// What can be protected. What does not open is added to the disk's unreadable.
fn members(disk: &mut Disk) -> Result<Vec<Member>, Error> {
    let plain = disk.found.par_iter().enumerate().filter_map(|(place, found)| match found.nature {
        Nature::Plain(kind) if !disk.unreadable.contains_key(&place) => Some((place, kind)),
        _ => None,
    });
    let opened = plain.map(|(place, kind)| Ok((place, kind, access_of(disk, place, kind)?)));
    let mut members = Vec::new();
    for (place, kind, access) in opened.collect::<Result<Vec<_>, Error>>()? {
        match access {
            Ok(access) => members.push(Member { place, kind, access }),
            Err(cause) => drop(disk.unreadable.insert(place, cause.into())),
        }
    }
    Ok(members)
}

/// The rights that bound those of the recovery file, the folder's own first.
fn distinct_rights(members: &[Member]) -> Vec<Access> {
    let mut seen: HashSet<Access> = HashSet::new();
    let rights = members.iter().map(|member| match member.kind {
        Kind::File => member.access,
        Kind::Folder => member.access.to_contents(),
    });
    rights.filter(|&access| seen.insert(access)).collect()
}

/// Writes the parity, and returns a digest for each place in the walk.
fn write_parity(
    writer: &Writer<'_>,
    work: &Work<'_>,
    disk: &Arc<Disk>,
    members: &[Member],
) -> Result<Vec<Digest>, Error> {
    let mut view = View::new(disk.clone(), None);
    let mut ranges = vec![0..0; disk.found.len()];
    for member in members {
        let start = view.len();
        view.push_certain(disk.found[member.place].len, Holder::File(member.place), 0);
        ranges[member.place] = start..view.len();
    }
    let hash_all = |data: &dyn Data| {
        ranges.into_par_iter().map(|range| work.hash(data, range).map(digest)).collect()
    };
    let digests = writer.write_parity(&view, hash_all);
    // A file that was cut short meanwhile is better named as changed than as unreadable.
    let files = members.par_iter().filter(|member| member.kind == Kind::File);
    files.try_for_each(|file| disk.ensure_untouched(file.place))?;
    digests
}

/// Whether the old recovery file still guards something that the folder lacks.
///
/// # Errors
/// [`Error::Rot`], with the files that are damaged by its account.
fn is_needed(
    target: &ProtectedFile,
    old: (Recovery, List),
    disk: Disk,
    digests: &[Digest],
) -> Result<bool, Error> {
    let survey = Survey::take(target, old, disk, Some(digests), &Purpose::Check)?;
    let verdicts = Verdicts::of(&survey);
    if ensure_related(&survey, &verdicts).is_err() {
        return Ok(true);
    }
    let rotten: Vec<PathBuf> = rotten_files(&survey, &verdicts)
        .into_iter()
        .map(|file| survey.disk.path_of(file))
        .collect();
    if rotten.is_empty() {
        Ok(is_old_parity_needed(&survey, &verdicts))
    } else {
        Err(Error::Rot(rotten))
    }
}

fn describe(
    disk: &Disk,
    members: &[Member],
    layout: &Layout,
    exclusions: Exclusions,
) -> FolderProtection {
    let special = (0..disk.found.len()).filter(|&place| {
        !matches!(disk.found[place].nature, Nature::Plain(_))
            && !disk.unreadable.contains_key(&place)
    });
    let path = |place: usize| disk.found[place].path.clone();
    let with_cause = |(&place, cause): (&usize, &Refusal)| {
        (path(place), cause.to("read", &disk.path_of(place)).in_full())
    };
    FolderProtection {
        files: members.iter().filter(|member| member.kind == Kind::File).count(),
        len: layout.len,
        recovery_len: layout.recovery_len(),
        skipped: special.chain(disk.mount_points.iter().copied()).map(path).collect(),
        unreadable: disk.unreadable.iter().map(with_cause).collect(),
        exclusions: exclusions.patterns,
        kept_recovery: None,
    }
}

pub fn protect(folder: &ProtectedFolder, percent: u32) -> Result<FolderProtection, Error> {
    let (target, percent) = (&folder.target, checked_percent(percent)?);
    let predecessor = Predecessor::of(target, Kind::Folder)?;
    let mut old_list =
        if let Predecessor::Sound(old) = &predecessor { old.list().ok() } else { None };
    let mut exclusions = Exclusions::default();
    if let Some(old) = old_list.as_mut().filter(|_| folder.keeps_exclusions) {
        exclusions = std::mem::take(&mut old.exclusions);
    }
    exclusions.add(folder.exclusions.iter().map(String::as_str))?;
    let is_entered =
        &|mount_point: &Path| old_list.as_ref().is_some_and(|old| old.reaches_into(mount_point));
    let mut disk = Disk::of_folder(
        &target.path,
        &Bounds { recovery: &target.recovery, exclusions: &exclusions, is_entered },
    )?;
    disk.ensure_present()?;
    // It is read again later, so that it takes no memory meanwhile.
    drop(old_list);
    let members = members(&mut disk)?;

    let mut list = write_patterns(&exclusions.patterns);
    let version = if list.is_empty() { FOLDER_VERSION } else { EXCLUDING_VERSION };
    let found = members.iter().map(|member| &disk.found[member.place]);
    let len = found.clone().fold(0u64, |sum, found| sum.saturating_add(found.len));
    let list_len = list.len() as u64 + found.map(|found| entry_len(&found.path)).sum::<u64>();
    let layout = Layout::for_percent(len, percent)
        .and_then(|layout| layout.with_list(list_len))
        .ok_or(Error::TooLarge(len))?;
    let protection = describe(&disk, &members, &layout, exclusions);

    let (work, disk) = (Work::new(target, layout)?, Arc::new(disk));
    let writer = Writer::create(&work, Origin::Companions(&distinct_rights(&members)))?;
    let digests = write_parity(&writer, &work, &disk, &members)?;
    list.reserve_exact(list_len as usize);
    for Member { place, kind, access } in members {
        let Found { ref path, len, modified, .. } = disk.found[place];
        write_entry(
            &mut list,
            &Entry { path: path.clone(), kind, access, len, modified, digest: digests[place] },
        );
    }
    writer.write_list(&list)?;
    let hash = blake3::hash(&list).into();
    drop(list);
    let finished = writer.finish(Header {
        version,
        layout,
        modified: 0,
        name_digest: name_digest(&target.path),
        hash,
    })?;

    let disk = Arc::into_inner(disk).expect("the view is gone");
    let succession = predecessor.succession(|old| match old.list() {
        Ok(list) => is_needed(target, (old, list), disk, &digests),
        // What cannot be judged is kept.
        Err(_) => Ok(true),
    })?;
    Ok(FolderProtection {
        kept_recovery: install(&target.recovery, finished, succession)?,
        ..protection
    })
}
