//! Finding out what is damaged, and whether it can be mended.

mod findings;
mod stripes;

use crate::format::{Header, RECORD_LEN, name_digest};
use crate::patch::Patch;
use crate::protect::ensure_distinct;
use crate::recovery::Recovery;
use crate::source::Source;
use crate::work::Work;
use crate::{Condition, Error, ProtectedFile, Report};
pub use findings::BlockSet;
pub use findings::Tally;

pub struct Survey<'a> {
    pub work: Work<'a>,
    pub data: Source,
    pub recovery: Recovery,
}

/// The outcome of mending all stripes.
pub struct Damage {
    pub report: Report,
    /// `None` if the damage is beyond repair.
    pub blocks: Option<BlockSet>,
    /// Whether a stripe was judged without its checksums, so that only the hash can tell.
    pub is_unconfirmed: bool,
}

impl<'a> Survey<'a> {
    pub fn open(file: &'a ProtectedFile) -> Result<Self, Error> {
        let data = Source::open_if_present(&file.path)?;
        let recovery = match Recovery::open(&file.recovery) {
            // With both missing, the name that the user gave is the one to complain of.
            Err(error @ Error::Io { .. }) => return Source::open(&file.path).and(Err(error)),
            outcome => outcome?,
        };
        ensure_distinct(file)?;
        Ok(Self { work: Work::new(file, recovery.header.layout)?, data, recovery })
    }

    pub fn header(&self) -> &Header {
        &self.recovery.header
    }

    pub fn report(&self, tally: &Tally) -> Report {
        let layout = &self.work.layout;
        let mut report = Report {
            condition: if tally.has_failed { Condition::BeyondRepair } else { Condition::Intact },
            len: layout.len,
            found_len: self.data.metadata().map(|_| self.data.len()),
            damaged_bytes: tally.damaged_bytes,
            damaged_ranges: Vec::new(),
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

    /// Whether the header claims far more than both files hold. Past this check, memory and time
    /// are in proportion to the real files.
    fn is_hopeless(&self) -> bool {
        let layout = &self.work.layout;
        self.data.len() < layout.len / 2
            && self.recovery.source.len() < layout.stripes() * RECORD_LEN as u64
    }

    pub fn mend(&self, patch: Option<&Patch>) -> Result<Damage, Error> {
        let layout = self.work.layout;
        if self.is_hopeless() {
            let lost = self.data.len()..layout.len;
            let (damaged_bytes, spent) = (lost.end - lost.start, layout.parity_rows);
            let tally = Tally {
                damaged_bytes,
                spent,
                recovery_damaged: true,
                has_failed: true,
                ..Tally::default()
            };
            let report = Report { damaged_ranges: vec![lost], ..self.report(&tally) };
            return Ok(Damage { report, blocks: None, is_unconfirmed: false });
        }
        let blocks = BlockSet::new(layout);
        let tally = self.mend_stripes(&blocks, patch)?;
        let present = self.data.len().min(layout.len.max(1));
        // One bit fails a block, so without a mend only a near-complete mismatch tells anything.
        let is_unrelated = tally.right_bytes * if tally.has_failed { 32 } else { 2 } < present;
        if is_unrelated && self.header().name_digest != name_digest(&self.data.path) {
            return Err(Error::WrongRecovery(self.recovery.source.path.clone()));
        }
        let report = Report { damaged_ranges: blocks.ranges(), ..self.report(&tally) };
        Ok(Damage {
            report,
            blocks: (!tally.has_failed).then_some(blocks),
            is_unconfirmed: tally.is_unconfirmed,
        })
    }

    /// Whether the file's first bytes, as many as were protected, have the right hash.
    pub fn has_right_hash(&self, data: &Source) -> bool {
        let hash = self.work.hash(|offset, bytes| data.read(offset, bytes));
        hash.is_ok_and(|hash| hash == self.header().hash)
    }
}

/// Marks a report whose mended bytes did not have the right hash.
pub fn beyond_repair(mut report: Report) -> Report {
    if report.damaged_ranges.is_empty() {
        report.damaged_ranges.push(0..report.len);
    }
    Report { condition: Condition::BeyondRepair, margin: 0, ..report }
}
