//! Finding out what is damaged in some data, and mending it in a patch.

mod findings;
mod mend;
mod passes;
mod patch;
mod restored;
mod salvage;

use std::path::Path;

use crate::data::Data;
use crate::format::Header;
use crate::recovery::Recovery;
use crate::shifts::Shifted;
use crate::work::Work;
use crate::{Error, ProtectedFile};
pub use findings::Tally;
pub use restored::Restored;

/// How far mending goes. Mended blocks beyond the memory's share wait in the folder.
#[derive(Clone, Copy)]
pub enum Goal<'a> {
    /// Only find out.
    Survey,
    /// Mend the stripes that can be mended whole.
    Mend(&'a Path),
    /// Also mend what columns can be mended in the others.
    Salvage(&'a Path),
}

/// An open recovery file, ready to check data against.
pub struct Parity<'a> {
    pub work: Work<'a>,
    pub recovery: Recovery,
}

impl<'a> Parity<'a> {
    pub fn new(file: &'a ProtectedFile, recovery: Recovery) -> Result<Self, Error> {
        Ok(Self { work: Work::new(file, recovery.header.layout)?, recovery })
    }

    pub fn header(&self) -> &Header {
        &self.recovery.header
    }

    /// Mends the data with its blocks in their old places, or where a search finds them. Another
    /// length points to a shift, so then the search comes first.
    fn best_view<'d>(&self, data: &'d dyn Data, goal: Goal<'_>) -> Result<Restored<'d>, Error> {
        let unmoved = || Some(Shifted::unmoved(data, self.work.layout.len));
        let searched = || {
            Some(Shifted::search(data, &self.recovery, &self.work)).filter(|view| view.count() > 0)
        };
        let views: [&dyn Fn() -> Option<Shifted<'d>>; 2] = match data.len() == self.work.layout.len
        {
            true => [&unmoved, &searched],
            false => [&searched, &unmoved],
        };
        let mut best: Option<Restored<'d>> = None;
        for view in views.into_iter().filter_map(|view| view()) {
            let restored: Restored<'d> = self.mend_stripes(view, goal)?;
            if !restored.tally.has_failed {
                return Ok(restored);
            }
            if best.as_ref().is_none_or(|best| restored.tally.lost_bytes < best.tally.lost_bytes) {
                best = Some(restored);
            }
        }
        Ok(best.expect("the unmoved view is always tried"))
    }

    pub fn restore<'d>(&self, data: &'d dyn Data, goal: Goal<'_>) -> Result<Restored<'d>, Error> {
        let Goal::Salvage(scratch) = goal else { return self.best_view(data, goal) };
        let restored: Restored<'d> = self.best_view(data, Goal::Mend(scratch))?;
        match restored.tally.has_failed {
            true => self.mend_stripes(restored.into_view(), goal),
            false => Ok(restored),
        }
    }
}
