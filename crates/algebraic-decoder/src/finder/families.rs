//! Which tables and kernels each family of codes gets. A family has a function of its own, so that
//! a program links no kernel that its codes cannot run.
//!
//! In each, the exponents of the checks are below q - 1, and the CPU has the back end.

use gf_core::Gf;
use gf_simd::arch::Backend;

use super::{Checks, Finder};
use crate::choice::wide;
use crate::correlation::{Correlator, Prepare};
use crate::syndromes::chirp::Chirp;

impl Finder {
    pub(super) fn plain(field: Gf<u16>, checks: Checks, backend: Backend) -> Self {
        Self {
            field,
            checks,
            backend,
            solver: None,
            traces: None,
            chirp: None,
            #[cfg(feature = "wide")]
            powers_of_roots: None,
        }
    }

    fn with_chirp(self, max_len: usize, prepare: Prepare) -> Self {
        let Checks { step, count, .. } = self.checks;
        let chirp = || Chirp::new(&self.field, step, max_len + count, self.backend, prepare);
        Self { chirp: wide::chirp(max_len, count).then(chirp), ..self }
    }

    /// Adds the solver, and the search by traces for locators of up to `degree`, which takes 2^m
    /// bytes for every other degree.
    #[cfg(feature = "wide")]
    pub(super) fn with_wide_kernels(mut self, max_len: usize, degree: usize) -> Self {
        use gf_core::Field;
        use gf_simd::{key_equation::wide::WideSolver, roots::traces::RootSearch};

        let (tables, step) = (self.field.borrowed().tables(), self.checks.step as usize);
        if self.field.characteristic() == 2 && wide::vector_solver(self.checks.count) {
            self.solver = <dyn WideSolver>::new(self.backend, tables, wide::double_steps());
        }
        if self.field.characteristic() == 2 && degree > 0 {
            self.traces = <dyn RootSearch>::new(self.backend, tables, step, max_len, degree);
        }
        self
    }

    #[cfg(feature = "wide")]
    fn with_powers_of_roots(mut self) -> Self {
        use gf_core::Field;
        use gf_simd::linear::wide::WideMatrix;

        let (Checks { first, step, count }, field) = (self.checks, &self.field);
        if field.characteristic() == 2 && wide::syndrome_matrix(count) {
            let roots =
                (first..first + count as u32).map(|j| j % (field.q() - 1) * step % (field.q() - 1));
            let row = |power: u32| roots.clone().map(move |log| field.exp(log * power));
            let entries: alloc::vec::Vec<u16> = (0..count as u32).flat_map(row).collect();
            self.powers_of_roots =
                <dyn WideMatrix>::new(self.backend, field.polynomial(), &entries);
        }
        self
    }

    #[cfg(not(feature = "wide"))]
    fn with_powers_of_roots(self) -> Self {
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
            .with_powers_of_roots()
            .with_chirp(max_len, Correlator::for_wide_symbols)
    }
}
