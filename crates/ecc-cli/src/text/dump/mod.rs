//! The output of `xxd`, `hexdump` and `od`: an offset, some cells, and perhaps the same as text.
//!
//! Every offset is checked against the bytes so far, which also tells its base.

mod cells;
mod row;

use super::Malformed;
use super::lines::Line;
use cells::Cells;
use row::Row;

pub use row::{Likeness, is_row, likeness};

/// The most bytes that one `*` may stand for.
const MAX_REPEAT: u64 = 16 << 20;

const BASES: [u32; 3] = [16, 8, 10];

/// Whether `next` has the offset that comes after the cells of `first`.
pub fn follows(first: &Line, next: &Line) -> bool {
    let mut dump = Dump::new(false);
    dump.read(first).is_ok() && dump.read(next).is_ok() && dump.is_confirmed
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
