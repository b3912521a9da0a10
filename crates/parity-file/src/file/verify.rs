//! Telling what a repair would do, without doing it.

use super::survey::{Survey, beyond_repair};
use crate::data::Data;
use crate::stripes::Goal;
use crate::{Error, ProtectedFile, Report};

/// With no room for a trial repair, the blocks' checksums decide, if every stripe has them.
fn verify_by_checksums(survey: &Survey<'_>, no_room: Error) -> Result<Report, Error> {
    let (restored, report) = survey.mend(Goal::Survey)?;
    if !restored.tally.has_failed && restored.tally.is_unconfirmed {
        return Err(no_room);
    }
    let found_nothing: bool = report.damaged_bytes == 0 && report.shifts == 0;
    let is_unexplained: bool = found_nothing && !survey.has_right_hash(&survey.data);
    Ok(if is_unexplained { beyond_repair(report) } else { report })
}

pub fn verify(file: &ProtectedFile) -> Result<Report, Error> {
    let survey = Survey::open(file)?;
    if survey.data.len() == survey.header().layout.len {
        let (is_intact, tally) =
            rayon::join(|| survey.has_right_hash(&survey.data), || survey.parity.check_recovery());
        if is_intact {
            return Ok(survey.report(&tally?, 0));
        }
    }
    match survey.restore(&std::env::temp_dir()) {
        Ok((_, report)) => Ok(report),
        Err(Error::BeyondRepair(report)) => Ok(*report),
        Err(error @ Error::Io { .. }) => verify_by_checksums(&survey, error),
        Err(error) => Err(error),
    }
}
