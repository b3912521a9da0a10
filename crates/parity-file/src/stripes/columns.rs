//! Mending a stripe by ranges of columns, where too many of its blocks are bad.
//!
//! A sector or a small file covers only some columns of its block, and neighbouring columns have the
//! same bad rows. No checksum can confirm part of a block. So unless the whole block comes out right,
//! a result that has too little parity to vouch for it replaces only bytes that could not be read.

use std::ops::Range;

use erasure_shards::{Report, ShardCodec};

use super::mend::{Mended, Stripe};
use super::rows::{Rows, Span};

/// Fewer columns would be too few to tell wrong rows apart.
const MIN_COLUMNS: usize = 32;

/// Shorter runs of 0x00 or 0xff are common in good data.
const BLANK_RUN: usize = 32;

/// Where so many columns in a row fail, even a thorough search leaves their neighbours.
const PATIENCE: usize = 3;

/// A quick search skips this many columns after a failure, and four times as many after the next.
const FIRST_SKIP: usize = 256;

/// A result is vouched for if noise would give it at most once in 2 to this power.
const MIN_EVIDENCE_BITS: f64 = 24.0;

/// The two ends of a long blank run may each lie in a block that is partly right.
const RUN_ENDS: usize = 2;

fn blank_runs(block: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let runs = ranges_of(block, |left, right| left == right);
    runs.filter(|run| run.len() >= BLANK_RUN && matches!(block[run.start], 0x00 | 0xff))
}

/// The places of the runs of items that belong together.
fn ranges_of<T>(
    items: &[T],
    are_alike: impl Fn(&T, &T) -> bool,
) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    items.chunk_by(are_alike).map(move |run| {
        end += run.len();
        end - run.len()..end
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Open,
    Unvouched,
    Done,
}

pub struct ByColumns<'a> {
    stripe: &'a Stripe<'a>,
    codec: &'a ShardCodec,
    output: &'a mut [u8],
    is_thorough: bool,
    lost: Vec<Rows>,
    /// The lost rows too.
    doubtful: Vec<Rows>,
    /// The rows whose bad checksum a blank run or a loss explains.
    explained: Rows,
    progress: Vec<Progress>,
    corrupt: Vec<usize>,
    margin: usize,
    /// The columns that a quick search passes over.
    skipped: Range<usize>,
}

impl<'a> ByColumns<'a> {
    /// `output` has the stripe as it was read.
    pub fn new(
        stripe: &'a Stripe<'a>,
        codec: &'a ShardCodec,
        is_thorough: bool,
        output: &'a mut [u8],
    ) -> Self {
        Self {
            stripe,
            codec,
            output,
            is_thorough,
            lost: Rows::by_column(stripe.lost, stripe.block_len),
            doubtful: Rows::by_column(stripe.doubtful, stripe.block_len),
            explained: Rows::default(),
            progress: vec![Progress::Open; stripe.block_len],
            corrupt: Vec::new(),
            margin: codec.parity_shards(),
            skipped: 0..0,
        }
    }

    pub fn mend(mut self) -> Option<Mended> {
        self.erase_all_doubts();
        self.search_open_columns(&self.lost.clone());
        if self.progress.contains(&Progress::Open) {
            self.search_with_blanks_erased();
        }
        let is_whole = !self.progress.contains(&Progress::Open);
        let corrupt = std::mem::take(&mut self.corrupt);
        let mended =
            is_whole.then(|| self.stripe.confirmed(corrupt, self.margin, self.output)).flatten();
        if mended.is_none() {
            self.retract_unvouched();
        }
        mended
    }

    /// Where the parity covers all that is in doubt, nothing need be searched for.
    fn erase_all_doubts(&mut self) {
        let parity = self.codec.parity_shards();
        let mut start = 0;
        while start < self.stripe.block_len {
            let mut erased = Rows::default();
            let fitting = self.doubtful[start..].iter().take_while(|&&rows| {
                let fits = (erased | rows).len() <= parity;
                erased = if fits { erased | rows } else { erased };
                fits
            });
            let end = start + fitting.count();
            if end > start {
                self.try_columns(start..end, erased);
            }
            start = end.max(start + 1);
        }
    }

    /// Looks for the wrong rows in each run of open columns that have the same rows to erase.
    fn search_open_columns(&mut self, erased: &[Rows]) {
        let may_succeed = |(&rows, &progress): (&Rows, &Progress)| {
            (progress == Progress::Open && rows.len() <= self.codec.parity_shards()).then_some(rows)
        };
        let tasks: Vec<Option<Rows>> = erased.iter().zip(&self.progress).map(may_succeed).collect();
        self.skipped = 0..0;
        for columns in ranges_of(&tasks, |left, right| left == right) {
            if let Some(erased) = tasks[columns.start] {
                self.search(columns, erased);
            }
        }
    }

