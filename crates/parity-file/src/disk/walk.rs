//! Listing a folder. No link is followed, and only what is found here is ever read.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use staged_file::resolved;
use walkdir::WalkDir;

use super::{Disk, Found, Nature, is_general};
use crate::Error;
use crate::error::Attempt;
use crate::exclusions::Exclusions;
use crate::format::{MAX_ENTRIES, MAX_PATH_LEN};
use crate::writing::OLD_SUFFIX;

/// What a walk leaves out.
pub struct Bounds<'a> {
    pub recovery: &'a Path,
    pub exclusions: &'a Exclusions,
    /// Whether something below this mount point is protected already, so that the walk enters it.
    pub is_entered: &'a dyn Fn(&Path) -> bool,
}

/// Whether `path` is the recovery file, or an old one that was kept beside it.
fn belongs_to(recovery: &Path, path: &Path) -> bool {
    let bytes = path.as_os_str().as_encoded_bytes();
    let Some(rest) = bytes.strip_prefix(recovery.as_os_str().as_encoded_bytes()) else {
        return false;
    };
    match rest.strip_prefix(OLD_SUFFIX.as_bytes()) {
        Some([b'.', number @ ..]) => number.iter().all(u8::is_ascii_digit),
        after_suffix => after_suffix.unwrap_or(rest).is_empty(),
    }
}

fn cause_of(error: walkdir::Error) -> io::Error {
    error.into_io_error().unwrap_or_else(|| ErrorKind::Other.into())
}

/// Notes why something cannot be read, unless that leaves nothing to go on with.
fn mark_unreadable(disk: &mut Disk, place: usize, cause: io::Error) -> Result<(), Error> {
    if place == 0 || is_general(&cause) {
        return Err(cause).to("read", &disk.path_of(place));
    }
    disk.unreadable.insert(place, cause.into());
    Ok(())
}

pub fn fill(disk: &mut Disk, bounds: &Bounds<'_>) -> Result<(), Error> {
    let root = disk.root.clone();
    let metadata = fs::metadata(&root).to("read", &root)?;
    if !metadata.is_dir() {
        return Err(Error::NotAFolder(root));
    }
    disk.found.push(Found::new(PathBuf::new(), &metadata));
    let recovery = resolved(bounds.recovery);
    let own_recovery = recovery.strip_prefix(resolved(&root)).ok();

    // The places of the folders that the walk is in.
    let mut entered = vec![0];
    let mut items = WalkDir::new(&root).min_depth(1).max_open(1).sort_by_file_name().into_iter();
    while let Some(item) = items.next() {
        let item = match item {
            Ok(item) => item,
            // Such an error comes right after the folder that could not be listed.
            Err(error) => {
                mark_unreadable(disk, entered[entered.len() - 1], cause_of(error))?;
                continue;
            }
        };
        let path = item.path().strip_prefix(&root).expect("the walk starts at the root");
        let is_folder = item.file_type().is_dir();
        let is_recovery = item.file_type().is_file()
            && own_recovery.is_some_and(|recovery| belongs_to(recovery, path));
        if is_recovery || bounds.exclusions.matches(path, is_folder) {
            is_folder.then(|| items.skip_current_dir());
            continue;
        }
        if path.as_os_str().len() > MAX_PATH_LEN {
            return Err(Error::PathTooLong(item.into_path()));
        }
        if disk.found.len() > MAX_ENTRIES {
            return Err(Error::TooManyEntries(root));
        }

        let place = disk.found.len();
        match item.metadata() {
            Ok(metadata) => disk.found.push(Found::new(path.to_owned(), &metadata)),
            Err(error) => {
                disk.found.push(Found::unknown(path.to_owned()));
                mark_unreadable(disk, place, cause_of(error))?;
            }
        }
        if item.path_is_symlink() && !item.path().exists() {
            disk.found[place].nature = Nature::Dangling;
        }
        if !is_folder {
            continue;
        }
        entered.truncate(item.depth());
        let device = |place: usize| disk.found[place].identity.0;
        let is_mounted = device(place) != device(entered[entered.len() - 1]);
        if !disk.found[place].is_folder() {
            items.skip_current_dir();
        } else if is_mounted && !(bounds.is_entered)(path) {
            disk.mount_points.push(place);
            items.skip_current_dir();
        } else {
            entered.push(place);
        }
    }
    disk.found.shrink_to_fit();
    Ok(())
}

#[cfg(all(test, target_os = "linux"))]
#[test]
fn a_mount_point_is_entered_only_if_something_in_it_is_protected() {
    let exclusions = &Exclusions::default();
    let has_multiplexer = |is_entered: &dyn Fn(&Path) -> bool| {
        let bounds = Bounds { recovery: "none".as_ref(), exclusions, is_entered };
        let disk = Disk::of_folder("/dev".as_ref(), &bounds).unwrap();
        disk.found.iter().any(|found| found.path == Path::new("pts/ptmx"))
    };
    assert!(!has_multiplexer(&|_| false) && has_multiplexer(&|path| path == Path::new("pts")));
}
