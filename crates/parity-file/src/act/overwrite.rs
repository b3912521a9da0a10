//! Mending a file where it lies, which keeps its hard links, holes and attributes.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::path::Path;

use staged_file::{page_len, uninterrupted};

use crate::Error;
use crate::data::Data;
use crate::date::{set_date, system_time};
use crate::disk::patiently;
use crate::error::Attempt;
use crate::format::digest;
use crate::plan::Write;
use crate::positioned::write_at;
use crate::survey::Survey;

/// The most bytes that are written in one go.
const PIECE_LEN: u64 = 256 << 10;

/// Rounds rising ranges out to whole pages, and joins or cuts them into runs of up to a piece.
fn whole_pages(ranges: Vec<Range<u64>>) -> Vec<Range<u64>> {
    let page = page_len() as u64;
    let mut runs: Vec<Range<u64>> = Vec::new();
    for range in ranges {
        let done = runs.last().map_or(0, |run| run.end);
        for start in (done.max(range.start / page * page)..range.end).step_by(page as usize) {
            match runs.last_mut().filter(|run| run.end == start && run.end - run.start < PIECE_LEN)
            {
                Some(run) => run.end += page,
                None => runs.push(start..start + page),
            }
        }
    }
    runs
}

struct Overwriter<'a> {
    path: &'a Path,
    file: &'a File,
    found: &'a dyn Data,
    original: &'a dyn Data,
    found_date: i128,
}

impl Overwriter<'_> {
    /// Puts the date back at once, so that a repair that is cut short does not pass for an edit.
    fn change(&self, change: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
        uninterrupted(|| {
            let outcome = change();
            set_date(self.file, system_time(self.found_date));
            outcome
        })
    }

    /// Only right bytes are written, so stopping anywhere leaves the file no worse. They go in whole
    /// pages: to change part of one the system reads it first, which fails on a bad sector.
    fn mend_run(&self, run: Range<u64>) -> Result<(), Error> {
        let used = (run.end.min(self.original.len()) - run.start) as usize;
        let (mut right, mut found) = (vec![0; (run.end - run.start) as usize], vec![0; used]);
        self.original.read(run.start, &mut right[..used])?;
        let lost = self.found.read_around_losses(run.start, &mut found);
        // Zeros past the end come with the length, and take no room.
        let is_there = |at: usize| run.start + (at as u64) < self.found.len();
        let is_wrong = |page: &Range<usize>| {
            found[page.clone()] != right[page.clone()]
                || lost.iter().any(|lost| {
                    is_there(lost.start) && lost.start < page.end && page.start < lost.end
                })
        };
        let pages = (0..used).step_by(page_len()).map(|start| start..used.min(start + page_len()));
        let wrong: Vec<Range<usize>> = pages.filter(is_wrong).collect();
        for pages in wrong.chunk_by(|page, next| page.end == next.start) {
            let (start, end) = (pages[0].start, pages[pages.len() - 1].end);
            let write =
                |end: usize| write_at(self.file, run.start + start as u64, &right[start..end]);
            // The last page may be the bad one. Its padding is cut off again at the end.
            let padded = |error: io::Error| {
                if end == used && used < right.len() { write(right.len()) } else { Err(error) }
            };
            self.change(|| write(end).or_else(padded)).to("write", self.path)?;
        }
        Ok(())
    }
}

pub fn overwrite(survey: &Survey<'_>, write: &Write<'_>, place: usize) -> Result<(), Error> {
    let (disk, entry) = (&survey.disk, &survey.entries[write.entry]);
    let (path, found) = (&disk.path_of(place), &disk.open(place)?);
    let file = patiently(|| File::options().write(true).open(path)).to("write", path)?;
    let permissions = file.metadata().to("read", path)?.permissions();
    disk.ensure_same_contents(place)?;
    survey.with_original(write.entry, |original| {
        let overwriter = Overwriter {
            path,
            file: &file,
            found,
            original,
            found_date: disk.found[place].modified,
        };
        let runs = whole_pages(survey.suspect_ranges(place, write.entry));
        runs.into_iter().try_for_each(|run| overwriter.mend_run(run))?;
        overwriter.change(|| file.set_len(entry.len)).to("write", path)
    })?;
    set_date(&file, system_time(write.date));
    // A write clears the set-ID bits.
    let _ = file.set_permissions(permissions);
    survey.work().plan_bytes(entry.len);
    let hash = staged_file::sync_during(&file, || survey.work().hash(found, 0..entry.len))
        .to("write", path)?;
    staged_file::sync_and_close(file).to("write", path)?;
    match hash.is_ok_and(|hash| digest(hash) == entry.digest) {
        true => Ok(()),
        false => Err(Error::Changed(path.clone())),
    }
}
