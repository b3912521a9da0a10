//! The stages of the decoder with tables and vector kernels, for words in wire order.
//!
//! Each stage takes a kernel where one applies and pays, and otherwise the plain code of `stages`.

mod chirp;
mod correlator;
mod few_errors;
mod regular;

use gf_core::internal::Binary;
use gf_core::{Field, Gf, with_view};
use gf_simd::arch::Backend;
use gf_simd::key_equation::wide::WideSolver;
use gf_simd::memory::Scratch;
use gf_simd::roots::traces::RootSearch;

use crate::algebraic::Roots;
use crate::stages::binary;
use crate::stages::forney::{Forney, fill_evaluator};
use crate::stages::massey::synthesize;
use crate::stages::progression::add_values;
use crate::stages::roots::{self, Span};
use chirp::Chirp;
pub use correlator::Correlator;
pub use few_errors::{Few, FewErrors, MAX_FEW};

/// On the stack for up to 1,600 parity symbols.
type Work = Scratch<u16, 8192>;

/// With fewer steps the plain solver is as fast.
const MIN_SOLVER_STEPS: usize = 10;

/// With fewer products, plain code is done before a kernel has started.
const MIN_PRODUCTS: usize = 160;

/// Which searches for roots to prepare.
#[derive(Clone, Copy, Debug)]
pub struct Searches {
    /// The highest degree for the search by traces: the fastest, with 2^m bytes for every other degree.
    pub traces: usize,
    /// Whether to prepare for any degree, and for syndromes.
    pub chirp: bool,
}

/// Finds the errata in words of up to some length.
pub struct Finder {
    field: Gf<u16>,
    roots: Roots,
    solver: Option<WideSolver>,
    traces: Option<RootSearch>,
    chirp: Option<Chirp>,
}

impl Finder {
    /// The exponents of the roots are below q - 1, and the CPU has the back end.
    pub fn new(
        field: Gf<u16>,
        roots: Roots,
        max_len: usize,
        backend: Backend,
        searches: Searches,
    ) -> Self {
        let is_binary: bool = field.characteristic() == 2;
        let tables = field.borrowed().tables();
        let solver: Option<WideSolver> = match is_binary && roots.count >= MIN_SOLVER_STEPS {
            true => WideSolver::new(backend, tables),
            false => None,
        };
        let traces: Option<RootSearch> = match is_binary && searches.traces > 0 {
            true => RootSearch::new(backend, tables, roots.step as usize, max_len, searches.traces),
            false => None,
        };
        let needs_chirp: bool = searches.chirp && roots.count * max_len >= MIN_PRODUCTS;
        let chirp: Option<Chirp> =
            needs_chirp.then(|| Chirp::new(&field, roots.step, max_len + roots.count, backend));
        Self { field, roots, solver, traces, chirp }
    }

    /// The field of the roots.
    #[inline]
    pub fn field(&self) -> &Gf<u16> {
        &self.field
    }

    /// Overwrites `syndromes` with those of a polynomial, constant first, of no more terms than a word.
    #[inline]
    pub fn syndromes(
        &self,
        coefficients: impl ExactSizeIterator<Item = u16>,
        syndromes: &mut [u16],
    ) {
        let Roots { first, step, .. } = self.roots;
        let first: u32 = if step == 1 { first } else { first * step % (self.field.q() - 1) };
        with_view!(&self.field, |field| match &self.chirp {
            Some(chirp) if coefficients.len() * syndromes.len() >= MIN_PRODUCTS => {
                chirp.values(&field, coefficients, first, syndromes);
            }
            _ => {
                syndromes.fill(0);
                add_values(&field, coefficients, [first, step], syndromes);
            }
        });
    }

    /// Hands the location and value of each erratum to `mend`, if all lie in a word of `len`
    /// symbols. `erased` are distinct locations, and `radius` errors fit beside them.
    #[inline]
    pub fn errata(
        &self,
        syndromes: &[u16],
        erased: &[u16],
        radius: usize,
        len: usize,
        mend: &mut dyn FnMut(usize, u16),
    ) -> Option<()> {
        with_view!(&self.field, |field| self
            .errata_in(&field, syndromes, erased, radius, len, mend))
    }

