//! Telling what a repair would do, without doing it.

use crate::restored::Restored;
use crate::survey::{Damage, Survey, beyond_repair};
use crate::{Error, ProtectedFile, Report};

/// With no room for a trial repair, the blocks' checksums decide, if every stripe has them.
fn verify_by_checksums(survey: &Survey<'_>, no_room: Error) -> Result<Report, Error> {
    let Damage { report, blocks, is_unconfirmed } = survey.mend(None)?;
    if blocks.is_some() && is_unconfirmed {
        return Err(no_room);
    }
    let is_unexplained: bool = report.damaged_bytes == 0 && !survey.has_right_hash(&survey.data);
    Ok(if is_unexplained { beyond_repair(report) } else { report })
}

pub fn verify(file: &ProtectedFile) -> Result<Report, Error> {
    let survey = Survey::open(file)?;
    if survey.data.len() == survey.work.layout.len {
        survey.work.plan(2);
        let (is_intact, tally) =
            rayon::join(|| survey.has_right_hash(&survey.data), || survey.check_recovery());
        if is_intact {
            return Ok(survey.report(&tally?));
        }
    }
    survey.work.plan(2);
    match Restored::new(&survey, std::env::temp_dir()) {
        Ok(restored) => Ok(restored.report),
        Err(Error::BeyondRepair(report)) => Ok(*report),
        Err(error @ Error::Io { .. }) => verify_by_checksums(&survey, error),
        Err(error) => Err(error),
    }
}
