#![doc = include_str!("../README.md")]

mod data;
mod date;
mod error;
mod file;
mod folder;
mod format;
mod hash;
mod positioned;
mod recovery;
mod shifts;
mod source;
mod stripes;
mod work;
mod writing;

pub use error::Error;
pub use file::{Condition, MAX_RANGES, ProtectedFile, Protection, Report, Salvage};
pub use folder::{Change, Finding, FolderProtection, FolderReport, ProtectedFolder};
pub use format::{FOLDER_VERSION, MAX_ENTRIES, MAX_FILE_LEN, MAX_PATH_LEN, VERSION};
pub use recovery::format_version;
pub use reed_solomon::Backend;
