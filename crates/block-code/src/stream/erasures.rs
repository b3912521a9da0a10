use alloc::vec::Vec;
use core::ops::RangeInclusive;

use crate::Error;

/// The symbols of a stream that are known to be bad, counted from 0 at its start. Collect it from
/// positions or from ranges, in any order.
///
/// ```
/// let erasures = block_code::stream::Erasures::from_iter([300..=302, 3..=3]);
/// assert!(erasures.within(255, 255).eq([45, 46, 47]));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Erasures(
    /// Disjoint and rising.
    Vec<RangeInclusive<u64>>,
);

impl FromIterator<RangeInclusive<u64>> for Erasures {
    fn from_iter<I: IntoIterator<Item = RangeInclusive<u64>>>(ranges: I) -> Self {
        let mut listed: Vec<RangeInclusive<u64>> =
            ranges.into_iter().filter(|range| !range.is_empty()).collect();
        listed.sort_unstable_by_key(|range| *range.start());
        listed.dedup_by(|next, before| {
            let overlaps: bool = next.start() <= before.end();
            if overlaps {
                *before = *before.start()..=*before.end().max(next.end());
            }
            overlaps
        });
        Self(listed)
    }
}

impl FromIterator<u64> for Erasures {
    fn from_iter<I: IntoIterator<Item = u64>>(positions: I) -> Self {
        positions.into_iter().map(|position| position..=position).collect()
    }
}

impl Erasures {
    /// Those among the `len` symbols from `start` on, rising, and counted from there.
    pub fn within(&self, start: u64, len: usize) -> impl Iterator<Item = usize> {
        let end: u64 = start.saturating_add(len as u64);
        self.0[self.0.partition_point(|range| *range.end() < start)..]
            .iter()
            .take_while(move |range| *range.start() < end)
            .flat_map(move |range| {
                start.max(*range.start())..end.min(range.end().saturating_add(1))
            })
            .map(move |position| (position - start) as usize)
    }

    /// Checks that all lie in a stream of `len` symbols.
    ///
    /// # Errors
    /// [`Error::ErasurePastEnd`] for the last, if it does not.
    pub fn check_within(&self, len: u64) -> Result<(), Error> {
        match self.last() {
            Some(position) if position >= len => Err(Error::ErasurePastEnd { position, len }),
            _ => Ok(()),
        }
    }

    pub(super) fn last(&self) -> Option<u64> {
        self.0.last().map(|range| *range.end())
    }
}
