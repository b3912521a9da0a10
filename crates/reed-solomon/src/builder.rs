use cyclic::algebraic::{Decoder, Roots};
use gf_core::{Backend, Field, Gf};

use crate::definition::{Basis, Definition};
use crate::{InlineReedSolomon, Order, Solver};

/// Why a code could not be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The lengths do not fit the field, or the CPU lacks the back end.
    #[error(transparent)]
    Code(#[from] cyclic::BuildError),
    /// The basis is dependent, or the field is not GF(256).
    #[error("a symbol basis needs GF(256) and eight independent elements")]
    Basis,
    /// An inline code has room for fewer parity symbols.
    #[error("the code has {parity} parity symbols, but the type holds {capacity}")]
    Capacity {
        /// The parity symbols of the code.
        parity: usize,
        /// The const parameter of the type.
        capacity: usize,
    },
    /// A standard does not define this value.
    #[error("{parameter} is {value}, but the standard allows {allowed}")]
    NotInStandard {
        /// The name of the parameter.
        parameter: &'static str,
        /// The value given.
        value: usize,
        /// The values defined.
        allowed: &'static str,
    },
}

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
    field: F,
    n: usize,
    k: usize,
    first_root: u32,
    root_step: u32,
    order: Order,
    basis: Option<[u8; 8]>,
    solver: Solver,
    pub(crate) backend: Option<Backend>,
}

impl<F: Field> Builder<F> {
    /// An (n, k) code with first root α^0 and step 1, in wire order. A length below the order of
    /// α^step is a shortened code.
    pub const fn new(field: F, n: usize, k: usize) -> Self {
        let (order, solver) = (Order::HighFirst, Solver::BerlekampMassey);
        Self { field, n, k, first_root: 0, root_step: 1, order, basis: None, solver, backend: None }
    }

    /// Sets n and k.
    pub const fn lengths(mut self, n: usize, k: usize) -> Self {
        (self.n, self.k) = (n, k);
        self
    }

    /// Sets the exponent of the first root, counted in steps.
    pub const fn first_root(mut self, first: u32) -> Self {
        self.first_root = first;
        self
    }

    /// Sets the exponent between roots. One that divides q - 1 gives a non-primitive length.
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

    /// Sets the solver. The tuned byte decoder is Berlekamp-Massey's; the others allocate.
    pub const fn solver(mut self, solver: Solver) -> Self {
        self.solver = solver;
        self
    }

    /// Forces a back end in place of the fastest.
    pub const fn backend(mut self, backend: Backend) -> Self {
        self.backend = Some(backend);
        self
    }

    pub(crate) fn define(&self) -> Result<Definition<F>, BuildError> {
        let roots = Roots::new(self.first_root, self.root_step, self.n.saturating_sub(self.k));
        let decoder = Decoder::new(self.field.clone(), roots, self.n, self.k, self.order)?
            .with_solver(self.solver);
        let basis =
            self.basis.map(|elements| Basis::new(elements).filter(|_| self.field.q() == 256));
        Ok(Definition {
            decoder,
            basis: basis.map(|basis| basis.ok_or(BuildError::Basis)).transpose()?,
        })
    }

    /// Builds the code and the tables of its kernels.
    ///
    /// # Errors
    /// Lengths that the field cannot have, a bad basis, or a back end that the CPU lacks.
    #[cfg(feature = "alloc")]
    pub fn build(self) -> Result<crate::ReedSolomon<F>, BuildError> {
        crate::ReedSolomon::from_builder(self)
    }

    /// Builds a code that needs no heap, with room for `PARITY` parity symbols.
    ///
    /// # Errors
    /// Lengths that the field or the type cannot have, or a bad basis.
    pub fn build_inline<const PARITY: usize>(
        self,
    ) -> Result<InlineReedSolomon<F, PARITY>, BuildError> {
        InlineReedSolomon::from_definition(self.define()?)
    }
}
