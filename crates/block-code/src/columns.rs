//! Column-by-column coding of a row-major block, for codes with no faster way.

use smallvec::SmallVec;

use crate::{CorrectErasures, Detect, Encode, Error, check};

/// Working space that stays on the stack for every common word length.
pub type Scratch<T> = SmallVec<[T; 2048]>;

/// Grows `scratch` to `len` zeros, in place: returning it would copy the whole inline buffer.
#[inline]
pub fn zeroed<T: Copy + Default>(scratch: &mut Scratch<T>, len: usize) -> &mut [T] {
    scratch.extend(core::iter::repeat_n(T::default(), len));
    scratch
}

#[inline(always)]
fn every_nth<T: Copy>(symbols: &[T], depth: usize, column: &mut [T]) {
    let Some((last, others)) = column.split_last_mut() else { return };
    *last = symbols[others.len() * depth];
    for (symbol, row) in others.iter_mut().zip(symbols.chunks_exact(depth)) {
        *symbol = row[0];
    }
}

#[inline]
pub fn gather<T: Copy>(block: &[T], depth: usize, index: usize, column: &mut [T]) {
    // A constant stride is unrolled or vectorised. These are the depths of CCSDS.
    match depth {
        2 => every_nth(&block[index..], 2, column),
        3 => every_nth(&block[index..], 3, column),
        4 => every_nth(&block[index..], 4, column),
        5 => every_nth(&block[index..], 5, column),
        8 => every_nth(&block[index..], 8, column),
        _ => every_nth(&block[index..], depth, column),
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

/// Checks the arguments of [`CorrectErasures::correct_erased_rows`].
pub fn check_erased_rows<C: CorrectErasures + ?Sized>(
    code: &C,
    len: usize,
    depth: usize,
    rows: &[usize],
) -> Result<(), Error> {
    check_shape(len, code.n(), depth)?;
    check::erasures(rows, code.n())?;
    let mut scratch = Scratch::new();
    let seen = zeroed(&mut scratch, code.n());
    let distinct = rows.iter().filter(|&&row| !core::mem::replace(&mut seen[row], true)).count();
    check::radius(code.d(), distinct, 0).map(drop)
}

/// The default of [`CorrectErasures::correct_erased_rows`].
pub fn fill_each_column<C: CorrectErasures + ?Sized>(
    code: &C,
    block: &mut [C::Symbol],
    depth: usize,
    rows: &[usize],
) -> Result<usize, Error> {
    check_erased_rows(code, block.len(), depth, rows)?;
    let (mut scratch, mut failed) = (Scratch::new(), 0);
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
