//! Which tables and kernels each family of codes gets. A family has a function of its own, so that
//! a program links no kernel that its codes cannot run.
//!
//! In each, the exponents of the checks are below q - 1, and the CPU has the back end.

use gf_core::{Field, Gf};
use gf_simd::arch::Backend;
#[cfg(feature = "wide")]
use gf_simd::{key_equation::wide::WideSolver, roots::traces::RootSearch};

use super::{Checks, Finder};
use crate::correlation::{Chirp, Correlator, Prepare};

/// With fewer steps the plain solver is as fast.
#[cfg(feature = "wide")]
pub const MIN_SOLVER_STEPS: usize = 10;

/// With fewer products, plain code is done before a kernel has started.
pub const MIN_PRODUCTS: usize = 160;

/// With fewer errata, most lanes of the kernel for their values would be idle.
pub const MIN_VECTOR_VALUES: usize = 6;

/// The tables of traces are as large as the field, so they pay only for a word that is long.
pub fn traces_pay(field: &Gf<u16>, len: usize) -> bool {
    field.q() > 256 && len >= 128.max(field.q() as usize / 64)
}

impl Finder {
    fn plain(field: Gf<u16>, checks: Checks, backend: Backend) -> Self {
        Self { field, checks, backend, solver: None, traces: None, chirp: None }
    }

    fn with_chirp(self, max_len: usize, prepare: Prepare) -> Self {
        let Checks { step, count, .. } = self.checks;
        let chirp = || Chirp::new(&self.field, step, max_len + count, self.backend, prepare);
        Self { chirp: (count * max_len >= MIN_PRODUCTS).then(chirp), ..self }
    }

    /// Adds the solver, and the search by traces for locators of up to `degree`, which takes 2^m
    /// bytes for every other degree.
    #[cfg(feature = "wide")]
    fn with_wide_kernels(mut self, max_len: usize, degree: usize) -> Self {
        let (tables, step) = (self.field.borrowed().tables(), self.checks.step as usize);
        if self.field.characteristic() == 2 && self.checks.count >= MIN_SOLVER_STEPS {
            self.solver = WideSolver::new(self.backend, tables);
        }
        if self.field.characteristic() == 2 && degree > 0 {
            self.traces = RootSearch::new(self.backend, tables, step, max_len, degree);
        }
        self
    }

    #[cfg(not(feature = "wide"))]
    fn with_wide_kernels(self, _max_len: usize, _degree: usize) -> Self {
        self
    }

    /// For the codes on bytes that have no vector engine of their own: those over odd fields, and
    /// all on the portable back end.
    pub fn for_bytes(field: Gf<u16>, checks: Checks, max_len: usize, backend: Backend) -> Self {
        Self::plain(field, checks, backend).with_chirp(max_len, Correlator::for_bytes)
    }

    /// For wider symbols, with the search by traces for locators of up to `traced_degree`.
    pub fn for_wide_symbols(
        field: Gf<u16>,
        checks: Checks,
        max_len: usize,
        backend: Backend,
        traced_degree: usize,
    ) -> Self {
        Self::plain(field, checks, backend)
            .with_wide_kernels(max_len, traced_degree)
            .with_chirp(max_len, Correlator::for_wide_symbols)
    }

    /// For a binary code that corrects `t` errors, and whose first root is α.
    #[cfg(feature = "wide")]
    pub fn for_bits(field: Gf<u16>, t: usize, max_len: usize, backend: Backend) -> Self {
        let traced_degree = if t > crate::few_errors::MAX_FEW { t } else { 0 };
        let checks = Checks { first: 1, step: 1, count: 2 * t };
        Self::plain(field, checks, backend).with_wide_kernels(max_len, traced_degree)
    }
}
