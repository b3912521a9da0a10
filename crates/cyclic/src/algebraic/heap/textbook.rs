//! The solvers in the notation of Blaum's notes, with monic locators and every step kept.
//! Peterson's is in section 2.6, and Euclid's in 2.7.
//!
//! As printed there they can overshoot the radius and accept words that are no codewords, so the
//! result passes [`KeyEquation::locator`] and the root count before it is used.

use alloc::{vec, vec::Vec};

use algebraic_decoder::locator::{generates, synthesize};
use gf_core::{Element, Field, Matrix};
use gf_poly::{EuclidRow, Poly};

use crate::algebraic::Solver;

/// What a solver did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Steps<F: Field> {
    /// Berlekamp-Massey: each discrepancy, and the locator Λ (constant term 1) after it.
    Discrepancies(Vec<(F::Element, Poly<F>)>),
    /// Peterson-Gorenstein-Zierler: each matrix size tried, and the determinant.
    Determinants(Vec<(usize, F::Element)>),
    /// Euclid: on x^(n-k) and S, giving σ₁ in column t; with erasures on Ŝ and x^(n-k), in column s.
    Remainders {
        /// The table, from row -1.
        rows: Vec<EuclidRow<Poly<F>>>,
        /// λ, which makes the locator monic.
        scale: F::Element,
    },
}

pub struct KeyEquation<'a, F: Field> {
    syndromes: &'a [F::Element],
    erasures: Vec<F::Element>,
    radius: usize,
    /// σ₂: the product of x - 1/X over the erasures.
    pub erasure_locator: Poly<F>,
    /// Ŝ = σ₂ S.
    pub modified: Poly<F>,
}

impl<'a, F: Field> KeyEquation<'a, F> {
    pub fn new(
        field: &F,
        syndromes: &'a [F::Element],
        erasures: Vec<F::Element>,
        radius: usize,
    ) -> Option<Self> {
        let roots = erasures.iter().filter_map(|&locator| field.inv(locator));
        let erasure_locator = Poly::from_roots(field.clone(), roots).ok()?;
        let modified = &erasure_locator * &Poly::new(field.clone(), syndromes).ok()?;
        Some(Self { syndromes, erasures, radius, erasure_locator, modified })
    }

    /// The steps, and σ₁: the monic locator of the errors alone.
    pub fn solve(&self, solver: Solver) -> (Steps<F>, Option<Poly<F>>) {
        match solver {
            Solver::BerlekampMassey => self.massey(),
            Solver::Peterson => self.peterson(),
            Solver::Euclid => self.euclid(),
        }
    }

    /// σ = σ₁σ₂, if it keeps to the radius and explains every syndrome.
    pub fn locator(&self, error_locator: &Poly<F>) -> Option<Poly<F>> {
        let locator = error_locator * &self.erasure_locator;
        let fits = error_locator.degree()? <= self.radius;
        (fits && generates(locator.field(), locator.coefficients(), self.syndromes))
            .then_some(locator)
    }

    fn massey(&self) -> (Steps<F>, Option<Poly<F>>) {
        let field = self.modified.field();
        let poly = |coefficients: &[F::Element]| Poly::new(field.clone(), coefficients).ok();
        let mut steps: Vec<(F::Element, Poly<F>)> = Vec::new();
        let mut scratch: Vec<F::Element> = vec![F::Element::ZERO; 2 * self.syndromes.len() + 2];
        let observe = |discrepancy, locator: &[F::Element]| {
            steps.extend(poly(locator).map(|poly| (discrepancy, poly)))
        };
        let erasures = self.erasures.iter().copied();
        let degree =
            synthesize::<F, 1>(field, self.syndromes, erasures, self.radius, &mut scratch, observe);
        let locator: Option<Poly<F>> = degree.and_then(|degree| poly(&scratch[..=degree]));
        let error_locator = locator.map(|locator| (&locator / &self.erasure_locator).monic());
        (Steps::Discrepancies(steps), error_locator)
    }

    fn peterson(&self) -> (Steps<F>, Option<Poly<F>>) {
        let field = self.modified.field();
        let syndrome = |index: usize| self.modified.coefficient(self.erasures.len() + index);
        let mut determinants = Vec::new();
        let attempt = |size: usize| {
            let matrix = Matrix::from_fn(field.clone(), size, size, |row, column| {
                syndrome(row + column + 1)
            })
            .ok()?;
            let determinant = matrix.determinant().ok()?;
            determinants.push((size, determinant));
            (determinant != F::Element::ZERO).then_some(matrix)
        };
        let mut coefficients = match (1..=self.radius).rev().find_map(attempt) {
            Some(matrix) => {
                let target: Vec<_> =
                    (0..matrix.shape().0).map(|row| field.neg(syndrome(row))).collect();
                matrix.solve(&target).expect("the determinant is not zero")
            }
            None => Vec::new(),
        };
        coefficients.reverse();
        coefficients.push(F::Element::ONE);
        (Steps::Determinants(determinants), Poly::new(field.clone(), coefficients).ok())
    }

    fn euclid(&self) -> (Steps<F>, Option<Poly<F>>) {
        let field = self.modified.field();
        let power = Poly::monomial(field.clone(), F::Element::ONE, self.syndromes.len());
        let power = power.unwrap_or_else(|_| Poly::zero(field.clone()));
        let stop = self.radius + self.erasures.len();
        let plain = self.erasures.is_empty();
        let rows = if plain {
            power.euclid(&self.modified, stop)
        } else {
            self.modified.euclid(&power, stop)
        };
        let multiple = rows.last().map(|row| if plain { row.t.clone() } else { row.s.clone() });
        let scale =
            multiple.as_ref().and_then(|multiple| field.inv(multiple.leading_coefficient()));
        (
            Steps::Remainders { rows, scale: scale.unwrap_or(F::Element::ZERO) },
            multiple.map(|multiple| multiple.monic()),
        )
    }
}

/// A solver that works on whole polynomials.
pub struct Textbook(Solver);

/// `None` for Berlekamp-Massey, which needs no heap.
pub fn other_solver(solver: Solver) -> Option<Textbook> {
    (solver != Solver::BerlekampMassey).then_some(Textbook(solver))
}

impl Textbook {
    /// Writes the errata locator to the start of `locator`, and returns its degree.
    pub fn solve_into<F: Field>(
        self,
        field: &F,
        syndromes: &[F::Element],
        erasures: impl Iterator<Item = F::Element>,
        radius: usize,
        locator: &mut [F::Element],
    ) -> Option<usize> {
        let equation = KeyEquation::new(field, syndromes, erasures.collect(), radius)?;
        let found: Poly<F> = equation.locator(&equation.solve(self.0).1?)?;
        locator[..found.coefficients().len()].copy_from_slice(found.coefficients());
        found.degree()
    }
}
