//! Writing the recovery file for one file.

use staged_file::Origin;

use super::repair::{ensure_distinct, survey_with};
use crate::data::Data;
use crate::disk::Disk;
use crate::format::{Header, Kind, Layout, VERSION, name_digest};
use crate::plan::{Verdicts, is_old_parity_needed};
use crate::recovery::Recovery;
use crate::renewal::{Predecessor, checked_percent, install};
use crate::survey::Purpose;
use crate::work::Work;
use crate::writing::Writer;
use crate::{Error, ProtectedFile, Protection};

fn is_needed(file: &ProtectedFile, old: Recovery, disk: Disk, new: &Header) -> Result<bool, Error> {
    if old.header.hash == new.hash || old.header.name_digest != new.name_digest {
        return Ok(old.header.hash != new.hash);
    }
    let survey =
        survey_with(file, old, disk, Some(&[crate::format::digest(new.hash)]), &Purpose::Check);
    // What cannot be judged is kept.
    Ok(survey.map_or(true, |survey| is_old_parity_needed(&survey, &Verdicts::of(&survey))))
}

pub fn protect(file: &ProtectedFile, percent: u32) -> Result<Protection, Error> {
    let percent = checked_percent(percent)?;
    let disk = Disk::of_file(&file.path)?;
    disk.ensure_present()?;
    ensure_distinct(file)?;
    let predecessor = Predecessor::of(file, Kind::File)?;
    let data = disk.open(0)?;
    let layout = Layout::for_percent(data.len(), percent).ok_or(Error::TooLarge(data.len()))?;

    let work = Work::new(file, layout)?;
    let writer = Writer::create(&work, Origin::Companion(&data.file))?;
    let hashed = writer.write_parity(&data, |data| work.hash(data, 0..layout.len));
    // A file that was cut short meanwhile is better named as changed than as unreadable.
    disk.ensure_untouched(0)?;
    let modified = disk.found[0].modified;
    let header = Header {
        version: VERSION,
        layout,
        modified,
        name_digest: name_digest(&file.path),
        hash: hashed?,
    };
    let finished = writer.finish(header)?;

    drop(data);
    let succession = predecessor.succession(|old| is_needed(file, old, disk, &header))?;
    let kept_recovery = install(&file.recovery, finished, succession)?;
    Ok(Protection {
        len: layout.len,
        recovery_len: layout.recovery_len(),
        hash: header.hash,
        kept_recovery,
    })
}
