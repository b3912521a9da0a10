//! Writing out mended bytes, once their hash is known to be right.

use std::fs::File;
use std::io::{self, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use staged_file::{Finished, Origin, StagedFile, folder_of, page_len};

use super::protect::write_recovery;
use super::survey::{Survey, beyond_repair};
use crate::data::{Data, Lenient};
use crate::date::{set_date, system_time};
use crate::error::Attempt;
use crate::format::Header;
use crate::positioned::write_at;
use crate::source::Source;
use crate::stripes::{Goal, Restored};
use crate::work::Work;
use crate::{Condition, Error, MAX_RANGES, ProtectedFile, Report, Salvage};

/// The most bytes that are written in one go.
const PIECE_LEN: usize = 256 << 10;

/// Follows the name of a file that is kept as it was found.
pub const KEPT_SUFFIX: &str = ".before-repair";

/// Rounds rising ranges out to whole pages, and joins those that meet into runs of up to a piece.
fn whole_pages(ranges: impl Iterator<Item = Range<u64>>) -> impl Iterator<Item = Range<u64>> {
    let page: u64 = page_len() as u64;
    let rounded =
        move |bytes: Range<u64>| bytes.start / page * page..bytes.end.next_multiple_of(page);
    let mut pending = ranges.map(rounded).peekable();
    std::iter::from_fn(move || {
        let mut run: Range<u64> = pending.next()?;
        while run.end - run.start < PIECE_LEN as u64
            && let Some(next) = pending.next_if(|next| next.start <= run.end)
        {
            run.end = next.end;
        }
        Some(run)
    })
}

/// Only right bytes are written, so stopping anywhere leaves the file no worse. They go in whole
/// pages: to change part of one the system reads it first, which fails on a bad sector.
fn overwrite(data: &Source, restored: &Restored<'_>, file: &File) -> Result<(), Error> {
    let len: u64 = restored.len();
    let mut pages: Vec<u8> = Vec::new();
    for run in whole_pages(restored.damaged.blocks()) {
        let used: usize = (run.end.min(len) - run.start) as usize;
        pages.clear();
        pages.resize((run.end - run.start) as usize, 0);
        restored.read(run.start, &mut pages[..used])?;
        let mut written: io::Result<()> = write_at(file, run.start, &pages[..used]);
        if written.is_err() && used < pages.len() {
            // The last page may be the bad one. Its padding is cut off again below.
            written = write_at(file, run.start, &pages);
        }
        set_date(file, data.modified());
        written.to("write", &data.path)?;
    }
    file.set_len(len).to("write", &data.path)
}

/// Whether the length has changed, which rot seldom does, and bytes that are there would go.
fn may_undo_an_edit(report: &Report) -> bool {
    report.found_len.is_some_and(|found| {
        found > report.len || found < report.len && report.damaged_bytes > report.len - found
    })
}

/// Copies the file as it is, with zeros for what cannot be read, and returns the copy's name.
fn keep_copy(work: &Work<'_>, data: &Source) -> Result<PathBuf, Error> {
    let mut path: PathBuf = data.path.clone();
    path.as_mut_os_string().push(KEPT_SUFFIX);
    let action: &str = "keep a copy of the file as";
    let staged = StagedFile::create(&path, data.as_origin()).to(action, &path)?;
    work.plan_bytes(data.len());
    work.copy(&Lenient(data), 0..data.len(), staged.as_file())
        .map_err(|error| error.in_writing(&path))?;
    set_date(staged.as_file(), data.modified());
    staged.finish().and_then(Finished::create_numbered).to(action, &path)
}

/// Writes the original bytes, whose hash was right a moment ago.
fn write_out(
    survey: &Survey<'_>,
    restored: &Restored<'_>,
    output: impl Write,
) -> Result<(), Error> {
    survey.parity.work.plan(1);
    match survey.parity.work.copy(restored, 0..restored.len(), output)? == survey.header().hash {
        true => Ok(()),
        false => Err(Error::Changed(survey.data.path.clone())),
    }
}

/// Writes the original under a temporary name.
fn stage(
    survey: &Survey<'_>,
    restored: &Restored<'_>,
    origin: Origin<'_>,
) -> Result<Finished, Error> {
    let path: &Path = &survey.data.path;
    // A link to the file stays a link.
    let target: PathBuf = path.read_link().map_or(path.to_owned(), |to| folder_of(path).join(to));
    let staged = StagedFile::create(&target, origin).to("write", path)?;
    write_out(survey, restored, staged.as_file()).map_err(|error| error.in_writing(path))?;
    set_date(staged.as_file(), system_time(survey.header().modified));
    staged.finish().to("write", path)
}

/// How a repair in place ends. Nothing of the file may be open when another takes its name.
enum Ending {
    Overwritten {
        kept_copy: Option<PathBuf>,
    },
    Recreate(Finished),
    /// Moved bytes cannot be put back in place without overwriting others that are still needed.
    Replace(Finished),
}

fn mend(survey: &Survey<'_>, restored: &Restored<'_>, report: &Report) -> Result<Ending, Error> {
    let data: &Source = &survey.data;
    let force: bool = survey.parity.work.file.force;
    if report.found_len.is_none() {
        // The recovery file is all that is left to say who may read the lost one.
        let origin: Origin<'_> = survey.parity.recovery.source.as_origin();
        return stage(survey, restored, origin).map(Ending::Recreate);
    }
    if report.modified && !force {
        return Err(Error::Modified(data.path.clone()));
    }
    let file: File = File::options().write(true).open(&data.path).to("write", &data.path)?;
    if report.shifts > 0 {
        let finished: Finished = stage(survey, restored, data.as_origin())?;
        return data.ensure_unchanged().map(|()| Ending::Replace(finished));
    }
    let needs_copy: bool = !force && may_undo_an_edit(report);
    let kept_copy = needs_copy.then(|| keep_copy(&survey.parity.work, data)).transpose()?;
    data.ensure_unchanged()?;
    overwrite(data, restored, &file)?;
    set_date(&file, system_time(survey.header().modified));
    staged_file::sync_and_close(file).to("write", &data.path)?;
    Ok(Ending::Overwritten { kept_copy })
}

impl Ending {
    /// Returns the name of the copy that was kept, if any.
    fn settle(self, force: bool) -> io::Result<Option<PathBuf>> {
        match self {
            Self::Overwritten { kept_copy } => Ok(kept_copy),
            Self::Recreate(finished) => finished.create_new().map(|()| None),
            Self::Replace(finished) if force => finished.replace().map(|()| None),
            Self::Replace(finished) => finished.replace_and_keep(KEPT_SUFFIX).map(Some),
        }
    }
}

fn renew_recovery(survey: Survey<'_>) -> Result<(), Error> {
    let file: &ProtectedFile = survey.parity.work.file;
    let header: Header = *survey.header();
    let same_header = |hash: [u8; 32]| {
        if hash == header.hash { Ok(header) } else { Err(Error::Changed(file.path.clone())) }
    };
    let (finished, _) = write_recovery(&survey.parity.work, &survey.data, same_header)?;
    // Windows does not rename over a file that is open.
    drop(survey);
    finished.replace().to("write", &file.recovery)
}

pub fn in_place(file: &ProtectedFile) -> Result<Report, Error> {
    let mut survey = Survey::open(file)?;
    let (restored, mut report) = survey.restore(folder_of(&file.path))?;
    let ending: Option<Ending> =
        report.is_file_damaged().then(|| mend(&survey, &restored, &report)).transpose()?;
    drop(restored);
    if let Some(ending) = ending {
        survey.data = Source::absent(&file.path);
        report.kept_copy = ending.settle(file.force).to("write", &file.path)?;
        survey.data = Source::open(&file.path)?;
        if !survey.has_right_hash(&survey.data) {
            return Err(Error::Changed(file.path.clone()));
        }
    }
    if report.recovery_damaged {
        renew_recovery(survey).map_err(|error| Error::NotRenewed(Box::new(error)))?;
    }
    Ok(report)
}

pub fn copy(file: &ProtectedFile, output: &mut dyn Write) -> Result<Report, Error> {
    let survey = Survey::open(file)?;
    let (restored, report) = survey.restore(&std::env::temp_dir())?;
    write_out(&survey, &restored, output)?;
    Ok(report)
}

pub fn salvage(file: &ProtectedFile, output: &mut dyn Write) -> Result<Salvage, Error> {
    let survey = Survey::open(file)?;
    survey.parity.work.plan(1);
    let (restored, report) = survey.mend(Goal::Salvage(&std::env::temp_dir()))?;
    let whole: Range<u64> = 0..restored.len();
    if survey.parity.work.copy(&restored, whole.clone(), output)? == survey.header().hash {
        let condition: Condition = match report.condition {
            Condition::BeyondRepair => Condition::Repairable,
            condition => condition,
        };
        let report = Report { condition, ..report };
        return Ok(Salvage { report, lost_ranges: Vec::new(), lost_bytes: 0 });
    }
    survey.data.ensure_unchanged()?;
    let report: Report = beyond_repair(report);
    // Without its checksums any stripe may be wrong, and so may one that fooled them.
    if restored.tally.is_unconfirmed || !restored.tally.has_failed {
        return Ok(Salvage { report, lost_bytes: whole.end, lost_ranges: vec![whole] });
    }
    let mut lost_ranges: Vec<Range<u64>> = restored.lost.ranges();
    if let Some(last) = lost_ranges.get_mut(MAX_RANGES - 1) {
        last.end = whole.end;
    }
    Ok(Salvage { report, lost_ranges, lost_bytes: restored.tally.lost_bytes })
}
