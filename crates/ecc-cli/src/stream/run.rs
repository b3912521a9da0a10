//! Where one run of `encode` or `decode` writes, and how it has gone so far.

use std::io::Write;

use anyhow::{Result, ensure};
use block_code::stream::Tally;
use serde_json::Value;

use super::frames::CutShort;
use super::report;
use crate::io::Output;
use crate::text::Malformed;
use crate::{Status, note};

pub struct Run {
    pub output: Output,
    report: Option<Output>,
    pub tally: Tally,
    /// The words of the tally that passed with no check.
    pub unchecked: u64,
    /// Whether those are so many that nothing can be vouched for.
    pub is_doubtful: bool,
    /// Lines to follow the summary.
    pub remarks: String,
    keeps_going: bool,
    has_skipped: bool,
}

/// Whether an error is a fault in one part of the input, which says nothing of the rest.
fn is_local(error: &anyhow::Error) -> bool {
    use block_code::Error::{PartialBlock, StreamLength};
    let of_stream =
        error.downcast_ref::<std::io::Error>().and_then(|error| error.get_ref()?.downcast_ref());
    error.is::<Malformed>()
        || error.is::<CutShort>()
        || matches!(of_stream, Some(PartialBlock { .. } | StreamLength { .. }))
}

impl Run {
    pub fn new(output: Output, keeps_going: bool) -> Self {
        let remarks = String::new();
        Self {
            output,
            report: None,
            tally: Tally::default(),
            unchecked: 0,
            is_doubtful: false,
            remarks,
            keeps_going,
            has_skipped: false,
        }
    }

    pub fn report_to(&mut self, mut report: Output) -> Result<()> {
        ensure!(!report.has_target_of(&self.output), "the report and the output are the same file");
        // A reader that leaves one of the two does not cost the other.
        if !self.output.is_discarded() {
            report.outlive_reader();
        }
        if report.is_file() {
            self.output.outlive_reader();
        }
        self.report = Some(report);
        Ok(())
    }

    pub fn has_report(&self) -> bool {
        self.report.is_some()
    }

    /// Writes the line for a word, which is only made if there is a report.
    pub fn report(&mut self, line: impl FnOnce() -> Value) -> Result<()> {
        Ok(self.report.as_mut().map_or(Ok(()), |report| writeln!(report, "{}", line()))?)
    }

    /// Reports and counts the next word. `positions` is `None` if it failed.
    pub fn record(
        &mut self,
        positions: Option<&[usize]>,
        more: impl FnOnce(&mut Value),
    ) -> Result<()> {
        let word: u64 = self.tally.blocks;
        self.tally.record(positions.map(<[usize]>::len));
        self.report(|| {
            let mut line: Value = report::line(word, positions);
            more(&mut line);
            line
        })
    }

    pub fn flush(&mut self) -> Result<()> {
        self.output.flush()?;
        Ok(self.report.iter_mut().try_for_each(Output::flush)?)
    }

    /// With `--keep-going`, turns a fault in one part of the input into a message and `None`.
    pub fn tolerate<T>(&mut self, outcome: Result<T>) -> Result<Option<T>> {
        match outcome {
            Err(error) if self.keeps_going && is_local(&error) => {
                self.flush()?;
                note!("ecc: {error:#}");
                self.has_skipped = true;
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    /// The next item that `read` can make out. All that is known is written before it waits.
    pub fn next<T>(
        &mut self,
        mut read: impl FnMut(&mut dyn FnMut() -> Result<()>) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        loop {
            let outcome: Result<Option<T>> = read(&mut || self.flush());
            if let Some(item) = self.tolerate(outcome)? {
                return Ok(item);
            }
        }
    }

    pub fn finish(self) -> Result<Status> {
        self.output.finish()?;
        self.report.map(Output::finish).transpose()?;
        Ok(match (self.has_skipped, self.tally.failed) {
            (true, _) => Status::Failed,
            (_, 0) if !self.is_doubtful => Status::Fine,
            _ => Status::Uncorrected,
        })
    }
}
