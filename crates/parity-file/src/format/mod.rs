//! The bytes of a recovery file, as docs/file-format.md specifies them. Nothing here does I/O.

mod checksums;
mod header;
mod layout;
mod list;
mod records;
mod seal;

pub use checksums::Checksums;
pub use header::{HEADER_LEN, Header, MAGIC, Rejection, name_digest};
pub use layout::Layout;
pub use list::{
    Digest, Entry, Kind, digest, entry_len, read_list, read_patterns, write_entry, write_patterns,
};
pub use records::{RECORD_LEN, open_list, seal_list};

/// The format version of the recovery file for one file.
pub const VERSION: u16 = 1;

/// The format version of the recovery file for a folder. One with exclusions has the next.
pub const FOLDER_VERSION: u16 = 2;

pub const EXCLUDING_VERSION: u16 = 3;

/// The longest file that can be protected, and the most that a folder may hold: 4 TiB.
pub const MAX_FILE_LEN: u64 = 1 << 42;

/// The most files and folders in a protected folder.
pub const MAX_ENTRIES: usize = 1 << 22;

/// The most bytes in a path, counted from the protected folder.
pub const MAX_PATH_LEN: usize = 4096;
