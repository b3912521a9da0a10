//! The bytes of a recovery file, as docs/file-format.md specifies them. Nothing here does I/O.

mod checksums;
mod header;
mod layout;
mod seal;

pub use checksums::{Checksums, RECORD_LEN};
pub use header::{HEADER_LEN, Header, MAGIC, Rejection, name_digest};
pub use layout::Layout;

/// The format version that this release writes. It reads all earlier ones.
pub const VERSION: u16 = 1;

/// The longest file that can be protected: 4 TiB.
pub const MAX_FILE_LEN: u64 = 1 << 42;
