//! Column-by-column coding of a row-major block, for codes with no faster way.

use smallvec::{Array, SmallVec};

use crate::{CorrectErasures, Detect, Encode, Error, check};

/// Working space that stays on the stack for every common word length.
pub type Scratch<T> = SmallVec<[T; 2048]>;

/// Grows `scratch` to `len` zeros, in place: returning it would copy the whole inline buffer.
#[inline]
pub fn zeroed<T: Copy + Default, A: Array<Item = T>>(
    scratch: &mut SmallVec<A>,
    len: usize,
) -> &mut [T] {
    // Copying slices is several times faster than `resize`, which pushes one by one.
    let zeros = [T::default(); 256];
    while scratch.len() < len {
        scratch.extend_from_slice(&zeros[..zeros.len().min(len - scratch.len())]);
    }
    scratch
}

/// Gathers whole groups of rows, in a form that compiles to vector packs. Returns how many rows.
fn gather_packed<T: Copy, const DEPTH: usize>(symbols: &[T], column: &mut [T]) -> usize {
    let groups = symbols.as_chunks::<DEPTH>().0.as_chunks::<16>().0;
    let pairs = column.as_chunks_mut::<16>().0.iter_mut().zip(groups);
    let rows = 16 * pairs.len();
    pairs.for_each(|(part, &group)| *part = group.map(|row| row[0]));
    rows
}

/// As [`gather_packed`], for any depth.
fn gather_unrolled<T: Copy>(symbols: &[T], depth: usize, column: &mut [T]) -> usize {
    let pairs = column.as_chunks_mut::<8>().0.iter_mut().zip(symbols.chunks_exact(8 * depth));
    let rows = 8 * pairs.len();
    for (part, group) in pairs {
        part.iter_mut().enumerate().for_each(|(row, symbol)| *symbol = group[row * depth]);
    }
    rows
}

/// Fills `column` from the start of column `index`.
#[inline]
pub fn gather<T: Copy>(block: &[T], depth: usize, index: usize, column: &mut [T]) {
    let symbols = &block[index..];
    let done = match depth {
        2 => gather_packed::<T, 2>(symbols, column),
        4 => gather_packed::<T, 4>(symbols, column),
        _ => gather_unrolled(symbols, depth, column),
    };
    for (row, symbol) in column.iter_mut().enumerate().skip(done) {
        *symbol = symbols[row * depth];
    }
}

#[inline]
pub fn scatter<T: Copy>(block: &mut [T], depth: usize, index: usize, column: &[T]) {
    for (symbol, row) in column.iter().zip(block.chunks_exact_mut(depth)) {
        row[index] = *symbol;
    }
}

fn check_shape(len: usize, n: usize, depth: usize) -> Result<(), Error> {
    if depth == 0 {
        return Err(Error::Depth { depth, limit: crate::MAX_BLOCK_LEN / n.max(1) });
    }
    check::word_len(len, n.saturating_mul(depth))
}

/// The default of [`Encode::encode_columns`].
pub fn encode_each_column<C: Encode + ?Sized>(
    code: &C,
    block: &mut [C::Symbol],
    depth: usize,
) -> Result<(), Error> {
    check_shape(block.len(), code.n(), depth)?;
    check::symbols(&block[..code.k() * depth], code.q())?;
    let mut scratch = Scratch::new();
    let column = zeroed(&mut scratch, code.n());
    let kept = if code.starts_with_message() { code.k() } else { 0 };
    for index in 0..depth {
        gather(block, depth, index, &mut column[..code.k()]);
        code.encode(column)?;
        scatter(&mut block[kept * depth..], depth, index, &column[kept..]);
    }
    Ok(())
}

/// The default of [`Detect::check_columns`].
pub fn check_each_column<C: Detect + ?Sized>(
    code: &C,
    block: &[C::Symbol],
    intact: &mut [bool],
) -> Result<(), Error> {
    let depth = intact.len();
    check_shape(block.len(), code.n(), depth)?;
    let mut scratch = Scratch::new();
    let column = zeroed(&mut scratch, code.n());
    for (index, flag) in intact.iter_mut().enumerate() {
        gather(block, depth, index, column);
        *flag = code.is_codeword(column) == Ok(true);
    }
    Ok(())
}

/// The default of [`CorrectErasures::correct_erased_rows`].
pub fn fill_each_column<C: CorrectErasures + ?Sized>(
    code: &C,
    block: &mut [C::Symbol],
    depth: usize,
    rows: &[usize],
) -> Result<usize, Error> {
    check_shape(block.len(), code.n(), depth)?;
    check::erasures(rows, code.n())?;
    let mut flags = Scratch::new();
    let seen: &mut [bool] = zeroed(&mut flags, code.n());
    let distinct: usize =
        rows.iter().filter(|&&row| !core::mem::replace(&mut seen[row], true)).count();
    check::radius(code.d(), distinct, 0)?;

    let mut failed: usize = 0;
    let mut scratch = Scratch::new();
    let column = zeroed(&mut scratch, code.n());
    for index in 0..depth {
        gather(block, depth, index, column);
        match code.correct_with_erasures_capped(column, rows, 0) {
            Ok(_) => scatter(block, depth, index, column),
            Err(_) => failed += 1,
        }
    }
    Ok(failed)
}
