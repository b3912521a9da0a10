//! Matrix files: a row of bits per line.

use std::{fs::File, io::Read, path::Path};

use anyhow::{Context, Result, ensure};
use binary_codes::{BitMatrix, MAX_LEN, bitvec::vec::BitVec};

use super::{Grammar, Malformed, Passage, Record, Records, TextFormat, TextOptions, Token};
use crate::inputs::note_input;

/// Rows of any length.
struct Rows;

impl Grammar for Rows {
    fn format(&self) -> Option<TextFormat> {
        None
    }

    fn accepts(&self, token: &Token<'_>) -> bool {
        token.text.parse::<f64>().is_ok() || token.is_digits(2)
    }

    fn count(&self, passage: &Passage) -> Option<usize> {
        // Every line that holds a list is a row.
        passage.tokens().nth(1).map(|_| 2)
    }

    fn word_len(&self) -> usize {
        1
    }
}

/// The rows in a passage: one, unless it reads like `[1 0 1; 0 1 1]` or `[[1,0,1],[0,1,1]]`.
fn rows(passage: &Passage) -> Result<Vec<BitVec>, Malformed> {
    passage.refuse_empty_cells()?;
    let mut rows: Vec<BitVec> = Vec::new();
    for token in passage.cells() {
        let token: Token<'_> = token?;
        let bits: Option<BitVec> = match token.whole_float() {
            Some(bit @ (0 | 1)) => Some(BitVec::repeat(bit == 1, 1)),
            _ => token.digits(2)?.iter().map(|bit| bit.map(|bit| bit == 1)).collect(),
        };
        let bits: BitVec = bits.ok_or_else(|| token.fault("a matrix has no erasures"))?;
        match rows.last_mut().filter(|_| !token.gap.contains([';', ']', '}', '\n'])) {
            Some(row) => row.extend(bits),
            None => rows.push(bits),
        }
    }
    let has_lists: bool = rows.iter().any(|row| row.len() > 1);
    Ok(if has_lists { rows } else { vec![rows.into_iter().flatten().collect()] })
}

pub fn parse_matrix(source: impl Read) -> Result<BitMatrix> {
    let mut records = Records::new(source, TextOptions::default(), &Rows)?;
    let mut all: Vec<BitVec> = Vec::new();
    while let Some(record) = records.next(&mut || Ok(()))? {
        let Record::Numbers(passage) = record else {
            anyhow::bail!("a matrix has bits, not bytes")
        };
        let number: usize = passage.line;
        for row in rows(&passage)? {
            let first: usize = all.first().map_or(row.len(), BitVec::len);
            ensure!(
                row.len() == first,
                "line {number}: the row has {} bits, but the first has {first}",
                row.len()
            );
            let fits: bool = row.len() <= MAX_LEN && all.len() < MAX_LEN;
            ensure!(fits, "line {number}: the limit is {MAX_LEN} rows and columns");
            all.push(row);
        }
    }
    ensure!(!all.is_empty(), "there is no row of bits");
    Ok(BitMatrix::from_rows(all)?)
}

pub fn read_matrix(path: &Path) -> Result<BitMatrix> {
    let name = staged_file::shown(path);
    let file = File::open(path).inspect(|file| note_input(file, &name));
    file.map_err(anyhow::Error::from).and_then(parse_matrix).context(name)
}
