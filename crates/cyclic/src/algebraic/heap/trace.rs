use alloc::{vec, vec::Vec};

use algebraic_decoder::logs::index;
use block_code::{Error, changes, check};
use gf_core::{Element, Field};
use gf_poly::Poly;

use super::textbook::{KeyEquation, Steps};
use crate::algebraic::{Alphabet, Decoder, Solver};

/// One error or erasure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Erratum<E> {
    /// Its place in the word as passed, from 0.
    pub position: usize,
    /// Its power of x.
    pub location: usize,
    /// The value to subtract, with erased symbols read as zero.
    pub value: E,
}

/// Every stage of one decoding, in the notation of Blaum's notes. Erased symbols are read as zero.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace<F: Field> {
    /// The exponent of the first root, which is the index of the first syndrome.
    pub first_root: u32,
    /// The word's values at the roots.
    pub syndromes: Vec<F::Element>,
    /// σ₂: the monic locator of the erasures.
    pub erasure_locator: Poly<F>,
    /// Ŝ = σ₂ S.
    pub modified_syndromes: Poly<F>,
    /// The solver's work.
    pub steps: Steps<F>,
    /// σ₁: the monic locator of the errors; zero if the solver gave up.
    pub error_locator: Poly<F>,
    /// σ = σ₁σ₂.
    pub locator: Poly<F>,
    /// ω: the terms of -σ S below the degree of σ.
    pub evaluator: Poly<F>,
    /// The errata by rising location; empty if σ does not have all its roots in the word.
    pub errata: Vec<Erratum<F::Element>>,
    /// How many symbols changed, or why none did.
    pub outcome: Result<usize, Error>,
}

impl<F: Field> Decoder<F> {
    /// Corrects a word with a solver, and records each stage. Too many errors are an outcome here.
    ///
    /// # Errors
    /// A wrong length, a bad or surplus erasure, or an unerased symbol outside the alphabet.
    pub fn trace<A: Alphabet<F::Element>>(
        &self,
        alphabet: &A,
        word: &mut [A::Symbol],
        erasures: &[usize],
        solver: Solver,
    ) -> Result<Trace<F>, Error> {
        let field: &F = &self.field;
        let count: usize = self.roots().count;
        check::received(word, self.n(), alphabet.size(), erasures)?;
        let mut found = vec![F::Element::ZERO; 2 * count];
        let erased = self.distinct(erasures, &mut found[..count])?;
        let radius = check::radius(count + 1, erased.len(), usize::MAX)?;
        let mut blanked = word.to_vec();
        erasures.iter().for_each(|&position| blanked[position] = A::Symbol::ZERO);
        let syndromes: Vec<_> =
            self.syndromes(|position| alphabet.element(blanked[position])).collect();

        let locators = erased.iter().map(|&position| self.locator(index(position))).collect();
        let equation =
            KeyEquation::new(field, &syndromes, locators, radius).ok_or(Error::Uncorrectable)?;
        let (steps, error_locator) = equation.solve(solver);
        let error_locator = error_locator.unwrap_or_else(|| Poly::zero(field.clone()));
        let locator = &error_locator * &equation.erasure_locator;
        let evaluator =
            -(&error_locator * &equation.modified).truncated(locator.degree().unwrap_or(0));

        let resolved = equation.locator(&error_locator).and_then(|locator| {
            let mut locator: Vec<F::Element> = locator.coefficients().to_vec();
            let mut spare: Vec<F::Element> = syndromes.clone();
            self.resolve(&mut locator, &syndromes, &mut spare, &mut found)
        });
        let erratum =
            |(position, value)| Erratum { position, location: self.location(position), value };
        let mut errata: Vec<_> = resolved.clone().into_iter().flatten().map(erratum).collect();
        errata.sort_unstable_by_key(|erratum| erratum.location);
        let outcome = resolved.ok_or(Error::Uncorrectable).and_then(|errata| {
            self.subtract(alphabet, [&mut blanked, &mut []], &[], errata)?;
            let changed = changes(word, &blanked).count();
            word.copy_from_slice(&blanked);
            Ok(changed)
        });
        Ok(Trace {
            first_root: self.roots().first,
            erasure_locator: equation.erasure_locator,
            modified_syndromes: equation.modified,
            syndromes,
            steps,
            error_locator,
            locator,
            evaluator,
            errata,
            outcome,
        })
    }
}
