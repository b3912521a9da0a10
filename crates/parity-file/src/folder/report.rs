use std::path::PathBuf;

use crate::Condition;

/// What [`protect`](crate::ProtectedFolder::protect) wrote.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FolderProtection {
    /// The number of files.
    pub files: usize,
    /// The bytes in them.
    pub len: u64,
    /// The bytes in the recovery file.
    pub recovery_len: u64,
    /// The links, pipes and devices, which are not protected.
    pub skipped: Vec<PathBuf>,
    /// Where the recovery file that was replaced now is, if it was kept: it guards files that are
    /// gone, or could not be judged.
    pub kept_recovery: Option<PathBuf>,
}

/// How a file or folder differs from when it was protected.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Change {
    /// Its contents differ or cannot be read, and its date is the same.
    Damaged,
    /// Nothing has its name.
    Missing,
    /// Its contents and its date both differ; or something of another kind, such as a link, has its
    /// name or that of a folder above it.
    Edited,
    /// It was not there.
    New,
}

/// A file or folder that has changed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// From the protected folder.
    pub path: PathBuf,
    /// What became of it.
    pub change: Change,
    /// Whether a repair restores it. What a repair leaves alone by choice counts as intact.
    pub condition: Condition,
    /// Where a repair in place left the file as it found it, because that may hold an edit.
    pub kept_copy: Option<PathBuf>,
}

/// What was found in a folder.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FolderReport {
    /// The worst condition among the findings and the recovery file.
    pub condition: Condition,
    /// The number of files whose contents are as they were.
    pub intact_files: usize,
    /// The rest, in the order of their paths.
    pub findings: Vec<Finding>,
    /// Whether any byte of the recovery file is wrong or missing.
    pub recovery_damaged: bool,
}
