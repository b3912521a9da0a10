//! The workloads, by family. Every expected result comes from our encoder and is demanded of the
//! peers too, so each row is also an exchange of words.

mod bch;
mod dvd;
mod files;
mod reed_solomon;
mod shards;
mod short_codes;

use anyhow::Result;

use crate::race::Race;

/// The different words in a pass.
const POOL: usize = 1024;

type Family = fn(&mut Race<'_>) -> Result<()>;

pub fn run(race: &mut Race<'_>) -> Result<()> {
    let families: [(&str, Family); 8] = [
        ("rs", reed_solomon::run),
        ("golay", short_codes::golay),
        ("secded", short_codes::secded),
        ("bch", bch::run),
        ("interleaved", shards::interleaved),
        ("dvd", dvd::run),
        ("shards", shards::run),
        ("files", files::run),
    ];
    for (prefix, family) in families {
        if race.wants_family(prefix) {
            family(race)?;
        }
    }
    Ok(())
}
