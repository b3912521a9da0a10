//! The errors of a binary code, which need no values.

use gf_core::internal::Binary;
use gf_core::{Field, Gf};
use gf_simd::arch::Backend;
use gf_simd::memory::Scratch;

use super::{Checks, Finder, Work};
use crate::locator::few_errors::{Few, FewErrors, MAX_FEW};
use crate::locator::unrolled;
use crate::syndromes::odd::OddSyndromes;
use crate::{binary, choice};

/// Finds the errors in words of a binary code whose roots are α to α^2t.
pub struct BitFinder {
    t: usize,
    odd_syndromes: OddSyndromes,
    few_errors: FewErrors,
    finder: Finder,
}

impl BitFinder {
    /// Prepares for a generator of some degree, and words of up to `max_len` bits. `None` if the
    /// CPU lacks the back end.
    pub fn new(
        field: &Gf<u16>,
        t: usize,
        degree: usize,
        max_len: usize,
        backend: Backend,
    ) -> Option<Self> {
        let odd_syndromes = OddSyndromes::new(backend, field.borrowed().tables(), t, degree)?;
        let checks = Checks { first: 1, step: 1, count: 2 * t };
        let traced_degree = if t > MAX_FEW { t } else { 0 };
        let finder =
            Finder::plain(field.clone(), checks, backend).with_wide_kernels(max_len, traced_degree);
        Some(Self { t, odd_syndromes, few_errors: FewErrors::new(field, t), finder })
    }

    /// Finds at most `max_errors` errors that have this remainder. If all lie in a word of `len`
    /// bits, shows their locations to `found`, and returns their number.
    pub fn locate(
        &self,
        remainder: &[u64],
        len: usize,
        max_errors: usize,
        found: &mut dyn FnMut(&[u16]),
    ) -> Option<usize> {
        // First the odd syndromes, and then the locations.
        let mut scratch: Scratch<u16, 512> = Scratch::new();
        let odd = scratch.zeroed(self.t.next_multiple_of(16));
        self.odd_syndromes.compute(remainder, odd);
        let field = Binary(self.finder.field.borrowed());
        let radius = self.t.min(max_errors);
        let few = match choice::binary::few_errors() {
            true => self.few_errors.errors(&field, &odd[..self.t]),
            false => Few::Unknown,
        };
        let count = match few {
            Few::Found { locations, count } => {
                odd[..MAX_FEW].copy_from_slice(&locations);
                let last = locations.into_iter().fold(0, u16::max);
                (count <= radius && usize::from(last) < len).then_some(count)?
            }
            Few::More if radius <= MAX_FEW => return None,
            Few::More | Few::Unknown => self.finder.bit_errors(odd, len, radius)?,
        };
        found(&odd[..count]);
        Some(count)
    }
}

impl Finder {
    /// Replaces S_1, S_3 and so on by the locations of the errors, all below `len`, and returns
    /// their number. `odd` holds at least eight values.
    #[inline(never)]
    fn bit_errors(&self, odd: &mut [u16], len: usize, radius: usize) -> Option<usize> {
        let field = Binary(self.field.borrowed());
        let t = self.checks.count / 2;
        if t <= unrolled::STEPS
            && choice::binary::unrolled()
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
            Some(solver) if choice::wide::vector_solver(t) && solver.accepts(2 * t, radius) => {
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
