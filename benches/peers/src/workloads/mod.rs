//! The workloads, by family. Every expected result comes from our encoder and is demanded of the
//! peers too, so each row is also an exchange of words.

mod bch;
mod c_library;
mod dvd;
mod everyday;
mod files;
#[cfg(not(feature = "released"))]
mod layouts;
mod many_shards;
mod no_peer;
mod packet_peers;
mod packets;
mod reed_solomon;
mod shards;
mod short_codes;
mod soft;
mod streams;
mod sweep;

use anyhow::Result;

use crate::race::Race;

/// The different words in a pass.
const POOL: usize = 1024;

type Family = fn(&mut Race<'_>) -> Result<()>;

/// Each with the start of its workloads' names.
pub const FAMILIES: &[(&str, Family)] = &[
    ("rs", reed_solomon::run),
    ("lengths", everyday::lengths),
    ("once", everyday::once),
    ("noheap", everyday::no_heap),
    #[cfg(not(feature = "released"))]
    ("layout", layouts::run),
    ("golay", short_codes::golay),
    ("soft", soft::run),
    ("secded", short_codes::secded),
    ("bch", bch::run),
    ("pdf417", no_peer::pdf417),
    ("cdrom", no_peer::cdrom),
    ("dmr", no_peer::dmr),
    ("pocsag", no_peer::pocsag),
    ("interleaved", shards::interleaved),
    ("dvd", dvd::run),
    ("shards", shards::run),
    ("losses", many_shards::losses),
    ("many", many_shards::run),
    ("packets", packets::run),
    ("c-", c_library::run),
    ("stream", streams::run),
    ("files", files::run),
    ("sweep", sweep::run),
];
