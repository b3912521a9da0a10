//! One line of a dump, and how to tell it from data.

use crate::text::pattern;

/// One line, taken apart.
pub struct Row<'a> {
    pub offset: &'a str,
    pub cells: Vec<&'a str>,
    /// The characters from the end of the offset to the end of the first cell.
    pub pitch: usize,
    /// Whether it is from `xxd`, whose cells are in the order of the bytes unless it was given `-e`.
    pub has_colon: bool,
    pub as_text: Option<&'a str>,
}

/// Where the cells of `xxd` end, if they seem to at `end`: `xxd -e` sets a last, short group apart.
fn with_last_group(text: &str, end: usize) -> usize {
    let pitch: usize = 1 + text[..end].split_whitespace().next().map_or(0, str::len);
    match text.get(end..end + pitch + 1).filter(|_| pitch > 8) {
        Some(group) if pattern!(r"^ +[0-9a-fA-F]+ $").is_match(group) => end + pitch,
        _ => end,
    }
}

impl<'a> Row<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let found = pattern!(r"^\s*([0-9a-fA-F]{6,16})(:?)(\s.*)?$").captures(text)?;
        let rest: &str = found.get(3).map_or("", |rest| rest.as_str());
        let has_colon: bool = !found[2].is_empty();
        let start: usize = rest.len() - rest.trim_start().len();
        let cut: Option<usize> = match has_colon {
            true => rest[start..].find("  ").map(|at| with_last_group(rest, start + at)),
            false => rest.find(['|', '>']),
        };
        let (cells, as_text) = rest.split_at(cut.unwrap_or(rest.len()));
        let cells: Vec<&str> = cells.split_whitespace().collect();
        let is_number =
            |cell: &&str| cell.bytes().all(|digit| digit.is_ascii_hexdigit() || digit == b'?');
        cells.iter().all(is_number).then(|| Self {
            offset: found.get(1).map_or("", |offset| offset.as_str()),
            pitch: start + cells.first().map_or(0, |cell| cell.len()),
            cells,
            has_colon,
            as_text: Some(as_text).filter(|text| !text.trim().is_empty()),
        })
    }
}

/// How much a line looks like the first of a dump.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Likeness {
    None,
    /// It could be data in groups of unequal length.
    Possible {
        starts_at_zero: bool,
    },
    Sure,
}

pub fn is_row(text: &str) -> bool {
    Row::parse(text).is_some()
}

pub fn likeness(text: &str) -> Likeness {
    let Some(row) = text.trim_start().contains(' ').then(|| Row::parse(text)).flatten() else {
        return Likeness::None;
    };
    let Some(longest) = row.cells.iter().map(|cell| cell.len()).max() else {
        return Likeness::None;
    };
    let starts_at_zero: bool = row.offset.bytes().all(|digit| digit == b'0');
    let is_regular: bool = longest <= 3 || row.cells.iter().all(|cell| cell.len() == longest);
    if row.has_colon
        || row.as_text.is_some()
        || row.offset.len() == 7 && starts_at_zero && longest != 7
    {
        Likeness::Sure
    } else if row.offset.len() <= 8 && is_regular && longest != row.offset.len() {
        Likeness::Possible { starts_at_zero }
    } else {
        Likeness::None
    }
}
