//! The output of `xxd`, `hexdump` and `od`: an offset, some cells, and perhaps the same as text.
//!
//! Every offset is checked against the bytes so far, which also tells its base.

use super::lines::Line;
use super::{Malformed, pattern};

/// The most bytes that one `*` may stand for.
const MAX_REPEAT: u64 = 16 << 20;

const BASES: [u32; 3] = [16, 8, 10];

/// One line, taken apart.
struct Row<'a> {
    offset: &'a str,
    cells: Vec<&'a str>,
    /// The characters from the end of the offset to the end of the first cell.
    pitch: usize,
    /// Whether it is from `xxd`, whose cells are in the order of the bytes unless it was given `-e`.
    has_colon: bool,
    as_text: Option<&'a str>,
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
    fn parse(text: &'a str) -> Option<Self> {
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

/// Whether `next` has the offset that comes after the cells of `first`.
pub fn follows(first: &Line, next: &Line) -> bool {
    let mut dump = Dump::new(false);
    dump.read(first).is_ok() && dump.read(next).is_ok() && dump.is_confirmed
}

/// How the bytes of a cell are written.
#[derive(Clone, Copy)]
struct Cells {
    base: u32,
    /// `None` if each two digits are a byte, in order.
    little_endian_bytes: Option<usize>,
}

pub struct Dump {
    expects_decimal: bool,
    /// For each base that has fitted so far, the offset of the next line.
    next: Vec<(u32, u64)>,
    offset_len: Option<usize>,
    cells: Option<Cells>,
    last_row: Vec<Option<u8>>,
    is_repeating: bool,
    /// Zeros that may only fill the last cell, until the next offset tells.
    held: usize,
    is_confirmed: bool,
    /// Whether the line with the length has come.
    pub has_ended: bool,
    /// Whether cells are numbers of several bytes, lowest first.
    pub has_words: bool,
}

fn as_printed(bytes: impl Iterator<Item = Option<u8>>) -> String {
    bytes
        .map(|byte| byte.filter(|byte| (b' '..=b'~').contains(byte)).map_or('.', char::from))
        .collect()
}

impl Cells {
    fn bytes(self, cell: &str) -> Option<Vec<Option<u8>>> {
        let Some(len) = self.little_endian_bytes else {
            let byte =
                |digits: &[u8]| u8::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok();
            return cell
                .len()
                .is_multiple_of(2)
                .then(|| cell.as_bytes().chunks(2).map(byte).collect());
        };
        let len: usize = if self.base == 16 { cell.len().div_ceil(2) } else { len };
        let value: u64 = u64::from_str_radix(cell, self.base).ok()?;
        let bytes: [u8; 8] = value.to_le_bytes();
        let (low, high) = bytes.split_at_checked(len)?;
        high.iter().all(|&byte| byte == 0).then(|| low.iter().copied().map(Some).collect())
    }

    fn row(self, row: &Row<'_>) -> Option<Vec<Option<u8>>> {
        Some(row.cells.iter().map(|cell| self.bytes(cell)).collect::<Option<Vec<_>>>()?.concat())
    }

    fn of_xxd(row: &Row<'_>) -> Result<Self, &'static str> {
        let width: usize = row.cells[0].len();
        let is_binary =
            |cell: &&str| cell.len() == 8 && cell.bytes().all(|digit| matches!(digit, b'0' | b'1'));
        let in_order = Self { base: 16, little_endian_bytes: None };
        let reversed = Self { base: 16, little_endian_bytes: Some(width / 2) };
        let binary = Self { base: 2, little_endian_bytes: Some(1) };
        let fits_text = |cells: &Self| {
            let text = row.as_text.map(str::trim);
            cells.row(row).is_some_and(|bytes| {
                text.is_none_or(|text| as_printed(bytes.into_iter()).trim() == text)
            })
        };
        if row.cells.iter().all(is_binary) && fits_text(&binary) {
            return Ok(binary);
        }
        match (fits_text(&in_order), fits_text(&reversed)) {
            (false, true) => Ok(reversed),
            (true, true) | (false, false)
                if (8..=16).contains(&width) && in_order.row(row) != reversed.row(row) =>
            {
                Err(
                    "these groups may be in order, or reversed by `xxd -e`; dump it again with plain `xxd`",
                )
            }
            _ => Ok(in_order),
        }
    }

    fn of(row: &Row<'_>, expects_decimal: bool) -> Result<Self, &'static str> {
        if row.has_colon {
            return Self::of_xxd(row);
        }
        let width: usize = row.cells[0].len();
        let is_uniform: bool = row.cells.iter().all(|cell| cell.len() == width);
        let is_padded: bool = row.cells.iter().any(|cell| cell.len() > 1 && cell.starts_with('0'));
        let is_octal: bool = row.cells.iter().all(|cell| cell.bytes().all(|digit| digit < b'8'));
        let number = |base: u32, len: usize| Ok(Self { base, little_endian_bytes: Some(len) });
        // `od -t u1` aligns its numbers in four columns, and `hexdump -C` starts with two spaces.
        let is_decimal: bool = row.pitch == 4 && row.offset.len() != 8 && !is_padded;
        match width {
            3 if is_uniform && is_padded => number(8, 1),
            3 if is_uniform && is_octal && !expects_decimal => Err(
                "these cells may be octal or decimal; --format dec reads decimal, and `od -t x1` leaves no doubt",
            ),
            1..=3 if is_decimal => number(10, 1),
            1..=5 if row.pitch == 6 || width == 5 => number(10, 2),
            2 if is_uniform => Ok(Self { base: 16, little_endian_bytes: None }),
            4 | 8 | 16 if is_uniform && (row.pitch == width + 1 || row.pitch == 8) => {
                number(16, width / 2)
            }
            6 if is_uniform => number(8, 2),
            _ => Err("this kind of dump is not known; use `xxd`, `hexdump -C` or `od -t x1`"),
        }
    }
}

impl Dump {
    pub fn new(expects_decimal: bool) -> Self {
        Self {
            expects_decimal,
            next: Vec::new(),
            offset_len: None,
            cells: None,
            last_row: Vec::new(),
            is_repeating: false,
            held: 0,
            is_confirmed: false,
            has_ended: false,
            has_words: false,
        }
    }

    /// Whether a line belongs to this dump, and not to what comes after it.
    pub fn claims(&self, text: &str) -> bool {
        let starts_again = |row: &Row<'_>| row.offset.bytes().all(|digit| digit == b'0');
        let is_row =
            |row: Row<'_>| Some(row.offset.len()) == self.offset_len && !starts_again(&row);
        !self.has_ended && (text.trim() == "*" || Row::parse(text).is_some_and(is_row))
    }

    /// Checks an offset, and returns the bytes before it that were not yet given out.
    fn reach(&mut self, row: &Row<'_>) -> Result<Vec<Option<u8>>, &'static str> {
        let value = |base: u32| u64::from_str_radix(row.offset, base).ok();
        if self.offset_len.replace(row.offset.len()).is_none() {
            let bases = BASES
                .into_iter()
                .filter(|&base| base == 16 || row.offset.len() == 7 && !row.has_colon);
            self.next = bases.filter_map(|base| Some((base, value(base)?))).collect();
            return Ok(Vec::new());
        }
        let row_len: u64 = self.last_row.len().max(1) as u64;
        let is_last: bool = row.cells.is_empty();
        // How far the offset is past the bytes that are sure.
        let distance = |&(base, next): &(u32, u64)| -> Option<(u32, u64)> {
            let distance: u64 = value(base)?.checked_sub(next - self.held as u64)?;
            let extra: Option<u64> = distance.checked_sub(self.held as u64);
            let fits: bool = match self.is_repeating {
                true => extra.is_some_and(|extra| extra > 0 && extra.is_multiple_of(row_len)),
                false => extra == Some(0) || extra.is_none() && is_last,
            };
            fits.then_some((base, distance))
        };
        let mut fitting: Vec<(u32, u64)> = self.next.iter().filter_map(distance).collect();
        // Only `od` writes single bytes or octal after seven digits, and its offsets are octal by default.
        let is_od: bool =
            self.cells.is_some_and(|cells| cells.base != 16 || cells.little_endian_bytes.is_none());
        if is_od && fitting.iter().any(|&(base, _)| base == 8) {
            fitting.retain(|&(base, _)| base != 16);
        }
        let &(_, distance) = fitting
            .first()
            .ok_or("this offset does not follow the bytes before it; is a line missing?")?;
        if fitting.iter().any(|&(_, other)| other != distance) {
            return Err(
                "the base of the offsets is unclear, and so what `*` stands for; dump it again with -v",
            );
        }
        if distance > MAX_REPEAT {
            return Err(
                "`*` stands for more than the limit of 16 MiB; give the file itself, as --format raw",
            );
        }
        self.next = fitting.iter().filter_map(|&(base, _)| Some((base, value(base)?))).collect();
        self.is_confirmed = true;
        self.is_repeating = false;
        let zeros = std::iter::repeat_n(Some(0), std::mem::take(&mut self.held));
        Ok(zeros.chain(self.last_row.iter().copied().cycle()).take(distance as usize).collect())
    }

    fn read_row(&mut self, row: &Row<'_>) -> Result<Vec<Option<u8>>, &'static str> {
        let mut bytes: Vec<Option<u8>> = self.reach(row)?;
        if row.cells.is_empty() {
            self.has_ended = true;
            return Ok(bytes);
        }
        let cells: Cells = match self.cells {
            Some(cells) => cells,
            None => *self.cells.insert(Cells::of(row, self.expects_decimal)?),
        };
        self.last_row = cells.row(row).ok_or("a cell is not like those before it")?;
        for (_, next) in &mut self.next {
            *next =
                next.checked_add(self.last_row.len() as u64).ok_or("the offset is too large")?;
        }
        let cell_len: usize = cells.little_endian_bytes.unwrap_or(1);
        self.has_words = cell_len > 1;
        let zeros = self.last_row.iter().rev().take_while(|&&byte| byte == Some(0));
        self.held = if row.has_colon { 0 } else { zeros.take(cell_len - 1).count() };
        bytes.extend(&self.last_row[..self.last_row.len() - self.held]);
        Ok(bytes)
    }

    /// The bytes that a line makes sure of.
    pub fn read(&mut self, line: &Line) -> Result<Vec<Option<u8>>, Malformed> {
        let fault = |cause: &str| Malformed::at(line.number, "", 0, cause);
        if line.text.trim() == "*" {
            self.is_repeating = true;
            self.is_confirmed = true;
            return Ok(Vec::new());
        }
        let row: Row<'_> =
            Row::parse(&line.text).ok_or_else(|| fault("this is no line of a dump"))?;
        self.read_row(&row).map_err(fault)
    }

    /// Checks that the length is known.
    pub fn finish(&self, line: usize) -> Result<(), Malformed> {
        match self.is_repeating || self.held > 0 {
            true => Err(Malformed::at(
                line,
                "",
                0,
                "the dump lacks its last line, which gives the length",
            )),
            false => Ok(()),
        }
    }
}
