//! The list of `--erasures`.

use std::ops::RangeInclusive;

use block_code::stream::Erasures;

pub fn parse(text: &str) -> Result<Erasures, String> {
    let range = |part: &str| -> Option<RangeInclusive<u64>> {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        Some(first.parse().ok()?..=last.parse().ok()?).filter(|range| !range.is_empty())
    };
    let parts = text.split([',', ' ']).filter(|part| !part.is_empty());
    parts
        .map(|part| range(part).ok_or_else(|| format!("`{part}` is no position or rising range")))
        .collect()
}
