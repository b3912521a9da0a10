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
    /// The links, pipes, devices and mount points, which are not followed or protected.
    pub skipped: Vec<PathBuf>,
    /// What could not be read, and so is not protected, each with the error in words.
    pub unreadable: Vec<(PathBuf, String)>,
    /// The patterns for names that are left out.
    pub exclusions: Vec<String>,
    /// Where the recovery file that was replaced now is, if it was kept: it guards files that are
    /// gone or may have rotted, or could not be judged.
    pub kept_recovery: Option<PathBuf>,
}

/// How a file or folder differs from when it was protected.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Change {
    /// Its contents differ or have bad sectors, and its date shows no edit. It may have been moved.
    Damaged,
    /// Nothing has its name.
    Missing,
    /// Its contents and its date both differ; or something of another kind, such as a link, has its
    /// name or that of a folder above it.
    Edited,
    /// It was not there.
    New,
    /// The system refuses to open it, or a folder above it. Nothing is known of its contents.
    Unreadable,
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
    /// Where the file that had this name now is, intact or not.
    pub moved_to: Option<PathBuf>,
    /// Whether it counts as edited or new, but may be rot that lost its date.
    pub may_be_rot: bool,
    /// Where a repair in place left the file as it found it, because that may hold an edit.
    pub kept_copy: Option<PathBuf>,
    /// Why it could not be read or written, or would not be, in words.
    pub error: Option<String>,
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
    /// Whether a repair in place has written it again.
    pub recovery_renewed: bool,
    /// The parity blocks in each stripe.
    pub parity_blocks: usize,
    /// How many of those the worst stripe still has to spare. Edits use them up as damage does.
    pub margin: usize,
    /// From `verify` and a dry run: why this user could not repair everything in place.
    pub obstacle: Option<String>,
}
