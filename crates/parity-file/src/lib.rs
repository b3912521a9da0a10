#![doc = include_str!("../README.md")]

mod date;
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
mod restored;
mod source;
mod survey;
mod verify;
mod work;

pub use error::Error;
pub use file::ProtectedFile;
pub use format::{MAX_FILE_LEN, VERSION};
pub use reed_solomon::Backend;
pub use report::{Condition, MAX_RANGES, Protection, Report};
