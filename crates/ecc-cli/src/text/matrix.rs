//! Matrix files: a row of bits per line.

use std::{fs::File, io::Read, path::Path};

use anyhow::{Context, Result, ensure};
use binary_codes::{BitMatrix, MAX_LEN, bitvec::vec::BitVec};

use super::Lines;
use super::tokens::{Fault, is_separator_hint, tokens};

/// The rows on a line: one, unless it reads like `[1 0 1; 0 1 1]` or `[[1,0,1],[0,1,1]]`.
fn rows(line: &str) -> Result<Vec<BitVec>, Fault> {
    let (mut rows, mut has_lists) = (vec![BitVec::new()], false);
    for token in tokens(line) {
        let mut token = token?.without("0b");
        if let Some(bit @ (0 | 1)) = token.whole_float() {
            token.text = ["0", "1"][bit as usize];
        }
        let bits: Option<BitVec> =
            token.digits(2)?.iter().map(|bit| bit.map(|bit| bit == 1)).collect();
        let bits = bits.ok_or_else(|| token.fault("a matrix has no erasures".to_owned()))?;
        let last = rows.len() - 1;
        if token.gap.contains([';', ']', '}']) && !rows[last].is_empty() {
            rows.push(bits);
        } else {
            rows[last].extend(bits);
        }
        has_lists |= rows[rows.len() - 1].len() > 1;
    }
    rows.retain(|row| !row.is_empty());
    Ok(if has_lists || rows.is_empty() { rows } else { vec![rows.into_iter().flatten().collect()] })
}

pub fn parse_matrix(source: impl Read) -> Result<BitMatrix> {
    let (mut lines, mut all) = (Lines::new(source)?, Vec::<BitVec>::new());
    while let Some((number, line)) = lines.next_line()? {
        if all.is_empty() && is_separator_hint(&line) {
            continue;
        }
        for row in rows(&line).map_err(|fault| fault.on_line(number))? {
            let (len, first) = (row.len(), all.first().map_or(row.len(), BitVec::len));
            ensure!(
                len == first,
                "line {number}: the row has {len} bits, but the first has {first}"
            );
            let fits = len <= MAX_LEN && all.len() < MAX_LEN;
            ensure!(fits, "line {number}: the limit is {MAX_LEN} rows and columns");
            all.push(row);
        }
    }
    ensure!(!all.is_empty(), "there is no row of bits");
    Ok(BitMatrix::from_rows(all)?)
}

pub fn read_matrix(path: &Path) -> Result<BitMatrix> {
    let matrix = File::open(path).map_err(anyhow::Error::from).and_then(parse_matrix);
    matrix.with_context(|| path.display().to_string())
}
