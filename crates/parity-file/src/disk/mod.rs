//! What is on the disk now, and reading it with few open files.

mod found;
mod walk;

use std::collections::{BTreeMap, HashMap};
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

use rayon::iter::{IndexedParallelIterator, MinLen};

use crate::Error;
use crate::data::Data;
use crate::error::{Attempt, FirstFailure, Refusal};
use crate::positioned::read_at;
pub use found::{Found, Identity, Nature};
pub use walk::Bounds;

/// The most files that stay open between reads.
const MAX_KEPT_OPEN: u64 = 128;

/// How long a thread waits for the others to close a file, in milliseconds.
const PATIENCE: u32 = 2000;

/// `path` below `root`. An empty one is `root` itself, which may be a file.
pub fn joined(root: &Path, path: &Path) -> PathBuf {
    if path.as_os_str().is_empty() { root.to_owned() } else { root.join(path) }
}

/// Tries again while the process has too many open files: other threads soon close theirs.
pub fn patiently<T>(mut open: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    for _ in 0..PATIENCE {
        match open() {
            Err(error) if staged_file::is_out_of_files(&error) => {}
            outcome => return outcome,
        }
        std::thread::sleep(Duration::from_millis(1));
    }
    open()
}

/// Lets only so many items be worked on at once that each can have a few files open.
pub fn few_at_a_time<I: IndexedParallelIterator>(items: I) -> MinLen<I> {
    let at_once = usize::try_from(staged_file::open_file_limit() / 16).unwrap_or(usize::MAX).max(1);
    let len = items.len();
    items.with_min_len(len.div_ceil(at_once))
}

pub struct Disk {
    pub root: PathBuf,
    /// Each folder before its contents, in the order of names.
    pub found: Vec<Found>,
    /// The places in `found` of what the system would not show, with the causes.
    pub unreadable: BTreeMap<usize, Refusal>,
    /// The folders on other file systems, whose contents are left out.
    pub mount_points: Vec<usize>,
    pub failure: FirstFailure,
    kept_open: RwLock<HashMap<usize, Arc<File>>>,
    /// Only a few files can be this long, and they are read most often.
    min_kept_len: u64,
}

impl Disk {
    fn empty(root: &Path) -> Self {
        Self {
            root: root.to_owned(),
            found: Vec::new(),
            unreadable: BTreeMap::new(),
            mount_points: Vec::new(),
            failure: FirstFailure::default(),
            kept_open: RwLock::default(),
            min_kept_len: 0,
        }
    }

    /// One file, or none if it is missing. A link to it stays a link.
    pub fn of_file(path: &Path) -> Result<Self, Error> {
        const MAX_LINKS: usize = 40;
        let target =
            |link: &PathBuf| Some(staged_file::folder_of(link).join(link.read_link().ok()?));
        let end = std::iter::successors(Some(path.to_owned()), target).take(MAX_LINKS).last();
        let mut disk = Self::empty(end.as_deref().unwrap_or(path));
        match fs::metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(disk),
            metadata => disk.found.push(Found::new(PathBuf::new(), &metadata.to("read", path)?)),
        }
        // Opening a pipe would block, so the type is checked first.
        if !disk.found[0].is_file() {
            return Err(Error::NotAFile(path.to_owned()));
        }
        disk.open(0)?;
        Ok(disk)
    }

    /// A folder and all within it, or nothing if it is missing.
    pub fn of_folder(root: &Path, bounds: &Bounds<'_>) -> Result<Self, Error> {
        let mut disk = Self::empty(root);
        if !matches!(root.try_exists(), Ok(false)) {
            walk::fill(&mut disk, bounds)?;
        }
        let total = disk.found.iter().fold(0u64, |sum, found| sum.saturating_add(found.len));
        let kept_open = (staged_file::open_file_limit() / 4).clamp(1, MAX_KEPT_OPEN);
        disk.min_kept_len = total / kept_open + 1;
        Ok(disk)
    }

    /// For a command that has no use for what is missing.
    pub fn ensure_present(&self) -> Result<(), Error> {
        fs::metadata(&self.root).to("read", &self.root).map(drop)
    }

    pub fn path_of(&self, place: usize) -> PathBuf {
        joined(&self.root, &self.found[place].path)
    }

    /// The inner error is a fault of this file alone, which need not stop the work on the others.
    pub fn try_open(&self, place: usize) -> Result<io::Result<Member<'_>>, Error> {
        let kept =
            self.kept_open.read().unwrap_or_else(PoisonError::into_inner).get(&place).cloned();
        if let Some(file) = kept {
            return Ok(Ok(Member { disk: self, place, file }));
        }
        let path = self.path_of(place);
        let file = match patiently(|| File::open(&path)) {
            Ok(file) => Arc::new(file),
            Err(error) if is_general(&error) => return Err(error).to("read", &path),
            Err(error) => return Ok(Err(error)),
        };
        if self.found[place].len >= self.min_kept_len {
            self.kept_open
                .write()
                .unwrap_or_else(PoisonError::into_inner)
                .insert(place, file.clone());
        }
        Ok(Ok(Member { disk: self, place, file }))
    }

    pub fn open(&self, place: usize) -> Result<Member<'_>, Error> {
        self.try_open(place)?.or_else(|error| Err(error).to("read", &self.path_of(place)))
    }

    /// Windows does not rename over a file that is open.
    pub fn close(&self, place: usize) {
        self.kept_open.write().unwrap_or_else(PoisonError::into_inner).remove(&place);
    }

    pub fn ensure_same_contents(&self, place: usize) -> Result<(), Error> {
        let path = self.path_of(place);
        self.found[place].has_same_contents_at(&path).then_some(()).ok_or(Error::Changed(path))
    }

    pub fn ensure_untouched(&self, place: usize) -> Result<(), Error> {
        let path = self.path_of(place);
        self.found[place].is_untouched_at(&path).then_some(()).ok_or(Error::Changed(path))
    }
}

/// Whether the next file would fail just as this one did.
fn is_general(error: &io::Error) -> bool {
    staged_file::is_out_of_files(error) || error.kind() == ErrorKind::OutOfMemory
}

/// An open file, with the length that it was found with.
pub struct Member<'a> {
    disk: &'a Disk,
    pub place: usize,
    pub file: Arc<File>,
}

impl Data for Member<'_> {
    fn len(&self) -> u64 {
        self.disk.found[self.place].len
    }

    fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<(), Error> {
        read_at(&self.file, offset, bytes)
            .map_err(|error| self.disk.failure.of_read(error, &self.disk.path_of(self.place)))
    }
}
