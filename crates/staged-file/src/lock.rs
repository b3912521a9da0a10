//! Keeps commands on one file or folder from running into each other.
//!
//! What is locked is a name, not a file: files are replaced, go missing, and may be locked by the
//! programs that own them. Locks end with their process, and leave nothing beside the data.

use std::collections::BTreeMap;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::folder_of;

/// Each folder above a name costs an open file.
const MAX_ANCESTORS: usize = 12;

/// What a command does with a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Use {
    /// Others may read it too.
    Read,
    /// Nobody else may use it, or anything below it.
    Write,
}

/// Held until it is dropped.
#[derive(Debug)]
pub struct Lock {
    _held: Vec<File>,
}

/// The name is in other hands.
struct Busy;

/// FNV-1a. Every release must agree on it.
fn number_of(name: &Path) -> u64 {
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    name.as_os_str().as_encoded_bytes().iter().fold(0xcbf2_9ce4_8422_2325, step)
}

/// Each name has two bytes in the lock space of its folder, one for readers and one for a writer.
/// A folder takes only shared locks, so a command marks its byte and then looks for other marks.
#[cfg(target_os = "linux")]
fn try_lock(path: &Path, purpose: Use) -> Result<Option<File>, Busy> {
    use nix::fcntl::{FcntlArg, fcntl};
    use nix::libc::{F_RDLCK, F_UNLCK, F_WRLCK, SEEK_SET, c_int, flock, off_t};

    let (Some(name), Ok(folder)) = (path.file_name(), File::open(folder_of(path))) else {
        return Ok(None);
    };
    let readers = (number_of(name.as_ref()) as off_t & off_t::MAX >> 2) * 2;
    let bytes = |kind: c_int, l_start: off_t, l_len: off_t| flock {
        l_type: kind as _,
        l_whence: SEEK_SET as _,
        l_start,
        l_len,
        l_pid: 0,
    };
    let (own, mut rivals) = match purpose {
        Use::Read => (bytes(F_RDLCK, readers, 1), bytes(F_WRLCK, readers + 1, 1)),
        Use::Write => (bytes(F_RDLCK, readers + 1, 1), bytes(F_WRLCK, readers, 2)),
    };
    let marked = fcntl(&folder, FcntlArg::F_OFD_SETLK(&own));
    match marked.and_then(|_| fcntl(&folder, FcntlArg::F_OFD_GETLK(&mut rivals))) {
        Ok(_) if c_int::from(rivals.l_type) == F_UNLCK => Ok(Some(folder)),
        Ok(_) => Err(Busy),
        Err(_) => Ok(None),
    }
}

/// Each name has an empty file in the user's temporary folder.
#[cfg(not(target_os = "linux"))]
fn try_lock(path: &Path, purpose: Use) -> Result<Option<File>, Busy> {
    let place = std::env::temp_dir().join(format!("ecc-lock-{:016x}", number_of(path)));
    let Ok(file) = File::create_new(&place).or_else(|_| File::open(&place)) else {
        return Ok(None);
    };
    match if purpose == Use::Read { file.try_lock_shared() } else { file.try_lock() } {
        Err(std::fs::TryLockError::WouldBlock) => Err(Busy),
        outcome => Ok(outcome.ok().map(|()| file)),
    }
}

/// The one spelling of a name, which need not exist.
pub fn resolved(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| match path.file_name() {
        Some(name) => resolved(folder_of(path)).join(name),
        None => path.to_owned(),
    })
}

impl Lock {
    /// Waits for all the names at once, and holds none meanwhile, so that no two commands wait for
    /// each other. Where the system has no locks, it goes on without.
    pub fn wait_for(paths: &[&Path], purpose: Use) -> Self {
        let mut wanted = BTreeMap::new();
        for path in paths.iter().map(|path| resolved(path)) {
            for above in path.ancestors().skip(1).take(MAX_ANCESTORS) {
                wanted.entry(above.to_owned()).or_insert(Use::Read);
            }
            wanted.insert(path, purpose);
        }
        loop {
            let attempts = wanted.iter().map(|(path, &purpose)| try_lock(path, purpose));
            if let Ok(held) = attempts.filter_map(Result::transpose).collect() {
                return Self { _held: held };
            }
            // Two that gave way to each other must not meet again.
            std::thread::sleep(Duration::from_millis(fastrand::u64(5..50)));
        }
    }
}
