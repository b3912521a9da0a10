//! Writing the recovery file for one file.

use std::path::{Path, PathBuf};

use staged_file::Finished;

use super::survey::ensure_distinct;
use crate::data::Data;
use crate::date::unix_time;
use crate::format::{Header, Layout, VERSION, name_digest};
use crate::recovery::Recovery;
use crate::source::Source;
use crate::work::Work;
use crate::writing::{Writer, checked_percent, ensure_writable, install};
use crate::{Error, ProtectedFile, Protection};

/// Writes the recovery file under a temporary name. `header` makes the header from the file's hash,
/// or refuses that hash.
pub fn write_recovery(
    work: &Work<'_>,
    data: &Source,
    header: impl FnOnce([u8; 32]) -> Result<Header, Error>,
) -> Result<(Finished, Header), Error> {
    let writer = Writer::create(work, data.as_origin())?;
    let hashed = writer.write_parity(data, |data| work.hash(data, 0..work.layout.len));
    // A file that was cut short meanwhile is better named as changed than as unreadable.
    data.ensure_unchanged()?;
    let header: Header = header(hashed?)?;
    Ok((writer.finish(header)?, header))
}

/// Whether the recovery file that `new` replaces may hold the only parity that can undo some rot.
fn is_old_parity_needed(path: &Path, data: &Source, new: &Header) -> bool {
    match Recovery::open(path, VERSION) {
        Ok(Recovery { header: old, .. }) => {
            let is_plain_edit: bool =
                old.name_digest == new.name_digest && data.is_redated(old.modified);
            old.hash != new.hash && !is_plain_edit
        }
        Err(Error::NotRecovery(_)) => false,
        // What cannot be read cannot be judged.
        Err(_) => path.exists(),
    }
}

pub fn protect(file: &ProtectedFile, percent: u32) -> Result<Protection, Error> {
    let percent: usize = checked_percent(percent)?;
    let data = Source::open(&file.path)?;
    ensure_distinct(file)?;
    ensure_writable(file)?;
    let layout = Layout::for_percent(data.len(), percent).ok_or(Error::TooLarge(data.len()))?;
    let modified: i128 = data.modified().map_or(0, unix_time);
    let name_digest: [u8; 8] = name_digest(&file.path);
    let header = |hash: [u8; 32]| Ok(Header { layout, modified, name_digest, hash });
    let (finished, header) = write_recovery(&Work::new(file, layout)?, &data, header)?;

    let keep_old: bool = is_old_parity_needed(&file.recovery, &data, &header);
    let kept_recovery: Option<PathBuf> = install(file, finished, keep_old)?;
    let recovery_len: u64 = layout.recovery_len();
    Ok(Protection { len: layout.len, recovery_len, hash: header.hash, kept_recovery })
}
