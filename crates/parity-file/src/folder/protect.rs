//! Writing the recovery file for a folder.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use staged_file::{Access, Origin};

use super::stream::Stream;
use super::walk::{Found, walk};
use crate::format::{
    Digest, Entry, FOLDER_VERSION, Header, Kind, Layout, list_len, name_digest, write_list,
};
use crate::recovery::Recovery;
use crate::work::Work;
use crate::writing::{Writer, checked_percent, ensure_writable, install};
use crate::{Error, FolderProtection, ProtectedFile, date};

/// The rights that bound those of the recovery file, the folder's own first.
fn distinct_rights(entries: &[Entry]) -> Vec<Access> {
    let mut seen: HashSet<Access> = HashSet::new();
    let rights = entries.iter().map(|entry| match entry.kind {
        Kind::File => entry.access,
        Kind::Folder => entry.access.to_contents(),
    });
    rights.filter(|&access| seen.insert(access)).collect()
}

/// Whether the recovery file that is there still guards something that `entries` lack.
///
/// # Errors
/// [`Error::Rot`], with the files that have their old dates and not their old contents.
fn is_old_parity_needed(folder: &ProtectedFile, entries: &[Entry]) -> Result<bool, Error> {
    let old: Vec<Entry> =
        match Recovery::open(&folder.recovery, FOLDER_VERSION).and_then(|old| old.entries()) {
            Ok((old, _)) => old,
            Err(Error::NotRecovery(_)) => return Ok(false),
            // What cannot be read cannot be judged.
            Err(_) => return Ok(folder.recovery.exists()),
        };
    let is_file = |entry: &&Entry| entry.kind == Kind::File;
    let files = entries.iter().filter(is_file);
    let by_path: HashMap<&Path, &Entry> =
        files.clone().map(|new| (new.path.as_path(), new)).collect();
    let contents: HashSet<Digest> = files.map(|new| new.digest).collect();

    let mut rotten: Vec<PathBuf> = Vec::new();
    let mut is_any_gone: bool = false;
    for old in old.iter().filter(is_file) {
        match by_path.get(old.path.as_path()) {
            Some(new) if new.digest != old.digest && date::is_same(old.modified, new.modified) => {
                rotten.push(folder.path.join(&old.path));
            }
            Some(_) => {}
            None => is_any_gone |= old.len > 0 && !contents.contains(&old.digest),
        }
    }
    if rotten.is_empty() { Ok(is_any_gone) } else { Err(Error::Rot(rotten)) }
}

/// Its digest is not known yet.
fn entry_for(root: &Path, found: &Found) -> Result<Entry, Error> {
    Ok(Entry {
        path: found.path.clone(),
        kind: if found.is_file() { Kind::File } else { Kind::Folder },
        access: found.access(root)?,
        len: found.len,
        modified: found.modified,
        digest: Digest::default(),
    })
}

pub fn protect(folder: &ProtectedFile, percent: u32) -> Result<FolderProtection, Error> {
    let percent: usize = checked_percent(percent)?;
    ensure_writable(folder)?;
    let root: &Path = &folder.path;
    let mut guarded: Vec<Found> = walk(folder)?;
    let skipped: Vec<PathBuf> =
        guarded.extract_if(.., |found| found.kind.is_none()).map(|found| found.path).collect();
    let len: u64 = guarded.iter().fold(0, |sum, found| sum.saturating_add(found.len));
    let list_len: u64 = list_len(guarded.iter().map(|found| found.path.as_path()));
    let layout: Layout = Layout::for_percent(len, percent)
        .and_then(|layout| layout.with_list(list_len))
        .ok_or(Error::TooLarge(len))?;
    let mut entries: Vec<Entry> =
        guarded.par_iter().map(|found| entry_for(root, found)).collect::<Result<_, _>>()?;

    let work = Work::new(folder, layout)?;
    let writer = Writer::create(&work, Origin::Companions(&distinct_rights(&entries)))?;
    let stream = Stream::new(root, len, guarded.iter().map(|found| (found.len, Some(found))));
    let digests = writer.write_parity(&stream, |data| stream.digests(&work, data));
    let files = guarded.par_iter().filter(|found| found.is_file());
    files.clone().try_for_each(|file| file.ensure_unchanged(root))?;
    let files: usize = files.count();
    drop(stream);
    drop(guarded);
    entries.iter_mut().zip(digests?).for_each(|(entry, digest)| entry.digest = digest);
    let keep_old: bool = is_old_parity_needed(folder, &entries)?;

    let list: Vec<u8> = write_list(&entries);
    writer.write_list(&list)?;
    let hash: [u8; 32] = blake3::hash(&list).into();
    let header = Header { layout, modified: 0, name_digest: name_digest(root), hash };
    let kept_recovery: Option<PathBuf> = install(folder, writer.finish(header)?, keep_old)?;
    let recovery_len: u64 = layout.recovery_len();
    Ok(FolderProtection { files, len, recovery_len, skipped, kept_recovery })
}
