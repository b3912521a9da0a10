//! A file beside its recovery file: what is damaged, and whether it can be mended.

use std::path::Path;

use crate::data::Data;
use crate::format::{Header, Layout, RECORD_LEN, VERSION, name_digest};
use crate::recovery::Recovery;
use crate::source::Source;
use crate::stripes::{Goal, Parity, Restored, Tally};
use crate::{Condition, Error, ProtectedFile, Report};

pub struct Survey<'a> {
    pub parity: Parity<'a>,
    pub data: Source,
}

pub fn ensure_distinct(file: &ProtectedFile) -> Result<(), Error> {
    let are_files = file.path.is_file() && file.recovery.is_file();
    match are_files && same_file::is_same_file(&file.path, &file.recovery).unwrap_or(false) {
        true => Err(Error::SameFile(file.path.clone())),
        false => Ok(()),
    }
}

/// Marks a report whose mended bytes did not have the right hash.
pub fn beyond_repair(mut report: Report) -> Report {
    if report.damaged_ranges.is_empty() {
        report.damaged_ranges.push(0..report.len);
    }
    Report { condition: Condition::BeyondRepair, margin: 0, ..report }
}

impl<'a> Survey<'a> {
    pub fn open(file: &'a ProtectedFile) -> Result<Self, Error> {
        let data = Source::open_if_present(&file.path)?;
        let recovery = match Recovery::open(&file.recovery, VERSION) {
            // With both missing, the name that the user gave is the one to complain of.
            Err(error @ Error::Io { .. }) => return Source::open(&file.path).and(Err(error)),
            outcome => outcome?,
        };
        ensure_distinct(file)?;
        Ok(Self { parity: Parity::new(file, recovery)?, data })
    }

    pub fn header(&self) -> &Header {
        self.parity.header()
    }

    pub fn report(&self, tally: &Tally, shifts: usize) -> Report {
        let layout: &Layout = &self.header().layout;
        let mut report = Report {
            condition: if tally.has_failed { Condition::BeyondRepair } else { Condition::Intact },
            len: layout.len,
            found_len: self.data.metadata().map(|_| self.data.len()),
            damaged_bytes: tally.damaged_bytes,
            damaged_ranges: Vec::new(),
            shifts,
            recovery_damaged: tally.recovery_damaged,
            modified: self.data.is_redated(self.header().modified),
            parity_blocks: layout.parity_rows,
            margin: layout.parity_rows - tally.spent,
            kept_copy: None,
        };
        if !tally.has_failed && (report.is_file_damaged() || report.recovery_damaged) {
            report.condition = Condition::Repairable;
        }
        report
    }

    /// Refuses a header that claims far more than both files hold. Past this check, memory and time
    /// are in proportion to the real files.
    fn ensure_there_is_hope(&self) -> Result<(), Error> {
        let layout: &Layout = &self.header().layout;
        let table_len: u64 = layout.stripes() * RECORD_LEN as u64;
        if self.data.len() >= layout.len / 2 || self.parity.recovery.source.len() >= table_len {
            return Ok(());
        }
        let lost = self.data.len()..layout.len;
        let tally = Tally {
            damaged_bytes: lost.end - lost.start,
            spent: layout.parity_rows,
            recovery_damaged: true,
            has_failed: true,
            ..Tally::default()
        };
        let report = Report { damaged_ranges: vec![lost], ..self.report(&tally, 0) };
        Err(Error::BeyondRepair(Box::new(report)))
    }

    /// Mends what it can. The report goes by the blocks' checksums.
    pub fn mend(&self, goal: Goal<'_>) -> Result<(Restored<'_>, Report), Error> {
        self.ensure_there_is_hope()?;
        let restored: Restored<'_> = self.parity.restore(&self.data, goal)?;
        let tally: &Tally = &restored.tally;
        let present: u64 = self.data.len().min(restored.len().max(1));
        // One bit fails a block, so without a mend only a near-complete mismatch tells anything.
        let is_unrelated = tally.right_bytes * if tally.has_failed { 32 } else { 2 } < present;
        if is_unrelated && self.header().name_digest != name_digest(&self.data.path) {
            return Err(Error::WrongRecovery(self.parity.recovery.source.path.clone()));
        }
        let damaged_ranges = restored.damaged.ranges();
        let report = Report { damaged_ranges, ..self.report(tally, restored.shifts()) };
        Ok((restored, report))
    }

    /// Mends every stripe, with any overflow in the folder `scratch`, and checks the hash of the
    /// result.
    pub fn restore(&self, scratch: &Path) -> Result<(Restored<'_>, Report), Error> {
        self.parity.work.plan(1);
        let (restored, report) = self.mend(Goal::Mend(scratch))?;
        if restored.tally.has_failed {
            return Err(Error::BeyondRepair(Box::new(report)));
        }
        if self.parity.work.hash(&restored, 0..restored.len())? != self.header().hash {
            self.data.ensure_unchanged()?;
            return Err(Error::BeyondRepair(Box::new(beyond_repair(report))));
        }
        Ok((restored, report))
    }

    /// Whether the file's first bytes, as many as were protected, have the right hash.
    pub fn has_right_hash(&self, data: &Source) -> bool {
        self.parity.work.plan(1);
        let hash = self.parity.work.hash(data, 0..self.header().layout.len);
        hash.is_ok_and(|hash| hash == self.header().hash)
    }
}
