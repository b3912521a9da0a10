//! A repair of a folder that writes nothing, and the report that follows from it.

use std::path::Path;

use rayon::prelude::*;

use super::stream::Stream;
use super::survey::{Fate, Survey};
use crate::data::Data;
use crate::format::{Entry, digest};
use crate::stripes::{Goal, Restored};
use crate::{Change, Condition, Error, Finding, FolderReport, ProtectedFile};

/// The outcome of a repair that has written nothing yet.
pub struct Trial<'a> {
    pub stream: &'a Stream<'a>,
    restored: Option<Restored<'a>>,
    /// For each entry, whether [`data`](Self::data) has its original bytes.
    pub restorable: Vec<bool>,
}

impl Trial<'_> {
    pub fn data(&self) -> &dyn Data {
        self.restored.as_ref().map_or(self.stream, |restored| restored)
    }

    /// Whether every original byte is known, as a new recovery file needs.
    pub fn is_whole(&self) -> bool {
        self.restorable.iter().all(|&is_restorable| is_restorable)
    }
}

impl Survey<'_> {
    /// Whether a repair tries to bring back an entry.
    pub fn is_wanted(&self, fate: &Fate) -> bool {
        match fate.change {
            Some(Change::Damaged | Change::Missing) => true,
            Some(Change::Edited) => self.parity.work.file.force && !fate.is_displaced,
            _ => false,
        }
    }

    /// Mends the stream if anything needs it, and checks the hash of each changed file.
    pub fn try_repair<'s>(
        &self,
        stream: &'s Stream<'s>,
        scratch: &Path,
    ) -> Result<Trial<'s>, Error> {
        let is_needed: bool =
            self.recovery_damaged || self.fates.iter().any(|fate| self.is_wanted(fate));
        let restored: Option<Restored<'s>> = (is_needed && !self.is_hopeless())
            .then(|| self.parity.restore(stream, Goal::Salvage(scratch)))
            .transpose()?;
        let is_restorable = |(place, (entry, fate)): (usize, (&Entry, &Fate))| match &restored {
            _ if fate.change.is_none() || entry.len == 0 => Ok(true),
            None => Ok(false),
            Some(restored) => {
                self.parity.work.plan_bytes(entry.len);
                Ok(digest(self.parity.work.hash(restored, stream.range(place))?) == entry.digest)
            }
        };
        let pairs = self.entries.par_iter().zip(&self.fates).enumerate();
        let restorable: Vec<bool> = pairs.map(is_restorable).collect::<Result<_, Error>>()?;
        Ok(Trial { stream, restored, restorable })
    }

    pub fn report(&self, trial: &Trial<'_>) -> FolderReport {
        let mut findings: Vec<Finding> = Vec::new();
        for ((entry, fate), &is_restorable) in
            self.entries.iter().zip(&self.fates).zip(&trial.restorable)
        {
            let Some(change) = fate.change else { continue };
            let condition: Condition = match (self.is_wanted(fate), is_restorable) {
                (false, _) => Condition::Intact,
                (true, true) => Condition::Repairable,
                (true, false) => Condition::BeyondRepair,
            };
            findings.push(Finding { path: entry.path.clone(), change, condition, kept_copy: None });
        }
        findings.extend(self.new.iter().map(|&place| Finding {
            path: self.found[place].path.clone(),
            change: Change::New,
            condition: Condition::Intact,
            kept_copy: None,
        }));
        findings.sort_by(|one, other| one.path.cmp(&other.path));

        let is_any =
            |condition: Condition| findings.iter().any(|found| found.condition == condition);
        let condition: Condition =
            if is_any(Condition::BeyondRepair) || self.recovery_damaged && !trial.is_whole() {
                Condition::BeyondRepair
            } else if is_any(Condition::Repairable) || self.recovery_damaged {
                Condition::Repairable
            } else {
                Condition::Intact
            };
        let intact_files: usize = self.intact_files();
        FolderReport { condition, intact_files, findings, recovery_damaged: self.recovery_damaged }
    }
}

pub fn verify(folder: &ProtectedFile) -> Result<FolderReport, Error> {
    let survey = Survey::open(folder)?;
    let stream: Stream<'_> = survey.stream();
    Ok(survey.report(&survey.try_repair(&stream, &std::env::temp_dir())?))
}
