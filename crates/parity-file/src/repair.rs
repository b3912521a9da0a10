//! Writing out mended bytes, once their hash is known to be right.

use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::error::Attempt;
use crate::format::{BLOCK_LEN, unix_time};
use crate::patch::Patch;
use crate::positioned::write_at;
use crate::protect::write_recovery;
use crate::source::{Source, folder_of};
use crate::survey::{BlockSet, Damage, Survey, beyond_repair};
use crate::{Error, ProtectedFile, Report};

/// A file and the patch that is known to restore it.
struct Restored<'a> {
    survey: Survey<'a>,
    patch: Patch,
    blocks: BlockSet,
    report: Report,
    is_unrelated: bool,
}

fn system_time(nanoseconds: i128) -> Option<SystemTime> {
    let (seconds, rest) =
        (nanoseconds.unsigned_abs() / 1_000_000_000, nanoseconds.unsigned_abs() % 1_000_000_000);
    let distance = Duration::new(seconds.try_into().ok()?, rest as u32);
    if nanoseconds < 0 {
        UNIX_EPOCH.checked_sub(distance)
    } else {
        UNIX_EPOCH.checked_add(distance)
    }
}

impl<'a> Restored<'a> {
    fn new(file: &'a ProtectedFile, scratch: PathBuf) -> Result<Self, Error> {
        let (survey, patch) = (Survey::open(file)?, Patch::new(scratch));
        survey.work.plan(3);
        let Damage { report, blocks, is_unrelated } = survey.mend(Some(&patch))?;
        let Some(blocks) = blocks else { return Err(Error::BeyondRepair(Box::new(report))) };
        let restored = Self { survey, patch, blocks, report, is_unrelated };
        if !restored.stream(&mut std::io::sink())? {
            restored.survey.data.ensure_unchanged()?;
            return Err(Error::BeyondRepair(Box::new(beyond_repair(restored.report))));
        }
        Ok(restored)
    }

    /// Writes the patched file, and says whether it had the right hash.
    fn stream(&self, output: &mut dyn Write) -> Result<bool, Error> {
        let data = &self.survey.data;
        let hash = self.survey.work.hash(|span, bytes| {
            let stripes: Vec<u64> = span.stripes.clone().collect();
            let is_patched = |stripe: u64| self.blocks.contains(span.row, stripe);
            for run in stripes.chunk_by(|&left, &right| is_patched(left) == is_patched(right)) {
                let start = bytes.len().min((run[0] - span.stripes.start) as usize * BLOCK_LEN);
                let end = bytes.len().min(start + run.len() * BLOCK_LEN);
                let (offset, part) = (span.bytes.start + start as u64, &mut bytes[start..end]);
                match is_patched(run[0]) {
                    true => self.patch.read(offset, part)?,
                    false => data.read(offset, part).to("read", &data.path)?,
                }
            }
            output.write_all(bytes).map_err(Error::Output)
        })?;
        Ok(hash == self.survey.header().hash)
    }

    /// Only right bytes are written, so stopping anywhere leaves the file no worse.
    fn overwrite(&self, file: &File) -> Result<(), Error> {
        let (path, mut buffer) = (&self.survey.data.path, vec![0; BLOCK_LEN]);
        for range in self.blocks.blocks() {
            let block = &mut buffer[..(range.end - range.start) as usize];
            self.patch.read(range.start, block)?;
            write_at(file, range.start, block).to("write", path)?;
        }
        file.set_len(self.report.len).to("write", path)
    }

    fn apply(&self) -> Result<(), Error> {
        let (data, protected) = (&self.survey.data, self.survey.header().modified);
        let is_replaced = self.is_unrelated && data.modified().map(unix_time) != Some(protected);
        if (self.report.modified || is_replaced) && !self.survey.work.file.force {
            return Err(Error::Modified(data.path.clone()));
        }
        data.ensure_unchanged()?;
        let opened = File::options().write(true).create(true).truncate(false).open(&data.path);
        let file = opened.to("write", &data.path)?;
        let written = self.overwrite(&file);
        // Our own writes must not look like an edit later. Only the owner may set the time.
        let before = data.modified().filter(|_| written.is_err());
        if let Some(time) = before.or(system_time(protected)) {
            let _ = file.set_modified(time);
        }
        written.and(file.sync_all().to("write", &data.path))
    }
}

pub fn in_place(file: &ProtectedFile) -> Result<Report, Error> {
    let restored = Restored::new(file, folder_of(&file.path).to_owned())?;
    let (survey, changed) = (&restored.survey, || Error::Changed(file.path.clone()));
    if restored.report.is_file_damaged() {
        restored.apply()?;
        if !survey.has_right_hash(&Source::open(&file.path)?) {
            return Err(changed());
        }
    }
    if restored.report.recovery_damaged {
        let header = *survey.header();
        let same_header =
            |hash: [u8; 32]| if hash == header.hash { Ok(header) } else { Err(changed()) };
        write_recovery(&survey.work, &Source::open(&file.path)?, true, same_header)
            .map_err(|error| Error::NotRenewed(Box::new(error)))?;
    }
    Ok(restored.report)
}

pub fn copy(file: &ProtectedFile, output: &mut dyn Write) -> Result<Report, Error> {
    let restored = Restored::new(file, std::env::temp_dir())?;
    if !restored.stream(output)? {
        return Err(Error::Changed(file.path.clone()));
    }
    output.flush().map_err(Error::Output)?;
    Ok(restored.report)
}
