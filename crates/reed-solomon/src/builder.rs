use cyclic::algebraic::Roots;
use cyclic::internal::Geometry;
use gf_core::{Backend, Field, Gf};

use crate::definition::{Basis, Definition};
use crate::{BuildError, Order, Solver};

/// The parameters of a code. The roots are α^(step (first + i)) for i below n - k.
///
/// ```
/// use reed_solomon::{Builder, gf_core::Gf16, prelude::*};
///
/// let code = Builder::new(Gf16::new(), 15, 11).first_root(1).build()?;
/// assert_eq!(code.d(), 5);
/// # Ok::<(), reed_solomon::BuildError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder<F = Gf<u8>> {
    pub(crate) field: F,
    pub(crate) n: usize,
    pub(crate) k: usize,
    pub(crate) first_root: u32,
    pub(crate) root_step: u32,
    pub(crate) order: Order,
    pub(crate) basis: Option<[u8; 8]>,
    pub(crate) solver: Solver,
    pub(crate) backend: Option<Backend>,
}

impl<F: Field> Builder<F> {
    /// An (n, k) code with first root α^0 and step 1, in wire order. A length below the order of
    /// α^step is a shortened code.
    pub const fn new(field: F, n: usize, k: usize) -> Self {
        Self {
            field,
            n,
            k,
            first_root: 0,
            root_step: 1,
            order: Order::HighFirst,
            basis: None,
            solver: Solver::BerlekampMassey,
            backend: None,
        }
    }

    /// Sets n and k.
    pub const fn lengths(mut self, n: usize, k: usize) -> Self {
        self.n = n;
        self.k = k;
        self
    }

    /// Sets the exponent of the first root, counted in steps.
    #[doc(alias = "fcr")]
    pub const fn first_root(mut self, first: u32) -> Self {
        self.first_root = first;
        self
    }

    /// Sets the exponent between roots. One that divides q - 1 gives a non-primitive length.
    #[doc(alias = "prim")]
    pub const fn root_step(mut self, step: u32) -> Self {
        self.root_step = step;
        self
    }

    /// Sets the order of the symbols.
    pub const fn order(mut self, order: Order) -> Self {
        self.order = order;
        self
    }

    /// For GF(256): the elements that the symbols 1, 2, 4, ..., 128 stand for.
    pub const fn basis(mut self, elements: [u8; 8]) -> Self {
        self.basis = Some(elements);
        self
    }

    /// Sets the solver. Only Berlekamp-Massey has kernels; the others allocate, and need a heap.
    pub const fn solver(mut self, solver: Solver) -> Self {
        self.solver = solver;
        self
    }

    /// Forces a back end in place of the fastest.
    pub const fn backend(mut self, backend: Backend) -> Self {
        self.backend = Some(backend);
        self
    }

    /// Checks the parameters against a field of `q` elements.
    #[inline]
    pub(crate) const fn shape(&self, q: u32) -> Result<(Geometry, Basis), BuildError> {
        let roots = Roots::new(self.first_root, self.root_step, self.n.saturating_sub(self.k));
        let geometry: Geometry = match Geometry::new(q, roots, self.n, self.k, self.order) {
            Ok(geometry) => geometry,
            Err(error) => return Err(BuildError::Code(error)),
        };
        let Some(elements) = self.basis else { return Ok((geometry, Basis::PLAIN)) };
        match Basis::new(elements) {
            Some(basis) if q == 256 => Ok((geometry, basis)),
            _ => Err(BuildError::Basis),
        }
    }

    #[inline]
    pub(crate) fn define(self) -> Result<Definition<F>, BuildError> {
        let (geometry, basis) = self.shape(self.field.q())?;
        Ok(Definition { field: self.field, geometry, basis })
    }
}
