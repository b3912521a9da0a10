use std::ops::Range;
use std::path::PathBuf;
use std::time::SystemTime;

/// The most damaged ranges that a [`Report`] lists.
pub const MAX_RANGES: usize = 10_000;

/// What [`protect`](crate::ProtectedFile::protect) wrote.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Protection {
    /// The bytes in the file.
    pub len: u64,
    /// The bytes in the recovery file.
    pub recovery_len: u64,
    /// The file's BLAKE3 hash.
    pub hash: [u8; 32],
    /// Where the recovery file that was replaced now is, if it was kept: the file may have rotted,
    /// and then only the old parity can mend it.
    pub kept_recovery: Option<PathBuf>,
}

/// The state of a file and its recovery file together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    /// Both are as they were written.
    Intact,
    /// Either is damaged, and both can be restored.
    Repairable,
    /// The file cannot be restored.
    BeyondRepair,
}

/// The damage that was found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The verdict.
    pub condition: Condition,
    /// The bytes that the file had when it was protected.
    pub len: u64,
    /// The bytes that it has now; `None` if it does not exist.
    pub found_len: Option<u64>,
    /// The bytes that are wrong, unreadable or cut off. Where they cannot be mended, whole blocks count.
    pub damaged_bytes: u64,
    /// The first [`MAX_RANGES`] ranges with damage, in order, rounded out to blocks of up to 8 KiB.
    pub damaged_ranges: Vec<Range<u64>>,
    /// The places where bytes were found to be inserted or removed.
    pub shifts: usize,
    /// Whether any byte of the recovery file is wrong or missing.
    pub recovery_damaged: bool,
    /// Whether the file's modification time differs from when it was protected, by more than the
    /// rounding of a file system.
    pub modified: bool,
    /// The modification time that the file had when it was protected.
    pub protected_date: Option<SystemTime>,
    /// The parity blocks in each stripe of the file.
    pub parity_blocks: usize,
    /// How many of those the worst stripe still has to spare.
    pub margin: usize,
    /// Where a repair in place left a copy of the file as it found it. It makes one unless the bytes
    /// and the date both show that nothing but damage is undone.
    pub kept_copy: Option<PathBuf>,
    /// From `verify`: why this user could not repair in place, such as a read-only file.
    pub obstacle: Option<String>,
}

impl Report {
    /// Whether the file itself differs from the one that was protected.
    pub fn is_file_damaged(&self) -> bool {
        self.condition == Condition::BeyondRepair
            || self.damaged_bytes > 0
            || self.shifts > 0
            || self.found_len != Some(self.len)
    }
}

/// What [`salvage_to`](crate::ProtectedFile::salvage_to) wrote.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Salvage {
    /// The damage that was found. Unless it is beyond repair, the copy is the original.
    pub report: Report,
    /// The ranges of the copy that may be wrong, in order, in whole blocks of up to 8 KiB. All other
    /// bytes match their checksums. If there are more than [`MAX_RANGES`], the last covers the rest.
    pub lost_ranges: Vec<Range<u64>>,
    /// The bytes in those blocks.
    pub lost_bytes: u64,
}