    fn errata_in<F: Field<Element = u16>>(
        &self,
        field: &F,
        syndromes: &[u16],
        erased: &[u16],
        radius: usize,
        len: usize,
        mend: &mut dyn FnMut(usize, u16),
    ) -> Option<()> {
        let count: usize = syndromes.len();
        let log_of_locator = |location: u16| match self.roots.step {
            1 => u32::from(location),
            step => step * u32::from(location) % (field.q() - 1),
        };
        let mut scratch = Work::new();
        let (locations, polynomials) = scratch.zeroed(3 * count + 2).split_at_mut(count);
        let erasure_locators: &mut [u16] = &mut locations[..erased.len()];
        for (locator, &location) in erasure_locators.iter_mut().zip(erased) {
            *locator = field.exp(log_of_locator(location));
        }

        // The kernel leaves the terms of Λ S above the syndromes, which serve for later roots.
        let kernel =
            self.solver.as_ref().filter(|_| WideSolver::accepts(count, erased.len() + radius));
        let first: u32 = self.roots.first + kernel.map_or(0, |_| count as u32);
        let degree: usize = match kernel {
            Some(solver) => solver.solve(syndromes, erasure_locators, radius, polynomials)?,
            None => synthesize::<F, 1>(
                field,
                syndromes,
                erasure_locators.iter().copied(),
                radius,
                polynomials,
                |_, _| (),
            )?,
        };
        let (locator, evaluator) = polynomials[..=2 * degree].split_at_mut(degree + 1);

        let locations: &mut [u16] = &mut locations[..degree];
        if degree == erased.len() {
            locations.copy_from_slice(erased);
        } else if !self.search(field, locator, len, locations)? {
            roots::find(field, locator, Span { step: self.roots.step, first: 0, len }, locations)?;
        }

        if kernel.is_none() {
            fill_evaluator(field, locator, syndromes, evaluator);
        }
        let forney = Forney::new(field, locator, evaluator, first);
        for &location in locations.iter() {
            mend(
                location.into(),
                forney.value(log_of_locator(location)).expect("the roots are distinct"),
            );
        }
        Some(())
    }

    /// Fills `locations` by a kernel and returns true, or returns false if plain code is better.
    /// `None` if the word has too few roots.
    #[inline]
    fn search<F: Field<Element = u16>>(
        &self,
        field: &F,
        locator: &[u16],
        len: usize,
        locations: &mut [u16],
    ) -> Option<bool> {
        let degree: usize = locations.len();
        let span = Span { step: self.roots.step, first: 0, len };
        if span.has_formula(field, degree) || degree * len < MIN_PRODUCTS {
            return Some(false);
        }
        let traces = self.traces.as_ref().filter(|traces| degree <= traces.max_degree());
        let found: usize = match (traces, &self.chirp) {
            (Some(traces), _) => traces.find(field.borrowed().tables(), locator, len, locations),
            (None, Some(chirp)) => chirp.roots(field, locator, len, locations),
            (None, None) => return Some(false),
        };
        (found == degree).then_some(true)
    }

    /// For a binary code whose first root is α: replaces S_1, S_3 and so on by the locations of the
    /// errors, all below `len`, and returns their number. `odd` holds at least eight values.
    #[inline(never)]
    pub fn bit_errors(&self, odd: &mut [u16], len: usize, max_errors: usize) -> Option<usize> {
        let field = Binary(self.field.borrowed());
        let t: usize = self.roots.count / 2;
        let radius: usize = max_errors.min(t);
        if t <= regular::STEPS
            && let Some((locator, degree)) =
                regular::locator(field.0.tables(), *odd.first_chunk()?, t)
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
                solver.solve(syndromes, &[], radius, work)?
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