    /// A disk, or a tool that rescues one, gives blanks for what it cannot read.
    fn search_with_blanks_erased(&mut self) {
        let stripe = self.stripe;
        let in_span = |(row, span): &Span| {
            let (row, start) = (*row, span.start);
            let runs = blank_runs(&stripe.block(stripe.bytes, row)[span.clone()]);
            runs.map(move |run| (row, start + run.start..start + run.end))
        };
        let blanks: Vec<Span> = stripe.doubtful.iter().flat_map(in_span).collect();
        if blanks.is_empty() {
            return;
        }
        self.explained = blanks.iter().chain(stripe.lost).map(|&(row, _)| row).collect();
        let by_column = Rows::by_column(&blanks, stripe.block_len).into_iter().zip(&self.lost);
        self.search_open_columns(&by_column.map(|(blank, &lost)| blank | lost).collect::<Vec<_>>());
    }

    /// Decodes the columns jointly, and halves them until few enough rows are wrong.
    fn search(&mut self, columns: Range<usize>, erased: Rows) {
        let can_halve = columns.len() >= 2 * MIN_COLUMNS;
        // After a failure, a wide range is not worth trying until a narrow one has succeeded.
        let is_promising = self.skipped.is_empty() || !can_halve;
        if columns.end <= self.skipped.end
            || is_promising && self.try_columns(columns.clone(), erased)
        {
            return;
        }
        if can_halve {
            let middle = columns.start.midpoint(columns.end);
            self.search(columns.start..middle, erased);
            return self.search(middle..columns.end, erased);
        }
        let mut failures = 0;
        for column in columns {
            failures = if self.try_columns(column..column + 1, erased) { 0 } else { failures + 1 };
            if failures > 0 && !self.is_thorough {
                self.skipped = column..column + FIRST_SKIP.max(4 * self.skipped.len());
                return;
            }
            if failures == PATIENCE {
                return;
            }
        }
    }

    fn try_columns(&mut self, columns: Range<usize>, erased: Rows) -> bool {
        let blocks = self.output.chunks_mut(self.stripe.block_len);
        let mut parts: Vec<&mut [u8]> = blocks.map(|block| &mut block[columns.clone()]).collect();
        let Ok(report) = self.codec.correct_jointly(&mut parts, &erased.to_vec()) else {
            return false;
        };

        let doubtful =
            self.doubtful[columns.clone()].iter().fold(Rows::default(), |all, &rows| all | rows);
        let may_be_wrong = |&row: &usize| self.stripe.checksums.is_none() || doubtful.contains(row);
        if !report.corrupt.iter().all(may_be_wrong) {
            for (part, received) in
                parts.into_iter().zip(self.stripe.bytes.chunks(self.stripe.block_len))
            {
                part.copy_from_slice(&received[columns.clone()]);
            }
            return false;
        }
        let is_vouched = self.is_vouched(&report, erased, doubtful.without(erased));
        self.progress[columns].fill(if is_vouched { Progress::Done } else { Progress::Unvouched });
        self.margin = self.margin.min(report.margin);
        self.corrupt.extend(report.corrupt);
        self.skipped.start = self.skipped.end;
        true
    }

    /// `trusted` are the doubtful rows that were not erased.
    fn is_vouched(&self, report: &Report, erased: Rows, trusted: Rows) -> bool {
        let are_run_ends = trusted.len() <= RUN_ENDS && trusted.without(self.explained).len() == 0;
        if self.stripe.checksums.is_some() && are_run_ends && report.corrupt.is_empty() {
            return true;
        }
        let checks = self.codec.parity_shards() - erased.len();
        let errors = (checks - report.margin).div_ceil(2);
        let candidates = if self.stripe.checksums.is_some() {
            trusted.len()
        } else {
            self.codec.data_shards() + checks
        };
        // Each error that is found spends a check on its value, and gives noise more places to choose from.
        let choices = (0..errors).map(|found| {
            (candidates.saturating_sub(found).max(1) as f64 / (found + 1) as f64).log2()
        });
        8.0 * (checks - errors) as f64 - choices.sum::<f64>() >= MIN_EVIDENCE_BITS
    }

    fn retract_unvouched(&mut self) {
        let stripe = self.stripe;
        let is_unvouched = |&column: &usize| self.progress[column] == Progress::Unvouched;
        let columns: Vec<usize> = (0..stripe.block_len).filter(is_unvouched).collect();
        if columns.is_empty() {
            return;
        }
        for (row, block) in self.output.chunks_mut(stripe.block_len).enumerate() {
            if stripe.checksums.is_some_and(|sums| sums.matches(row, block)) {
                continue;
            }
            for &column in columns.iter().filter(|&&column| !self.lost[column].contains(row)) {
                block[column] = stripe.block(stripe.bytes, row)[column];
            }
        }
    }
}
