//! Writing out mended bytes, once their hash is known to be right.

use std::fs::File;
use std::io::{self, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use staged_file::{Finished, StagedFile, folder_of, page_len};

use crate::date::system_time;
use crate::error::Attempt;
use crate::format::Header;
use crate::positioned::write_at;
use crate::protect::write_recovery;
use crate::restored::Restored;
use crate::source::Source;
use crate::survey::Survey;
use crate::work::PIECE_LEN;
use crate::{Error, ProtectedFile, Report};

/// Our own writes must not look like an edit later. Only the owner may set the time.
fn set_date(file: &File, date: Option<SystemTime>) {
    if let Some(date) = date {
        let _ = file.set_modified(date);
    }
}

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
fn overwrite(restored: &Restored<'_>, file: &File) -> Result<(), Error> {
    let data: &Source = &restored.survey.data;
    let len: u64 = restored.report.len;
    let mut pages: Vec<u8> = Vec::new();
    for run in whole_pages(restored.blocks.blocks()) {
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
fn keep_copy(data: &Source) -> Result<PathBuf, Error> {
    let mut path: PathBuf = data.path.clone();
    path.as_mut_os_string().push(".before-repair");
    let copy = || -> io::Result<PathBuf> {
        let staged = StagedFile::create(&path, data.as_origin())?;
        let mut piece: Vec<u8> = vec![0; PIECE_LEN];
        for offset in (0..data.len()).step_by(PIECE_LEN) {
            let bytes: &mut [u8] =
                &mut piece[..(data.len() - offset).min(PIECE_LEN as u64) as usize];
            if data.read(offset, bytes).is_err() {
                for (at, page) in (offset..).step_by(page_len()).zip(bytes.chunks_mut(page_len())) {
                    data.salvage(at, page);
                }
            }
            staged.as_file().write_all(bytes)?;
        }
        set_date(staged.as_file(), data.modified());
        staged.finish()?.create_numbered()
    };
    copy().to("keep a copy of the file as", &path)
}

/// Returns the name of the copy that it kept, if any.
fn mend_existing(restored: &Restored<'_>) -> Result<Option<PathBuf>, Error> {
    let data: &Source = &restored.survey.data;
    let force: bool = restored.survey.work.file.force;
    if restored.report.modified && !force {
        return Err(Error::Modified(data.path.clone()));
    }
    let file: File = File::options().write(true).open(&data.path).to("write", &data.path)?;
    let needs_copy: bool = !force && may_undo_an_edit(&restored.report);
    let kept_copy: Option<PathBuf> = needs_copy.then(|| keep_copy(data)).transpose()?;
    data.ensure_unchanged()?;
    overwrite(restored, &file)?;
    set_date(&file, system_time(restored.survey.header().modified));
    staged_file::sync_and_close(file).to("write", &data.path)?;
    Ok(kept_copy)
}

/// The recovery file is all that is left to say who may read the lost one.
fn recreate(restored: &Restored<'_>) -> Result<(), Error> {
    let survey: &Survey<'_> = restored.survey;
    let path: &Path = &survey.data.path;
    // A link to the lost file stays a link.
    let target: PathBuf = path.read_link().map_or(path.to_owned(), |to| folder_of(path).join(to));
    let staged =
        StagedFile::create(&target, survey.recovery.source.as_origin()).to("write", path)?;
    match restored.stream(&mut staged.as_file()) {
        Err(Error::Output(error)) => return Err(error).to("write", path),
        outcome => outcome?,
    };
    set_date(staged.as_file(), system_time(survey.header().modified));
    staged.finish().and_then(Finished::create_new).to("write", path)
}

fn renew_recovery(survey: Survey<'_>) -> Result<(), Error> {
    let file: &ProtectedFile = survey.work.file;
    let header: Header = *survey.header();
    let same_header = |hash: [u8; 32]| {
        if hash == header.hash { Ok(header) } else { Err(Error::Changed(file.path.clone())) }
    };
    let (finished, _) = write_recovery(&survey.work, &Source::open(&file.path)?, same_header)?;
    // Windows does not rename over a file that is open.
    drop(survey);
    finished.replace().to("write", &file.recovery)
}

pub fn in_place(file: &ProtectedFile) -> Result<Report, Error> {
    let survey = Survey::open(file)?;
    survey.work.plan(3);
    let restored = Restored::new(&survey, folder_of(&file.path).to_owned())?;
    let mut report: Report = restored.report.clone();
    if report.is_file_damaged() {
        match report.found_len {
            Some(_) => report.kept_copy = mend_existing(&restored)?,
            None => recreate(&restored)?,
        }
        if !survey.has_right_hash(&Source::open(&file.path)?) {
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
    survey.work.plan(3);
    let restored = Restored::new(&survey, std::env::temp_dir())?;
    if !restored.stream(output)? {
        return Err(Error::Changed(file.path.clone()));
    }
    output.flush().map_err(Error::Output)?;
    Ok(restored.report)
}
