//! The errors of a binary code, which need no values.

use gf_core::Field;
use gf_core::internal::Binary;
use gf_simd::key_equation::wide::WideSolver;

use super::choice::MIN_SOLVER_STEPS;
use super::{Finder, Work};
use crate::binary;
use crate::locator::unrolled;

impl Finder {
    /// For a binary code whose first root is α: replaces S_1, S_3 and so on by the locations of the
    /// errors, all below `len`, and returns their number. `odd` holds at least eight values.
    #[inline(never)]
    pub fn bit_errors(&self, odd: &mut [u16], len: usize, max_errors: usize) -> Option<usize> {
        let field = Binary(self.field.borrowed());
        let t: usize = self.checks.count / 2;
        let radius: usize = max_errors.min(t);
        if t <= unrolled::STEPS
            && let Some((locator, degree)) =
                unrolled::locator(field.0.tables(), *odd.first_chunk()?, t)
        {
            let locations: &mut [u16] = odd[..radius].get_mut(..degree)?;
            return self.bit_locations(&locator[..=degree], len, locations);
        }

        let mut scratch = Work::new();
        let (syndromes, work) = scratch.zeroed(6 * t + 2).split_at_mut(2 * t);
        for (pair, &odd) in syndromes.as_chunks_mut::<2>().0.iter_mut().zip(&*odd) {
            pair[0] = odd;
        }
        binary::fill_even_syndromes(&field, syndromes);
        let degree: usize = match &self.solver {
            Some(solver) if t >= MIN_SOLVER_STEPS && WideSolver::accepts(2 * t, radius) => {
                solver.solve(field.0.tables(), syndromes, &[], radius, work)?
            }
            _ => binary::locator(&field, syndromes, radius, work)?,
        };
        self.bit_locations(&work[..=degree], len, &mut odd[..degree])
    }

    /// Fills `locations` with those that a binary code's locator names, and returns their number.
    fn bit_locations(&self, locator: &[u16], len: usize, locations: &mut [u16]) -> Option<usize> {
        let field = Binary(self.field.borrowed());
        if !self.search(&field, locator, len, locations)? {
            let mut scratch = Work::new();
            let scratch: &mut [u16] = scratch.zeroed(binary::scratch_len(locations.len()));
            binary::find_roots(&field, locator, len, scratch, locations)?;
        }
        Some(locations.len())
    }
}
