//! The stages of the decoder with tables and vector kernels, for words in wire order.
//!
//! Each stage takes a kernel where one applies and pays, and otherwise its plain method.

#[cfg(feature = "binary")]
mod bits;
mod families;

use alloc::boxed::Box;

use gf_core::{Field, Gf, with_view};
use gf_simd::arch::Backend;
use gf_simd::key_equation::wide::WideSolver;
use gf_simd::memory::Scratch;
use gf_simd::roots::points::{POINTS, Values, forney_sums};
use gf_simd::roots::traces::RootSearch;

use crate::choice::wide;
use crate::locator::synthesize;
use crate::logs::{power, scaled};
use crate::roots::{self, Span};
use crate::syndromes::add_values;
use crate::syndromes::chirp::Chirp;
use crate::values::{Forney, Terms, differentiate, fill_evaluator};
#[cfg(feature = "binary")]
pub use bits::BitFinder;

/// On the stack for up to 1,600 parity symbols.
type Work = Scratch<u16, 8192>;

/// The points at which a codeword is zero: `count` powers of β = α^step, from β^first on.
#[derive(Clone, Copy)]
pub struct Checks {
    /// The exponent of β in the first.
    pub first: u32,
    /// The logarithm of β.
    pub step: u32,
    /// The designed distance, less one.
    pub count: usize,
}

/// Finds the errata in words of up to some length.
pub struct Finder {
    field: Gf<u16>,
    checks: Checks,
    backend: Backend,
    solver: Option<Box<dyn WideSolver>>,
    traces: Option<Box<dyn RootSearch>>,
    chirp: Option<Chirp>,
    /// Row i has the roots to the power i, for each term of a remainder.
    #[cfg(feature = "wide")]
    powers_of_roots: Option<Box<dyn gf_simd::linear::wide::WideMatrix>>,
}

impl Finder {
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
        let Checks { first, step, .. } = self.checks;
        let first: u32 = if step == 1 { first } else { first * step % (self.field.q() - 1) };
        match &self.chirp {
            Some(chirp) if wide::chirp(coefficients.len(), syndromes.len()) => {
                chirp.values(&self.field.borrowed(), coefficients, first, syndromes);
            }
            _ => with_view!(&self.field, |field| {
                syndromes.fill(0);
                add_values(&field, coefficients, [first, step], syndromes);
            }),
        }
    }

    /// The same for a remainder, which has a term for each syndrome.
    #[inline]
    pub fn syndromes_of(&self, remainder: &[u16], syndromes: &mut [u16]) {
        #[cfg(feature = "wide")]
        if let Some(matrix) = &self.powers_of_roots {
            return matrix.product(0, syndromes.len(), remainder, syndromes);
        }
        self.syndromes(remainder.iter().copied(), syndromes);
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
        let mut scratch = Work::new();
        let (locations, polynomials) = scratch.zeroed(3 * count + 2).split_at_mut(count);
        let erasure_locators: &mut [u16] = &mut locations[..erased.len()];
        for (locator, &location) in erasure_locators.iter_mut().zip(erased) {
            *locator = field.exp(self.log_of_locator(location));
        }

        // The kernel leaves the terms of Λ S above the syndromes, which serve for later roots.
        let kernel =
            self.solver.as_ref().filter(|solver| solver.accepts(count, erased.len() + radius));
        let first: u32 = self.checks.first + kernel.map_or(0, |_| count as u32);
        let degree: usize = match kernel {
            Some(solver) => solver.solve(
                field.borrowed().tables(),
                syndromes,
                erasure_locators,
                radius,
                polynomials,
            )?,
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
            roots::find(field, locator, Span { step: self.checks.step, first: 0, len }, locations)?;
        }

        if kernel.is_none() {
            fill_evaluator(field, locator, syndromes, evaluator);
        }
        self.values(field, [evaluator, differentiate(field, locator)], first, locations, mend);
        Some(())
    }

    #[inline]
    fn log_of_locator(&self, location: u16) -> u32 {
        match self.checks.step {
            1 => u32::from(location),
            step => step * u32::from(location) % (self.field.q() - 1),
        }
    }

    /// Hands each location and its value to `mend`, by Forney's formula for roots from `first` on.
    #[inline]
    fn values<F: Field<Element = u16>>(
        &self,
        field: &F,
        [evaluator, derivative]: [&mut [u16]; 2],
        first: u32,
        locations: &[u16],
        mend: &mut dyn FnMut(usize, u16),
    ) {
        let forney = Forney::new(field, first);
        let mut finish = |location: u16, sums: [u16; 2]| {
            let value: Option<u16> = forney.value(self.log_of_locator(location), sums);
            mend(location.into(), value.expect("the roots are distinct"));
        };
        if field.characteristic() != 2 || !wide::vector_values(locations.len()) {
            let terms = Terms::new(field, evaluator, derivative);
            for &location in locations {
                finish(location, terms.at(field, self.log_of_locator(location)));
            }
            return;
        }
        let log_of_point = |location: u16| field.q() - 1 - self.log_of_locator(location);
        for group in locations.chunks(POINTS) {
            let mut squares: Values = [0; POINTS];
            for (square, &location) in squares.iter_mut().zip(group) {
                *square = power(field, 2 * log_of_point(location));
            }
            let [even, odd, slopes] =
                forney_sums(self.backend, field.polynomial(), [evaluator, derivative], &squares)
                    .expect("the CPU has the back end");
            for (lane, &location) in group.iter().enumerate() {
                let numerator = even[lane] ^ scaled(field, log_of_point(location), odd[lane]);
                finish(location, [numerator, slopes[lane]]);
            }
        }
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
        let span = Span { step: self.checks.step, first: 0, len };
        if degree == 0 || span.has_formula(field, degree) {
            return Some(false);
        }
        let found = match (&self.traces, &self.chirp) {
            (Some(traces), _) if degree <= traces.max_degree() && wide::traces(degree, len) => {
                traces.find(field.borrowed().tables(), locator, len, locations)
            }
            (_, Some(chirp)) if wide::chirp(degree, len) => {
                chirp.roots(&field.borrowed(), locator, len, locations)
            }
            _ => return Some(false),
        };
        (found == degree).then_some(true)
    }
}
