//! A folder's report, from its plan and from what came of that.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::act::Outcomes;
use crate::disk::{Nature, joined};
use crate::format::Kind;
use crate::plan::{Options, Plan};
use crate::survey::{Name, Survey};
use crate::{Change, Condition, Error, Finding, FolderReport};

/// A report in the making.
pub struct Findings {
    report: FolderReport,
    by_path: BTreeMap<PathBuf, Finding>,
    /// Of those that left something protected undone.
    first_error: Option<Error>,
}

impl Findings {
    /// The finding for a path, which is new unless something else is known of it.
    fn at(&mut self, path: &Path) -> &mut Finding {
        self.by_path.entry(path.to_owned()).or_insert_with(|| Finding {
            path: path.to_owned(),
            change: Change::New,
            condition: Condition::Intact,
            moved_to: None,
            may_be_rot: false,
            kept_copy: None,
            error: None,
        })
    }

    fn add_changes(&mut self, survey: &Survey<'_>, plan: &Plan<'_>, options: &Options) {
        let disk = &survey.disk;
        let moves = plan.verdicts.moves(survey);
        for (&entry, verdict) in &plan.verdicts.entries {
            let path = &survey.entries[entry].path;
            let finding = self.at(path);
            (finding.change, finding.may_be_rot) = (verdict.change, verdict.may_be_rot);
            finding.moved_to = moves.get(&entry).map(|&file| disk.found[file].path.clone());
            if let (Name::Unreadable(place), true) = (survey.names[entry], options.selects(path)) {
                self.first_error.get_or_insert_with(|| {
                    disk.unreadable[&place].to("read", &disk.path_of(place))
                });
            }
        }
        let mut is_new: Vec<bool> =
            disk.found.iter().map(|found| matches!(found.nature, Nature::Plain(_))).collect();
        survey
            .names
            .iter()
            .filter_map(|name| name.holder())
            .for_each(|holder| is_new[holder] = false);
        disk.found
            .iter()
            .zip(is_new)
            .filter(|(_, is_new)| *is_new)
            .for_each(|(found, _)| _ = self.at(&found.path));
        for (&place, cause) in &disk.unreadable {
            self.at(&disk.found[place].path).error =
                Some(cause.to("read", &disk.path_of(place)).in_full());
        }
        for (&file, ailment) in &plan.verdicts.files {
            let finding = self.at(&disk.found[file].path);
            finding.may_be_rot = (finding.may_be_rot || ailment.may_be_rot)
                && !ailment.is_damage
                && finding.change != Change::Damaged;
            finding.change = if ailment.is_damage { Change::Damaged } else { finding.change };
        }
    }

    /// Notes what would stop a repair in place.
    pub fn with_obstacles(mut self, survey: &Survey<'_>, plan: &Plan<'_>) -> Self {
        for (path, obstacle) in plan.obstacles(survey) {
            self.at(path).error =
                Some(obstacle.to("write", &joined(&survey.disk.root, path)).in_full());
        }
        self.report.obstacle = plan.obstacle(survey).map(|error| error.in_full());
        self
    }

    /// Notes what a repair in place would keep.
    pub fn with_kept_names(mut self, survey: &Survey<'_>, plan: &Plan<'_>) -> Self {
        for (path, kept) in plan.kept_names(survey) {
            self.at(path).kept_copy = Some(kept);
        }
        self
    }

    pub fn with_outcomes(mut self, outcomes: Outcomes, recovery_renewed: bool) -> Self {
        self.report.recovery_renewed = recovery_renewed;
        for (path, outcome) in outcomes {
            match outcome {
                Ok(kept) => {
                    self.at(&path).kept_copy =
                        kept.map(|kept| std::path::absolute(&kept).unwrap_or(kept))
                }
                Err(error) => {
                    self.at(&path).error = Some(error.in_full());
                    self.first_error.get_or_insert(error);
                }
            }
        }
        self
    }

    pub fn finish(self) -> Result<FolderReport, Error> {
        let report = FolderReport { findings: self.by_path.into_values().collect(), ..self.report };
        match self.first_error {
            None => Ok(report),
            Some(error) => {
                Err(Error::Incomplete { report: Box::new(report), source: Box::new(error) })
            }
        }
    }
}

pub fn report(survey: &Survey<'_>, plan: &Plan<'_>, options: &Options) -> Findings {
    let recovery_damaged = survey.tally.recovery_damaged;
    let is_recovery_lost = recovery_damaged && !plan.renews_recovery && options.only.is_empty();
    let has_work = !plan.writes.is_empty() || !plan.folders.is_empty() || plan.renews_recovery;
    let parity_blocks = survey.work().layout.parity_rows;
    let is_intact_file =
        |&entry: &usize| survey.entries[entry].kind == Kind::File && survey.is_at_home(entry);
    let report = FolderReport {
        condition: match has_work {
            _ if !plan.lost.is_empty() || is_recovery_lost => Condition::BeyondRepair,
            true => Condition::Repairable,
            false => Condition::Intact,
        },
        intact_files: (0..survey.entries.len()).filter(is_intact_file).count(),
        findings: Vec::new(),
        recovery_damaged,
        recovery_renewed: false,
        parity_blocks,
        margin: if survey.is_whole() { parity_blocks - survey.tally.spent } else { 0 },
        obstacle: None,
    };
    let mut findings = Findings { report, by_path: BTreeMap::new(), first_error: None };
    findings.add_changes(survey, plan, options);
    let folders = plan.folders.iter().map(|&entry| &*survey.entries[entry].path);
    plan.writes
        .iter()
        .map(|write| write.path)
        .chain(folders)
        .for_each(|path| findings.at(path).condition = Condition::Repairable);
    plan.lost.iter().for_each(|write| findings.at(write.path).condition = Condition::BeyondRepair);
    findings
}
