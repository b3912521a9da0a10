//! The list of `--erasures`.

use std::{ops::RangeInclusive, str::FromStr};

/// Disjoint ranges of positions in a stream, rising.
#[derive(Clone, Debug, Default)]
pub struct Erasures(Vec<RangeInclusive<u64>>);

impl FromStr for Erasures {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut listed: Vec<(u64, u64)> = vec![];
        for part in text.split([',', ' ']).filter(|part| !part.is_empty()) {
            let (first, last) = part.split_once('-').unwrap_or((part, part));
            let ends =
                first.parse().ok().zip(last.parse().ok()).filter(|(first, last)| first <= last);
            listed.push(ends.ok_or_else(|| format!("`{part}` is no position or rising range"))?);
        }
        listed.sort_unstable();
        let mut merged: Vec<RangeInclusive<u64>> = vec![];
        for (first, last) in listed {
            match merged.last_mut() {
                Some(before) if first <= *before.end() => {
                    *before = *before.start()..=last.max(*before.end())
                }
                _ => merged.push(first..=last),
            }
        }
        Ok(Self(merged))
    }
}

impl Erasures {
    /// Those among the `len` symbols from `start` on, counted from there.
    pub fn within(&self, start: u64, len: usize) -> impl Iterator<Item = usize> {
        let last = start + len as u64 - 1;
        self.0[self.0.partition_point(|range| *range.end() < start)..]
            .iter()
            .take_while(move |range| *range.start() <= last)
            .flat_map(move |range| start.max(*range.start())..=last.min(*range.end()))
            .map(move |position| (position - start) as usize)
    }

    pub fn last(&self) -> Option<u64> {
        self.0.last().map(|range| *range.end())
    }
}
