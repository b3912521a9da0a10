//! Correcting the columns of a block in order. Each damaged one is copied out, and its changes back.

use smallvec::SmallVec;

use super::Interleaved;
use crate::columns::{Scratch, gather, zeroed};
use crate::internal::for_each_difference;
use crate::{Code, Correct, Error, check};

/// The most damaged columns that go to the code together, so that it can give each a lane of a vector.
/// The gain is that of `Lanes` and `LaneSolver` in `algebraic-decoder`.
const MAX_BATCH: usize = 64;

/// With fewer damaged columns there are no such gains, and a pair stays on the stack.
const MIN_BATCH: usize = 16;

/// The most symbols in a batch.
const BATCH_SYMBOLS: usize = 16 << 10;

type Outcome = Result<usize, Error>;

struct Walk<'a, C: Code, O, R> {
    code: &'a C,
    block: &'a mut [C::Symbol],
    intact: &'a [bool],
    overwrite: O,
    report: R,
}

/// Corrects column after column until `report` returns an error. `correct` takes one with its erased
/// rows. `overwrite` hears of each position about to change, and its old value.
pub fn walk<C: Correct>(
    code: &Interleaved<C>,
    block: &mut [C::Symbol],
    erasures: &[usize],
    max_errors: usize,
    correct: impl Fn(&mut [C::Symbol], &[usize]) -> Outcome,
    overwrite: impl FnMut(usize, C::Symbol),
    report: impl FnMut(usize, Outcome) -> Result<(), Error>,
) -> Result<(), Error> {
    check::received(block, code.n(), code.q(), erasures)?;
    let mut flags: Scratch<bool> = Scratch::new();
    let intact: &mut [bool] = zeroed(&mut flags, code.depth);
    code.inner.screen_columns(block, intact);
    let mut walk = Walk { code: &code.inner, block, intact, overwrite, report };
    match erasures.is_empty() && max_errors == usize::MAX {
        true => walk.in_batches(),
        false => walk.one_by_one(erasures, correct),
    }
}

impl<C, O, R> Walk<'_, C, O, R>
where
    C: Correct,
    O: FnMut(usize, C::Symbol),
    R: FnMut(usize, Outcome) -> Result<(), Error>,
{
    fn one_by_one(
        &mut self,
        erasures: &[usize],
        correct: impl Fn(&mut [C::Symbol], &[usize]) -> Outcome,
    ) -> Result<(), Error> {
        let n: usize = self.code.n();
        let depth: usize = self.intact.len();
        let mut by_column: Scratch<u32> = Scratch::new();
        by_column.extend(erasures.iter().map(|&at| (at % depth * n + at / depth) as u32));
        by_column.sort_unstable();
        let mut pending = by_column.iter().map(|&key| key as usize).peekable();
        let mut rows: SmallVec<[usize; 256]> = SmallVec::new();
        let mut symbols: Scratch<C::Symbol> = Scratch::new();

        for (index, &is_intact) in self.intact.iter().enumerate() {
            rows.clear();
            while let Some(key) = pending.next_if(|&key| key < (index + 1) * n) {
                rows.push(key - index * n);
            }
            if is_intact && rows.len() < self.code.d() {
                (self.report)(index, Ok(0))?;
                continue;
            }
            let (received, column) = self.copy_out(&[index], &mut symbols);
            let outcome = correct(column, &rows);
            self.write_back(index, received, column);
            (self.report)(index, outcome)?;
        }
        Ok(())
    }

    fn in_batches(&mut self) -> Result<(), Error> {
        let n: usize = self.code.n();
        let intact = self.intact;
        let batch_len = match intact.iter().filter(|&&is_intact| !is_intact).count() {
            MIN_BATCH.. => (BATCH_SYMBOLS / n).clamp(1, MAX_BATCH),
            _ => (1024 / n).clamp(1, 2),
        };
        let mut damaged = (0..intact.len()).filter(|&index| !intact[index]).peekable();
        let mut symbols: Scratch<C::Symbol> = Scratch::new();
        let mut reported: usize = 0;

        while damaged.peek().is_some() {
            let batch: SmallVec<[usize; MAX_BATCH]> = damaged.by_ref().take(batch_len).collect();
            let (received, columns) = self.copy_out(&batch, &mut symbols);
            let mut outcomes: SmallVec<[Outcome; MAX_BATCH]> =
                SmallVec::from_elem(Ok(0), batch.len());
            self.code.correct_many(columns, &mut |slot, outcome| outcomes[slot] = outcome)?;
            for (slot, &index) in batch.iter().enumerate() {
                (reported..index).try_for_each(|clean| (self.report)(clean, Ok(0)))?;
                self.write_back(index, &received[slot * n..][..n], &columns[slot * n..][..n]);
                (self.report)(index, outcomes[slot])?;
                reported = index + 1;
            }
        }
        (reported..intact.len()).try_for_each(|clean| (self.report)(clean, Ok(0)))
    }

    /// Some columns end to end, twice: to keep, and to correct.
    fn copy_out<'s>(
        &self,
        indices: &[usize],
        symbols: &'s mut Scratch<C::Symbol>,
    ) -> (&'s [C::Symbol], &'s mut [C::Symbol]) {
        let len: usize = indices.len() * self.code.n();
        let (received, columns) = zeroed(symbols, 2 * len)[..2 * len].split_at_mut(len);
        for (&index, column) in indices.iter().zip(received.chunks_exact_mut(self.code.n())) {
            gather(self.block, self.intact.len(), index, column);
        }
        columns.copy_from_slice(received);
        (received, columns)
    }

    fn write_back(&mut self, index: usize, received: &[C::Symbol], corrected: &[C::Symbol]) {
        for_each_difference(received, corrected, |row| {
            let position = row * self.intact.len() + index;
            (self.overwrite)(position, received[row]);
            self.block[position] = corrected[row];
        });
    }
}
