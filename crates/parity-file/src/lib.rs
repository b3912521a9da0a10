#![doc = include_str!("../README.md")]

mod act;
mod data;
mod date;
mod disk;
mod error;
mod exclusions;
mod file;
mod folder;
mod format;
mod hash;
mod plan;
mod positioned;
mod recovery;
mod renewal;
mod source;
mod stripes;
mod survey;
mod view;
mod work;
mod writing;

pub use error::Error;
pub use file::{Condition, MAX_RANGES, ProtectedFile, Protection, Report, Salvage};
pub use folder::{Change, Finding, FolderProtection, FolderReport, ProtectedFolder};
pub use format::{FOLDER_VERSION, MAX_ENTRIES, MAX_FILE_LEN, MAX_PATH_LEN, VERSION};
pub use recovery::format_version;
pub use reed_solomon::Backend;
