//! The notation of the cells of a dump, as its first line shows it.

use super::row::Row;

/// How the bytes of a cell are written.
#[derive(Clone, Copy)]
pub struct Cells {
    pub base: u32,
    /// `None` if each two digits are a byte, in order.
    pub little_endian_bytes: Option<usize>,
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

    pub fn row(self, row: &Row<'_>) -> Option<Vec<Option<u8>>> {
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

    pub fn of(row: &Row<'_>, expects_decimal: bool) -> Result<Self, &'static str> {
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
