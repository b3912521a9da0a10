//! Finding wrong shards from many columns at once.
//!
//! With the missing shards taken out there are c checks. If the syndromes of all columns have the
//! rank r, two different sets of shards that explain them have at least c + r members between them.
//! So e shards are the only smallest explanation when 2e < c + r, and unrelated errors have r = e.

use alloc::{vec, vec::Vec};
use core::ops::ControlFlow;

use algebraic_decoder::locator::joint::{common_locator, without_erasures};
use gf_core::{Field, Gf};

use super::columns::Stripe;
use super::{Findings, Run};
use crate::ShardError;

/// Columns that add nothing to the rank, after which a first guess is tried.
const PATIENCE: usize = 64;

/// Independent syndromes. Each has a leading one, where the later ones have zero.
struct Span(Vec<Vec<u16>>);

impl Span {
    /// Returns whether the rank grew.
    fn add(&mut self, field: &Gf<u16>, mut syndromes: Vec<u16>) -> bool {
        let lead = |row: &[u16]| row.iter().position(|&entry| entry != 0);
        for row in &self.0 {
            let factor: u16 = syndromes[lead(row).expect("no row is zero")];
            field.add_scaled(&mut syndromes, factor, row);
        }
        let Some(inverse) = lead(&syndromes).and_then(|at| field.inv(syndromes[at])) else {
            return false;
        };
        field.scale(&mut syndromes, inverse);
        self.0.push(syndromes);
        true
    }

    /// The span of the columns, until `patience` of them have added nothing.
    fn of(stripe: &Stripe<'_>, missing: &[usize], mut patience: usize) -> Self {
        let field: &Gf<u16> = &stripe.points.field;
        let mut span = Self(Vec::new());
        let _ = stripe.disagreements(missing, 0, |_, syndromes| {
            let points = missing.iter().map(|&shard| stripe.points.points[shard]);
            let checks: Vec<u16> = without_erasures(field, syndromes.to_vec(), points);
            let full_rank: usize = checks.len();
            patience -= usize::from(!span.add(field, checks));
            match patience == 0 || span.0.len() == full_rank {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        });
        span
    }

    /// The shards that explain this span beyond doubt, if they explain every other column too.
    fn explanation(&self, stripe: &Stripe<'_>, missing: &[usize]) -> Option<Findings> {
        let checks: usize = self.0.first()?.len();
        let wrong: Vec<usize> = stripe.roots(&common_locator(&stripe.points.field, &self.0))?;
        let margin: usize = (checks + self.0.len() - 1).checked_sub(2 * wrong.len())?;
        if wrong.iter().any(|shard| missing.contains(shard)) {
            return None;
        }
        let mut rebuilt: Vec<usize> = [missing, &wrong].concat();
        rebuilt.sort_unstable();
        stripe.disagreements(&rebuilt, 0, |_, _| ControlFlow::Break(())).continue_value()?;
        Some(Findings::in_bulk(stripe, rebuilt, margin))
    }
}

pub(super) fn find(stripe: &Stripe<'_>, missing: &[usize]) -> Result<Findings, ShardError> {
    let mut rank: usize = 0;
    for patience in [PATIENCE, usize::MAX] {
        let span = Span::of(stripe, missing, patience);
        if let Some(findings) = span.explanation(stripe, missing) {
            return Ok(findings);
        }
        rank = span.0.len();
        if rank == 0 {
            return Ok(Findings::in_bulk(
                stripe,
                missing.to_vec(),
                stripe.parity() - missing.len(),
            ));
        }
    }
    let has_spare_checks: bool = rank + missing.len() < stripe.parity();
    Findings::column_by_column(stripe, missing)
        .map_err(|error| if has_spare_checks { ShardError::Ambiguous } else { error })
}

impl Findings {
    /// For shards that agree in every column, but for those to be rebuilt.
    fn in_bulk(stripe: &Stripe<'_>, rebuilt: Vec<usize>, margin: usize) -> Self {
        let errata = rebuilt.iter().copied().collect();
        let runs: Vec<Run> = vec![Run { columns: 0..stripe.len(), rebuilt }];
        Self { runs, fixes: Vec::new(), errata, margin }
    }
}
