//! The decoder for codes whose generator has consecutive roots.
//!
//! Most users want `reed-solomon` or `bch`, which are built on this. The stages are syndromes, the
//! key equation, the search for its roots, and Forney's formula for the values.

mod closed_form;
mod errata;
#[cfg_attr(not(feature = "heap"), path = "no_heap.rs")]
mod heap;
mod word;

use gf_core::Field;

use crate::geometry::Geometry;
use crate::{BuildError, Order};
use heap::Tables;

pub use errata::Errata;
#[cfg(feature = "heap")]
pub use heap::{Erratum, Steps, Trace};
pub use word::Alphabet;

/// A method for the key equation. All give the same outcome on every input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Solver {
    /// Berlekamp-Massey: the fastest, and the only one that needs no heap.
    #[default]
    BerlekampMassey,
    /// Peterson-Gorenstein-Zierler: the largest regular matrix of syndromes. Up to t^4 steps.
    #[cfg(feature = "heap")]
    Peterson,
    /// Euclid's algorithm on the syndrome polynomial.
    #[cfg(feature = "heap")]
    Euclid,
}

/// The consecutive roots β^first, ..., β^(first + count - 1), where β = α^step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Roots {
    /// The exponent of β in the first root.
    pub first: u32,
    /// The logarithm of β.
    pub step: u32,
    /// How many there are: the designed distance, less one.
    pub count: usize,
}

impl Roots {
    /// Names the roots.
    pub const fn new(first: u32, step: u32, count: usize) -> Self {
        Self { first, step, count }
    }
}

/// An errors-and-erasures decoder for words of n symbols, the first k of them data.
///
/// ```
/// use cyclic::{Order, algebraic::{Decoder, Roots}};
///
/// let field = gf_core::Gf16::new();
/// let decoder = Decoder::new(field, Roots::new(1, 1, 4), 15, 11, Order::HighFirst)?;
/// let mut word = [0, 0, 7, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 9, 0];
/// let changed = decoder.correct(&field, [&mut word, &mut []], &[], usize::MAX, &mut [0; 22])?;
/// assert_eq!((changed, word), (2, [0; 15]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Decoder<F> {
    field: F,
    geometry: Geometry,
    solver: Solver,
    tables: Tables,
}

impl<F: Field> Decoder<F> {
    /// A decoder with no prepared tables. A length below the order of β is a shortened code.
    ///
    /// # Errors
    /// A length above the order of β, no data, no roots, or more roots than parity symbols.
    pub fn new(
        field: F,
        roots: Roots,
        n: usize,
        k: usize,
        order: Order,
    ) -> Result<Self, BuildError> {
        let geometry = Geometry::new(field.q(), roots, n, k, order)?;
        Ok(Self::from_geometry(field, geometry))
    }

    /// A decoder for a shape that was checked against this field.
    #[doc(hidden)]
    #[inline]
    pub const fn from_geometry(field: F, geometry: Geometry) -> Self {
        Self { field, geometry, solver: Solver::BerlekampMassey, tables: Tables::NONE }
    }

    /// The same decoder and tables for a word that is no longer, and has some data.
    #[doc(hidden)]
    #[must_use]
    pub fn with_len(mut self, len: usize) -> Self {
        self.geometry = self.geometry.with_len(len);
        self
    }

    /// Chooses the solver.
    #[must_use]
    pub fn with_solver(mut self, solver: Solver) -> Self {
        self.solver = solver;
        self
    }

    /// The field of the roots.
    pub fn field(&self) -> &F {
        &self.field
    }

    /// The roots.
    pub fn roots(&self) -> Roots {
        self.geometry.roots
    }

    /// Symbols in a word.
    pub fn n(&self) -> usize {
        self.geometry.n
    }

    /// Data symbols in a word.
    pub fn k(&self) -> usize {
        self.geometry.k
    }

    /// The order of the symbols.
    pub fn order(&self) -> Order {
        self.geometry.order
    }

    /// The solver in use.
    pub fn solver(&self) -> Solver {
        self.solver
    }

    /// The elements of scratch that any method needs: five per root, and two.
    pub fn scratch_len(&self) -> usize {
        5 * self.roots().count + 2
    }

    /// The root of syndrome `index`, from 0.
    pub fn root(&self, index: usize) -> F::Element {
        let order = self.field.q() - 1;
        self.field.exp(
            self.roots().step * ((self.roots().first + (index % order as usize) as u32) % order),
        )
    }

    /// The power of x at a position of the word.
    pub fn location(&self, position: usize) -> usize {
        self.geometry.location(position)
    }

    /// The locator of a position: β to the power of its location.
    #[inline]
    pub fn locator(&self, position: usize) -> F::Element {
        self.field.exp(self.roots().step * self.location(position) as u32)
    }
}
