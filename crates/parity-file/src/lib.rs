#![doc = include_str!("../README.md")]

mod error;
mod file;
mod format;
mod mend;
mod patch;
mod positioned;
mod protect;
mod recovery;
mod repair;
mod report;
mod source;
mod survey;
mod work;

pub use error::Error;
pub use file::ProtectedFile;
pub use format::{MAX_FILE_LEN, VERSION};
pub use reed_solomon::Backend;
pub use report::{Condition, MAX_RANGES, Protection, Report};
