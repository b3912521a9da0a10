//! Finding shards that are present but wrong.
//!
//! Corruption tends to stay in the same shards. So once a column has named them, they are treated
//! as missing while the rest are compared in bulk; a column where the rest agree is within the
//! radius of a codeword, and thus decoded. Only other columns are decoded one by one. Nothing is
//! written until every column is known to be correctable.

mod columns;
mod jointly;

use alloc::collections::BTreeSet;
use alloc::{vec, vec::Vec};
use core::ops::{ControlFlow, Range};

use super::planner::Generator;
use super::{ShardCodec, ShardError};
use columns::{BLOCK, Column, Stripe};

/// This many columns in a row with the same wrong shards are worth a new plan.
const STREAK: usize = 8;

/// What [`ShardCodec::correct`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The shards that were present but wrong, rising. They are mended.
    pub corrupt: Vec<usize>,
    /// Whether any parity was left to check with. If not, the missing shards were rebuilt on
    /// trust, and a wrong survivor went unnoticed.
    pub checked: bool,
    /// The least, over all columns, of the parity shards that neither rebuilt nor mended: m - f - 2e.
    /// Where shards were found jointly, any other explanation needs more than this many more
    /// wrong shards.
    pub margin: usize,
}

/// A run of columns whose missing and suspected shards are rebuilt in bulk.
struct Run {
    columns: Range<usize>,
    rebuilt: Vec<usize>,
}

/// What the first pass found, which only reads.
#[derive(Default)]
struct Findings {
    runs: Vec<Run>,
    /// Single symbols to write after the runs, each with its shard.
    fixes: Vec<(Column, u32, u16)>,
    errata: BTreeSet<usize>,
    margin: usize,
}

impl Findings {
    fn column_by_column(stripe: &Stripe<'_>, missing: &[usize]) -> Result<Self, ShardError> {
        let mut findings = Self { margin: stripe.parity() - missing.len(), ..Self::default() };
        let mut next: Option<(usize, Vec<usize>)> = Some((0, missing.to_vec()));
        while let Some((start, rebuilt)) = next {
            next = findings.survey(stripe, missing, start, &rebuilt)?;
            let end: usize = next.as_ref().map_or(stripe.len(), |&(end, _)| end);
            findings.runs.push(Run { columns: start..end, rebuilt });
        }
        Ok(findings)
    }

    /// Surveys from `start` on, until the end, or until other shards look worth suspecting. Then it
    /// returns where to go on, and those shards.
    fn survey(
        &mut self,
        stripe: &Stripe<'_>,
        missing: &[usize],
        start: usize,
        rebuilt: &[usize],
    ) -> Result<Option<(usize, Vec<usize>)>, ShardError> {
        let mut scratch: Vec<u16> = vec![0; 2 * stripe.parity() + 2];
        let mut last_shards: Vec<usize> = Vec::new();
        let mut last_block: usize = start;
        let mut streak: usize = 0;
        let stop = stripe.disagreements(rebuilt, start, |column, syndromes| {
            let block: usize = column.low - column.low % BLOCK;
            if streak >= STREAK && block > last_block {
                return ControlFlow::Break(Ok(block));
            }
            let Some(errata) = stripe.errata(syndromes, missing, &mut scratch) else {
                return ControlFlow::Break(Err(ShardError::Uncorrectable { offset: column.low }));
            };
            let shards = errata.iter().map(|&(shard, _)| shard);
            if !shards.clone().eq(last_shards.iter().copied()) {
                last_shards = shards.collect();
                self.errata.extend(&last_shards);
                self.margin = self.margin.min(stripe.parity() + missing.len() - 2 * errata.len());
                streak = 0;
            }
            streak += 1;
            last_block = block;
            // The run will rebuild this column from shards that are wrong in it.
            let intact = rebuilt.iter().filter(|shard| last_shards.binary_search(shard).is_err());
            for (shard, error) in errata.into_iter().chain(intact.map(|&shard| (shard, 0))) {
                self.fixes.push((column, shard as u32, column.read(stripe.shards[shard]) ^ error));
            }
            ControlFlow::Continue(())
        });
        Ok(stop.break_value().transpose()?.map(|block| (block, last_shards)))
    }
}

impl ShardCodec {
    /// Rebuilds the `missing` shards, and finds and mends wrong ones. With f missing, each column
    /// may have e wrong shards of its own, where 2e + f <= m. With more, the call fails or, as with
    /// any code, arrives at other valid shards.
    ///
    /// # Errors
    /// Too many missing or wrong shards, an index out of range, a wrong count, unequal lengths, or
    /// a codec that was built from a matrix.
    pub fn correct<T: AsMut<[u8]>>(
        &self,
        shards: &mut [T],
        missing: &[usize],
    ) -> Result<Report, ShardError> {
        self.mend(shards, missing, Findings::column_by_column)
    }

    /// As [`correct`](Self::correct), and also finds up to m - f - 1 shards that are wrong in
    /// unrelated ways, as stale or misplaced ones are. [`Report::margin`] says how sure it is.
    ///
    /// ```
    /// let codec = erasure_shards::ShardCodec::new(6, 4)?;
    /// let mut shards = codec.split(b"three wrong shards are one more than half the parity");
    /// codec.encode(&mut shards)?;
    /// [0, 2, 7].into_iter().for_each(|shard| shards[shard].reverse());
    /// assert_eq!(codec.correct_jointly(&mut shards, &[])?.corrupt, [0, 2, 7]);
    /// # Ok::<(), erasure_shards::ShardError>(())
    /// ```
    ///
    /// # Errors
    /// As there, or [`ShardError::Ambiguous`] if the errors are too alike to tell.
    pub fn correct_jointly<T: AsMut<[u8]>>(
        &self,
        shards: &mut [T],
        missing: &[usize],
    ) -> Result<Report, ShardError> {
        self.mend(shards, missing, jointly::find)
    }

    fn mend<T: AsMut<[u8]>>(
        &self,
        shards: &mut [T],
        missing: &[usize],
        find: fn(&Stripe<'_>, &[usize]) -> Result<Findings, ShardError>,
    ) -> Result<Report, ShardError> {
        self.encoder.check(shards.iter_mut().map(|shard| shard.as_mut().len()))?;
        let Generator::Points(points) = &*self.planner.generator else {
            return Err(ShardError::NoPoints);
        };
        let missing: Vec<usize> = self.distinct(missing)?;
        if missing.len() > self.parity_shards() {
            return Err(ShardError::TooFew {
                present: shards.len() - missing.len(),
                needed: self.data_shards(),
            });
        }
        let views: Vec<&[u8]> = shards.iter_mut().map(|shard| &*shard.as_mut()).collect();
        let Findings { runs, fixes, errata, margin } =
            find(&Stripe::new(&self.planner, points, views), &missing)?;

        for Run { columns, rebuilt } in runs.into_iter().filter(|run| !run.rebuilt.is_empty()) {
            self.plan_once(&rebuilt, &rebuilt)?
                .apply_to(shards.iter_mut().map(|shard| &mut shard.as_mut()[columns.clone()]));
        }
        for (column, shard, symbol) in fixes {
            column.write(symbol, shards[shard as usize].as_mut());
        }
        let corrupt: Vec<usize> =
            errata.into_iter().filter(|shard| missing.binary_search(shard).is_err()).collect();
        Ok(Report { corrupt, checked: missing.len() < self.parity_shards(), margin })
    }
}
